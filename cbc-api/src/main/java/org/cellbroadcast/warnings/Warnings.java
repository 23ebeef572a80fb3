package org.cellbroadcast.warnings;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Standing;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.warning.Composer;
import org.cellbroadcast.warning.Draft;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Policy;
import org.cellbroadcast.warning.Proposal;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warning.SerialRegister;
import org.cellbroadcast.warning.Serials;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Service;

/** Every change to a warning. Each is committed first, and only then handed to the reconciler. */
@Service
class Warnings {
    private record Committed(Stored stored, List<Broadcast> intents) {}

    private record Composed(List<Proposal> proposals, Timing timing, Findings findings) {
        Stream<MessageIdentifier> identifiers() {
            return proposals.stream().map(Proposal::identifier);
        }
    }

    /** A Stop-All, and the warnings that it has cancelled in whole or in part. */
    record Sweep(Broadcast order, List<UUID> warnings) {}

    private final WarningRepository rows;
    private final WarningStore store;
    private final Transactions transactions;
    private final Recorder recorder;
    private final Chores chores;
    private final Cells cells;
    private final Geocodes geocodes;
    private final Peers peers;
    private final Policy policy;
    private final Clock clock;
    /** The inventory whose cells all running warnings are known to have. */
    private final AtomicReference<Inventory> followed = new AtomicReference<>();

    Warnings(
            WarningRepository rows,
            WarningStore store,
            Transactions transactions,
            Recorder recorder,
            Chores chores,
            Cells cells,
            Geocodes geocodes,
            Peers peers,
            WarningSettings settings,
            Clock clock) {
        this.rows = rows;
        this.store = store;
        this.transactions = transactions;
        this.recorder = recorder;
        this.chores = chores;
        this.cells = cells;
        this.geocodes = geocodes;
        this.peers = peers;
        this.policy = settings.policy();
        this.clock = clock;
    }

    Stored send(Submission submission, @Nullable String idempotencyKey) {
        WarningRequest request = submission.request();
        String json = Json.MAPPER.writeValueAsString(request);
        String hash = Sha256.of(json);
        Inventory inventory = cells.inventory();
        Composed composed = compose(submission, inventory);
        // A retry gets its warning even if the request would no longer pass, as after its expiry.
        return publish(
                transactions.allocate(
                        composed.identifiers(),
                        () -> earlier(idempotencyKey, hash).orElseGet(() -> {
                            composed.findings().refuseIfFaulty();
                            Warning.Occasion occasion = occasion(composed.findings());
                            Warning warning = Warning.issue(composed.proposals(), composed.timing(), occasion);
                            WarningRow row = new WarningRow(warning, occasion.now(), idempotencyKey, hash);
                            accept(row, warning, request, occasion);
                            List<Broadcast> intents = store.save(row, List.of(), warning);
                            store.save(new VersionRow(warning, "send", occasion.now(), json));
                            return new Committed(new Stored(row, warning, Map.of()), intents);
                        })),
                inventory);
    }

    private Optional<Committed> earlier(@Nullable String idempotencyKey, String hash) {
        if (idempotencyKey == null) {
            return Optional.empty();
        }
        transactions.lockKey(idempotencyKey);
        return rows.findByIdempotencyKey(idempotencyKey).map(row -> {
            if (!row.requestSha256.equals(hash)) {
                throw Refusal.conflict(
                        "Idempotency-Key",
                        "was used for another request, warning " + row.id + "; a new warning needs a new key");
            }
            return new Committed(store.load(row), List.of());
        });
    }

