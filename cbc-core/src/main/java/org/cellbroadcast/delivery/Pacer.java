package org.cellbroadcast.delivery;

import java.time.Duration;
import java.time.Instant;

/**
 * Spaces out the rounds of retries that the messages of one pool make, so that the load on a refusing peer does not
 * grow with the number of warnings. Turns are given out in the order of asking, so no message starves.
 */
final class Pacer {
    private static final Duration INTERVAL = Duration.ofMillis(100);

    /** After a quiet time, the turns of this long can be taken at once. */
    private static final Duration SAVED = Duration.ofSeconds(5);

    private Instant nextTurn = Instant.MIN;

    /** Returns when the caller may go ahead, which may be in the past. */
    Instant takeTurn(Instant now) {
        Instant earliest = now.minus(SAVED);
        Instant turn = nextTurn.isAfter(earliest) ? nextTurn : earliest;
        nextTurn = turn.plus(INTERVAL);
        return turn;
    }
}
