package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Technology;
import org.jspecify.annotations.Nullable;

/**
 * Turns the writes and stops that are due for one message in one pool into requests, and picks the pool member and the
 * area of each.
 *
 * <p>One <em>main request</em> at a time does that work. Beside it, a member is sent a <em>correction</em> when what it
 * has accepted or left unanswered no longer matches the intent.
 */
final class PoolRequests {
    private final TrackedBroadcast tracked;
    private final Pool pool;
    private final ReconcilerContext context;
    private final CellStates cellStates;
    private final PoolBacklog backlogs;
    private final Lanes lanes;
    private final ReloadQueue reloads;
    private final ReplacementRules replacementRules;
    private Request.@Nullable Ticket mainRequest;
    /** The member that may have missed restart reports, which is preferred for the next write. */
    private @Nullable PoolMember preferred;

    PoolRequests(
            TrackedBroadcast tracked,
            Pool pool,
            ReconcilerContext context,
            CellStates cellStates,
            PoolBacklog backlogs,
            Lanes lanes,
            ReloadQueue reloads,
            ReplacementRules replacementRules) {
        this.tracked = tracked;
        this.pool = pool;
        this.context = context;
        this.cellStates = cellStates;
        this.backlogs = backlogs;
        this.lanes = lanes;
        this.reloads = reloads;
        this.replacementRules = replacementRules;
    }

    void preferForNextWrite(PoolMember member) {
        preferred = member;
    }

    /** Issues the requests that can be sent now, and returns when there may be more. */
    Instant sendAllDue(Consumer<Request> out) {
        Instant now = context.monotonic();
        // A stop for the whole network goes first, because it would undo a write before it. Other stops go last.
        if (cellStates.wholeNetworkDue() == Operation.STOP) {
            sendDue(Lane.STOP, out);
        }
        while (mainRequest == null && !reloads.isEmpty() && sendReload(reloads.first(), out)) {
            reloads.removeFirst();
        }
        Lane.ALL.forEach(lane -> sendDue(lane, out));
        Instant next = mainRequest != null ? Instant.MAX : reloads.isEmpty() ? lanes.readyAt() : now;
        for (MemberBacklog backlog : backlogs.all()) {
            if (backlog.needsCheck && backlog.isFree(false) && !now.isBefore(backlog.retryAt)) {
                backlog.needsCheck = false;
                backlogs.correctionFor(backlog, cellStates.generation())
                        .ifPresent(it -> out.accept(newRequest(backlog, it.operation(), null, it.area(), null)));
            }
            next = backlog.needsCheck ? now : next;
        }
        return next;
    }

    private void sendDue(Lane lane, Consumer<Request> out) {
        Operation operation = lane.operation;
        boolean write = operation == Operation.WRITE;
        if (mainRequest != null || !cellStates.hasDue(lane) || (!write && replacementRules.isBeingReplaced())) {
            return;
        }
        List<MemberBacklog> free = freeBacklogs(lanes.candidates(lane), operation);
        if (free.isEmpty()) {
            return;
        }
        if (write && cellStates.wholeNetworkDue() == operation && RequestAreas.mustWriteByCells(cellStates)) {
            cellStates.writeByCells();
        }
        Footprint area = RequestAreas.of(cellStates, operation, i -> cellStates.isDueIn(lane, i));
        if (area.isEmpty()) {
            return;
        }
        MemberBacklog first = prefer(free, it -> write ? it.member.equals(preferred) : it.isBestForStop());
        preferred = null;
        sendMain(newRequest(first, operation, lane, area, null), lane, out);
        for (MemberBacklog other : free) {
            if (pool.asksAll() && !lane.deferred && other.inFlight == null) {
                out.accept(newRequest(other, operation, lane, area, null));
            }
        }
    }

