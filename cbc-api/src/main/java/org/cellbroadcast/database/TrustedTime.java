package org.cellbroadcast.database;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.time.MonotonicTime;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * The time by which old records may be deleted. It is the wall clock's, less any jump forward that has not been made up
 * for yet: a mark in the database follows the clock at no more than twice the pace of monotonic time. Downtime looks
 * like a jump, and so delays deleting by its own length.
 */
@Component
public class TrustedTime {
    private static final int PACE = 2;

    private record Reading(Instant trusted, Instant monotonic) {}

    private final JdbcTemplate jdbc;
    private final Chores chores;
    private final Clock clock;
    private final MonotonicTime time;
    private final Duration aheadAtStart;
    private volatile Reading last;

    TrustedTime(JdbcTemplate jdbc, Chores chores, Clock clock) {
        this.jdbc = jdbc;
        this.chores = chores;
        this.clock = clock;
        time = MonotonicTime.of(clock);
        Instant wall = clock.instant();
        Instant mark = Optional.ofNullable(jdbc.queryForObject("SELECT at FROM trusted_time", OffsetDateTime.class))
                .map(OffsetDateTime::toInstant)
                .orElse(wall);
        aheadAtStart = Duration.between(mark, wall);
        last = new Reading(mark, time.monotonic());
    }

    /** It is never later than the wall clock, and asks nothing of the database. */
    public Instant now() {
        return read().trusted();
    }

    /** Returns how far the wall clock is ahead of {@link #now()}. */
    public Duration lag() {
        Instant wall = clock.instant();
        return Duration.between(earlier(now(), wall), wall);
    }

    /** Returns how far the clock was past the mark when this server started. It is negative if the clock has gone back. */
    public Duration aheadAtStart() {
        return aheadAtStart;
    }

    /** The mark never goes back, or one start in 1970 would end all deleting. */
    @Scheduled(fixedDelay = 10, timeUnit = TimeUnit.SECONDS)
    void keepMark() {
        chores.attempt("Marking the time", () -> {
            Reading reading = read();
            OffsetDateTime mark = requireNonNull(jdbc.queryForObject(
                    "UPDATE trusted_time SET at = greatest(at, ?) RETURNING at",
                    OffsetDateTime.class,
                    reading.trusted().atOffset(ZoneOffset.UTC)));
            last = new Reading(mark.toInstant(), reading.monotonic());
        });
    }

    private Reading read() {
        Reading from = last;
        Instant monotonic = time.monotonic();
        Instant bound = from.trusted()
                .plus(Duration.between(from.monotonic(), monotonic).multipliedBy(PACE));
        return new Reading(earlier(bound, clock.instant()), monotonic);
    }

    private static Instant earlier(Instant one, Instant other) {
        return one.isBefore(other) ? one : other;
    }
}
