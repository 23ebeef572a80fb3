package org.cellbroadcast.warnings.change;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.warning.Cut;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.Narrowing;
import org.cellbroadcast.warnings.StopAllRequest;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Plans the changes that only take something away: a cancel, a Stop-All's share of a warning, and a rejection. */
@Component
class CancelPlanner {
    private final PresentMessages present;
    private final PendingVersions pendingVersions;
    private final Clock clock;

    CancelPlanner(PresentMessages present, PendingVersions pendingVersions, Clock clock) {
        this.present = present;
        this.pendingVersions = pendingVersions;
        this.clock = clock;
    }

    /**
     * The approval of a pending update must not undo a cancel. So the update is withdrawn if this caller may change all of
     * it, and otherwise stays pending, less the part that is cancelled.
     */
    Plan cancel(StoredWarning before, ResolvedCancel cancel) {
        CallerLimits limits = cancel.limits();
        Area asked = cancel.part().area();
        Footprint touched =
                asked == null || before.hasNoMessages() ? null : cellsOf(asked, before.warning(), limits.inventory());
        List<Effect> altered = present.altering(before)
                .map(it -> touched == null ? it : it.in(touched))
                .toList();
        List<Effect> withdrawn = pendingVersions.withdrawing(before).toList();
        boolean mayWithdraw = limits.permits(withdrawn);
        Instant now = clock.instant();
        try {
            if (mayWithdraw && before.stateAt(now) == Warning.State.AWAITING_APPROVAL) {
                return withdraw(before, cancel, Stream.concat(altered.stream(), withdrawn.stream()));
            }
            Area area = asked == null || touched == null ? null : limits.confine(asked, touched);
            Warning next = before.hasNoMessages()
                    ? before.warning()
                    : before.warning().cancel(cancel.part().languages(), area, limits.inventory(), now);
            return mayWithdraw
                    ? narrowing(Plan.Action.CANCEL, before, next, cancel.request(), limits, altered, withdrawn)
                    : cancelKeepingUpdate(before, next, cancel, touched, altered);
        } catch (Refusal fault) {
            return Plan.faulty(before, altered.stream(), fault);
        }
    }

    Plan stopAll(StoredWarning before, StopAllRequest request, Cut cut, CallerLimits limits) {
        Warning next = before.warning().narrow(message -> true, cut, clock.instant());
        List<Effect> withdrawn = pendingVersions.withdrawing(before).toList();
        return narrowing(
                Plan.Action.STOP_ALL,
                before,
                next,
                request,
                limits,
                present.altering(before).toList(),
                withdrawn);
    }

    /** It withdraws a pending version even if it takes nothing off the air. */
    Plan narrow(StoredWarning before, Narrowing request, Map<String, Cut> cuts, CallerLimits limits) {
        Warning next = before.warning();
        for (Map.Entry<String, Cut> cut : cuts.entrySet()) {
            next = next.narrow(it -> it.isCurrent() && it.id().equals(cut.getKey()), cut.getValue(), clock.instant());
        }
        List<Effect> altered = present.altering(before).toList();
        List<Effect> withdrawn = pendingVersions.withdrawing(before).toList();
        if (next.equals(before.warning())) {
            StoredWarning after = before.withoutPending(limits.caller(), clock.instant());
            return Plan.keepingVersion(before, after, Stream.concat(altered.stream(), withdrawn.stream()));
        }
        return narrowing(Plan.Action.CANCEL, before, next, request, limits, altered, withdrawn);
    }

    Plan reject(StoredWarning before, Caller approver, @Nullable String reason) {
        Approval rejected =
                before.pending().orElseThrow().decided(Approval.State.REJECTED, approver, reason, clock.instant());
        return Plan.keepingVersion(before, before.with(rejected), pendingVersions.rejecting(before));
    }

