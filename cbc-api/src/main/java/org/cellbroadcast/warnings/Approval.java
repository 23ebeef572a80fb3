package org.cellbroadcast.warnings;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Warning;
import org.jspecify.annotations.Nullable;

/**
 * The latest version of a warning that needed a second person. It is stored as JSON, so fields can only be added.
 *
 * @param request what an approval sends; kept only while it is pending
 * @param messages as they would be; their serial numbers are examples until it is approved
 * @param supersedes other warnings that its approval cancels
 */
record Approval(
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
        List<UUID> supersedes) {
    enum State {
        PENDING,
        APPROVED,
        REJECTED,
        /** A cancel, or an update that needed no approval, has overtaken it. */
        WITHDRAWN
    }

    record Decision(String by, Instant at, @Nullable String reason) {}

    static Approval of(int version, ResolvedRequest resolved, Warning trial, Instant now) {
        TargetSet targets =
                resolved.proposals().stream().map(it -> it.area().targets()).reduce(TargetSet.EMPTY, TargetSet::union);
        return new Approval(
                version,
                State.PENDING,
                Caller.current(),
                now,
                resolved.submission().request(),
                resolved.submission().localLanguages(),
                resolved.fingerprint(),
                MessageView.of(trial),
                targets.cellCount(),
                targets.hasWholeNetwork(),
                resolved.findings().notices(),
                null,
                List.of());
    }

    boolean isPending() {
        return state == State.PENDING;
    }

    Approval decided(State outcome, @Nullable String reason, Instant now) {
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
                new Decision(Caller.current().name(), now, reason),
                supersedes);
    }

    Approval superseding(List<UUID> others) {
        return new Approval(
                version,
                state,
                requester,
                requestedAt,
                request,
                localLanguages,
                fingerprint,
                messages,
                cells,
                wholeNetwork,
                notices,
                decision,
                others);
    }

    Submission submission() {
        Findings findings = new Findings();
        notices.forEach(findings::notice);
        return new Submission(requireNonNull(request), findings, localLanguages);
    }
}
