package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;

import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.PreviewView;
import org.cellbroadcast.warnings.WarningView;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Acts on CAP messages, which may come twice, late or out of order. */
@Service
class CapService {
    enum Effect {
        SENT,
        UPDATED,
        CANCELLED,
        DUPLICATE,
        IGNORED
    }

    record Result(Effect effect, String note, @Nullable WarningView warning) {}

    private final Intake intake;
    private final CapLog log;
    private final Signatures signatures;
    private final Cells cells;
    private final Geocodes geocodes;
    private final Clock clock;

    CapService(Intake intake, CapLog log, Signatures signatures, Cells cells, Geocodes geocodes, Clock clock) {
        this.intake = intake;
        this.log = log;
        this.signatures = signatures;
        this.cells = cells;
        this.geocodes = geocodes;
        this.clock = clock;
    }

    Result receive(Alert alert, byte[] document, Profile profile) {
        Findings findings = check(alert);
        findings.refuseIfFaulty();
        if (alert.isHousekeeping()) {
            return new Result(Effect.IGNORED, "A link test, heartbeat or reply changes nothing.", null);
        }
        Translation translation = alert.type() == Alert.Type.CANCEL ? null : translate(alert, profile, findings);
        // One at a time, since a message may name any sender's. The wait is here so that it holds no connection.
        synchronized (this) {
            return intake.atomically("cap", () -> act(alert, document, translation));
        }
    }

    PreviewView preview(Alert alert, Profile profile) {
        Findings findings = check(alert);
        if (alert.isHousekeeping() || alert.type() == Alert.Type.CANCEL) {
            findings.notice(
                    alert.isHousekeeping()
                            ? "A link test, heartbeat or reply changes nothing."
                            : "A Cancel ends the warnings that it names, and sends no text.");
            return PreviewView.ofNothing(findings);
        }
        return findings.check("info", () -> translate(alert, profile, findings))
                .map(translation -> {
                    if (translation.exclusion() != null) {
                        findings.problem("info", "is not meant for cell broadcast: " + translation.exclusion());
                    }
                    return intake.preview(translation.submission());
                })
                .orElseGet(() -> PreviewView.ofNothing(findings));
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
        return Translation.of(
                alert, profile, new Areas(alert, cells.inventory(), geocodes, findings), clock.instant(), findings);
    }

    /** A Cancel has no translation. */
    private Result act(Alert alert, byte[] document, @Nullable Translation translation) {
        List<CapLog.Known> known =
                alert.names().stream().flatMap(name -> log.find(name).stream()).toList();
        List<WarningView> named = known.stream()
                .map(CapLog.Known::warning)
                .filter(Objects::nonNull)
                .distinct()
                .map(intake::get)
                .sorted(Comparator.comparing(WarningView::createdAt).reversed())
                .toList();
        WarningView newest = named.isEmpty() ? null : named.get(0);
        List<WarningView> live = named.stream()
                .filter(warning -> Set.of("active", "scheduled").contains(warning.state()))
                .toList();
        // A sender that keeps one identifier may update twice within a second, so for a live warning the octets decide.
        if (alert.type() == Alert.Type.ALERT ? newest != null : log.has(alert, live.isEmpty() ? null : document)) {
            return new Result(
                    Effect.DUPLICATE,
                    "This message has been received or superseded before; nothing has changed.",
                    newest);
        }
        if (alert.isDrill()
                && live.stream()
                        .flatMap(it -> it.messages().stream())
                        .anyMatch(it -> !new MessageIdentifier(it.messageIdentifier()).isTest())) {
            throw Refusal.invalid("status", "a test or exercise cannot update or cancel a live warning");
        }
        if (translation == null) {
            return end(alert, document, live, "It names no warning that is on air.");
        }
        boolean ended = known.stream()
                .map(CapLog.Known::endedBy)
                .anyMatch(at -> at != null && (alert.type() == Alert.Type.ALERT || !at.isBefore(alert.sent())));
        if (ended || named.stream().anyMatch(warning -> log.hasNewer(warning.id(), alert))) {
            return new Result(
                    Effect.IGNORED, "A later message has cancelled or superseded this one, so it is not sent.", newest);
        }
        if (translation.exclusion() != null) {
            return end(alert, document, live, "It is not meant for cell broadcast: " + translation.exclusion() + ".");
        }
        // This is how some senders give the all-clear.
        if (translation.expired() && !live.isEmpty()) {
            return end(alert, document, live, "");
        }
        WarningView warning = live.isEmpty()
                ? intake.send(translation.submission())
                : intake.update(live.get(0).id(), translation.submission());
        live.stream().skip(1).forEach(superseded -> intake.cancel(superseded.id()));
        log.record(alert, document, warning.id(), false);
        return new Result(
                live.isEmpty() ? Effect.SENT : Effect.UPDATED,
                (live.isEmpty() ? "Accepted as warning " : "Updated warning ") + warning.id() + ".",
                warning);
    }

    private Result end(Alert alert, byte[] document, List<WarningView> live, String ifNone) {
        List<WarningView> cancelled =
                live.stream().map(warning -> intake.cancel(warning.id())).toList();
        // An Alert that is merely not for us ends nothing.
        if (alert.type() != Alert.Type.ALERT) {
            log.record(
                    alert,
                    document,
                    cancelled.isEmpty() ? null : cancelled.get(0).id(),
                    true);
        }
        return cancelled.isEmpty()
                ? new Result(Effect.IGNORED, ifNone, null)
                : new Result(
                        Effect.CANCELLED,
                        cancelled.stream()
                                .map(it -> it.id().toString())
                                .collect(joining(", ", "Cancelled warning ", ".")),
                        cancelled.get(0));
    }
}
