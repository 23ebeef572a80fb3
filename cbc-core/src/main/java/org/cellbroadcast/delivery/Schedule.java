package org.cellbroadcast.delivery;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When a message is on air. The Number of Broadcasts Requested is kept as the time at which it is used up, so that
 * every later write can ask for the broadcasts that remain.
 *
 * @param repetitionSeconds the Repetition Period, or 0 for a single broadcast
 */
public record Schedule(
        Instant startsAt, int repetitionSeconds, @Nullable Instant endsAt) {
    public static final int MAX_REPETITION_SECONDS = 131_071;
    public static final int MAX_COUNT = 65_535;

    /** A message that outlasts the largest Number of Broadcasts is written anew after this many periods. */
    private static final int PERIODS_PER_RENEWAL = 65_000;

    public boolean isRunning(Instant now) {
        return !now.isBefore(startsAt) && !hasEnded(now);
    }

    public boolean hasEnded(Instant now) {
        return endsAt != null && !now.isBefore(endsAt);
    }

    /**
     * Returns the Number of Broadcasts Requested for a write sent now. Without an end it is 0, "until stopped", except
     * for ETWS, whose text is not broadcast at all with a count of 0 (TS 36.413 8.12).
     */
    public int countAt(Instant now, boolean etws) {
        if (repetitionSeconds == 0) {
            return 1;
        }
        if (endsAt == null) {
            return etws ? MAX_COUNT : 0;
        }
        return (int) Math.max(1, Math.min(MAX_COUNT, periodsBetween(now, endsAt)));
    }

    /** Returns the number of Repetition Periods between two times, rounded up. */
    public long periodsBetween(Instant from, Instant to) {
        long period = Math.max(1, repetitionSeconds) * 1000L;
        return Math.max(0, Duration.between(from, to).toMillis() + period - 1) / period;
    }

    /** Returns how often the Number of Broadcasts has had to be renewed so far. */
    int renewalsAt(Instant now, boolean etws) {
        return needsRenewal(etws) && isRunning(now)
                ? (int) Duration.between(startsAt, now).dividedBy(renewalInterval())
                : 0;
    }

    /** Returns when the message next starts, ends or needs its Number of Broadcasts renewed. */
    Instant nextChange(Instant now, boolean etws) {
        if (now.isBefore(startsAt)) {
            return startsAt;
        }
        if (hasEnded(now)) {
            return Instant.MAX;
        }
        Instant renewal = needsRenewal(etws)
                ? startsAt.plus(renewalInterval().multipliedBy(renewalsAt(now, etws) + 1L))
                : Instant.MAX;
        return endsAt != null && endsAt.isBefore(renewal) ? endsAt : renewal;
    }

    private boolean needsRenewal(boolean etws) {
        return repetitionSeconds > 0 && (endsAt == null ? etws : periodsBetween(startsAt, endsAt) > MAX_COUNT);
    }

    private Duration renewalInterval() {
        return Duration.ofSeconds((long) PERIODS_PER_RENEWAL * repetitionSeconds);
    }
}
