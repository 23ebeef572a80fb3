package org.cellbroadcast.clock;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.database.TrustedTime;
import org.cellbroadcast.time.MonotonicTime;
import org.cellbroadcast.time.StepDetector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Logs, counts and audits each step of this server's wall clock, and compares that clock with the database's. */
@Component
public class ClockWatch {
    private static final Logger LOG = LoggerFactory.getLogger(ClockWatch.class);
    private static final Duration TOLERATED_SKEW = Duration.ofSeconds(5);
    private static final Duration USUAL_DOWNTIME = Duration.ofDays(7);
    private static final int MAX_UNAUDITED = 100;

    /** A step back has negative seconds. */
    record StepEntry(long seconds) {}

    private final Audit audit;
    private final JdbcTemplate jdbc;
    private final Chores chores;
    private final Clock clock;
    private final StepDetector detector;
    private final Counter forward;
    private final Counter back;
    private final Queue<StepEntry> unaudited = new LinkedBlockingQueue<>(MAX_UNAUDITED);
    private volatile Duration skew = Duration.ZERO;

    ClockWatch(Audit audit, JdbcTemplate jdbc, Chores chores, TrustedTime trusted, MeterRegistry meters, Clock clock) {
        this.audit = audit;
        this.jdbc = jdbc;
        this.chores = chores;
        this.clock = clock;
        detector = new StepDetector(clock, MonotonicTime.of(clock));
        Meter.MeterProvider<Counter> steps = Counter.builder("cbc.clock.steps")
                .description("Steps of the wall clock by a second or more")
                .withRegistry(meters);
        forward = steps.withTag("direction", "forward");
        back = steps.withTag("direction", "back");
        Gauge.builder("cbc.clock.skew.seconds", () -> skew.toMillis() / 1000.0)
                .description("How far this server's clock is ahead of the database's")
                .register(meters);
        Gauge.builder("cbc.clock.distrusted.seconds", () -> trusted.lag().toSeconds())
                .description("How much of the clock's progress, from jumps and downtime, retention does not trust yet")
                .register(meters);
        Duration ahead = trusted.aheadAtStart();
        if (ahead.plus(TOLERATED_SKEW).isNegative()) {
            report(ahead);
        } else if (ahead.compareTo(USUAL_DOWNTIME) > 0) {
            LOG.warn(
                    "The clock is {} days past the last time that this database trusts. Unless it was out of use for"
                            + " so long, the clock is wrong. Retention does not count those days yet",
                    ahead.toDays());
        }
        watch();
    }

    /** Returns a task that does the work at its first run and after each step back, until the work has succeeded. */
    public Runnable afterEachStepBack(Runnable work) {
        AtomicLong doneFor = new AtomicLong(-1);
        return () -> {
            long steps = (long) back.count();
            if (doneFor.get() != steps) {
                work.run();
                doneFor.set(steps);
            }
        };
    }

    @Scheduled(fixedDelay = 100)
    final synchronized void watch() {
        detector.takeStep().ifPresent(this::report);
    }

    private void report(Duration step) {
        long seconds = Math.round(step.toMillis() / 1000.0);
        LOG.warn(
                "The clock has stepped {} by {} s, to {}",
                step.isNegative() ? "back" : "forward",
                Math.abs(seconds),
                clock.instant());
        (step.isNegative() ? back : forward).increment();
        unaudited.offer(new StepEntry(seconds));
    }

    @Scheduled(fixedDelay = 1000)
    void compareAndAudit() {
        chores.attempt("Checking the clock", () -> {
            Duration present = requireNonNull(jdbc.queryForObject(
                    "SELECT clock_timestamp()",
                    (row, number) -> Duration.between(
                            row.getObject(1, OffsetDateTime.class).toInstant(), clock.instant())));
            if (isSkewed(present) && !isSkewed(skew)) {
                LOG.warn(
                        "This server's clock is {} s {} the database's",
                        present.abs().toSeconds(),
                        present.isNegative() ? "behind" : "ahead of");
            } else if (isSkewed(skew) && !isSkewed(present)) {
                LOG.warn("This server's clock agrees with the database's again");
            }
            skew = present;
            for (StepEntry step = unaudited.peek(); step != null; step = unaudited.peek()) {
                audit.record("clock.step", "", step);
                unaudited.remove();
            }
        });
    }

    private static boolean isSkewed(Duration skew) {
        return skew.abs().compareTo(TOLERATED_SKEW) > 0;
    }
}
