package org.cellbroadcast.delivery;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;

/** Turns a choice of a ledger's targets into the area of a request. */
final class RequestAreas {
    private RequestAreas() {}

    /** The chosen targets, less those that lie under a chosen blanket. */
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
     * A write to the whole network would also reach the cells in which it has been cancelled. Where no cell is known
     * there is no other way, and the holes are stopped again after it.
     */
    static boolean mustWriteByCells(CellStates cellStates) {
        return cellStates.wantsWholeNetwork() && !cellStates.wantsAll() && cellStates.knowsItsCells();
    }

    /** What has to be written to restore an area: its targets, and the blankets over those that the ledger lacks. */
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
     * What a restarted node needs: the wanted ones of its cells, the wanted areas that it named, and under the whole
     * network also cells that the inventory lacks.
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
            // An unknown cell may lie in a cancelled area, so the node's other tracking areas then stand in for it.
            return everywhere && !Target.isEmergencyArea(key) && Target.isCell(key) == holes.isEmpty();
        });
        return Footprint.of(targets, key -> {
            int i = known.indexOf(key);
            return i >= 0 ? cellStates.footprint().routeAt(i) : Route.ANY;
        });
    }
}
