package org.cellbroadcast.area;

import static java.util.stream.Collectors.toSet;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Targets together with their routes. A message keeps its own, so that it can be stopped whatever becomes of the
 * inventory. When a footprint holds the whole network, its cells are the ones known to be in it.
 */
public final class Footprint {
    public static final Footprint EMPTY = of(TargetSet.EMPTY);

    private final TargetSet targets;
    private final Route[] routes;

    private Footprint(TargetSet targets, Route[] routes) {
        this.targets = targets;
        this.routes = routes;
    }

    /** Targets whose routes are unknown or do not matter. */
    public static Footprint of(TargetSet targets) {
        return of(targets, key -> Route.ANY);
    }

    public static Footprint of(TargetSet targets, LongFunction<Route> routeOf) {
        return new Footprint(targets, targets.keys().mapToObj(routeOf).toArray(Route[]::new));
    }

    /** The inverse of {@link #byRoute()}. */
    public static Footprint of(Map<Route, TargetSet> groups) {
        TargetSet all = TargetSet.ofKeys(groups.values().stream().flatMapToLong(TargetSet::keys));
        Route[] routes = new Route[all.size()];
        groups.forEach((route, targets) -> targets.keys().forEach(key -> routes[all.indexOf(key)] = route));
        return new Footprint(all, routes);
    }

    public Map<Route, TargetSet> byRoute() {
        return targets.groupBy(index -> routes[index]);
    }

    public TargetSet targets() {
        return targets;
    }

    public int size() {
        return targets.size();
    }

    public boolean isEmpty() {
        return targets.isEmpty();
    }

    public Route routeAt(int index) {
        return routes[index];
    }

    /** The targets at the chosen positions. */
    public Footprint select(IntPredicate position) {
        return at(IntStream.range(0, size()).filter(position));
    }

    /** The targets at these positions, which must ascend. */
    public Footprint at(IntStream positions) {
        int[] chosen = positions.toArray();
        if (chosen.length == size()) {
            return this;
        }
        return new Footprint(
                TargetSet.ofKeys(Arrays.stream(chosen).mapToLong(targets::keyAt)),
                Arrays.stream(chosen).mapToObj(index -> routes[index]).toArray(Route[]::new));
    }

    public Footprint only(TargetSet kept) {
        return select(index -> kept.contains(targets.keyAt(index)));
    }

    public Footprint without(TargetSet dropped) {
        return select(index -> !dropped.contains(targets.keyAt(index)));
    }

    /** Where both hold a target, this one's route stands. */
    public Footprint union(Footprint other) {
        TargetSet all = targets.union(other.targets);
        if (all.size() == size()) {
            return this;
        }
        return of(all, key -> {
            int index = targets.indexOf(key);
            return index >= 0 ? routes[index] : other.routes[other.targets.indexOf(key)];
        });
    }

    /** Where both hold a target by different routes, it gets one that includes both, since either may be the true one. */
    public Footprint reconciledWith(Footprint other) {
        Footprint all = union(other);
        return of(all.targets, key -> {
            Route own = all.routes[all.targets.indexOf(key)];
            int index = other.targets.indexOf(key);
            return index < 0 ? own : own.widenedTo(other.routes[index]);
        });
    }

    /** Whether addressing this footprint is sure to address the other's target at that position. */
    public boolean covers(Footprint other, int position) {
        if (targets.hasWholeNetwork() || targets.contains(other.targets.keyAt(position))) {
            return true;
        }
        TrackingArea area = other.routes[position].trackingArea();
        return area != null && targets.contains(area.key());
    }

    /** The other's targets that this footprint {@link #covers}. */
    public TargetSet covered(Footprint other) {
        return other.select(position -> covers(other, position)).targets;
    }

    /** Whether some cell may lie in both. The cells of an emergency area are unknown, so it may meet anything. */
    public boolean mayMeet(Footprint other) {
        if (isEmpty() || other.isEmpty()) {
            return false;
        }
        return hasEmergencyArea()
                || other.hasEmergencyArea()
                || IntStream.range(0, other.size()).anyMatch(position -> covers(other, position))
                || IntStream.range(0, size()).anyMatch(position -> other.covers(this, position));
    }

    private boolean hasEmergencyArea() {
        return IntStream.range(targets.cellCount(), size()).anyMatch(i -> Target.isEmergencyArea(targets.keyAt(i)));
    }

    /** The part that a pool is asked for. LTE targets that name a 5G pool are those of its ng-eNBs. An RNC can be
     * given only cells, so they stand in for the blankets where there are any. */
    public Footprint servedBy(String pool, Set<Technology> technologies) {
        Set<Technology> byName = technologies.contains(Technology.NR)
                ? Stream.concat(technologies.stream(), Stream.of(Technology.LTE))
                        .collect(toSet())
                : technologies;
        Footprint share = select(index -> {
            String only = routes[index].pool();
            return (only == null || only.equals(pool))
                    && Target.concerns(targets.keyAt(index), only == null ? technologies : byName);
        });
        int cells = share.targets.cellCount();
        return technologies.contains(Technology.UMTS) && cells > 0 ? share.select(index -> index < cells) : share;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Footprint that && targets.equals(that.targets) && Arrays.equals(routes, that.routes);
    }

    @Override
    public int hashCode() {
        return targets.hashCode();
    }

    @Override
    public String toString() {
        return targets.toString();
    }
}
