package org.cellbroadcast.testing;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.cellbroadcast.time.MonotonicTime;

/** Stands still until it is moved. */
public final class SteppedClock extends Clock implements MonotonicTime {
    private Instant now = Instant.parse("2027-01-15T10:00:00Z");
    private Instant monotonic = Instant.EPOCH;

    public synchronized void pass(long seconds) {
        set(now.plusSeconds(seconds));
    }

    /** Lets the time until then pass, or steps back to it. */
    public synchronized void set(Instant time) {
        monotonic = time.isAfter(now) ? monotonic.plus(Duration.between(now, time)) : monotonic;
        now = time;
    }

    /** Sets the wall clock forward or back, while no time passes. */
    public synchronized void step(Duration by) {
        now = now.plus(by);
    }

    @Override
    public synchronized Instant instant() {
        return now;
    }

    @Override
    public synchronized Instant monotonic() {
        return monotonic;
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException();
    }
}
