package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.jspecify.annotations.Nullable;

/**
 * Delivers one message to one pool of MMEs, AMFs, BSCs or RNCs: it turns the writes and stops that are due into
 * requests, and picks the pool member and the area of each.
 *
 * <p>One <em>main request</em> at a time does that work. Beside it, a member is sent a <em>correction</em> when what it
 * has accepted or left unanswered no longer matches the intent.
 */
final class PoolDelivery {
    final TrackedBroadcast tracked;
    final Pool pool;
    final CellStates cellStates;

    private final ReconcilerContext context;
    private final PoolBacklog backlogs;
    private final ReplacementRules replacementRules;
    private final AnswerRecorder answerRecorder;
    private final ReportRecorder reportRecorder;
    private final ActiveDeliveries activeDeliveries;
    private final Lanes lanes;
    private final ReloadQueue reloads;
    private Request.@Nullable Ticket mainRequest;
    /** The member that may have missed restart reports, which is preferred for the next write. */
    private @Nullable PoolMember preferred;

    /** In a pool without concurrent broadcast, the targets in which a graver message is on air instead. */
    private TargetSet displaced = TargetSet.EMPTY;

    private @Nullable String remark;

    PoolDelivery(TrackedBroadcast tracked, Pool pool, ReconcilerContext context, ActiveDeliveries activeDeliveries) {
        replacementRules = new ReplacementRules(tracked, pool, context, activeDeliveries);
        this.tracked = tracked;
        this.pool = pool;
        this.context = context;
        this.activeDeliveries = activeDeliveries;
        cellStates = new CellStates(tracked, pool, context);
        lanes = new Lanes(pool, tracked.isUrgent(), cellStates, context);
        backlogs = new PoolBacklog(cellStates);
        reloads = new ReloadQueue(cellStates);
        answerRecorder = new AnswerRecorder(tracked, pool, context, cellStates, backlogs, replacementRules);
        reportRecorder = new ReportRecorder(tracked, pool, cellStates, context, activeDeliveries);
    }

    // The intent

    /** Brings the cell states in line with the current intent for the part of the area that this pool serves. */
    void applyIntent(Footprint area) {
        cellStates.addTargets(area);
        if (tracked.broadcast.extent().wanted().cellCount() > 0) {
            cellStates.cellsAreKnown();
        }
        BitSet writesInFlight = backlogs.writesInFlight();
        LongPredicate wants = tracked.wants(pool.name);
        TargetSet.Cursor replaced = tracked.replaced.cursor();
        TargetSet.Cursor outranked = displaced.cursor();
        boolean grown = false;
        for (int i = 0; i < cellStates.targets().size(); i++) {
            long key = cellStates.targets().keyAt(i);
            // SABP can only list service areas, so an RNC is sent the known cells instead of a larger area.
            boolean leftToCells = !Target.isCell(key)
                    && area.targets().cellCount() > 0
                    && pool.technologies().contains(Technology.UMTS);
            boolean waits = outranked.contains(key);
            boolean wanted = wants.test(key) && !leftToCells && !waits;
            grown |= wanted && !cellStates.isWanted(i);
            cellStates.applyIntent(i, wanted, waits || replaced.contains(key), writesInFlight.get(i));
        }
        applySchedule();
        pool.needsRanking |= !pool.broadcastsConcurrently() || !displaced.isEmpty();
        if (grown && cellStates.wantsWholeNetwork()) {
            cellStates.markWriteDue(cellStates.targets().size() - 1);
        }
        lanes.reset();
        backlogs.flagForCheck();
    }

    /** Leaves these targets to graver messages, and takes back those that were left to them before. */
    void displaceFrom(TargetSet targets) {
        if (!targets.equals(displaced)) {
            displaced = targets;
            applyIntent(Footprint.EMPTY);
            activeDeliveries.markChanged(this);
        }
    }

    /** Returns the area that this message keeps from lesser ones: where it is wanted, unless every member refuses it. */
    Footprint heldArea() {
        boolean failingOver = lanes.isWriteFailingOver();
        boolean first = lanes.isOnFirstWriteAttempt();
        return cellStates
                .footprint()
                .select(i -> cellStates.isWanted(i)
                        && (!cellStates.isRefused(i) || failingOver || (first && cellStates.isDueIn(Lane.WRITE, i))))
                .union(Footprint.of(reportRecorder.cellsOfEmergencyAreas()));
    }

