package org.cellbroadcast.campaigns;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.clock.ClockWatch;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.Batches;
import org.cellbroadcast.web.ApiException;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Starts recurring campaigns at their times, under the present limits of the key that submitted them. */
@Component
class Runs {
    /** A test that the public was told of for noon must not surprise it at three. */
    private static final Duration GRACE = Duration.ofMinutes(1);

    /** After a step back of up to this, the times whose runs have been sent are not run again. */
    private static final Duration NO_REPEAT = Duration.ofDays(1);

    private enum Outcome {
        SENT,
        MISSED,
        UNAPPROVED,
        REFUSED
    }

    record Entry(String name, Instant due, String outcome) {}

    private final CampaignRepository rows;
    private final Campaigns campaigns;

    private final TransactionTemplate transactions;
    private final Audit audit;
    private final Chores chores;
    private final Clock clock;
    private final Runnable replanning;
    private final Map<Outcome, Counter> counters = new EnumMap<>(Outcome.class);

    Runs(
            CampaignRepository rows,
            Campaigns campaigns,
            TransactionTemplate transactions,
            Audit audit,
            Chores chores,
            MeterRegistry meters,
            ClockWatch clockWatch,
            Clock clock) {
        this.rows = rows;
        this.campaigns = campaigns;

        this.transactions = transactions;
        this.audit = audit;
        this.chores = chores;
        this.clock = clock;
        replanning = clockWatch.afterEachStepBack(
                () -> rows.plannedAfter(clock.instant()).forEach(this::replan));
        for (Outcome outcome : Outcome.values()) {
            counters.put(
                    outcome,
                    Counter.builder("cbc.campaign.runs")
                            .description("Runs of recurring campaigns that were due")
                            .tag("outcome", Words.of(outcome))
                            .register(meters));
        }
    }

    @Scheduled(fixedDelay = 500)
    void startDue() {
        chores.attempt("Planning campaigns anew", replanning);
        chores.attempt(
                "Running campaigns",
                () -> rows.due(clock.instant()).forEach(id -> {
                    try {
                        ifDue(id, this::start);
                    } catch (Refusal | ApiException e) {
                        ifDue(id, (row, due) -> conclude(row, due, Outcome.REFUSED, ": " + e.getMessage()));
                    }
                }));
    }

    /** Takes back the runs that a clock which was ahead has skipped. */
    private void replan(UUID id) {
        transactions.executeWithoutResult(status -> rows.findLockedById(id).ifPresent(row -> {
            Recurrence recurrence = row.recurrence();
            if (recurrence != null && row.cancelledAt == null) {
                Instant now = clock.instant();
                Instant from = Optional.ofNullable(row.lastRunAt)
                        .filter(at -> Words.of(Outcome.SENT).equals(row.lastRun))
                        .filter(at -> at.isAfter(now) && at.isBefore(now.plus(NO_REPEAT)))
                        .orElse(now);
                row.nextRunAt = recurrence.after(from).orElse(null);
            }
        }));
    }

    private void ifDue(UUID id, BiFunction<CampaignRow, Instant, Outcome> work) {
        requireNonNull(transactions.execute(status -> rows.findLockedById(id)
                        .filter(row -> row.nextRunAt != null && !row.nextRunAt.isAfter(clock.instant()))
                        .map(row -> work.apply(row, requireNonNull(row.nextRunAt)))))
                .ifPresent(outcome -> requireNonNull(counters.get(outcome)).increment());
    }

    private Outcome start(CampaignRow row, Instant due) {
        if (row.unapproved || clock.instant().isAfter(due.plus(GRACE))) {
            return conclude(row, due, row.unapproved ? Outcome.UNAPPROVED : Outcome.MISSED, "");
        }
        Caller sender = campaigns.sender(row);
        Batches.Batch batch = sender.act(() -> campaigns.prepare(row.request(), due));
        row.unapproved = campaigns.lacksApproval(row, batch);
        row.approvedBy = row.unapproved ? null : row.approvedBy;
        Outcome outcome = conclude(row, due, row.unapproved ? Outcome.UNAPPROVED : Outcome.SENT, "");
        if (outcome == Outcome.SENT) {
            sender.act(() -> campaigns.run(row, batch));
        }
        return outcome;
    }

    private Outcome conclude(CampaignRow row, Instant due, Outcome outcome, String why) {
        row.lastRunAt = due;
        row.lastRun = Words.of(outcome) + why.replaceAll("\\p{Cc}", " ");
        row.nextRunAt = requireNonNull(row.recurrence()).after(clock.instant()).orElse(null);
        audit.record("campaign.run", row.id, new Entry(row.name, due, row.lastRun));
        return outcome;
    }
}
