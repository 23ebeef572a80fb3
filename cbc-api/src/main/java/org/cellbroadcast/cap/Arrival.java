package org.cellbroadcast.cap;

import java.time.Instant;
import java.util.Comparator;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;

/**
 * A message that has just been posted.
 *
 * @param translation absent for a Cancel, and for a message that could not be translated at all
 */
record Arrival(
        Alert alert,
        CapLog.Document document,
        String profile,
        @Nullable Translation translation) {
    Entry entry() {
        Caller caller = Caller.current();
        return new Entry(
                0,
                alert.names(),
                alert.referenceTimes(),
                alert.type(),
                alert.sent().toInstant(),
                alert.isDrill() || (translation != null && translation.isTest()),
                Sha256.of(document.octets().toArray()),
                kind(),
                null,
                caller.limits().narrows() ? caller.name() : null,
                profile,
                caller.name(),
                kind() == Entry.Kind.FOLLOW_UP ? expiry() : null);
    }

    /** Absent if a block has none. */
    private @Nullable Instant expiry() {
        return alert.infos().stream()
                .map(info -> info.time("expires", new Findings()).orElse(Instant.MAX))
                .max(Comparator.naturalOrder())
                .filter(Instant.MAX::isAfter)
                .orElse(null);
    }

    /** An Update that has expired is how some senders give the all-clear. */
    private Entry.Kind kind() {
        if (translation == null) {
            return alert.type() == Alert.Type.CANCEL ? Entry.Kind.ENDING : Entry.Kind.REFUSED;
        }
        if (translation.expired() || (translation.exclusion() != null && translation.allClear())) {
            return Entry.Kind.ENDING;
        }
        if (translation.exclusion() != null) {
            return Entry.Kind.FOLLOW_UP;
        }
        return translation.findings().problems().isEmpty() ? Entry.Kind.BROADCAST : Entry.Kind.REFUSED;
    }

    /** Whether it asks for a broadcast whose time is up. */
    boolean isTooLate() {
        return translation != null
                && translation.expired()
                && translation.exclusion() == null
                && !translation.allClear();
    }
}
