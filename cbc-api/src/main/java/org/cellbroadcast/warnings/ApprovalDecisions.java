package org.cellbroadcast.warnings;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Clock;
import java.util.Optional;
import java.util.UUID;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Keys;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** What approvers do to warnings. */
@Service
class ApprovalDecisions {
    record Verdict(
            int version,
            String requestedBy,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String reason) {}

    /** A pending version, worked out again for the approver to put on air. */
    record Ready(UUID id, int version, ResolvedRequest resolved) {}

    private final WarningRepository rows;
    private final Transactions transactions;
    private final RequestResolver resolver;
    private final ChangeWriter writer;
    private final WarningChanges warnings;
    private final Keys keys;
    private final Clock clock;

    ApprovalDecisions(
            WarningRepository rows,
            Transactions transactions,
            RequestResolver resolver,
            ChangeWriter writer,
            WarningChanges warnings,
            Keys keys,
            Clock clock) {
        this.rows = rows;
        this.transactions = transactions;
        this.resolver = resolver;
        this.writer = writer;
        this.warnings = warnings;
        this.keys = keys;
        this.clock = clock;
    }

    /** Approving twice is harmless. */
    StoredWarning approve(UUID id, int version) {
        Optional<Ready> ready = prepare(id, version);
        return transactions.allocate(
                ready.stream().flatMap(it -> it.resolved().identifiers()),
                () -> ready.map(this::enact).orElseGet(() -> writer.lock(id)));
    }

    /** Absent if that version has been approved already. */
    Optional<Ready> prepare(UUID id, int version) {
        WarningRow row = transactions.read(() -> rows.findById(id)).orElseThrow(() -> ApiException.notFound("warning"));
        Caller.current().refuseUnlessMaySee(row.owner);
        if (isApproved(row, version)) {
            return Optional.empty();
        }
        Approval pending = pending(row, version);
        Batches.refuseOwn(pending.requester().name());
        ResolvedRequest resolved = keys.current(pending.requester())
                .orElseThrow(() -> Refusal.conflict(
                        "version", "the key of its sender is no longer valid; reject it, and send it again"))
                .act(() -> resolver.resolve(pending.submission()));
        CallerLimits.refuse(resolver.rights().toApprove(resolved.proposals()));
        resolved.refuseIfFaulty();
        if (!resolved.fingerprint().equals(pending.fingerprint())) {
            throw Refusal.conflict(
                    "version",
                    "a geocode or a setting has changed what this version means; update the warning, and approve that");
        }
        return Optional.of(new Ready(id, version, resolved));
    }

    /** Inside a transaction that holds the locks of its identifiers. */
    StoredWarning enact(Ready ready) {
        StoredWarning old = writer.lock(ready.id());
        if (isApproved(old.row(), ready.version())) {
            return old;
        }
        Approval pending = pending(old.row(), ready.version());
        if (!old.row().held) {
            resolver.rights().refuseUnlessMayChange(old, null);
        }
        Warning next = warnings.revised(old, ready.resolved()).numbered(ready.version());
        decide(old, pending, Approval.State.APPROVED, "approve", null);
        return pending.requester().act(() -> {
            StoredWarning enacted = writer.enact(old, next, ready.resolved());
            pending.supersedes().forEach(other -> warnings.cancel(other, CancelRequest.ALL, version -> true));
            return enacted;
        });
    }

    StoredWarning reject(UUID id, int version, @Nullable String reason) {
        CallerLimits rights = resolver.rights();
        return transactions.write(() -> {
            StoredWarning old = writer.lock(id);
            rights.caller().refuseUnlessMaySee(old.row().owner);
            Approval pending = pending(old.row(), version);
            CallerLimits.refuse(
                    rights.toApprove(resolver.resolve(pending.submission()).proposals()));
            return decide(old, pending, Approval.State.REJECTED, "reject", reason);
        });
    }

    private StoredWarning decide(
            StoredWarning stored, Approval pending, Approval.State outcome, String action, @Nullable String reason) {
        stored.row().set(pending.decided(outcome, reason, clock.instant()));
        rows.save(stored.row());
        return writer.note(
                stored,
                action,
                new Verdict(pending.version(), pending.requester().name(), reason));
    }

    private static boolean isApproved(WarningRow row, int version) {
        return row.approval()
                .filter(it -> it.version() == version && it.state() == Approval.State.APPROVED)
                .isPresent();
    }

    private static Approval pending(WarningRow row, int version) {
        Approval pending = row.pending()
                .orElseThrow(() -> Refusal.conflict("version", "no version of this warning awaits approval"));
        if (pending.version() != version) {
            throw Refusal.conflict(
                    "version", "version " + pending.version() + " awaits approval, not " + version + "; read it again");
        }
        return pending;
    }
}
