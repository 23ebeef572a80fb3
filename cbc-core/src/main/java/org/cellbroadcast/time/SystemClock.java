package org.cellbroadcast.time;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;

/** The machine's wall clock in whole milliseconds, which survive a database unchanged, and its monotonic time. */
public final class SystemClock extends Clock implements MonotonicTime {
    private final Clock wall;
    private final long originNanos = System.nanoTime();

    public SystemClock(ZoneId zone) {
        wall = Clock.tickMillis(zone);
    }

    @Override
    public Instant instant() {
        return wall.instant();
    }

    @Override
    public Instant monotonic() {
        return Instant.EPOCH.plusNanos(System.nanoTime() - originNanos);
    }

    @Override
    public ZoneId getZone() {
        return wall.getZone();
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return new SystemClock(zone);
    }
}
