package org.cellbroadcast.campaigns;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.support.CronExpression;

/** When a campaign runs, by the wall clock of a time zone. */
record Recurrence(@Nullable String cron, @Nullable String timeZone) {
    void check(Instant now, Findings findings) {
        findings.check("recurrence.timeZone", this::zone);
        findings.check("recurrence.cron", this::expression);
        if (!findings.hasProblemWith("recurrence") && after(now).isEmpty()) {
            findings.problem("recurrence.cron", "names no day that exists");
        }
    }

    /** A time that comes twice as the clocks go back counts once, and one that they skip comes an hour later. */
    Optional<Instant> after(Instant time) {
        CronExpression expression = expression();
        ZoneId zone = zone();
        return Stream.iterate(
                        expression.next(LocalDateTime.ofInstant(time, zone).minusHours(2)),
                        Objects::nonNull,
                        expression::next)
                .map(local -> local.atZone(zone).toInstant())
                .filter(time::isBefore)
                .findFirst();
    }

    private CronExpression expression() {
        if (cron == null || cron.length() > 200 || cron.strip().split("\\s+", -1).length != 5) {
            throw new IllegalArgumentException(
                    "has five fields: minute, hour, day, month and weekday, as in 0 12 * * MON#1");
        }
        return CronExpression.parse("0 " + cron.strip().replaceAll("\\s+", " "));
    }

    private ZoneId zone() {
        try {
            return ZoneId.of(requireNonNullElse(timeZone, "").strip());
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("must name a time zone, such as Europe/Oslo or UTC", e);
        }
    }
}
