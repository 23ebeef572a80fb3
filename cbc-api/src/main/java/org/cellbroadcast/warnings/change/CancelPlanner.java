package org.cellbroadcast.warnings.change;

import java.time.Clock;
import java.util.List;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.warning.Cut;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.StopAllRequest;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Plans the changes that only take something away: a cancel, a Stop-All's share of a warning, and a rejection. */
@Component
class CancelPlanner {
    private final PresentMessages present;
    private final Clock clock;

    CancelPlanner(PresentMessages present, Clock clock) {
        this.present = present;
        this.clock = clock;
    }

    Plan cancel(StoredWarning before, ResolvedCancel cancel) {
        Area area = cancel.part().area();
        Inventory inventory = cancel.limits().inventory();
        Footprint touched = area == null || before.isHeld() ? null : cellsOf(area, before.warning(), inventory);
        List<Effect> effects = present.altering(before)
                .map(it -> touched == null ? it : it.in(touched))
                .toList();
        try {
            Warning next = before.isHeld()
                    ? cancelHeld(before, cancel.request())
                    : before.warning().cancel(cancel.part().languages(), area, inventory, clock.instant());
            return ending(
                    Plan.Action.CANCEL,
                    before,
                    next,
                    cancel.request(),
                    cancel.limits().caller(),
                    effects);
        } catch (Refusal fault) {
            return Plan.faulty(before, effects.stream(), fault);
        }
    }

    Plan stopAll(StoredWarning before, StopAllRequest request, Cut cut, Caller sender) {
        Warning next = before.warning().narrow(message -> true, cut, clock.instant());
        return ending(
                Plan.Action.STOP_ALL,
                before,
                next,
                request,
                sender,
                present.altering(before).toList());
    }

    Plan reject(StoredWarning before, Caller approver, @Nullable String reason) {
        Approval rejected =
                before.pending().orElseThrow().decided(Approval.State.REJECTED, approver, reason, clock.instant());
        return Plan.keepingVersion(before, before.with(rejected), present.proposed(Effect.Kind.ALTER, before));
    }

    /** A pending version is withdrawn, since its approval would undo this change. */
    private Plan ending(
            Plan.Action action,
            StoredWarning before,
            Warning next,
            Record request,
            Caller sender,
            List<Effect> effects) {
        if (next.version() == before.warning().version()) {
            return Plan.keepingVersion(before, before, effects.stream());
        }
        StoredWarning after = before.withoutPending(sender, clock.instant()).with(next.numbered(before.nextVersion()));
        return Plan.of(action, before, after, request, effects.stream());
    }

    private Warning cancelHeld(StoredWarning before, CancelRequest request) {
        Warning held = before.warning();
        if (before.stateAt(clock.instant()) != Warning.State.AWAITING_APPROVAL) {
            return held;
        }
        if (!request.equals(CancelRequest.ALL)) {
            throw Refusal.conflict(
                    "state", "nothing is on air while the warning awaits approval; update it, or cancel all of it");
        }
        return new Warning(held.id(), before.nextVersion(), held.term(), clock.instant(), List.of());
    }

    /** All that a cancel in this area can stop. A warning may be on air in cells that the inventory no longer has. */
    private static Footprint cellsOf(Area area, Warning warning, Inventory inventory) {
        return warning.current().stream()
                .map(message -> message.broadcast().extent().reach().only(area.targets()))
                .reduce(inventory.resolve(area).footprint(), Footprint::union)
                .union(Footprint.of(area.targets().blankets()));
    }
}
