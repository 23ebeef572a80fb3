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

    /** A count is renewed when a quarter of it is left, and no earlier than this many periods before its end. */
    private static final int MAX_RENEWAL_MARGIN = 535;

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
        return countAt(now, etws ? MAX_COUNT : 0);
    }

    /** The same for cells that take no more than {@code limit} broadcasts at a time, or any number if that is 0. */
    int countAt(Instant now, int limit) {
        if (repetitionSeconds == 0) {
            return 1;
        }
        if (endsAt == null) {
            return limit;
        }
        return (int) Math.max(1, Math.min(largestCount(limit), periodsBetween(now, endsAt)));
    }

    /** Returns the number of Repetition Periods between two times, rounded up. */
    public long periodsBetween(Instant from, Instant to) {
        long period = Math.max(1, repetitionSeconds) * 1000L;
        return Math.max(0, Duration.between(from, to).toMillis() + period - 1) / period;
    }

    /** Returns how often the Number of Broadcasts has had to be renewed so far. */
    int renewalsAt(Instant now, int limit) {
        return needsRenewal(limit) && isRunning(now)
                ? (int) Duration.between(startsAt, now).dividedBy(renewalInterval(limit))
                : 0;
    }

    /** Returns when the message next starts, ends or needs its Number of Broadcasts renewed. */
    Instant nextChange(Instant now, int limit) {
        if (now.isBefore(startsAt)) {
            return startsAt;
        }
        if (hasEnded(now)) {
            return Instant.MAX;
        }
        Instant renewal = needsRenewal(limit)
                ? startsAt.plus(renewalInterval(limit).multipliedBy(renewalsAt(now, limit) + 1L))
                : Instant.MAX;
        return endsAt != null && endsAt.isBefore(renewal) ? endsAt : renewal;
    }

    /** Whether the message outlasts the largest Number of Broadcasts that a write can ask for. */
    boolean needsRenewal(int limit) {
        return repetitionSeconds > 0
                && (endsAt == null ? limit > 0 : periodsBetween(startsAt, endsAt) > largestCount(limit));
    }

    private static int largestCount(int limit) {
        return limit == 0 ? MAX_COUNT : limit;
    }

    private Duration renewalInterval(int limit) {
        int count = largestCount(limit);
        int margin = Math.max(1, Math.min(MAX_RENEWAL_MARGIN, count / 4));
        return Duration.ofSeconds((long) (count - margin) * repetitionSeconds);
    }
}
