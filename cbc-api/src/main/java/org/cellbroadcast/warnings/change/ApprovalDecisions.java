package org.cellbroadcast.warnings.change;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Keys;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.Batches;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.warnings.approval.TwoPersonRule;
import org.cellbroadcast.warnings.store.SerialStore;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.Transactions;
import org.cellbroadcast.warnings.store.WarningQueries;
import org.cellbroadcast.warnings.store.WarningStore;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** What approvers do to warnings. An approval passes the gate under the limits of both the sender and the approver. */
@Service
public class ApprovalDecisions {
    /** A pending version whose request has been resolved again. */
    record Prepared(UUID id, int version, ResolvedRequest request) {}

    private final RequestResolver resolver;
    private final Planner planner;
    private final CancelPlanner cancelPlanner;
    private final Gate gate;
    private final ChangeWriter writer;
    private final WarningStore store;
    private final SerialStore serials;
    private final WarningQueries queries;
    private final Transactions transactions;
    private final Keys keys;

    ApprovalDecisions(
            RequestResolver resolver,
            Planner planner,
            CancelPlanner cancelPlanner,
            Gate gate,
            ChangeWriter writer,
            WarningStore store,
            SerialStore serials,
            WarningQueries queries,
            Transactions transactions,
            Keys keys) {
        this.resolver = resolver;
        this.planner = planner;
        this.cancelPlanner = cancelPlanner;
        this.gate = gate;
        this.writer = writer;
        this.store = store;
        this.serials = serials;
        this.queries = queries;
        this.transactions = transactions;
        this.keys = keys;
    }

    /** Approving twice is harmless. */
    public StoredWarning approve(UUID id, int version) {
        return prepare(id, version)
                .map(it -> transactions.allocate(it.request().identifiers(), () -> approve(it)))
                .orElseGet(() -> queries.load(id));
    }

    /** Does the part of an approval that needs no lock. It returns nothing if that version is approved already. */
    Optional<Prepared> prepare(UUID id, int version) {
        StoredWarning stored = queries.load(id);
        if (isApproved(stored, version)) {
            return Optional.empty();
        }
        Approval pending = TwoPersonRule.toDecide(stored.pending(), version);
        pending.authors().forEach(author -> Batches.refuseOwn(author.name()));
        List<Caller> senders = pending.authors().stream()
                .map(author -> keys.current(author)
                        .orElseThrow(() -> Refusal.conflict(
                                "version", "the key of its sender is no longer valid; reject it, and send it again")))
                .toList();
        return Optional.of(new Prepared(id, version, resolver.resolve(pending.submission(), senders.get(0))));
    }

    /** The caller's transaction must hold the locks of the request's identifiers. */
    StoredWarning approve(Prepared prepared) {
        StoredWarning before = store.lock(prepared.id(), prepared.request().resumedTexts());
        if (isApproved(before, prepared.version())) {
            return before;
        }
        Approval pending = TwoPersonRule.toDecide(before.pending(), prepared.version());
        CallerLimits sender = prepared.request().limits();
        Plan plan = planner.approve(before, prepared.request(), Caller.current(), serials.allocator())
                .withConsequences(cancelsOf(pending.supersedes(), sender));
        return writer.write(gate.judge(plan, new Authority(sender, resolver.limits(), Authority.Consent.GIVEN)));
    }

    public StoredWarning reject(UUID id, int version, @Nullable String reason) {
        CallerLimits approver = resolver.limits();
        return transactions.write(() -> {
            StoredWarning before = store.lock(id);
            approver.caller().refuseUnlessMaySee(before.origin().owner());
            TwoPersonRule.toDecide(before.pending(), version);
            return writer.write(
                    gate.judge(cancelPlanner.reject(before, approver.caller(), reason), Authority.of(approver)));
        });
    }

    /** Notes that approving a warning's pending version is to cancel other warnings. It joins the caller's transaction. */
    void cancelOnApprovalOf(UUID id, List<UUID> others) {
        CallerLimits sender = resolver.limits();
        StoredWarning before = store.lock(id);
        Plan plan = Plan.keepingVersion(
                before,
                before.with(before.pending().orElseThrow().superseding(others)),
                cancelsOf(others, sender).stream().flatMap(it -> it.effects().stream()));
        writer.write(gate.judge(plan, Authority.of(sender)));
    }

    /** Those that are over already are left out, so that they cannot stand in the way. */
    private List<Plan> cancelsOf(List<UUID> others, CallerLimits sender) {
        return others.stream()
                .sorted()
                .map(id -> cancelPlanner.cancel(store.lock(id), ResolvedCancel.ofAll(sender)))
                .filter(plan -> !plan.after().equals(plan.before()))
                .toList();
    }

    private static boolean isApproved(StoredWarning stored, int version) {
        Approval approval = stored.approval();
        return approval != null && approval.version() == version && approval.state() == Approval.State.APPROVED;
    }
}
