package org.cellbroadcast.warnings.change;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import java.time.Clock;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.peers.Stopwatch;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.warnings.dispatch.Dispatcher;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.Transactions;
import org.cellbroadcast.warnings.store.WarningStore;
import org.springframework.stereotype.Component;

/**
 * Stores and audits what has passed the gate, in the caller's transaction. The {@link Dispatcher} gets it once that
 * is committed, and not before.
 */
@Component
class ChangeWriter {
    private final WarningStore store;
    private final Transactions transactions;
    private final Dispatcher dispatcher;
    private final Cells cells;
    private final Stopwatch stopwatch;
    private final Audit audit;
    private final Clock clock;
    private final AtomicBoolean missedImport = new AtomicBoolean();

    ChangeWriter(
            WarningStore store,
            Transactions transactions,
            Dispatcher dispatcher,
            Cells cells,
            Stopwatch stopwatch,
            Audit audit,
            Clock clock) {
        this.store = store;
        this.transactions = transactions;
        this.dispatcher = dispatcher;
        this.cells = cells;
        this.stopwatch = stopwatch;
        this.audit = audit;
        this.clock = clock;
    }

    /** Returns the warning as it will be once the transaction commits. */
    StoredWarning write(Gate.Clearance clearance) {
        Plan plan = clearance.plan;
        if (clearance.awaitsApproval) {
            return propose(plan, (ResolvedRequest) requireNonNull(plan.request()));
        }
        // A decision is the approver's own act, while the version that it releases is its sender's.
        auditDecision(plan, Approval.State.APPROVED, "approve");
        auditDecision(plan, Approval.State.REJECTED, "reject");
        return clearance.sender.act(() -> enact(plan));
    }

    /** Stores a Stop-All with the cancels of our own warnings in its area. */
    void writeStopAll(Broadcast order, List<Gate.Clearance> cancels) {
        audit.record("stop-all", order.id(), new Audit.Nothing());
        cancels.forEach(this::write);
        store.saveStopAll(order);
        dispatcher.offerOnCommit(List.of(order));
    }

    /** Whether, since the last call, a warning was committed whose cells had been chosen before the latest import. */
    boolean takeMissedImport() {
        return missedImport.getAndSet(false);
    }

    private StoredWarning enact(Plan plan) {
        Warning next = plan.after().warning();
        save(plan.before(), plan.after());
        Record request = plan.request();
        if (request instanceof ResolvedRequest resolved) {
            transactions.onceCommitted(() -> committed(plan, resolved));
            request = resolved.submission().request();
        }
        if (plan.action().makesVersion()) {
            store.saveVersion(
                    next, Words.of(plan.action()), requireNonNull(request), Caller.current(), clock.instant());
        }
        if (plan.action() != Plan.Action.NONE) {
            audit.record("warning." + Words.of(plan.action()), next.id(), AuditDetails.Version.of(next));
        }
        auditDecision(plan, Approval.State.WITHDRAWN, "withdraw");
        auditExclusion(plan);
        settleEtws(plan);
        plan.consequences().forEach(this::enact);
        return plan.after();
    }

    /** Keeps a send or an update for an approver. What is on air stays as it is, and no Serial Number is taken. */
    private StoredWarning propose(Plan plan, ResolvedRequest request) {
        StoredWarning before = plan.before();
        Warning trial = plan.after().warning();
        Approval approval = Approval.of(
                trial, request.limits().caller(), request.submission(), request.fingerprint(), clock.instant());
        if (before.pending().filter(approval::repeats).isPresent()) {
            return before;
        }
        StoredWarning after = before.with(approval);
        if (before.hasNoMessages()) {
            Timing.Term term =
                    new Timing.Term(trial.term().asked(), trial.term().startsAt(), null);
            after = after.with(new Warning(before.id(), trial.version(), term, null, List.of()))
                    .withNotices(approval.notices());
        } else if (request.submission().reopens() && before.warning().isOver(clock.instant())) {
            // It awaits approval for as long as the new version would last, and is cancelled if that is rejected.
            Warning old = before.warning();
            after = after.with(new Warning(
                    old.id(),
                    old.version(),
                    trial.term(),
                    requireNonNullElse(old.cancelledAt(), clock.instant()),
                    old.messages()));
        }
        save(before, after);
        audit.record("warning.propose", before.id(), AuditDetails.Version.of(trial));
        return after;
    }

    private void save(StoredWarning before, StoredWarning after) {
        if (after.lastVersion() != before.lastVersion() || !after.equals(before)) {
            dispatcher.offerOnCommit(store.save(before, after));
            dispatcher.announceOnCommit(after.id());
        }
    }

    private void auditDecision(Plan plan, Approval.State outcome, String action) {
        Approval decided = plan.after().approval();
        if (plan.before().pending().isPresent() && decided != null && decided.state() == outcome) {
            audit.record("warning." + action, plan.after().id(), AuditDetails.Decision.of(decided));
        }
    }

    private void auditExclusion(Plan plan) {
        int before =
                plan.before().pending().map(it -> it.cancelledParts().size()).orElse(0);
        plan.after()
                .pending()
                .filter(it -> it.cancelledParts().size() > before)
                .ifPresent(it -> audit.record(
                        "warning.exclude",
                        plan.after().id(),
                        new AuditDetails.Exclusion(it.version(), it.requester().name(), it.cells())));
    }

    private void settleEtws(Plan plan) {
        for (EtwsReplacements.Replacement replacement : plan.etws().replacements()) {
            audit.record("warning.replace", replacement.by(), replacement);
            audit.record("warning.replaced", replacement.replaced(), replacement);
        }
        // These cancels enforce the limits of another key, so they are the server's acts and not this sender's.
        Set<UUID> cancelled =
                plan.consequences().stream().map(it -> it.before().id()).collect(toSet());
        plan.etws().givingWay().stream()
                .filter(it -> !cancelled.contains(it.before().id()))
                .forEach(it -> Caller.SERVER.act(() -> enact(it)));
    }

    private void committed(Plan plan, ResolvedRequest request) {
        if (!request.limits().inventory().equals(cells.inventory())) {
            missedImport.set(true);
        }
        Warning next = plan.after().warning();
        if (plan.action() == Plan.Action.SEND && next.stateAt(clock.instant()) == Warning.State.ACTIVE) {
            stopwatch.start(
                    next.id(),
                    next.current().stream()
                            .map(Message::broadcast)
                            .filter(it -> !it.extent().wanted().isEmpty()
                                    && it.schedule().isRunning(clock.instant()))
                            .map(Broadcast::id)
                            .toList(),
                    request.begunNanos());
        }
    }
}
