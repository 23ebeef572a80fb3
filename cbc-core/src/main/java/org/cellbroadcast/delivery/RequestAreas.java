package org.cellbroadcast.delivery;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;

/**
 * Works out the area of a write or stop from a message's cell states. A <em>blanket</em> is a target that stands for
 * many cells: a tracking area, an emergency area or the whole network.
 */
final class RequestAreas {
    private RequestAreas() {}

    /** Returns the chosen targets, without the cells that a chosen blanket covers anyway. */
    static Footprint of(CellStates cellStates, Operation operation, IntPredicate chosen) {
        Footprint all = cellStates.footprint();
        int last = all.size() - 1;
        if (all.targets().hasWholeNetwork() && chosen.test(last)) {
            return operation == Operation.WRITE && mustWriteByCells(cellStates)
                    ? all.select(i -> i != last && cellStates.isWanted(i))
                    : all.select(i -> i == last);
        }
        Footprint area = all.select(chosen);
        int cells = area.targets().cellCount();
        Footprint blankets = area.blankets();
        return blankets.isEmpty() ? area : area.select(i -> i >= cells || !blankets.covers(area, i));
    }

    /**
     * Whether a message for the whole network has to list its cells, because a write without an area would also reach
     * the cells in which it has been cancelled. If no cells are known there is no such choice, and the cancelled ones
     * are stopped again after the write.
     */
    static boolean mustWriteByCells(CellStates cellStates) {
        return cellStates.wantsWholeNetwork() && !cellStates.wantsAll() && cellStates.knowsItsCells();
    }

    /**
     * Returns the positions to write again after the message was lost in an area: the targets in that area, and the
     * blankets that may cover any part of it which is not a target itself.
     */
    static IntStream positionsToRewrite(CellStates cellStates, Footprint area) {
        if (area.targets().keys().anyMatch(Target::isEmergencyArea)) {
            return cellStates.allPositions();
        }
        Footprint all = cellStates.footprint();
        Footprint foreign = area.without(all.targets());
        IntStream blankets = IntStream.range(all.targets().cellCount(), all.size())
                .filter(i -> {
                    long key = all.targets().keyAt(i);
                    return Footprint.of(TargetSet.of(Target.of(key)))
                            .mayMeet(Target.isEmergencyArea(key) ? area : foreign);
                });
        return IntStream.concat(cellStates.positionsCoveredBy(area.targets()), blankets);
    }

    /**
     * Returns the area to reload after a PWS Restart Indication (TS 29.168 4.3.3E): the restarted cells and areas in
     * which the message is wanted. For a message to the whole network this includes cells that the inventory lacks.
     */
    static Footprint reloadArea(CellStates cellStates, LinkEvent.CellsRestarted restart) {
        TargetSet known = cellStates.targets();
        TargetSet holes =
                restart.areas().filter(key -> known.contains(key) && !cellStates.isWanted(known.indexOf(key)));
        boolean everywhere = cellStates.wantsWholeNetwork() && holes.keys().noneMatch(Target::isEmergencyArea);
        TargetSet targets = restart.cells().union(restart.areas()).filter(key -> {
            int i = known.indexOf(key);
            if (i >= 0) {
                return cellStates.isWanted(i);
            }
            // An unknown cell may lie in a cancelled area. If there is one, the node's other tracking areas are named
            // instead of its unknown cells.
            return everywhere && !Target.isEmergencyArea(key) && Target.isCell(key) == holes.isEmpty();
        });
        return Footprint.of(targets, key -> {
            int i = known.indexOf(key);
            return i >= 0 ? cellStates.footprint().routeAt(i) : Route.ANY;
        });
    }
}
