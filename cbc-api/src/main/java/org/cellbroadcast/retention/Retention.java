package org.cellbroadcast.retention;

import java.time.Instant;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.cap.EndedSeries;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.database.TrustedTime;
import org.cellbroadcast.warnings.EndedWarnings;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.convert.PeriodUnit;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Walks through what is stored, a bounded part at each run, and removes what had ended before the cut-off. */
@Component
class Retention {
    static final int ROWS_PER_RUN = 200;

    /** @param retention absent to keep everything. A bare number is in months */
    @ConfigurationProperties("cbc.warnings")
    record Settings(@PeriodUnit(ChronoUnit.MONTHS) @Nullable Period retention) {
        /** Handsets remember a Serial Number for a day, and the rest is for senders that are late. */
        private static final int LEAST_DAYS = 7;

        Settings {
            if (retention != null
                    && (retention.isNegative()
                            || (retention.toTotalMonths() == 0 && retention.get(ChronoUnit.DAYS) < LEAST_DAYS))) {
                throw new IllegalArgumentException("CBC_WARNINGS_RETENTION is at least " + LEAST_DAYS + "d");
            }
        }
    }

    private final @Nullable Period retention;
    private final EndedSeries series;
    private final EndedWarnings warnings;
    private final Chores chores;
    private final TrustedTime time;

    /** Where the next run goes on. */
    long seriesCursor;

    long warningCursor;

    Retention(Settings settings, EndedSeries series, EndedWarnings warnings, Chores chores, TrustedTime time) {
        this.retention = settings.retention();
        this.series = series;
        this.warnings = warnings;
        this.chores = chores;
        this.time = time;
    }

    /** A series goes first, since it keeps its warnings from being removed. */
    @Scheduled(initialDelay = 1, fixedDelay = 1, timeUnit = TimeUnit.MINUTES)
    void run() {
        chores.attempt(
                "Removing ended warnings",
                () -> cutOff().ifPresent(before -> {
                    seriesCursor = series.remove(before, seriesCursor, ROWS_PER_RUN);
                    warningCursor = warnings.remove(before, warningCursor, ROWS_PER_RUN);
                }));
    }

    /** A clock that has jumped ahead removes nothing early. With no cut-off nothing is removed. */
    private Optional<Instant> cutOff() {
        return Optional.ofNullable(retention)
                .map(period -> time.now().atOffset(ZoneOffset.UTC).minus(period).toInstant());
    }
}
