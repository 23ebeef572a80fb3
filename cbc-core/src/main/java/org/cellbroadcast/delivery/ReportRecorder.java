package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;

/**
 * Records the radio nodes' reports about one message in one pool, and notices the cells that none of them names. An MME
 * or AMF accepts a request even if it has lost some of the radio nodes, and then simply leaves those out of its reports
 * (TS 29.168 4.3.3C and 4.3.3D).
 */
final class ReportRecorder {
    /** How long after an acceptance a cell may go without a report. */
    static final Duration PATIENCE = Duration.ofSeconds(10);

    /** Cells that agree in this many bits belong to one gNB, whatever the length of its id (TS 38.413 9.3.1.6). */
    private static final int LONGEST_GNB_BITS = 32;

    private record Wait(Instant until, PoolMember member, Operation operation, TargetSet area) {}

    private final TrackedBroadcast tracked;
    private final Pool pool;
    private final CellStates cellStates;
    private final CellReports reports;
    private final ReconcilerContext context;
    private final ActiveDeliveries activeDeliveries;
    private final Deque<Wait> waits = new ArrayDeque<>(2);

    /** The reported cells that are no targets. They are kept only where they displace other messages. */
    private TargetSet unlisted = TargetSet.EMPTY;

    ReportRecorder(
            TrackedBroadcast tracked,
            Pool pool,
            CellStates cellStates,
            ReconcilerContext context,
            ActiveDeliveries activeDeliveries) {
        this.tracked = tracked;
        this.pool = pool;
        this.cellStates = cellStates;
        this.reports = cellStates.reports;
        this.context = context;
        this.activeDeliveries = activeDeliveries;
    }

    /** Records where radio nodes broadcast the message. Returns the confirmed cells that were marked as failed. */
    TargetSet scheduled(MemberBacklog backlog, LinkEvent.Scheduled report) {
        CellReports.Origin origin = backlog.originOf(Operation.WRITE, context.monotonic());
        TargetSet working = confirm(report.cells(), origin);
        positionsOf(report.emptyNodes()).forEach(i -> reports.notScheduled(i, origin));
        claim(positionsOf(report.emptyNodes()));
        if (!pool.broadcastsConcurrently() && wantsEmergencyArea()) {
            unlisted = unlisted.union(report.cells().minus(cellStates.targets()));
            pool.needsRanking = true;
        }
        return working;
    }

    /** Returns the cells that reports have shown to lie in the message's emergency areas, in a pool that ranks them. */
    TargetSet cellsOfEmergencyAreas() {
        return wantsEmergencyArea() ? unlisted : TargetSet.EMPTY;
    }

    private boolean wantsEmergencyArea() {
        TargetSet targets = cellStates.targets();
        return IntStream.range(targets.cellCount(), targets.size())
                .anyMatch(i -> Target.isEmergencyArea(targets.keyAt(i)) && cellStates.isWanted(i));
    }

    /** Records that these cells broadcast the message. Returns those that were marked as failed. */
    TargetSet confirm(TargetSet named, CellReports.Origin origin) {
        TargetSet cells = named.filter(cell -> context.workedAt(cell, origin.latest()));
        cellStates.positionsOf(cells).forEach(i -> reports.scheduled(i, origin, pool.reportsStops));
        // A report from before a cell failed confirms nothing, but is still worth a stop where the message is unwanted.
        cellStates
                .positionsOf(named.minus(cells))
                .filter(i -> !cellStates.isWanted(i))
                .forEach(i -> reports.scheduled(i, origin, pool.reportsStops));
        claim(cellStates.positionsOf(cells));
        return cells.filter(context::hasFailed);
    }

    /** Records where radio nodes have ended the message, and which of them had nothing to end. */
    void cancelled(MemberBacklog backlog, LinkEvent.Cancelled report) {
        CellReports.Origin origin = backlog.originOf(Operation.STOP, context.monotonic());
        boolean stopAll = tracked.broadcast.stopAll();
        TargetSet named = report.cells();
        if (!unlisted.isEmpty()) {
            unlisted = unlisted.minus(named);
            pool.needsRanking = true;
        }
        if (!stopAll) {
            report.cellsByCount()
                    .forEach((count, cells) -> cellStates.positionsOf(cells).forEach(i -> reports.counted(i, count)));
        }
        cellStates.positionsOf(named).forEach(i -> reports.cancelled(i, origin));
        if (backlog.lastStop != null && !pool.keepsMessages()) {
            IntStream idle = IntStream.concat(positionsOf(report.emptyNodes()), idleNeighboursOf(named));
            TargetSet answered = named.union(TargetSet.ofKeys(idle.mapToLong(cellStates.targets()::keyAt)));
            if (backlog.lastStop.equals(backlog.inFlight)) {
                backlog.answeredEarly.add(answered);
            } else {
                nodesAnsweredStop(backlog, answered);
            }
        }
        claim(IntStream.concat(cellStates.positionsOf(named), positionsOf(report.emptyNodes())));
    }

