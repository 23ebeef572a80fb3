package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.RateLimit;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.PreviewView;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningRequest;
import org.cellbroadcast.warnings.WarningView;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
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
    private final CapLog log;
    private final Signatures signatures;
    private final Cells cells;
    private final Geocodes geocodes;
    private final TransactionTemplate transactions;
    private final Clock clock;
    private final boolean plainPunctuation;

    CapService(
            Intake intake,
            CapLog log,
            Signatures signatures,
            Cells cells,
            Geocodes geocodes,
            TransactionTemplate transactions,
            Clock clock,
            @Value("${cbc.plain-punctuation:false}") boolean plainPunctuation) {
        this.plainPunctuation = plainPunctuation;
        this.transactions = transactions;
        this.intake = intake;
        this.log = log;
        this.signatures = signatures;
        this.cells = cells;
        this.geocodes = geocodes;
        this.clock = clock;
    }

    /** A dry run does all that a real one does, and rolls it back. */
    Result receive(Alert alert, byte[] document, Profile profile, boolean dryRun) {
        Findings findings = check(alert);
        findings.refuseIfFaulty();
        if (dryRun || alert.isHousekeeping() || alert.type() == Alert.Type.ALERT) {
            RateLimit.enforceDeferred();
        }
        Caller caller = Caller.current();
        if (alert.isHousekeeping()) {
            return new Result(Effect.IGNORED, HOUSEKEEPING, null);
        }
        Series.Entry message = new Series.Entry(
                alert.names(),
                alert.type(),
                alert.sent().toInstant(),
                alert.isDrill(),
                Sha256.of(document),
                Series.Role.LINK,
                null,
                caller.limits().narrows() ? caller.name() : null);
        try {
            Translation translation = alert.type() == Alert.Type.CANCEL ? null : translate(alert, profile, findings);
            return alone(dryRun, () -> act(message, document, translation));
        } catch (Refusal refusal) {
            // Its sender's next message may name only this one, and must still find the warning.
            if (alert.type() == Alert.Type.UPDATE) {
                alone(dryRun, () -> log.add(join(message), message, document));
            }
            throw refusal;
        }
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

    CapPreview preview(Alert alert, Profile profile) {
        Findings findings = check(alert);
        if (alert.isHousekeeping() || alert.type() == Alert.Type.CANCEL) {
            findings.notice(
                    alert.isHousekeeping()
                            ? HOUSEKEEPING
                            : "A Cancel ends the warnings that it names, and sends no text.");
            return new CapPreview(PreviewView.ofNothing(findings), null);
        }
        return findings.check("info", () -> translate(alert, profile, findings))
                .map(translation -> {
                    if (translation.exclusion() != null) {
                        findings.problem("info", "is not meant for cell broadcast: " + translation.exclusion());
                    }
                    Submission submission = Requests.of(translation, Set.of());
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

    private Translation translate(Alert alert, Profile profile, Findings findings) {
        Areas areas = new Areas(alert, profile.areaRules(), cells.inventory(), geocodes);
        return new Translator(alert, profile, areas, plainPunctuation, clock.instant(), findings)
                .translate(!Caller.current().limits().narrows());
    }

    /** A limited caller may not so much as name a live warning that it could not change. */
    private Series join(Series.Entry message) {
        Series series = log.join(message);
        if (message.limitedSender() != null) {
            series.warnings().stream().filter(id -> intake.get(id).live()).forEach(intake::refuseUnlessMayChange);
        }
        return series;
    }

    /** A Cancel has no translation. */
    private Result act(Series.Entry message, byte[] document, @Nullable Translation translation) {
        Series series = join(message);
        List<WarningView> all = series.warnings().stream().map(intake::get).toList();
        List<WarningView> live = all.stream().filter(WarningView::live).toList();
        WarningView newest = all.isEmpty() ? null : all.get(0);
        if (series.holds(message, !live.isEmpty())) {
            return new Result(Effect.DUPLICATE, "This message has been received before; nothing has changed.", newest);
        }
        boolean drill = message.drill() || (translation != null && translation.isTest());
        if (drill
                && live.stream()
                        .flatMap(it -> it.messages().stream())
                        .anyMatch(it -> !new MessageIdentifier(it.messageIdentifier()).isTest())) {
            throw Refusal.invalid("status", "a test or exercise cannot update or cancel a live warning");
        }
        // An Update that has expired is how some senders give the all-clear.
        boolean update = message.type() == Alert.Type.UPDATE;
        if (translation == null
                || (update && (translation.exclusion() != null || (translation.expired() && !live.isEmpty())))) {
            return settle(
                    log.add(series, message.as(Series.Role.ENDING, null), document),
                    live,
                    "It ends no warning that is on air.");
        }
        RateLimit.enforceDeferred();
        if (translation.exclusion() != null) {
            return new Result(
                    Effect.IGNORED, "It is not meant for cell broadcast: " + translation.exclusion() + ".", null);
        }
        if (series.hasOvertaken(message)) {
            return settle(
                    log.add(series, message, document),
                    live.stream().anyMatch(WarningView::awaitsApproval) ? List.of() : live,
                    "Another message has cancelled or superseded this one, so it is not sent.");
        }
        WarningView former = update && !live.isEmpty() ? live.get(0) : null;
        WarningView warning = former == null
                ? intake.send(Requests.of(translation, Set.of()))
                : intake.update(
                        former.id(),
                        Requests.of(
                                former.state().equals("active")
                                                && translation.blocks().stream().allMatch(it -> it.start() != null)
                                        ? translation.with(translation.blocks().stream()
                                                .map(Block::startingNow)
                                                .toList())
                                        : translation,
                                Set.of()));
        Series applied = log.add(series, message.as(Series.Role.APPLIED, warning.id()), document);
        if (warning.awaitsApproval()) {
            intake.cancelOnApprovalOf(
                    warning.id(),
                    live.stream().map(WarningView::id).filter(applied::hasEnded).toList());
        } else {
            settle(applied, live, "");
        }
        return new Result(
                former == null ? Effect.SENT : Effect.UPDATED,
                (former == null ? "Accepted as warning " : "Updated warning ")
                        + warning.id()
                        + (warning.awaitsApproval() ? "; it awaits approval." : "."),
                warning,
                live.stream()
                        .filter(it -> it.id().equals(warning.id()) || applied.hasEnded(it.id()))
                        .toList());
    }

    /** Cancels the warnings that the series has ended. */
    private Result settle(Series series, List<WarningView> live, String ifNone) {
        List<WarningView> ended =
                live.stream().filter(it -> series.hasEnded(it.id())).toList();
        List<WarningView> cancelled =
                ended.stream().map(WarningView::id).map(intake::cancel).toList();
        return cancelled.isEmpty()
                ? new Result(Effect.IGNORED, ifNone, null)
                : new Result(
                        Effect.CANCELLED,
                        cancelled.stream()
                                .map(it -> it.id().toString())
                                .collect(joining(", ", "Cancelled warning ", ".")),
                        cancelled.get(0),
                        ended);
    }
}
