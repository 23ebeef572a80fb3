package org.cellbroadcast.delivery;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;

/** Turns a choice of a ledger's targets into the area of a request. */
final class Addressing {
    private Addressing() {}

    /** The chosen targets, less those that lie under a chosen blanket. */
    static Footprint of(Ledger ledger, Operation operation, IntPredicate chosen) {
        Footprint all = ledger.footprint();
        int last = all.size() - 1;
        if (all.targets().hasWholeNetwork() && chosen.test(last)) {
            return operation == Operation.WRITE && goesByCells(ledger)
                    ? all.select(i -> i != last && ledger.isWanted(i))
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
    static boolean goesByCells(Ledger ledger) {
        return ledger.wantsWholeNetwork() && !ledger.wantsAll() && ledger.knowsItsCells();
    }

    /** What has to be written to restore an area: its targets, and the blankets over those that the ledger lacks. */
    static IntStream restoring(Ledger ledger, Footprint area) {
        if (area.targets().keys().anyMatch(Target::isEmergencyArea)) {
            return ledger.all();
        }
        Footprint all = ledger.footprint();
        Footprint foreign = area.without(all.targets());
        IntStream blankets = IntStream.range(all.targets().cellCount(), all.size())
                .filter(i -> {
                    long key = all.targets().keyAt(i);
                    return Footprint.of(TargetSet.of(Target.of(key)))
                            .mayMeet(Target.isEmergencyArea(key) ? area : foreign);
                });
        return IntStream.concat(ledger.under(area.targets()), blankets);
    }

    /**
     * What a restarted node needs: the wanted ones of its cells, the wanted areas that it named, and under the whole
     * network also cells that the inventory lacks.
     */
    static Footprint reload(Ledger ledger, LinkEvent.CellsRestarted restart) {
        TargetSet known = ledger.targets();
        TargetSet holes = restart.areas().filter(key -> known.contains(key) && !ledger.isWanted(known.indexOf(key)));
        boolean everywhere = ledger.wantsWholeNetwork() && holes.keys().noneMatch(Target::isEmergencyArea);
        TargetSet targets = restart.cells().union(restart.areas()).filter(key -> {
            int i = known.indexOf(key);
            if (i >= 0) {
                return ledger.isWanted(i);
            }
            // An unknown cell may lie in a cancelled area, so the node's other tracking areas then stand in for it.
            return everywhere && !Target.isEmergencyArea(key) && Target.isCell(key) == holes.isEmpty();
        });
        return Footprint.of(targets, key -> {
            int i = known.indexOf(key);
            return i >= 0 ? ledger.footprint().routeAt(i) : Route.ANY;
        });
    }
}