    /** Sends a reload, if possible through the member that reported the restart. Returns false if it must wait. */
    private boolean sendReload(ReloadQueue.Reload reload, Consumer<Request> out) {
        List<MemberBacklog> free = freeBacklogs(pool.members, Operation.WRITE);
        Footprint area = RequestAreas.reloadArea(cellStates, reload.restart());
        if (!free.isEmpty() && !area.isEmpty()) {
            MemberBacklog backlog = prefer(free, it -> it.member.equals(reload.reporter()));
            sendMain(
                    newRequest(
                            backlog,
                            Operation.WRITE,
                            Lane.WRITE,
                            area,
                            reload.restart().node()),
                    Lane.WRITE,
                    out);
        }
        return !free.isEmpty() || area.isEmpty();
    }

    private void sendMain(Request request, Lane lane, Consumer<Request> out) {
        mainRequest = request.ticket();
        lanes.sent(lane);
        out.accept(request);
    }

    private Request newRequest(
            MemberBacklog backlog, Operation operation, @Nullable Lane lane, Footprint area, @Nullable RadioNode node) {
        Broadcast broadcast = tracked.broadcast;
        Request.Ticket ticket = new Request.Ticket(
                context.takeSequence(), broadcast.id(), pool.name, backlog.member.name(), cellStates.generation());
        Set<Technology> technologies = cellStates.targets().technologies();
        Request request;
        if (operation == Operation.STOP) {
            request = new Request.Stop(
                    ticket, broadcast.key(), area, broadcast.stopAll(), technologies, broadcast.payload());
        } else {
            Schedule schedule = broadcast.schedule();
            int count = schedule.countAt(broadcast.scheduleTime(context.now()), tracked.countLimitIn(pool));
            request = new Request.Write(
                    ticket,
                    broadcast.key(),
                    area,
                    broadcast.payload(),
                    schedule.repetitionSeconds(),
                    count,
                    node,
                    technologies,
                    replacementRules.displaced(),
                    !broadcast.isEtws() && pool.broadcastsConcurrently());
            backlogs.all().forEach(it -> it.unknown = it.unknown.minus(area.targets()));
        }
        (node == null ? cellStates.positionsCoveredBy(area.targets()) : cellStates.positionsOf(area.targets()))
                .forEach(i -> cellStates.requestSent(i, operation));
        backlog.sent(request, lane);
        return request;
    }

    /** Updates the back-off and the failover once a request has been answered or has timed out. */
    void finish(MemberBacklog backlog, LinkEvent.Answered answer, boolean whole) {
        Request request = answer.request();
        boolean unwell = !whole || answer.outcomes().stream().anyMatch(it -> it.verdict() == Outcome.Verdict.BUSY);
        boolean accepted = whole && answer.outcomes().stream().allMatch(Outcome::isAccepted);
        boolean failed = request instanceof Request.Stop ? !accepted : unwell;
        backlog.failures = failed ? backlog.failures + 1 : 0;
        backlog.retryAt = failed ? context.retryAfter(Failover.QUICK, backlog.failures) : Instant.MIN;
        if (request.ticket().equals(mainRequest)) {
            mainRequest = null;
            lanes.concluded(requireNonNull(backlog.lane), backlog.member, unwell, accepted);
        }
        if (unwell) {
            pool.askLast(backlog.member);
        }
        if (!accepted && request instanceof Request.Write write && write.restartedNode() != null) {
            // After a failed reload, one write for all the cells is quicker than a time-out for each radio node.
            RequestAreas.positionsToRewrite(cellStates, request.area()).forEach(cellStates::markWriteDue);
            reloads.reloadInBulk();
        }
    }

    private List<MemberBacklog> freeBacklogs(List<PoolMember> members, Operation operation) {
        boolean urgent = operation == Operation.WRITE && tracked.isUrgent();
        return members.stream()
                .map(backlogs::of)
                .filter(backlog -> backlog.isFree(urgent))
                .toList();
    }

    private static MemberBacklog prefer(List<MemberBacklog> free, Predicate<MemberBacklog> better) {
        return free.stream().filter(better).findFirst().orElse(free.get(0));
    }
}
