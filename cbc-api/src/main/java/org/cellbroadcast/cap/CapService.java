package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.RateLimit;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.PreviewView;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningRequest;
import org.cellbroadcast.warnings.WarningView;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Acts on CAP messages, which may come twice, late or out of order. */
@Service
class CapService {
    private static final String HOUSEKEEPING = "A link test, heartbeat or reply changes nothing.";

    enum Effect {
        SENT,
        UPDATED,
        CANCELLED,
        DUPLICATE,
        IGNORED
    }

    /** @param affected the running warnings that it updates or cancels, as they were */
    record Result(Effect effect, String note, @Nullable WarningView warning, List<WarningView> affected) {
        Result(Effect effect, String note, @Nullable WarningView warning) {
            this(effect, note, warning, List.of());
        }
    }

    /** With the request that an Alert or Update has been translated into. */
    record CapPreview(
            @JsonUnwrapped PreviewView preview,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            WarningRequest request) {}

    private final Intake intake;
    private final Arrivals arrivals;
    private final Readings readings;
    private final Signatures signatures;
    private final TransactionTemplate transactions;
    private final Chores chores;

    CapService(
            Intake intake,
            Arrivals arrivals,
            Readings readings,
            Signatures signatures,
            TransactionTemplate transactions,
            Chores chores) {
        this.intake = intake;
        this.arrivals = arrivals;
        this.readings = readings;
        this.signatures = signatures;
        this.transactions = transactions;
        this.chores = chores;
    }

    /** A dry run does all that a real one does, and rolls it back. */
    Result receive(Alert alert, CapLog.Document document, String profile, boolean dryRun) {
        Findings findings = check(alert);
        findings.refuseIfFaulty();
        if (dryRun || alert.isHousekeeping() || alert.type() == Alert.Type.ALERT) {
            RateLimit.enforceDeferred();
        }
        if (alert.isHousekeeping()) {
            return new Result(Effect.IGNORED, HOUSEKEEPING, null);
        }
        Arrival arrival = new Arrival(alert, document, profile, null);
        try {
            if (alert.type() != Alert.Type.CANCEL) {
                arrival = new Arrival(alert, document, profile, readings.translate(alert, profile, findings));
            }
            Arrival read = arrival;
            return alone(dryRun, () -> arrivals.accept(read));
        } catch (Refusal refusal) {
            // Its sender's next message may name only this one, and must still find the warning.
            Arrival refused = arrival;
            if (alert.type() != Alert.Type.CANCEL && !dryRun) {
                alone(false, () -> arrivals.noteRefused(refused));
            }
            throw refusal;
        }
    }

    @Scheduled(fixedDelay = 500)
    void endExpiredBranches() {
        chores.attempt("Ending the branches of CAP series that have expired", () -> {
            // One series that fails must not hold up the others.
            RuntimeException failure = null;
            for (UUID series : arrivals.due()) {
                try {
                    Caller.SERVER.act(() -> alone(false, () -> arrivals.expire(series)));
                } catch (RuntimeException e) {
                    failure = e;
                }
            }
            if (failure != null) {
                throw failure;
            }
        });
    }

    /** One at a time, since a message may name any sender's. The wait is here so that it holds no connection. */
    private synchronized <T> T alone(boolean dryRun, Supplier<T> work) {
        return requireNonNull(transactions.execute(status -> {
            if (dryRun) {
                status.setRollbackOnly();
            }
            return intake.atomically("cap", work);
        }));
    }

    CapPreview preview(Alert alert, String profile) {
        Findings findings = check(alert);
        if (alert.isHousekeeping() || alert.type() == Alert.Type.CANCEL) {
            findings.notice(
                    alert.isHousekeeping()
                            ? HOUSEKEEPING
                            : "A Cancel ends the warnings that it names, and sends no text.");
            return new CapPreview(PreviewView.ofNothing(findings), null);
        }
        return findings.check("info", () -> readings.translate(alert, profile, findings))
                .map(translation -> {
                    if (translation.exclusion() != null) {
                        findings.problem("info", "is not meant for cell broadcast: " + translation.exclusion());
                    }
                    Submission submission = Requests.of(translation, readings.inventory());
                    return new CapPreview(intake.preview(submission), submission.request());
                })
                .orElseGet(() -> new CapPreview(PreviewView.ofNothing(findings), null));
    }

    private Findings check(Alert alert) {
        Findings findings = new Findings();
        signatures.check(alert, findings);
        if (!alert.isHousekeeping()) {
            alert.check(findings);
        }
        return findings;
    }
}
