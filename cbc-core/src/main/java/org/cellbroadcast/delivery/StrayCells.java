package org.cellbroadcast.delivery;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;

/**
 * Deals with a core node or radio node that ignores the Warning Area List, so that one message goes on air in cells of
 * one pool that nobody asked for. These become unwanted targets, which are stopped like any others.
 *
 * <p>A node that ignores the list of a stop too ends the message where it is wanted. A warning that is too wide does
 * less harm than one that is missing, so it is written again, and the other cells are then left on air for a while.
 */
final class StrayCells {
    /** Each further attempt to stop the unwanted cells may take the wanted ones off the air for a second or two. */
    private static final Duration BETWEEN_ATTEMPTS = Duration.ofMinutes(10);

    /** A report is taken to be about one of the stops of this long ago. */
    private static final Duration STOPS_KEPT = Duration.ofMinutes(2);

    private record SentStop(TargetSet targets, Instant at) {}

    private final TrackedBroadcast tracked;
    private final Pool pool;
    private final CellStates cellStates;
    private final Lanes lanes;
    private final ReconcilerContext context;
    private final Deque<SentStop> stops = new ArrayDeque<>(0);

    /** The stray cells of the latest reports. They are added together, because each addition copies all the states. */
    private final List<TargetSet> reported = new ArrayList<>(0);

    private boolean areaIgnored;

    StrayCells(TrackedBroadcast tracked, Pool pool, CellStates cellStates, Lanes lanes, ReconcilerContext context) {
        this.tracked = tracked;
        this.pool = pool;
        this.cellStates = cellStates;
        this.lanes = lanes;
        this.context = context;
    }

    /** Whether a report has shown that a node ignores the list. */
    boolean isAreaIgnored() {
        return areaIgnored;
    }

    /** Looks for cells outside the message's area. Nothing can be said of them if the area is more than a list of cells. */
    void scheduled(MemberBacklog backlog, LinkEvent.Scheduled report) {
        TargetSet reach = tracked.broadcast.extent().reach().targets();
        if (reach.cellCount() < reach.size() || !backlog.mayHoldWrite()) {
            return;
        }
        // A node that is both an MME and a PWS-IWF sends the reports of both generations to each of its peers.
        Set<Technology> written = cellStates.targets().technologies();
        TargetSet.Cursor asked = reach.cursor();
        TargetSet.Cursor known = cellStates.targets().cursor();
        TargetSet strays = report.cells()
                .filter(cell -> !known.contains(cell)
                        && !asked.contains(cell)
                        && written.contains(new CellId(cell).technology()));
        if (!strays.isEmpty()) {
            reported.add(strays);
            blame(backlog.member);
        }
    }

    /** Makes a stop due in the stray cells that have been reported. */
    void adopt() {
        if (reported.isEmpty()) {
            return;
        }
        TargetSet strays = TargetSet.unionOf(reported);
        reported.clear();
        Route route = new Route(null, pool.name);
        cellStates.addTargets(Footprint.of(strays.minus(cellStates.targets()), key -> route));
        cellStates.positionsOf(strays).filter(i -> !cellStates.isWanted(i)).forEach(cellStates.stops::foundOnAir);
    }

    void sent(Request request) {
        if (request instanceof Request.Stop) {
            forgetOldStops();
            stops.add(new SentStop(request.area().targets(), context.monotonic()));
        }
    }

    /** Looks for wanted cells that a stop for other cells has ended. */
    void cancelled(PoolMember member, LinkEvent.Cancelled report) {
        forgetOldStops();
        boolean tooWide = !stops.isEmpty()
                && cellStates
                        .positionsOf(report.cells())
                        .filter(cellStates::isWanted)
                        .mapToLong(cellStates.targets()::keyAt)
                        .anyMatch(cell -> stops.stream().noneMatch(stop -> mayName(stop.targets(), cell)));
        if (tooWide) {
            blame(member);
            lanes.holdDeferredStops(context.monotonic().plus(BETWEEN_ATTEMPTS));
        }
    }

    private static boolean mayName(TargetSet targets, long cell) {
        return targets.cellCount() < targets.size() || targets.contains(cell);
    }

    /** If the fault is the member's own, the others do better. */
    private void blame(PoolMember member) {
        areaIgnored = true;
        member.ignoresAreaList = true;
        pool.askLast(member);
    }

    private void forgetOldStops() {
        while (!stops.isEmpty()
                && context.monotonic().isAfter(stops.element().at().plus(STOPS_KEPT))) {
            stops.remove();
        }
    }
}
