package org.cellbroadcast.warning;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.SerialNumber;
import org.jspecify.annotations.Nullable;

/** The record of the serial numbers in use. Whoever allocates from it must keep others out until they commit. */
public interface SerialRegister {
    /** A register in which nothing has been sent. */
    SerialRegister NONE = new SerialRegister() {
        @Override
        public List<Use> uses(MessageIdentifier identifier, Instant releasedAfter) {
            return List.of();
        }

        @Override
        public Footprint reachOf(UUID broadcast) {
            return Footprint.EMPTY;
        }
    };

    /** A message is released once no cell can carry it; until then it is live. */
    record Use(
            UUID broadcast, SerialNumber serial, @Nullable Instant releasedAt) {}

    /** The messages of an identifier that are live, or were after the given time. */
    List<Use> uses(MessageIdentifier identifier, Instant releasedAfter);

    /** Those of them whose message code ends in one of these octets. ETWS has only that octet to choose. */
    default List<Use> uses(MessageIdentifier identifier, Instant releasedAfter, Set<Integer> codeEnds) {
        return uses(identifier, releasedAfter).stream()
                .filter(use -> codeEnds.contains(use.serial().messageCode() & 0xFF))
                .toList();
    }

    /** Whether every code was found used a moment ago, so that there is no use in looking for one that is not. */
    default boolean isCrowded(MessageIdentifier identifier) {
        return false;
    }

    default void noteCrowded(MessageIdentifier identifier) {}

    /** Whether messages may have been on air after this time that it does not know, as after a restore from a backup. */
    default boolean mayLackUsesAfter(Instant time) {
        return false;
    }

    Footprint reachOf(UUID broadcast);

    /** Where it is not known, it counts as different from any other. */
    default Optional<Payload> payloadOf(UUID broadcast) {
        return Optional.empty();
    }
}
