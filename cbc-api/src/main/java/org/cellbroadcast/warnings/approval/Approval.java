package org.cellbroadcast.warnings.approval;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.ApprovalView;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.MessageView;
import org.cellbroadcast.warnings.Restatement;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningRequest;
import org.jspecify.annotations.Nullable;

/**
 * The latest version of a warning that needed a second person. Its components are the fields of stored JSON, which earlier
 * releases must be able to read; a new one needs a place of its own in the store.
 *
 * @param request what an approval sends; kept only while it is pending
 * @param fingerprint a hash of its identifiers and areas, which must be the same when it is approved
 * @param messages as they would be; their serial numbers are examples until it is approved
 * @param supersedes other warnings that its approval cancels
 * @param cancelledParts what has been cancelled since it was proposed, and is left out when it is approved
 * @param restatement absent unless the request has one
 */
public record Approval(
        int version,
        State state,
        Caller requester,
        Instant requestedAt,
        @Nullable WarningRequest request,
        Set<String> localLanguages,
        String fingerprint,
        List<MessageView> messages,
        int cells,
        boolean wholeNetwork,
        List<String> notices,
        @Nullable Decision decision,
        List<UUID> supersedes,
        @JsonIgnore List<CancelRequest.Part> cancelledParts,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Restatement restatement) {
    public Approval {
        cancelledParts = requireNonNullElse(cancelledParts, List.of());
    }

    public enum State {
        PENDING,
        APPROVED,
        REJECTED,
        /** A cancel, or an update that needed no approval, has overtaken it. */
        WITHDRAWN
    }

    public record Decision(String by, Instant at, @Nullable String reason) {}

    /** Makes a pending version from a trial, which is the warning as it would be if it went on air now. */
    public static Approval of(Warning trial, Caller requester, Submission submission, String fingerprint, Instant now) {
        TargetSet targets = targetsOf(trial);
        return new Approval(
                trial.version(),
                State.PENDING,
                requester,
                now,
                submission.request(),
                submission.localLanguages(),
                fingerprint,
                MessageView.of(trial),
                targets.cellCount(),
                targets.hasWholeNetwork(),
                submission.findings().notices(),
                null,
                List.of(),
                List.of(),
                submission.restatement().equals(Restatement.NONE) ? null : submission.restatement());
    }

    /** Whether the same sender asks for the same again, as a retry does. */
    public boolean repeats(Approval pending) {
        return Objects.equals(request, pending.request)
                && Objects.equals(restatement, pending.restatement)
                && fingerprint.equals(pending.fingerprint)
                && pending.cancelledParts.isEmpty()
                && requester.name().equals(pending.requester.name());
    }

    public void refuseUnlessStillMeans(String presentFingerprint) {
        if (!fingerprint.equals(presentFingerprint)) {
            throw Refusal.conflict(
                    "version",
                    "a geocode or a setting has changed what this version means; update the warning, and approve that");
        }
    }

    @JsonIgnore
    public boolean isPending() {
        return state == State.PENDING;
    }

    public Approval decided(State outcome, Caller by, @Nullable String reason, Instant now) {
        return new Approval(
                version,
                outcome,
                requester,
                requestedAt,
                null,
                localLanguages,
                fingerprint,
                messages,
                cells,
                wholeNetwork,
                notices,
                new Decision(by.name(), now, reason),
                supersedes,
                List.of(),
                restatement);
    }

    public Approval superseding(List<UUID> others) {
        return revised(messages, cells, notices, others, cancelledParts);
    }

    public Approval withCancelled(List<CancelRequest.Part> parts) {
        return revised(messages, cells, notices, supersedes, parts);
    }

    public Approval withNotice(String notice) {
        return revised(
                messages,
                cells,
                Stream.concat(notices.stream(), Stream.of(notice)).distinct().toList(),
                supersedes,
                cancelledParts);
    }

    /** Shows the approver how many cells, and which texts, the cancelled parts have left. */
    public Approval showingRestOf(Warning rest) {
        Set<String> gone = MessageView.of(rest).stream()
                .filter(MessageView::cancelled)
                .map(MessageView::id)
                .collect(toSet());
        List<MessageView> shown = messages.stream()
                .map(it -> gone.contains(it.id()) ? it.asCancelled() : it)
                .toList();
        return revised(shown, targetsOf(rest).cellCount(), notices, supersedes, cancelledParts);
    }

    private Approval revised(
            List<MessageView> nextMessages,
            int nextCells,
            List<String> nextNotices,
            List<UUID> others,
            List<CancelRequest.Part> parts) {
        return new Approval(
                version,
                state,
                requester,
                requestedAt,
                request,
                localLanguages,
                fingerprint,
                nextMessages,
                nextCells,
                wholeNetwork,
                nextNotices,
                decision,
                others,
                parts,
                restatement);
    }

    private static TargetSet targetsOf(Warning warning) {
        return warning.current().stream()
                .map(message -> message.broadcast().extent().wanted())
                .reduce(TargetSet.EMPTY, TargetSet::union);
    }

    /** Shows it to an approver. Once its warning has expired it can no longer be approved. */
    public ApprovalView view(boolean expired) {
        return new ApprovalView(
                version,
                expired && isPending() ? "expired" : Words.of(state),
                requester.name(),
                requestedAt,
                expired ? null : request,
                messages,
                cells,
                wholeNetwork,
                notices,
                decision == null ? null : decision.by(),
                decision == null ? null : decision.at(),
                decision == null ? null : decision.reason());
    }

    /** The request of a pending version, to be resolved again. */
    public Submission submission() {
        Findings findings = new Findings();
        notices.forEach(findings::notice);
        return new Submission(requireNonNull(request), findings, localLanguages)
                .restating(requireNonNullElse(restatement, Restatement.NONE));
    }

    /** Its requester, and then those whose texts it holds too. */
    public List<Caller> authors() {
        return Stream.concat(
                        Stream.of(requester), Stream.ofNullable(restatement).flatMap(it -> it.coauthors().stream()))
                .toList();
    }
}