    /** The serial numbers are examples, since none is reserved. */
    PreviewView preview(Submission submission) {
        Composed composed = compose(submission, cells.inventory());
        Findings findings = composed.findings();
        boolean untimed = Stream.of("startsAt", "expiresAt", "repetitionSeconds", "numberOfBroadcasts")
                .anyMatch(findings::hasProblemWith);
        Timing timing = untimed ? Timing.DEFAULT : composed.timing();
        Instant now = clock.instant();
        Optional<Warning> real = transactions.read(() -> findings.check("texts", () -> {
            Warning warning = Warning.issue(composed.proposals(), timing, occasion(findings));
            refuseTestOverLiveEtws(warning, now);
            return warning;
        }));
        Warning shown = real.orElseGet(() -> Warning.issue(
                composed.proposals(),
                timing,
                new Warning.Occasion(
                        now, new Serials(SerialRegister.NONE, new Random(), now), UUID::randomUUID, findings)));
        noticeUnserved(shown, findings, now);
        return PreviewView.of(shown, composed.proposals(), findings, peers.all(), now);
    }

    Stored update(UUID id, Submission submission, IntPredicate expectedVersion) {
        WarningRequest request = submission.request();
        Inventory inventory = cells.inventory();
        Composed composed = compose(submission, inventory);
        return publish(
                transactions.allocate(composed.identifiers(), () -> {
                    Stored old = lock(id, expectedVersion);
                    composed.findings().refuseIfFaulty();
                    Warning.Occasion occasion = occasion(composed.findings());
                    Warning next = old.warning().update(composed.proposals(), composed.timing(), occasion);
                    if (next.version() == old.warning().version()
                            && !Objects.equals(request.geofenceTriggerSeconds(), old.row().triggerSeconds)) {
                        next = new Warning(id, next.version() + 1, next.term(), null, next.messages());
                    }
                    if (next.version() != old.warning().version()) {
                        accept(old.row(), next, request, occasion);
                    }
                    return save(old, next, "update", request);
                }),
                inventory);
    }

    Stored cancel(UUID id, CancelRequest request, IntPredicate expectedVersion) {
        CancelRequest.Part part = request.read(geocodes);
        return publish(transactions.write(() -> {
            Stored old = lock(id, expectedVersion);
            return save(
                    old,
                    old.warning().cancel(part.languages(), part.area(), cells.inventory(), clock.instant()),
                    "cancel",
                    request);
        }));
    }

    Stored trigger(UUID id) {
        return publish(transactions.allocate(Stream.of(MessageIdentifier.GEOFENCE_TRIGGER), () -> {
            Stored old = lock(id, version -> true);
            Warning next = old.warning().trigger(occasion(new Findings()));
            old.row().planTrigger(next, clock.instant());
            return new Committed(
                    new Stored(old.row(), next, old.deliveries()),
                    store.save(old.row(), old.warning().messages(), next));
        }));
    }

    @Scheduled(fixedDelay = 1000)
    void repeatTriggers() {
        chores.attempt(
                "Sending geo-fencing triggers",
                () -> rows.dueForTrigger(clock.instant()).forEach(id -> {
                    try {
                        trigger(id);
                    } catch (Refusal nothingToTrigger) {
                        transactions.write(() -> {
                            Stored stored = lock(id, version -> true);
                            stored.row().planTrigger(stored.warning(), clock.instant());
                            return stored;
                        });
                    }
                }));
    }

    /** Also runs after a start, since the server may have died between an import and this. */
    @Scheduled(fixedDelay = 200)
    void followInventory() {
        Inventory inventory = cells.inventory();
        if (inventory.equals(followed.getAndSet(inventory))) {
            return;
        }
        chores.attempt("Giving running warnings their new cells", () -> {
            try {
                for (UUID id : store.liveWarnings()) {
                    publish(transactions.write(() -> {
                        Stored old = lock(id, version -> true);
                        return new Committed(
                                old,
                                store.save(
                                        old.row(),
                                        old.warning().messages(),
                                        old.warning().extend(inventory, clock.instant())));
                    }));
                }
            } catch (RuntimeException e) {
                followed.set(null);
                throw e;
            }
        });
    }

