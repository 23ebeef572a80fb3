package org.cellbroadcast.warnings;

import java.time.Instant;
import java.util.Set;
import java.util.UUID;

/** The warnings that are over and off the air. It is abstract so that this package depends on none of those below it. */
public abstract class EndedWarnings {
    protected EndedWarnings() {}

    /** Whether all of these had ended before that time, and no cell has carried one of their messages since. */
    public abstract boolean haveEnded(Set<UUID> warnings, Instant before);

    /**
     * Looks at so many warnings after the cursor, and removes those that have ended and belong to no CAP series.
     *
     * @return the cursor for the next call, which is 0 after the last warning
     */
    public abstract long remove(Instant before, long cursor, int most);
}
