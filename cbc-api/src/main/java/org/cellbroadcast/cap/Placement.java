package org.cellbroadcast.cap;

import java.time.Instant;
import java.util.UUID;
import org.cellbroadcast.text.Sha256;
import org.jspecify.annotations.Nullable;

/**
 * One text of a CAP message in one warning.
 *
 * @param id 0 until it is stored
 * @param digest see {@link Block#digest}
 * @param startsAt when it was placed, unless it takes effect later
 * @param endsAt when the message has the text end, which can be sooner than the warning does
 * @param aired whether it is scheduled, or is or was on air. One that was never approved, or left before its start, is not
 */
record Placement(
        long id,
        long message,
        String digest,
        UUID warning,
        Instant startsAt,
        @Nullable Instant endsAt,
        State state,
        boolean aired) {
    enum State {
        IN_FORCE,
        /** It is in force, and part of a version that awaits approval. */
        AWAITING_APPROVAL,
        /** It is in force, and so keeps its warning as that was, but its own text has not been approved. */
        UNAPPROVED,
        /** A later message has taken it off the air. */
        SUPERSEDED,
        /** Its warning has expired or has been cancelled by other means, and it is never put back. */
        OVER
    }

    boolean isInForce() {
        return state != State.SUPERSEDED && state != State.OVER;
    }

    /** Whether its text is on air or scheduled, as far as the series knows. */
    boolean isWanted(Instant now) {
        return state == State.IN_FORCE && (endsAt == null || now.isBefore(endsAt));
    }

    boolean isOf(String text) {
        return digest.startsWith(Sha256.of(text));
    }

    boolean isFenced() {
        return digest.contains(Block.FENCE);
    }

    Placement in(State other, Instant now) {
        boolean leavesUnheard = (other == State.SUPERSEDED || other == State.OVER) && now.isBefore(startsAt);
        return new Placement(
                id,
                message,
                digest,
                warning,
                startsAt,
                endsAt,
                other,
                other == State.IN_FORCE || (aired && !leavesUnheard));
    }
}
