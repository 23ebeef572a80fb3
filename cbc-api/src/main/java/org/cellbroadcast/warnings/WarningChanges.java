package org.cellbroadcast.warnings;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Role;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warning.SerialRegister;
import org.cellbroadcast.warning.Serials;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;

/** What senders do to warnings. */
@Service
class WarningChanges {
    private final WarningRepository rows;
    private final WarningStore store;
    private final Transactions transactions;
    private final RequestResolver resolver;
    private final ChangeWriter writer;
    private final TwoPersonRule approval;
    private final Cells cells;
    private final Geocodes geocodes;
    private final Peers peers;
    private final Clock clock;

    WarningChanges(
            WarningRepository rows,
            WarningStore store,
            Transactions transactions,
            RequestResolver resolver,
            ChangeWriter writer,
            TwoPersonRule approval,
            Cells cells,
            Geocodes geocodes,
            Peers peers,
            Clock clock) {
        this.rows = rows;
        this.store = store;
        this.transactions = transactions;
        this.resolver = resolver;
        this.writer = writer;
        this.approval = approval;
        this.cells = cells;
        this.geocodes = geocodes;
        this.peers = peers;
        this.clock = clock;
    }

    StoredWarning send(Submission submission, @Nullable String idempotencyKey) {
        ResolvedRequest resolved = resolver.resolve(submission);
        // A retry gets its warning even if the request would no longer pass, as after its expiry.
        return transactions.allocate(
                resolved.identifiers(),
                () -> earlier(idempotencyKey, submission.request())
                        .orElseGet(() -> issue(
                                resolved,
                                writer.serials(),
                                idempotencyKey,
                                approval.isNeededFor(resolved.identifiers()))));
    }

    /** Inside a transaction that holds the locks of its identifiers. */
    StoredWarning issue(ResolvedRequest resolved, Serials serials, @Nullable String idempotencyKey, boolean held) {
        resolved.refuseIfFaulty();
        Warning.Occasion occasion = writer.occasion(serials, resolved.findings());
        Warning warning = Warning.issue(resolved.proposals(), resolved.draft().timing(), occasion);
        writer.check(warning, occasion);
        WarningRow row = new WarningRow(
                warning,
                occasion.now(),
                Caller.current().name(),
                idempotencyKey,
                hash(resolved.submission().request()));
        StoredWarning nothing =
                new StoredWarning(row, new Warning(row.id, 0, warning.term(), null, List.of()), Map.of());
        return held ? writer.hold(nothing, warning, resolved) : writer.enact(nothing, warning, resolved);
    }

    private Optional<StoredWarning> earlier(@Nullable String idempotencyKey, WarningRequest request) {
        if (idempotencyKey == null) {
            return Optional.empty();
        }
        transactions.lockKey(idempotencyKey);
        return rows.findByIdempotencyKeyAndOwner(
                        idempotencyKey, Caller.current().name())
                .map(row -> {
                    if (!row.requestSha256.equals(hash(request))) {
                        throw Refusal.conflict(
                                "Idempotency-Key",
                                "was used for another request, warning " + row.id + "; a new warning needs a new key");
                    }
                    return store.load(row);
                });
    }

    private static String hash(WarningRequest request) {
        return Sha256.of(Json.MAPPER.writeValueAsString(request));
    }

    /** The serial numbers are examples, since none is reserved. */
    PreviewView preview(Submission submission) {
        ResolvedRequest resolved = resolver.resolve(submission);
        Findings findings = resolved.findings();
        if (Caller.current().role().includes(Role.SENDER)) {
            resolved.forbidden().forEach(problem -> findings.problem(problem.field(), problem.message()));
        }
        boolean untimed = Stream.of("startsAt", "expiresAt", "repetitionSeconds", "numberOfBroadcasts")
                .anyMatch(findings::hasProblemWith);
        Timing timing = untimed ? Timing.DEFAULT : resolved.draft().timing();
        Warning shown = transactions
                .read(() -> findings.check("texts", () -> {
                    Warning.Occasion occasion = writer.occasion(writer.serials(), findings);
                    Warning warning = Warning.issue(resolved.proposals(), timing, occasion);
                    writer.check(warning, occasion);
                    return warning;
                }))
                .orElseGet(() -> {
                    Warning.Occasion occasion =
                            writer.occasion(new Serials(SerialRegister.NONE, new Random(), clock.instant()), findings);
                    Warning warning = Warning.issue(resolved.proposals(), timing, occasion);
                    writer.noticeUnserved(warning, occasion);
                    return warning;
                });
        Warning.State state = approval.isNeededFor(resolved.identifiers())
                ? Warning.State.AWAITING_APPROVAL
                : shown.stateAt(clock.instant());
        return PreviewView.of(shown, state, resolved.proposals(), findings, peers.all(), clock.instant());
    }