    /** Our own warnings there are cancelled with it, or the reconciler would bring them back. */
    Sweep stopAll(StopAllRequest request) {
        StopAllRequest.Scope scope = request.read(cells.inventory(), geocodes, peers.all());
        List<Broadcast> intents = new ArrayList<>();
        Sweep sweep = transactions.write(() -> {
            Instant now = clock.instant();
            List<UUID> cancelled = new ArrayList<>();
            for (UUID id : store.liveWarnings()) {
                Stored old = lock(id, version -> true);
                Warning next = old.warning().narrow(message -> true, scope.cut(), now);
                if (next.version() != old.warning().version()) {
                    intents.addAll(save(old, next, "stop-all", request).intents());
                    cancelled.add(id);
                }
            }
            Broadcast order = Broadcast.stopAll(Ids.at(now), scope.footprint(), now);
            store.saveStopAll(order);
            intents.add(order);
            return new Sweep(order, cancelled);
        });
        peers.switchboard().offer(intents);
        return sweep;
    }

    private Composed compose(Submission submission, Inventory inventory) {
        Findings findings = submission.findings();
        Draft draft = submission.request().draft(geocodes, findings);
        Policy rules = submission.localLanguages().isEmpty()
                ? policy
                : new Policy(
                        submission.localLanguages(), policy.scope(), policy.plainPunctuation(), policy.fenceLimits());
        return new Composed(
                Composer.compose(draft, rules, inventory, clock.instant(), findings), draft.timing(), findings);
    }

    private Warning.Occasion occasion(Findings findings) {
        Instant now = clock.instant();
        return new Warning.Occasion(
                now, new Serials(store, ThreadLocalRandom.current(), now), () -> Ids.at(now), findings);
    }

    /** The last checks on a send or an update, and what its row keeps of the request. */
    private void accept(WarningRow row, Warning warning, WarningRequest request, Warning.Occasion occasion) {
        refuseTestOverLiveEtws(warning, occasion.now());
        noticeUnserved(warning, occasion.findings(), occasion.now());
        row.notices = occasion.findings().notices().toArray(String[]::new);
        row.triggerSeconds = request.geofenceTriggerSeconds();
        row.planTrigger(warning, occasion.now());
    }

    private void refuseTestOverLiveEtws(Warning warning, Instant now) {
        if (warning.current().stream()
                .map(message -> message.broadcast().key().identifier())
                .anyMatch(it -> it.isEtws() && it.isTest())) {
            warning.refuseTestOver(store.liveEtws(), now);
        }
    }

    private void noticeUnserved(Warning warning, Findings findings, Instant now) {
        List<Peer> all = peers.all();
        for (Message message : warning.current()) {
            TargetSet unserved = new Standing(message.broadcast(), null, all, now).unserved();
            if (!unserved.isEmpty()) {
                findings.notice("When this was accepted, no peer served " + unserved
                        + ". It goes there as soon as one is added.");
                return;
            }
        }
    }

    private Stored lock(UUID id, IntPredicate expectedVersion) {
        WarningRow row = rows.findLockedById(id).orElseThrow(() -> ApiException.notFound("warning"));
        if (!expectedVersion.test(row.version)) {
            throw new ApiException(
                    HttpStatus.PRECONDITION_FAILED,
                    "If-Match",
                    "the warning is at version " + row.version + "; get it again and repeat your change");
        }
        return store.load(row);
    }

    private Committed save(Stored old, Warning next, String change, Record request) {
        if (next.version() == old.warning().version()) {
            return new Committed(old, List.of());
        }
        List<Broadcast> intents = store.save(old.row(), old.warning().messages(), next);
        store.save(new VersionRow(next, change, clock.instant(), Json.MAPPER.writeValueAsString(request)));
        return new Committed(new Stored(old.row(), next, old.deliveries()), intents);
    }

    /** For a change whose cells were chosen before its transaction, and so perhaps before an import. */
    private Stored publish(Committed committed, Inventory chosenFrom) {
        transactions.onceCommitted(() -> {
            if (!chosenFrom.equals(cells.inventory())) {
                followed.set(null);
            }
        });
        return publish(committed);
    }

    private Stored publish(Committed committed) {
        transactions.onceCommitted(() -> {
            peers.switchboard().offer(committed.intents());
            recorder.changed(committed.stored().warning().id());
        });
        return committed.stored();
    }
}
