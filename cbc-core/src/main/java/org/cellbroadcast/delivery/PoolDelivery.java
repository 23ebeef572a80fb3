package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.jspecify.annotations.Nullable;

/**
 * Delivers one message to one pool of MMEs, AMFs, BSCs or RNCs: it brings the intent and the pool's events to the
 * {@link CellStates}, and has {@link PoolRequests} send what is then due.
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
    private final PoolRequests requests;
    private final StrayCells strays;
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
        requests = new PoolRequests(tracked, pool, context, cellStates, backlogs, lanes, reloads, replacementRules);
        strays = new StrayCells(tracked, pool, cellStates, lanes, context);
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
        requests.preferForNextWrite(member);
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
        strays.scheduled(backlogs.of(member), report);
        backlogs.flagForCheck();
        return working;
    }

    void handleCancelled(PoolMember member, LinkEvent.Cancelled report) {
        reportRecorder.cancelled(backlogs.of(member), report);
        lanes.noteProgress(member, Operation.STOP);
        strays.cancelled(member, report);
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
            requests.finish(backlog, answer, whole);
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
        strays.adopt();
        return Collections.min(List.of(requests.sendAllDue(out.andThen(strays::sent)), reportRecorder.nextDeadline()));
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
        String note = hasWork() && !withoutPeers && !pool.isReachable()
                ? Status.LINK_DOWN
                : strays.isAreaIgnored() ? Status.AREA_IGNORED : remark;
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
}
