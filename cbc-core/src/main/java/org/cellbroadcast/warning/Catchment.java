package org.cellbroadcast.warning;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Overlay;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;

/**
 * Where a message was asked for, in its sender's own terms, so that cells which appear there later can be given it.
 *
 * @param areas at most one, and of the cells that were named one by one only those that are awaited
 */
public record Catchment(List<Area> areas, List<Area> cancelled, Set<String> barredPools) {
    public static final Catchment NONE = new Catchment(List.of(), List.of(), Set.of());

    static Catchment of(Area area) {
        TargetSet growing = area.targets().filter(key -> !Target.isCell(key)).union(area.awaited());
        // In a fixed order, so that the same shapes in another are no change.
        List<Shape> shapes = area.shapes().stream()
                .sorted(Comparator.comparingInt(Shape::hashCode))
                .toList();
        List<Area> left = area.except().isEmpty() ? List.of() : List.of(new Area(area.except(), List.of()));
        return growing.isEmpty() && shapes.isEmpty()
                ? NONE
                : new Catchment(List.of(new Area(growing, shapes)), left, Set.of());
    }

    Catchment without(Area area) {
        return new Catchment(
                areas,
                Stream.concat(cancelled.stream(), Stream.of(area.namingAwaited()))
                        .toList(),
                barredPools);
    }

    /** The part that is known to lie in an area too. */
    Catchment within(Area area) {
        if (isEmpty() || area.targets().hasWholeNetwork()) {
            return this;
        }
        Area own = areas.get(0);
        Area other = area.namingAwaited();
        if (isWholeNetwork()) {
            return new Catchment(of(area).areas(), cancelled, barredPools);
        }
        Map<Boolean, List<Shape>> same =
                other.shapes().stream().collect(Collectors.partitioningBy(Set.copyOf(own.shapes())::contains));
        List<Shape> shapes = new ArrayList<>(requireNonNull(same.get(true)));
        shapes.addAll(Overlay.inBoth(own.shapes(), requireNonNull(same.get(false)), List.of()));
        TargetSet targets = own.targets().filter(other.targets()::contains);
        return targets.isEmpty() && shapes.isEmpty()
                ? NONE
                : new Catchment(List.of(new Area(targets, shapes)), cancelled, barredPools);
    }

    /** Whether it was asked for as the whole network, even if cells are left out. */
    public boolean isWholeNetwork() {
        return !isEmpty() && areas.get(0).targets().hasWholeNetwork();
    }

    /** Whether no cell can ever lie in it. */
    public boolean isEmpty() {
        return areas.isEmpty() || cancelled.contains(Area.WHOLE_NETWORK);
    }

    Catchment without(String pool) {
        return new Catchment(
                areas,
                cancelled,
                Stream.concat(barredPools.stream(), Stream.of(pool)).collect(toSet()));
    }

    /** Where a pool has been stopped, a cell that has no pool of its own might be in it, and is left out too. */
    Footprint cells(Inventory inventory) {
        Function<List<Area>, Footprint> resolve = all ->
                all.stream().map(area -> inventory.resolve(area).footprint()).reduce(Footprint.EMPTY, Footprint::union);
        Footprint left = resolve.apply(areas).without(resolve.apply(cancelled).targets());
        return left.select(i -> {
            String pool = left.routeAt(i).pool();
            return Target.isCell(left.targets().keyAt(i))
                    && (pool == null ? barredPools.isEmpty() : !barredPools.contains(pool));
        });
    }
}