    StoredWarning update(UUID id, Submission submission, IntPredicate expectedVersion) {
        ResolvedRequest resolved = resolver.resolve(submission);
        CallerLimits rights = resolver.rights();
        return transactions.allocate(resolved.identifiers(), () -> {
            StoredWarning old = writer.lock(id);
            rights.refuseUnlessMayChange(old, null);
            refuseOtherVersion(old, expectedVersion);
            resolved.refuseIfFaulty();
            Warning next = revised(old, resolved);
            Optional<Approval> pending = old.row().pending();
            if (next.equals(old.warning())) {
                // Asking for what is on air takes back an update that is pending.
                pending.ifPresent(it -> old.row().set(it.decided(Approval.State.WITHDRAWN, null, clock.instant())));
                rows.save(old.row());
                return pending.isEmpty()
                        ? old
                        : writer.note(
                                old,
                                "withdraw",
                                new ApprovalDecisions.Verdict(
                                        pending.get().version(),
                                        pending.get().requester().name(),
                                        null));
            }
            if (!approval.isNeededFor(Stream.concat(resolved.identifiers(), old.identifiers()))) {
                return writer.enact(old, next, resolved);
            }
            boolean repeated = pending.filter(it -> submission.request().equals(it.request())
                            && it.fingerprint().equals(resolved.fingerprint())
                            && it.requester().name().equals(rights.caller().name()))
                    .isPresent();
            return repeated ? old : writer.hold(old, next, resolved);
        });
    }

    /** What a request makes of a warning, checked; the warning itself if nothing changes. */
    Warning revised(StoredWarning old, ResolvedRequest resolved) {
        Warning.Occasion occasion = writer.occasion(writer.serials(), resolved.findings());
        Warning next = old.row().held
                ? reissued(old, resolved, occasion)
                : old.warning().update(resolved.proposals(), resolved.draft().timing(), occasion);
        if (next.equals(old.warning())
                && !Objects.equals(
                        resolved.submission().request().geofenceTriggerSeconds(), old.row().triggerSeconds)) {
            next = next.numbered(next.version() + 1);
        }
        if (!next.equals(old.warning())) {
            writer.check(next, occasion);
        }
        return next;
    }

    private static Warning reissued(StoredWarning old, ResolvedRequest resolved, Warning.Occasion occasion) {
        Warning.State state = old.stateAt(occasion.now());
        if (state != Warning.State.AWAITING_APPROVAL) {
            throw Refusal.conflict("state", "the warning is " + Words.of(state) + "; send a new one");
        }
        Warning.refuseLiveAfterTest(old.identifiers(), resolved.proposals());
        Warning fresh = Warning.issue(resolved.proposals(), resolved.draft().timing(), occasion);
        return new Warning(old.row().id, old.row().lastVersion + 1, fresh.term(), null, fresh.messages());
    }

    StoredWarning cancel(UUID id, CancelRequest request, IntPredicate expectedVersion) {
        CancelRequest.Part part = request.read(geocodes);
        CallerLimits rights = resolver.rights();
        Area area = part.area();
        Footprint cut = area == null || rights.cells() == null
                ? null
                : cells.inventory()
                        .resolve(area)
                        .footprint()
                        .union(Footprint.of(area.targets().filter(key -> !Target.isCell(key))));
        return transactions.write(() -> {
            StoredWarning old = writer.lock(id);
            rights.refuseUnlessMayChange(old, cut);
            refuseOtherVersion(old, expectedVersion);
            Instant now = clock.instant();
            Warning next = old.row().held
                    ? withdrawn(old, request, now)
                    : old.warning().cancel(part.languages(), area, cells.inventory(), now);
            return next.version() == old.warning().version() ? old : writer.save(old, next, "cancel", request);
        });
    }

    private static Warning withdrawn(StoredWarning old, CancelRequest request, Instant now) {
        Warning held = old.warning();
        if (old.stateAt(now) != Warning.State.AWAITING_APPROVAL) {
            return held;
        }
        if (!request.equals(CancelRequest.ALL)) {
            throw Refusal.conflict(
                    "state", "nothing is on air while the warning awaits approval; update it, or cancel all of it");
        }
        return new Warning(held.id(), held.version() + 1, held.term(), now, List.of());
    }

    StoredWarning trigger(UUID id) {
        CallerLimits rights = resolver.rights();
        return transactions.allocate(Stream.of(MessageIdentifier.GEOFENCE_TRIGGER), () -> {
            StoredWarning old = writer.lock(id);
            rights.refuseUnlessMayChange(old, null);
            Warning next = old.warning().trigger(writer.occasion(writer.serials(), new Findings()));
            old.row().planTrigger(next, clock.instant());
            return writer.note(writer.saveMessages(old, next), "trigger", ChangeWriter.Entry.of(next));
        });
    }

    private static void refuseOtherVersion(StoredWarning stored, IntPredicate expected) {
        if (!expected.test(stored.row().version)) {
            throw new ApiException(
                    HttpStatus.PRECONDITION_FAILED,
                    "If-Match",
                    "the warning is at version " + stored.row().version + "; get it again and repeat your change");
        }
    }
}