    private void applySchedule() {
        if (!tracked.hasRunOut) {
            cellStates.applySchedule(tracked.generationIn(pool));
            tracked.noteRenewalIn(pool);
        }
    }

    /** Starts from a stored status, or from none, and assumes that the message may be on air anywhere in the area. */
    void assumeOnAir(Footprint area, Map<Status, TargetSet> stored, boolean statusIsCurrent) {
        cellStates.addTargets(area);
        Status[] statuses = new Status[cellStates.targets().size()];
        stored.forEach((status, targets) -> {
            if (statusIsCurrent || !status.state().isEnded()) {
                cellStates.positionsOf(targets).forEach(i -> statuses[i] = status);
            }
        });
        LongPredicate wants = tracked.wants(pool.name);
        cellStates
                .allPositions()
                .forEach(i -> cellStates.restoreAfterCrash(
                        i, statuses[i], wants.test(cellStates.targets().keyAt(i))));
        applySchedule();
    }

    /** Assumes that each member may still act on requests that an earlier CBC process sent to it. */
    void assumeUnansweredRequests() {
        for (PoolMember member : pool.members) {
            backlogs.of(member).addUnanswered(Operation.WRITE, cellStates.footprint(), 0, 0);
            if (tracked.broadcast.revision() > 0 || cellStates.generation() != 0) {
                backlogs.of(member).addUnanswered(Operation.STOP, cellStates.footprint(), 0, 0);
            }
        }
        backlogs.flagForCheck();
    }

    // The network

    /** Writes the message again, because PWS Restart Indications may have been lost on their way through this member. */
    void writeAgainThrough(PoolMember member) {
        cellStates.allPositions().forEach(cellStates::markWriteDue);
        preferred = member;
        lanes.reset();
        backlogs.of(member).retryAt = Instant.MIN;
    }

    /** Forgets a member, and treats its request in flight as unanswered. */
    void memberRemoved(PoolMember member) {
        MemberBacklog backlog = backlogs.of(member);
        if (backlog.inFlight != null) {
            handleAnswer(member, new LinkEvent.Answered(backlog.inFlight, List.of()));
        }
        backlogs.all().remove(backlog);
    }

    void cellsRestarted(PoolMember reporter, LinkEvent.CellsRestarted restart) {
        reloads.add(reporter, restart);
    }

    /** Records where radio nodes broadcast the message. Returns the confirmed cells that were marked as failed. */
    TargetSet handleScheduled(PoolMember member, LinkEvent.Scheduled report) {
        backlogs.all().forEach(it -> it.answeredEarly.replaceAll(cells -> cells.minus(report.cells())));
        TargetSet working = reportRecorder.scheduled(backlogs.of(member), report);
        lanes.noteProgress(member, Operation.WRITE);
        backlogs.flagForCheck();
        return working;
    }

    void handleCancelled(PoolMember member, LinkEvent.Cancelled report) {
        reportRecorder.cancelled(backlogs.of(member), report);
        lanes.noteProgress(member, Operation.STOP);
        backlogs.flagForCheck();
    }

    void expectReports() {
        cellStates.allPositions().forEach(cellStates.reports::reportExpectedAfterAll);
    }

    void setRemark(String text) {
        remark = text;
    }

    /** Records a response or a time-out. Returns the cells that it confirms and that were marked as failed. */
    TargetSet handleAnswer(PoolMember member, LinkEvent.Answered answer) {
        MemberBacklog backlog = backlogs.of(member);
        boolean late = backlog.inFlight == null
                || !backlog.inFlight.ticket().equals(answer.request().ticket());
        if (!late) {
            backlog.inFlight = null;
            member.inFlight--;
        }
        Operation operation = Operation.of(answer.request());
        int deferred = cellStates.dueCount(Lane.of(operation, true));
        boolean whole = answerRecorder.recordAnswer(backlog, answer, late);
        reportRecorder.answered(backlog, answer);
        if (!late) {
            finishRequest(backlog, answer, whole);
        }
        if (cellStates.dueCount(Lane.of(operation, true)) > deferred) {
            lanes.deferredBy(member, operation);
        }
        lanes.noteProgress(member, operation);
        pool.needsRanking |= !pool.broadcastsConcurrently();
        backlogs.flagForCheck();
        return pool.keepsMessages() && answer.request() instanceof Request.Write write
                ? confirmControllerCells(write, answer)
                : TargetSet.EMPTY;
    }

