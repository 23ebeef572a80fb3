package org.cellbroadcast.warnings.change;

import static java.util.stream.Collectors.toSet;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Standing;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Generations;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warning.Serials;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.springframework.stereotype.Component;

/** Plans sends, updates and approvals: it gives each text its Serial Number, and lists what would start and stop. */
@Component
class Planner {
    private final EtwsReplacements etws;
    private final PresentMessages present;
    private final PendingVersions pendingVersions;
    private final Levels levels;
    private final Peers peers;
    private final Clock clock;

    Planner(
            EtwsReplacements etws,
            PresentMessages present,
            PendingVersions pendingVersions,
            Levels levels,
            Peers peers,
            Clock clock) {
        this.etws = etws;
        this.present = present;
        this.pendingVersions = pendingVersions;
        this.levels = levels;
        this.peers = peers;
        this.clock = clock;
    }

    /** Plans an update, or a send if the warning is blank. */
    Plan submit(StoredWarning before, ResolvedRequest request, Serials serials) {
        List<Problem> problems = request.findings().problems();
        Plan plan = problems.isEmpty()
                ? planReadablePart(before, request, serials)
                : unchanged(before, before, request).failingWith(Refusal.invalid(problems));
        return plan.withEffects(pendingVersions.withdrawing(before));
    }

    /** Plans as much of a request as could be read, without looking at its problems. A preview shows that. */
    Plan planReadablePart(StoredWarning before, ResolvedRequest request, Serials serials) {
        try {
            Warning next = revise(before, request, serials);
            next.refuseExpiredTextsSince(before.warning(), clock.instant());
            // A pending version is withdrawn, since its approval would undo this change.
            StoredWarning base = before.withoutPending(request.limits().caller(), clock.instant());
            return next.equals(before.warning())
                    ? unchanged(before, base, request)
                    : newVersion(before, base.with(next.numbered(before.nextVersion())), request);
        } catch (Refusal fault) {
            return unchanged(before, before, request).failingWith(fault);
        }
    }

    /** Plans the pending version again, from its request as resolved now, and compares it with what was proposed. */
    Plan approve(StoredWarning before, ResolvedRequest request, Caller approver, Serials serials) {
        Approval pending = before.pending().orElseThrow();
        try {
            request.findings().refuseIfFaulty();
            pending.refuseUnlessStillMeans(request.fingerprint());
            Warning next = pendingVersions.leaveOut(
                    pending.cancelledParts(),
                    revise(before, request, serials),
                    request.limits().inventory());
            if (next.cancelledAt() != null) {
                throw Refusal.conflict("version", "every cell of this version has been cancelled since; reject it");
            }
            // A cancel since the proposal has made a later version, and versions never go back.
            int version = pending.version() == before.lastVersion() ? pending.version() : before.nextVersion();
            Approval approved = pending.decided(Approval.State.APPROVED, approver, null, clock.instant());
            return newVersion(before, before.with(approved).with(next.numbered(version)), request);
        } catch (Refusal fault) {
            return unchanged(before, before, request).failingWith(fault);
        }
    }

    /** A request that leaves the messages as they are is still judged by what it asks for. */
    private Plan unchanged(StoredWarning before, StoredWarning after, ResolvedRequest request) {
        return Plan.keepingVersion(
                before, after, Stream.concat(present.altering(before), Effect.ofProposals(before, request)));
    }

    private Plan newVersion(StoredWarning before, StoredWarning after, ResolvedRequest request) {
        Warning next = etws.ranked(before.warning(), after.warning());
        noticeUnserved(next, request.findings());
        Effect.Subject subject =
                Effect.Subject.of(before, request.limits().caller().name());
        EtwsReplacements.Outcome others = etws.of(next, subject, request);
        return Plan.of(
                        before.hasNoMessages() ? Plan.Action.SEND : Plan.Action.UPDATE,
                        before,
                        after.with(next)
                                .withNotices(request.findings().notices())
                                .withTriggersEvery(request.triggerSeconds(), clock.instant()),
                        request,
                        Stream.concat(
                                present.altering(before),
                                Effect.onMessages(Effect.Kind.START, subject, next)
                                        .flatMap(request::asAsked)))
                .withEtws(others);
    }

    /** Returns the warning itself if the request changes nothing. */
    private Warning revise(StoredWarning before, ResolvedRequest request, Serials serials) {
        Instant now = before.isBlank() ? before.origin().createdAt() : clock.instant();
        Warning.Occasion occasion = ResolvedRequest.occasion(now, serials, request.findings());
        if (before.hasNoMessages()) {
            return issue(before, request, occasion);
        }
        Warning old = before.warning();
        // A cancel that has spared a pending update has not ended the warning.
        Warning open = request.submission().reopens()
                ? old.reopened(now)
                : before.pending().isEmpty()
                        ? old
                        : new Warning(old.id(), old.version(), old.term(), null, old.messages());
        Warning next = open.update(
                levels.continuing(open, request),
                request.timing(),
                request.submission().restatement().carryover(),
                occasion);
        boolean sameTriggers =
                Objects.equals(request.triggerSeconds(), before.triggers().seconds());
        return sameTriggers ? next : next.numbered(before.nextVersion());
    }

    private static Warning issue(StoredWarning before, ResolvedRequest request, Warning.Occasion occasion) {
        Warning.State state = before.stateAt(occasion.now());
        if (!before.isBlank() && !request.submission().reopens() && state != Warning.State.AWAITING_APPROVAL) {
            throw Refusal.conflict("state", "the warning is " + Words.of(state) + "; send a new one");
        }
        Warning.refuseLiveAfterTest(
                before.messages().stream().map(it -> new MessageIdentifier(it.messageIdentifier())),
                request.proposals());
        Warning fresh = Warning.issue(request.proposals(), request.timing(), occasion);
        return new Warning(before.id(), before.nextVersion(), fresh.term(), null, fresh.messages());
    }

    /** Plans a geo-fencing trigger (TS 23.041 9.4.1.2.2, identifier 4400). It counts as a change to the whole warning. */
    Plan trigger(StoredWarning before, Serials serials) {
        Instant now = clock.instant();
        try {
            Warning next = before.warning().trigger(ResolvedRequest.occasion(now, serials, new Findings()));
            StoredWarning after =
                    before.with(next).withTriggersEvery(before.triggers().seconds(), now);
            return Plan.of(Plan.Action.TRIGGER, before, after, null, present.altering(before));
        } catch (Refusal fault) {
            return Plan.faulty(before, present.altering(before), fault);
        }
    }

    /** Tells the sender of cells that no peer serves, and of what a generation of the network cannot carry. */
    void noticeUnserved(Warning warning, Findings findings) {
        levels.noticeUndisplayed(warning, findings);
        List<Peer> all = peers.all();
        Set<Technology> served =
                all.stream().flatMap(peer -> peer.technologies().stream()).collect(toSet());
        warning.current().forEach(message -> Generations.notice(message.broadcast(), served, findings));
        warning.current().stream()
                .map(message -> Standing.unserved(message.broadcast(), all))
                .filter(unserved -> !unserved.isEmpty())
                .findFirst()
                .ifPresent(unserved -> findings.notice("At the time of this request, no peer served " + unserved
                        + ". It goes there as soon as one is added."));
    }
}
