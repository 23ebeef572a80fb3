package org.cellbroadcast.warning;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cellbroadcast.delivery.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * When and how often a warning is broadcast, as asked for.
 *
 * @param numberOfBroadcasts 0 for no limit
 */
public record Timing(
        int repetitionSeconds,
        int numberOfBroadcasts,
        @Nullable Instant startsAt,
        @Nullable Instant expiresAt) {
    public static final Timing DEFAULT = new Timing(60, 0, null, null);

    /** How long a single broadcast with no period is kept up, for retries and restarted cells. */
    private static final int SINGLE_BROADCAST_SECONDS = 60;

    private static final Duration FURTHEST = Duration.ofDays(3650);

    /**
     * The times as they run.
     *
     * @param countEndsAt when the number of broadcasts is used up
     */
    public record Term(
            Timing asked, Instant startsAt, @Nullable Instant countEndsAt) {
        public Schedule schedule() {
            Instant end = Stream.of(countEndsAt, asked.expiresAt)
                    .filter(Objects::nonNull)
                    .min(Comparator.naturalOrder())
                    .orElse(null);
            return new Schedule(startsAt, asked.repetitionSeconds, end);
        }

        /** From the earliest start to the latest end. All have the same period and number of broadcasts. */
        static Term around(List<Term> terms) {
            Term first = Collections.min(terms, Comparator.comparing(Term::startsAt));
            if (terms.stream().allMatch(first::equals)) {
                return first;
            }
            return first.until(latestEnd(terms.stream().map(Term::schedule).toList()));
        }

        /** The same, but no longer than the messages that a cancel has left. */
        Term endingWith(List<Schedule> left) {
            Instant end = latestEnd(left);
            return Objects.equals(end, schedule().endsAt()) ? this : until(end);
        }

        /** The term of a text that has started at another time than the warning. */
        Term from(Instant start) {
            return new Term(asked, start, asked.countEnd(start, asked.numberOfBroadcasts));
        }

        Term withoutEnd() {
            return until(null);
        }

        Term until(@Nullable Instant end) {
            return new Term(
                    new Timing(asked.repetitionSeconds, asked.numberOfBroadcasts, asked.startsAt, end),
                    startsAt,
                    countEndsAt == null ? null : end);
        }

        private static @Nullable Instant latestEnd(List<Schedule> schedules) {
            Instant end = Collections.max(schedules.stream()
                    .map(it -> requireNonNullElse(it.endsAt(), Instant.MAX))
                    .toList());
            return end.equals(Instant.MAX) ? null : end;
        }
    }

    void check(Instant now, Findings findings) {
        if (repetitionSeconds < 0 || repetitionSeconds > Schedule.MAX_REPETITION_SECONDS) {
            findings.problem(
                    "repetitionSeconds", repetitionSeconds + " is outside 0-" + Schedule.MAX_REPETITION_SECONDS);
        } else if (repetitionSeconds == 0 && numberOfBroadcasts != 1) {
            findings.problem("repetitionSeconds", "0 broadcasts nothing unless numberOfBroadcasts is 1");
        }
        if (numberOfBroadcasts < 0 || numberOfBroadcasts > Schedule.MAX_COUNT) {
            findings.problem("numberOfBroadcasts", numberOfBroadcasts + " is outside 0-" + Schedule.MAX_COUNT);
        }
        if (hasExpired(now)) {
            findings.problem("expiresAt", expiry(now));
        }
        checkTimes("", now, findings);
    }

    /** An expiry that has passed is no problem here, since one text of a warning may be over while the others go on. */
    void checkTimes(String prefix, Instant now, Findings findings) {
        if (startsAt != null && Duration.between(now, startsAt).abs().compareTo(FURTHEST) > 0) {
            findings.problem(prefix + "startsAt", startsAt + " is more than ten years away");
        }
        if (expiresAt == null || hasExpired(now)) {
            return;
        }
        if (startsAt != null && !expiresAt.isAfter(startsAt)) {
            findings.problem(prefix + "expiresAt", expiresAt + " is not after startsAt");
        } else if (expiresAt.isAfter(now.plus(FURTHEST))) {
            findings.problem(
                    prefix + "expiresAt", expiresAt + " is more than ten years away; leave it out for no expiry");
        }
    }

    boolean hasExpired(Instant now) {
        return expiresAt != null && !expiresAt.isAfter(now);
    }

    /** Says what is wrong with a timing that has expired. */
    String expiry(Instant now) {
        return expiresAt + " is in the past; it is now " + now.truncatedTo(ChronoUnit.SECONDS);
    }

    Term start(Instant now) {
        Instant start = startsAt == null || startsAt.isBefore(now) ? now : startsAt;
        return new Term(this, start, countEnd(start, numberOfBroadcasts));
    }

    /** Takes over from an earlier timing. Broadcasts that have been made count against the new number. */
    Term resume(Term before, Instant now) {
        if (now.isBefore(before.startsAt) || (startsAt != null && startsAt.isAfter(now))) {
            return start(now);
        }
        Timing old = before.asked;
        if (repetitionSeconds == old.repetitionSeconds && numberOfBroadcasts == old.numberOfBroadcasts) {
            return new Term(this, before.startsAt, before.countEndsAt);
        }
        long made = before.countEndsAt == null
                ? 0
                : Math.max(0, old.numberOfBroadcasts - before.schedule().periodsBetween(now, before.countEndsAt));
        if (numberOfBroadcasts != 0 && made >= numberOfBroadcasts) {
            throw Refusal.invalid(
                    "numberOfBroadcasts", made + " broadcasts have been made already; cancel the warning instead");
        }
        return new Term(this, before.startsAt, countEnd(now, numberOfBroadcasts - made));
    }

    private @Nullable Instant countEnd(Instant from, long count) {
        return numberOfBroadcasts == 0
                ? null
                : from.plusSeconds(repetitionSeconds == 0 ? SINGLE_BROADCAST_SECONDS : count * repetitionSeconds);
    }
}
