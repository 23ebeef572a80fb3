package org.cellbroadcast.area;

import static java.util.stream.Collectors.toSet;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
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
    private final Column<Route> routes;

    /** Worked out when it is first needed, since each pool asks for its own part. */
    private volatile @Nullable Map<Optional<String>, BitSet> byPool;

    private Footprint(TargetSet targets, Column<Route> routes) {
        this.targets = targets;
        this.routes = routes;
    }

    /** Targets whose routes are unknown or do not matter. */
    public static Footprint of(TargetSet targets) {
        return of(targets, key -> Route.ANY);
    }

    public static Footprint of(TargetSet targets, LongFunction<Route> routeOf) {
        Column<Route> routes = new Column<>(targets.size());
        for (int index = 0; index < targets.size(); index++) {
            routes.set(index, routeOf.apply(targets.keyAt(index)));
        }
        return new Footprint(targets, routes);
    }

    static Footprint of(TargetSet targets, Column<Route> routes) {
        return new Footprint(targets, routes);
    }

    /** The inverse of {@link #byRoute()}. */
    public static Footprint of(Map<Route, TargetSet> groups) {
        TargetSet all = TargetSet.unionOf(groups.values());
        Column<Route> routes = new Column<>(all.size());
        TargetSet.Cursor cursor = all.cursor();
        groups.forEach((route, targets) -> {
            for (int i = 0; i < targets.size(); i++) {
                routes.set(cursor.indexOf(targets.keyAt(i)), route);
            }
        });
        return new Footprint(all, routes);
    }

    public Map<Route, TargetSet> byRoute() {
        return targets.groupBy(routes);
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
        return routes.get(index);
    }

    /** The targets at the chosen positions. */
    public Footprint select(IntPredicate position) {
        BitSet chosen = new BitSet(size());
        for (int index = 0; index < size(); index++) {
            if (position.test(index)) {
                chosen.set(index);
            }
        }
        return at(chosen);
    }

    /** The targets at these positions, which must ascend. */
    public Footprint at(IntStream positions) {
        BitSet chosen = new BitSet();
        positions.forEach(chosen::set);
        return at(chosen);
    }

    public Footprint at(BitSet positions) {
        int count = positions.cardinality();
        return count == size() ? this : new Footprint(targets.at(positions), routes.at(positions));
    }

    /** What is not a cell. */
    public Footprint blankets() {
        TargetSet blankets = targets.blankets();
        return of(blankets, key -> routes.get(targets.indexOf(key)));
    }

    public Footprint only(TargetSet kept) {
        TargetSet.Cursor cursor = kept.cursor();
        return kept.equals(targets) ? this : select(index -> cursor.contains(targets.keyAt(index)));
    }

    public Footprint without(TargetSet dropped) {
        TargetSet.Cursor cursor = dropped.cursor();
        return dropped.isEmpty()
                ? this
                : dropped.equals(targets) ? EMPTY : select(index -> !cursor.contains(targets.keyAt(index)));
    }

    /** Where both hold a target, this one's route stands. */
    public Footprint union(Footprint other) {
        TargetSet all = targets.union(other.targets);
        if (all.size() == size() || isEmpty()) {
            return isEmpty() ? other : this;
        }
        TargetSet.Cursor own = targets.cursor();
        TargetSet.Cursor theirs = other.targets.cursor();
        return of(all, key -> {
            int index = own.indexOf(key);
            return index >= 0 ? routes.get(index) : other.routes.get(theirs.indexOf(key));
        });
    }

    /** Where both hold a target by different routes, it gets one that includes both, since either may be the true one. */
    public Footprint reconciledWith(Footprint other) {
        Footprint all = union(other);
        TargetSet.Cursor either = all.targets.cursor();
        TargetSet.Cursor theirs = other.targets.cursor();
        return of(all.targets, key -> {
            Route own = all.routes.get(either.indexOf(key));
            int index = theirs.indexOf(key);
            return index < 0 ? own : own.widenedTo(other.routes.get(index));
        });
    }

    /** Whether addressing this footprint is sure to address the other's target at that position. */
    public boolean covers(Footprint other, int position) {
        if (targets.hasWholeNetwork() || targets.contains(other.targets.keyAt(position))) {
            return true;
        }
        TrackingArea area = other.routes.get(position).trackingArea();
        return area != null && targets.contains(area.key());
    }

    /** The other's targets that this footprint {@link #covers}. */
    public TargetSet covered(Footprint other) {
        return (targets.cellCount() == size() ? other.only(targets) : other.select(position -> covers(other, position)))
                .targets;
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
        return at(positionsServedBy(pool, technologies));
    }

    /** The pools that its routes name. */
    public Set<String> pools() {
        return byPool().keySet().stream().flatMap(Optional::stream).collect(toSet());
    }

    /** What none of these pools, each with its technologies, would be asked for. */
    public Footprint unservedBy(Map<String, Set<Technology>> pools) {
        BitSet rest = new BitSet();
        rest.set(0, size());
        pools.forEach((pool, technologies) -> rest.andNot(positionsServedBy(pool, technologies)));
        return at(rest);
    }

    private BitSet positionsServedBy(String pool, Set<Technology> technologies) {
        Set<Technology> byName = technologies.contains(Technology.NR)
                ? Stream.concat(technologies.stream(), Stream.of(Technology.LTE))
                        .collect(toSet())
                : technologies;
        BitSet chosen = concerning(byName, Optional.of(pool));
        chosen.or(concerning(technologies, Optional.empty()));
        if (technologies.contains(Technology.UMTS) && chosen.previousSetBit(targets.cellCount() - 1) >= 0) {
            chosen.clear(targets.cellCount(), size());
        }
        return chosen;
    }

    private BitSet concerning(Set<Technology> technologies, Optional<String> pool) {
        BitSet positions = (BitSet) byPool().getOrDefault(pool, new BitSet()).clone();
        for (int from = 0; from < size(); ) {
            int to = targets.indexFrom(Keys.afterTechnologyOf(targets.keyAt(from)));
            if (!Target.concerns(targets.keyAt(from), technologies)) {
                positions.clear(from, to);
            }
            from = to;
        }
        return positions;
    }

    private Map<Optional<String>, BitSet> byPool() {
        Map<Optional<String>, BitSet> pools = byPool;
        if (pools == null) {
            pools = new HashMap<>();
            for (int from = 0, to; from < size(); from = to) {
                to = routes.endOfRun(from);
                pools.computeIfAbsent(Optional.ofNullable(routes.get(from).pool()), pool -> new BitSet())
                        .set(from, to);
            }
            byPool = pools;
        }
        return pools;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Footprint that
                && targets.equals(that.targets)
                && (routes.equals(that.routes)
                        || IntStream.range(0, size())
                                .allMatch(index -> routeAt(index).equals(that.routeAt(index))));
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
