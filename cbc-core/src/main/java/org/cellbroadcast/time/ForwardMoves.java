package org.cellbroadcast.time;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Adds up the forward moves of a clock that has no monotonic time of its own. */
final class ForwardMoves implements MonotonicTime {
    private final Clock clock;
    private Instant lastRead;
    private Instant sum = Instant.EPOCH;

    ForwardMoves(Clock clock) {
        this.clock = clock;
        lastRead = clock.instant();
    }

    @Override
    public synchronized Instant monotonic() {
        Instant now = clock.instant();
        if (now.isAfter(lastRead)) {
            sum = sum.plus(Duration.between(lastRead, now));
        }
        lastRead = now;
        return sum;
    }
}