    /** A radio node also answers stops that hold none of its cells, so this counts only in the area of the last. */
    private void nodesAnsweredStop(MemberBacklog backlog, TargetSet cells) {
        Request.Ticket stop = requireNonNull(backlog.lastStop).ticket();
        cellStates
                .positionsOf(cells)
                .filter(i -> backlog.lastStopArea.covers(cellStates.footprint(), i))
                .forEach(i -> reports.nodeAnsweredStop(i, stop));
    }

    /** Returns the cells of the same radio nodes that need not have had anything to stop, and so go unnamed. */
    private IntStream idleNeighboursOf(TargetSet named) {
        boolean stopAll = tracked.broadcast.stopAll();
        if (!stopAll && !context.hasFailedCells()) {
            return IntStream.empty();
        }
        List<RadioNode> nodes = named.keys()
                .mapToObj(CellId::new)
                .map(cell -> cell.technology() == Technology.NR
                        ? RadioNode.of(cell, LONGEST_GNB_BITS)
                        : RadioNode.macroEnbOf(cell))
                .distinct()
                .toList();
        return positionsOf(nodes)
                .filter(i -> stopAll || context.hasFailed(cellStates.targets().keyAt(i)));
    }

    /** Starts the wait for the reports that follow an answer, and counts those that have come before it. */
    void answered(MemberBacklog backlog, LinkEvent.Answered answer) {
        Operation operation = Operation.of(answer.request());
        CellReports.Origin origin = backlog.originOf(operation, context.monotonic());
        answer.outcomes().stream()
                .filter(Outcome::perhapsDone)
                .flatMapToInt(outcome -> cellStates.positionsCoveredBy(outcome.targets()))
                .forEach(i -> reports.settleIfReported(i, operation, origin));
        if (backlog.inFlight == null) {
            backlog.answeredEarly.forEach(cells -> nodesAnsweredStop(backlog, cells));
            backlog.answeredEarly.clear();
        }
        if (cellStates.awaitsReports() && !answer.outcomes().isEmpty()) {
            TargetSet area = answer.request().area().targets();
            waits.add(new Wait(context.monotonic().plus(PATIENCE), backlog.member, operation, area));
        }
    }

    /** Defers the cells whose reports are overdue, and tells for each request which member had accepted it. */
    void noteMissing(BiConsumer<Operation, PoolMember> missing) {
        if (!cellStates.awaitsReports()) {
            waits.clear();
        }
        while (!context.monotonic().isBefore(nextDeadline())) {
            Wait wait = waits.remove();
            boolean any = false;
            for (int i : cellStates.positionsCoveredBy(wait.area()).toArray()) {
                any |= reports.reportMissing(i, wait.operation());
            }
            if (any) {
                missing.accept(wait.operation(), wait.member());
            }
        }
    }

    Instant nextDeadline() {
        return waits.isEmpty() ? Instant.MAX : waits.element().until();
    }

    /** Relieves the other pools of the cells that this one has reported, where the inventory names no pool for them. */
    private void claim(IntStream positions) {
        if (tracked.poolDeliveries.size() == 1) {
            return;
        }
        TargetSet claimed = TargetSet.ofKeys(positions
                .filter(i -> cellStates.footprint().routeAt(i).pool() == null)
                .mapToLong(cellStates.targets()::keyAt));
        if (claimed.isEmpty()) {
            return;
        }
        for (PoolDelivery delivery : tracked.poolDeliveries.values()) {
            CellReports theirs = delivery.cellStates.reports;
            delivery.cellStates
                    .positionsOf(claimed)
                    .forEach(delivery.pool.equals(pool) ? theirs::reportedHere : theirs::reportedElsewhere);
            activeDeliveries.markChanged(delivery);
        }
    }

    private IntStream positionsOf(List<RadioNode> nodes) {
        TargetSet targets = cellStates.targets();
        return nodes.stream()
                .flatMapToInt(node -> IntStream.range(
                        targets.indexFrom(node.firstCellKey()), targets.indexFrom(node.lastCellKey() + 1)));
    }
}
