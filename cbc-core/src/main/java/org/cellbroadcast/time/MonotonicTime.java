package org.cellbroadcast.time;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Measures durations. Its readings never go back, and only their differences mean anything. */
@FunctionalInterface
public interface MonotonicTime {
    /** A smaller difference between the wall clock's progress and this time's is not taken for a step. */
    Duration SMALLEST_STEP = Duration.ofSeconds(1);

    Instant monotonic();

    /**
     * Returns the time that goes with a clock. That is the clock's own if it implements this interface, as {@link
     * SystemClock} does. Any other clock is followed whenever it moves forward, so only its steps back are left out.
     */
    static MonotonicTime of(Clock clock) {
        return clock instanceof MonotonicTime own ? own : new ForwardMoves(clock);
    }
}