    /** A BSC or RNC holds the messages of its cells itself, so its acceptance also confirms that they broadcast. */
    private TargetSet confirmControllerCells(Request.Write write, LinkEvent.Answered answer) {
        TargetSet accepted = answer.targets(Outcome::isAccepted);
        replacementRules.afterWriteAccepted(write, Footprint.of(accepted), answer.targets(it -> !it.isAccepted()));

        // A cell that the inventory lacks has no status, so the cause of its failure becomes the pool's remark.
        answer.outcomes().stream()
                .filter(it -> it.verdict() != Outcome.Verdict.DUPLICATE
                        && it.cause() != null
                        && !it.targets().minus(cellStates.targets()).isEmpty())
                .forEach(it -> remark = it.cause());
        long sequence = write.ticket().sequence();
        TargetSet acknowledged = TargetSet.ofKeys(cellStates.acceptedKeys());
        return reportRecorder.confirm(
                accepted.union(answer.targets(it -> it.verdict() == Outcome.Verdict.DUPLICATE))
                        .filter(key -> Target.isCell(key) && acknowledged.contains(key)),
                new CellReports.Origin(sequence, sequence, sequence));
    }

    /** Records that a BSC or RNC has replaced this message with a later update of it. */
    void replacedByUpdate(long sequence, Footprint area, TargetSet except) {
        answerRecorder.recordReplacement(sequence, area, except);
        backlogs.flagForCheck();
    }

    boolean isOnFirstWriteAttempt() {
        return lanes.isOnFirstWriteAttempt();
    }

    /** Updates the back-off and the failover once a request has been answered or has timed out. */
    private void finishRequest(MemberBacklog backlog, LinkEvent.Answered answer, boolean whole) {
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

    // Requests

    /** Returns the sending order, lowest first: writes of urgent alerts, then stops, then the rest. */
    int priority() {
        if (tracked.isUrgent()
                && (cellStates.hasDue(Lane.WRITE) || cellStates.hasDue(Lane.DEFERRED_WRITE) || !reloads.isEmpty())) {
            return 0;
        }
        return cellStates.hasDue(Lane.STOP) ? 1 : 2;
    }

    /**
     * Issues the requests that can be sent now. Returns when to poll again if nothing happens meanwhile, which is at
     * once while a request waits for a link or its window, and {@link Instant#MAX} if nothing waits.
     */
    Instant poll(Consumer<Request> out) {
        Instant now = context.monotonic();
        backlogs.all().removeIf(backlog -> backlog.inFlight == null && backlog.member.isForgotten(now));
        reportRecorder.noteMissing((operation, member) -> {
            lanes.deferredBy(member, operation);
            activeDeliveries.markChanged(this);
        });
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
        return Collections.min(List.of(next, reportRecorder.nextDeadline()));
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
        MemberBacklog first =
                prefer(free, it -> write ? it.member.equals(preferred) : it.mayHoldWrite() && it.failures == 0);
        preferred = null;
        sendMain(newRequest(first, operation, lane, area, null), out);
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
                    out);
        }
        return !free.isEmpty() || area.isEmpty();
    }

    private void sendMain(Request request, Consumer<Request> out) {
        mainRequest = request.ticket();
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

    // State

    /** Whether nothing of this message can be on air through this pool, or nothing more can be done about it. */
    boolean isDone() {
        return pool.members.isEmpty()
                || (!hasWork() && backlogs.all().stream().noneMatch(it -> it.inFlight != null || it.mayHoldWrite()));
    }

    /** Whether the message may be on air through this member, which may then be needed to stop it. */
    boolean isCarriedBy(PoolMember member) {
        return backlogs.of(member).mayHoldWrite() || (pool.members.size() == 1 && cellStates.mayBeOnAirAnywhere());
    }

    Delivery.InPool snapshot() {
        boolean withoutPeers = pool.members.isEmpty();
        String note = hasWork() && !withoutPeers && !pool.isReachable() ? Status.LINK_DOWN : remark;
        boolean failingOver = lanes.isWriteFailingOver();
        return new Delivery.InPool(
                pool.name, note, withoutPeers ? cellStates.snapshotWithoutPeers() : cellStates.snapshot(failingOver));
    }

    boolean hasBacklog() {
        return cellStates.hasDue(Lane.WRITE) || cellStates.hasDue(Lane.STOP) || !reloads.isEmpty();
    }

    private boolean hasWork() {
        return cellStates.isUnsettled() || !reloads.isEmpty();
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
