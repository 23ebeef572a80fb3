package org.cellbroadcast.delivery;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When a message is on air. A number of broadcasts is kept as the time at which it is used up, so that every later
 * write can carry what remains.
 *
 * @param repetitionSeconds 0 for a single broadcast
 */
public record Schedule(
        Instant startsAt, int repetitionSeconds, @Nullable Instant endsAt) {
    public static final int MAX_REPETITION_SECONDS = 131_071;
    public static final int MAX_COUNT = 65_535;

    /** A count that cannot last to the end is renewed after this many periods, well before it runs out. */
    private static final int PERIODS_PER_RENEWAL = 65_000;

    public boolean isRunning(Instant now) {
        return !now.isBefore(startsAt) && !hasEnded(now);
    }

    public boolean hasEnded(Instant now) {
        return endsAt != null && !now.isBefore(endsAt);
    }

    /** The count for a write sent now. It is 0, for ever, only without an end; ETWS text would read 0 as never. */
    public int countAt(Instant now, boolean etws) {
        if (repetitionSeconds == 0) {
            return 1;
        }
        if (endsAt == null) {
            return etws ? MAX_COUNT : 0;
        }
        return (int) Math.max(1, Math.min(MAX_COUNT, periodsBetween(now, endsAt)));
    }

    /** Rounded up. */
    public long periodsBetween(Instant from, Instant to) {
        long period = Math.max(1, repetitionSeconds) * 1000L;
        return Math.max(0, Duration.between(from, to).toMillis() + period - 1) / period;
    }

    /** How often the count has had to be renewed. */
    int renewalsAt(Instant now, boolean etws) {
        return needsRenewal(etws) && isRunning(now)
                ? (int) Duration.between(startsAt, now).dividedBy(renewalInterval())
                : 0;
    }

    /** When the message next starts, ends or needs renewal. */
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
