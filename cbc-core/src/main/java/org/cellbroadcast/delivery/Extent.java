package org.cellbroadcast.delivery;

import static java.util.stream.Collectors.toSet;

import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;

/**
 * Where a message should be on air.
 *
 * @param reach every target that it has ever been wanted or stopped in
 * @param wanted the part of the reach that should carry it. The rest is stopped, also where it is a hole in a wanted
 *     blanket
 * @param barredPools pools in which it is stopped whatever is wanted
 */
public record Extent(Footprint reach, TargetSet wanted, Set<String> barredPools) {
    public Extent {
        barredPools = Set.copyOf(barredPools);
    }

    public static Extent of(Footprint area) {
        return new Extent(area, area.targets(), Set.of());
    }

    public Footprint wantedArea() {
        return reach.only(wanted);
    }

    public Extent movedTo(Footprint area) {
        Footprint all = reach.union(area);
        return new Extent(all, area.covered(all), Set.of());
    }

    public Extent withdrawn() {
        return new Extent(reach, TargetSet.EMPTY, barredPools);
    }

    /**
     * Takes an area away.
     *
     * @param named the blankets that the cut was resolved from, since our cells may have left the inventory
     */
    public Extent without(Footprint cut, TargetSet named) {
        Footprint area = wantedArea();
        TargetSet left = wanted.minus(cut.union(Footprint.of(named)).covered(area));
        Footprint blankets = reach.only(left.filter(key -> !Target.isCell(key)));
        boolean cellsUnknown = blankets.targets().keys().anyMatch(Target::isEmergencyArea);
        Footprint holes = cut.select(position -> blankets.covers(cut, position)
                || (cellsUnknown && Target.isCell(cut.targets().keyAt(position))));
        return new Extent(reach.union(holes), left, barredPools);
    }

    public Extent barredFrom(String pool) {
        TargetSet left = reach.select(
                        position -> wanted.contains(reach.targets().keyAt(position))
                                && !pool.equals(reach.routeAt(position).pool()))
                .targets();
        if (reach.only(left).byRoute().keySet().stream().allMatch(route -> route.pool() != null)) {
            return new Extent(reach, left, barredPools);
        }
        return new Extent(
                reach,
                left,
                Stream.concat(barredPools.stream(), Stream.of(pool)).collect(toSet()));
    }
}
