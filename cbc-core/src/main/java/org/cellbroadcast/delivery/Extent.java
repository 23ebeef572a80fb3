package org.cellbroadcast.delivery;

import static java.util.stream.Collectors.toSet;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.area.WholeNetwork;

/**
 * Where a message should be on air. A <em>target</em> is a cell or a blanket, and a <em>blanket</em> is a tracking
 * area, an emergency area or the whole network.
 *
 * @param reach every target that the message has ever been wanted or stopped in
 * @param wanted the part of the reach that should carry the message. The rest is stopped, even where it lies inside a
 *     wanted blanket
 * @param barredPools the pools in which the message is stopped whatever is wanted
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

    /** Returns the part of the reach in which the message is not wanted. */
    public TargetSet holes() {
        return reach.targets().minus(wanted);
    }

    /** Whether the first write would have to name a blanket, and so also alert the unwanted targets inside it. */
    public boolean hasUnavoidableHoles() {
        Footprint blankets = reach.only(
                wanted.filter(key -> !Target.isCell(key) && (key != WholeNetwork.KEY || wanted.cellCount() == 0)));
        return blankets.mayMeet(reach.without(wanted));
    }

    public Extent movedTo(Footprint area) {
        Footprint all = reach.reconciledWith(area);
        return new Extent(all, area.covered(all), Set.of());
    }

    public Extent plus(Footprint more) {
        return more.isEmpty() ? this : new Extent(reach.union(more), wanted.union(more.targets()), barredPools);
    }

    public Extent withdrawn() {
        return new Extent(reach, TargetSet.EMPTY, barredPools);
    }

    /**
     * Takes an area away.
     *
     * @param named the blankets that the cut was resolved from, since the inventory may lack some of their cells
     */
    public Extent without(Footprint cut, TargetSet named) {
        Footprint area = wantedArea();
        Map<Long, Route> routes = routesOfTrackingAreas(cut);
        Footprint all = cut.union(Footprint.of(named, key -> routes.getOrDefault(key, Route.ANY)));
        TargetSet left = wanted.minus(all.covered(area));
        Footprint blankets = reach.only(left.filter(key -> !Target.isCell(key)));
        boolean cellsUnknown = blankets.targets().keys().anyMatch(Target::isEmergencyArea);
        Footprint holes = all.select(position -> blankets.covers(all, position)
                || (cellsUnknown && Target.isCell(all.targets().keyAt(position))));
        return new Extent(reach.union(holes), left, barredPools);
    }

    /** Returns a route for each tracking area's key: the pool of its known cells, if they all have the same one. */
    private static Map<Long, Route> routesOfTrackingAreas(Footprint cut) {
        Map<Long, Route> routes = new HashMap<>();
        for (Route route : cut.byRoute().keySet()) {
            TrackingArea area = route.trackingArea();
            if (area != null) {
                routes.merge(area.key(), new Route(null, route.pool()), (one, other) -> Route.ANY);
            }
        }
        return routes;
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
