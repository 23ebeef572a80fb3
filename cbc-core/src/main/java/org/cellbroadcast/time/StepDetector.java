package org.cellbroadcast.time;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Notices when a wall clock is set, by comparing its progress with monotonic time. It is for one thread at a time. */
public final class StepDetector {
    private final Clock clock;
    private final MonotonicTime time;

    /** How far the wall clock was ahead of monotonic time at the last look. */
    private @Nullable Duration offset;

    public StepDetector(Clock clock, MonotonicTime time) {
        this.clock = clock;
        this.time = time;
    }

    /** Returns how far the clock has stepped since the last call, which is negative for a step back. */
    public Optional<Duration> takeStep() {
        Instant before = time.monotonic();
        Duration present = Duration.between(before, clock.instant());
        // A pause between the two readings would look like a step.
        if (Duration.between(before, time.monotonic()).toMillis() > MonotonicTime.SMALLEST_STEP.toMillis() / 4) {
            return Optional.empty();
        }
        Duration step = offset == null ? Duration.ZERO : present.minus(offset);
        offset = present;
        return step.abs().compareTo(MonotonicTime.SMALLEST_STEP) < 0 ? Optional.empty() : Optional.of(step);
    }
}