    /** Cancels a warning that has nothing on air and a version that awaits approval. */
    private Plan withdraw(StoredWarning before, ResolvedCancel cancel, Stream<Effect> effects) {
        if (!cancel.request().equals(CancelRequest.ALL)) {
            throw Refusal.conflict(
                    "state", "nothing is on air while the warning awaits approval; update it, or cancel all of it");
        }
        Warning old = before.warning();
        Warning next = new Warning(old.id(), before.nextVersion(), old.term(), clock.instant(), old.messages());
        StoredWarning after =
                before.withoutPending(cancel.limits().caller(), clock.instant()).with(next);
        return Plan.of(Plan.Action.CANCEL, before, after, cancel.request(), effects);
    }

    private Plan narrowing(
            Plan.Action action,
            StoredWarning before,
            Warning next,
            Record request,
            CallerLimits limits,
            List<Effect> altered,
            List<Effect> withdrawn) {
        if (next.equals(before.warning())) {
            return Plan.keepingVersion(before, before, altered.stream());
        }
        StoredWarning after =
                before.withoutPending(limits.caller(), clock.instant()).with(next.numbered(before.nextVersion()));
        return Plan.of(action, before, after, request, Stream.concat(altered.stream(), withdrawn.stream()));
    }

    /**
     * Cancels on air, and leaves the same cells out of an update that stays pending.
     *
     * @param touched the cells of the cancel's area, if it names one
     */
    private Plan cancelKeepingUpdate(
            StoredWarning before,
            Warning next,
            ResolvedCancel cancel,
            @Nullable Footprint touched,
            List<Effect> altered) {
        CallerLimits limits = cancel.limits();
        Area asked = cancel.part().area();
        Footprint cancelled =
                touched != null ? reached(touched, before.warning()) : stoppedBetween(before.warning(), next);
        // The author of what is on air may cancel beyond its own area, but has no say there over another's version.
        Footprint own = limits.ownPartOf(cancelled);
        Approval pending = before.pending().orElseThrow();
        StoredWarning after = before;
        if (!own.isEmpty()) {
            Area area = asked != null && touched != null && own.targets().equals(touched.targets())
                    ? limits.confine(asked, own).namingAwaited()
                    : areaOf(own);
            List<String> languages =
                    cancel.part().languages().stream().map(String::strip).toList();
            after = before.with(pendingVersions.exclude(pending, new CancelRequest.Part(area, languages), limits));
        }
        Stream<Effect> effects = Stream.concat(
                altered.stream(),
                pendingVersions.effects(Effect.Kind.EXCLUDE, before).map(it -> it.in(own)));
        return next.equals(before.warning())
                ? Plan.keepingVersion(before, after, effects)
                : Plan.of(
                        Plan.Action.CANCEL,
                        before,
                        after.with(next.numbered(before.nextVersion())),
                        cancel.request(),
                        effects);
    }

    /** The part of an area that the warning has been sent to. */
    private static Footprint reached(Footprint area, Warning warning) {
        return warning.current().stream()
                .map(message -> message.broadcast().extent().reach())
                .map(reach -> area.only(reach.covered(area)).union(reach.only(area.covered(reach))))
                .reduce(Footprint.EMPTY, Footprint::union);
    }

    /** Where a message is wanted before a cancel and not after it. A cancel keeps the messages in their order. */
    private static Footprint stoppedBetween(Warning before, Warning after) {
        return IntStream.range(0, before.current().size())
                .mapToObj(i -> before.current()
                        .get(i)
                        .broadcast()
                        .extent()
                        .wantedArea()
                        .without(after.current().get(i).broadcast().extent().wanted()))
                .reduce(Footprint.EMPTY, Footprint::union);
    }

    private static Area areaOf(Footprint cells) {
        return cells.targets().hasWholeNetwork() ? Area.WHOLE_NETWORK : new Area(cells.targets(), List.of());
    }

    /** All that a cancel in this area can stop. A warning may be on air in cells that the inventory no longer has. */
    private static Footprint cellsOf(Area area, Warning warning, Inventory inventory) {
        return warning.current().stream()
                .map(message -> message.broadcast().extent().reach().only(area.targets()))
                .reduce(inventory.resolve(area).footprint(), Footprint::union)
                .union(Footprint.of(area.targets().blankets()));
    }
}
