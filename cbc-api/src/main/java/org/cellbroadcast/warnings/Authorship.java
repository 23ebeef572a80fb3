package org.cellbroadcast.warnings;

import java.time.Instant;
import java.util.List;
import java.util.UUID;

/**
 * Finds what a caller has left behind. Like {@link Intake}, it is abstract so that this package depends on none of those
 * below it.
 */
public abstract class Authorship {
    /**
     * A warning that is on air, or may yet be.
     *
     * @param messageIdentifier that of its first message
     */
    public record LiveWarning(UUID id, String state, int messageIdentifier, Instant startsAt, String owner) {}

    protected Authorship() {}

    /** Those that this caller sent or was the last to update, oldest first. */
    public abstract List<LiveWarning> liveBy(String name);
}
