package org.cellbroadcast.warnings;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Standing;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.peers.Stopwatch;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Generations;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Serials;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The steps that every change to a warning takes inside its transaction: lock, store, audit, and once that is committed,
 * and not before, hand the intents to the reconciler.
 */
@Component
class ChangeWriter {
    /** What the audit log says of a change. */
    record Entry(int version, List<Reference> messages) {
        record Reference(
                int messageIdentifier,
                int serialNumber,

                @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
                String text) {}

        static Entry of(Warning warning) {
            return new Entry(
                    warning.version(),
                    MessageView.of(warning).stream()
                            .map(it -> new Reference(it.messageIdentifier(), it.serialNumber(), it.text()))
                            .toList());
        }
    }

    /** The inventory whose cells all running warnings are known to have. */
    final AtomicReference<Inventory> followed = new AtomicReference<>();

    private final WarningRepository rows;
    private final WarningStore store;
    private final Transactions transactions;
    private final StatusRecorder recorder;
    private final Dispatcher dispatcher;
    private final Cells cells;
    private final Peers peers;
    private final Stopwatch stopwatch;
    private final Audit audit;
    private final Clock clock;

    ChangeWriter(
            WarningRepository rows,
            WarningStore store,
            Transactions transactions,
            StatusRecorder recorder,
            Dispatcher dispatcher,
            Cells cells,
            Peers peers,
            Stopwatch stopwatch,
            Audit audit,
            Clock clock) {
        this.rows = rows;
        this.store = store;
        this.transactions = transactions;
        this.recorder = recorder;
        this.dispatcher = dispatcher;
        this.cells = cells;
        this.peers = peers;
        this.stopwatch = stopwatch;
        this.audit = audit;
        this.clock = clock;
    }

    Serials serials() {
        return new Serials(store, ThreadLocalRandom.current(), clock.instant());
    }

    Warning.Occasion occasion(Serials serials, Findings findings) {
        Instant now = clock.instant();
        return new Warning.Occasion(now, serials, () -> TimeOrderedIds.at(now), findings);
    }

    StoredWarning lock(UUID id) {
        return store.load(rows.findLockedById(id).orElseThrow(() -> ApiException.notFound("warning")));
    }

    /** The last checks on a send or an update. */
    void check(Warning warning, Warning.Occasion occasion) {
        if (warning.current().stream()
                .map(message -> message.broadcast().key().identifier())
                .anyMatch(it -> it.isEtws() && it.isTest())) {
            warning.refuseTestOver(store.liveEtws(), occasion.now());
        }
        noticeUnserved(warning, occasion);
    }

    void noticeUnserved(Warning warning, Warning.Occasion occasion) {
        List<Peer> all = peers.all();
        Set<Technology> served =
                all.stream().flatMap(peer -> peer.technologies().stream()).collect(toSet());
        warning.current().forEach(message -> Generations.notice(message.broadcast(), served, occasion.findings()));
        for (Message message : warning.current()) {
            TargetSet unserved = Standing.unserved(message.broadcast(), all);
            if (!unserved.isEmpty()) {
                occasion.findings()
                        .notice("At the time of this request, no peer served " + unserved
                                + ". It goes there as soon as one is added.");
                return;
            }
        }
    }

    /** Puts a checked send or update on air. */
    StoredWarning enact(StoredWarning old, Warning next, ResolvedRequest resolved) {
        WarningRow row = old.row();
        WarningRequest request = resolved.submission().request();
        boolean first = old.warning().messages().isEmpty();
        row.held = false;
        row.notices = resolved.findings().notices().toArray(String[]::new);
        row.triggerSeconds = request.geofenceTriggerSeconds();
        row.planTrigger(next, clock.instant());
        transactions.onceCommitted(() -> {
            // Its cells were chosen before its transaction, and so perhaps before an import.
            if (!resolved.inventory().equals(cells.inventory())) {
                followed.set(null);
            }
            if (first && next.stateAt(clock.instant()) == Warning.State.ACTIVE) {
                stopwatch.start(
                        next.id(),
                        next.current().stream()
                                .map(message -> message.broadcast().id())
                                .toList(),
                        resolved.begunNanos());
            }
        });
        return save(old, next, first ? "send" : "update", request);
    }

    /** Keeps a checked send or update for an approver. What is on air stays as it is. */
    StoredWarning hold(StoredWarning old, Warning trial, ResolvedRequest resolved) {
        WarningRow row = old.row();
        Approval approval = Approval.of(++row.lastVersion, resolved, trial, clock.instant());
        row.set(approval);
        if (row.held) {
            row.set(new Warning(
                    row.id,
                    approval.version(),
                    new Timing.Term(trial.term().asked(), trial.term().startsAt(), null),
                    null,
                    List.of()));
            row.notices = approval.notices().toArray(String[]::new);
            row.messageIdentifier = approval.messages().get(0).messageIdentifier();
        }
        rows.save(row);
        return note(
                new StoredWarning(row, row.warning(old.warning().messages()), old.deliveries()),
                "propose",
                Entry.of(trial.numbered(approval.version())));
    }

    /** Stores a new version. One that was pending is withdrawn, or its approval would undo this change. */
    StoredWarning save(StoredWarning old, Warning changed, String change, Record request) {
        WarningRow row = old.row();
        Warning next = changed.numbered(
                row.approval()
                                .filter(it ->
                                        it.state() == Approval.State.APPROVED && it.version() == changed.version())
                                .isPresent()
                        ? changed.version()
                        : row.lastVersion + 1);
        Optional<Approval> pending = row.pending();
        pending.ifPresent(it -> row.set(it.decided(Approval.State.WITHDRAWN, null, clock.instant())));
        StoredWarning stored = saveMessages(old, next);
        rows.addVersion(next, change, clock.instant(), request, Caller.current().name());
        note(stored, change, Entry.of(next));
        pending.ifPresent(it -> note(
                stored,
                "withdraw",
                new ApprovalDecisions.Verdict(it.version(), it.requester().name(), null)));
        return stored;
    }

    void supersede(UUID id, List<UUID> others) {
        WarningRow row = lock(id).row();
        row.set(row.pending().orElseThrow().superseding(others));
        rows.save(row);
    }

    /** Stores a change that is no new version. */
    StoredWarning saveMessages(StoredWarning old, Warning next) {
        offer(store.save(old.row(), old.warning().messages(), next));
        transactions.onceCommitted(() -> recorder.changed(next.id()));
        return new StoredWarning(old.row(), next, old.deliveries());
    }

    StoredWarning note(StoredWarning stored, String action, Record detail) {
        audit.record("warning." + action, stored.row().id, detail);
        transactions.onceCommitted(() -> recorder.changed(stored.row().id));
        return stored;
    }

    /** All intents of one transaction go together, so that the most urgent of their requests leaves first. */
    void offer(List<Broadcast> intents) {
        transactions.gatherUntilCommitted(intents, dispatcher::offer);
    }
}
