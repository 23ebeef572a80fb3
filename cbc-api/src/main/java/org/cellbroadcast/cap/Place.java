package org.cellbroadcast.cap;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Overlay;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cells.GeoJson;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warnings.AreaRequest;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/**
 * The usable parts of some CAP areas.
 *
 * @param listed cells that are named one by one
 * @param parts what its shapes and geocodes stand for
 * @param covered whether any cell lies in it
 */
record Place(Set<Shape> shapes, Set<AreaRequest.Geocode> geocodes, TargetSet listed, Set<Area> parts, boolean covered) {
    static final Place NONE = new Place(Set.of(), Set.of(), TargetSet.EMPTY, Set.of(), false);

    static Place ofCells(TargetSet cells) {
        return new Place(Set.of(), Set.of(), cells, Set.of(new Area(cells, List.of())), true);
    }

    static Place union(List<Place> all) {
        return new Place(
                joined(all, Place::shapes),
                joined(all, Place::geocodes),
                TargetSet.unionOf(all.stream().map(Place::listed).toList()),
                joined(all, Place::parts),
                all.stream().anyMatch(Place::covered));
    }

    private static <T> Set<T> joined(List<Place> all, Function<Place, Set<T>> items) {
        return all.stream()
                .flatMap(it -> items.apply(it).stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The same less some cells. It still gains those that an import adds to its shapes and geocodes. */
    Place without(TargetSet cells) {
        return new Place(
                shapes,
                geocodes,
                listed.minus(cells),
                parts.stream().map(it -> it.without(cells)).collect(Collectors.toCollection(LinkedHashSet::new)),
                covered);
    }

    /**
     * The part of this place that lies in the first of two others and not in the second. Beside its present cells it has the
     * shapes and geocodes that are common to both, so that it gains the cells that an import adds there.
     */
    Optional<Place> within(Place inside, Place outside, Inventory inventory) {
        TargetSet all = knownCells(inventory);
        TargetSet excluded = all.filter(outside.cells(inventory)::contains);
        TargetSet left = all.filter(inside.cells(inventory)::contains).minus(excluded);
        if (left.isEmpty() || left.equals(all)) {
            return left.isEmpty() ? Optional.empty() : Optional.of(this);
        }
        if (isWholeNetwork() || inside.isWholeNetwork()) {
            return Optional.of((isWholeNetwork() ? inside : this).without(excluded));
        }
        List<Shape> drawn = Overlay.inBoth(outlines(), inside.outlines(), outside.outlines());
        // The request must stay within its limits, also beside the other texts.
        boolean fits = drawn.size() <= GeoJson.MAX_SHAPES / 2
                && drawn.stream().mapToInt(Place::pointsOf).sum() <= GeoJson.MAX_POINTS / 2;
        drawn = fits ? drawn : List.of();
        Set<AreaRequest.Geocode> codes = geocodes.stream()
                .filter(it -> !(fits && isDrawn()) && inside.geocodes.contains(it) && !outside.geocodes.contains(it))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        Area area = new Area(left, drawn);
        return Optional.of(new Place(new LinkedHashSet<>(drawn), codes, left, Set.of(area), true).without(excluded));
    }

    private static int pointsOf(Shape shape) {
        return shape instanceof Shape.Polygon polygon
                ? polygon.shell().size()
                        + polygon.holes().stream().mapToInt(List::size).sum()
                : 1;
    }

    /** The cells that its request would reach, and that do not belong to it. */
    TargetSet exceptions(Inventory inventory) {
        TargetSet all =
                TargetSet.unionOf(parts.stream().map(Area::except).toList()).filter(Target::isCell);
        return all.isEmpty() ? all : all.minus(cells(inventory));
    }

    boolean isEmpty() {
        return parts.isEmpty();
    }

    boolean canBeFenced() {
        return geocodes.isEmpty()
                && !isWholeNetwork()
                && shapes.stream()
                        .noneMatch(shape -> shape instanceof Shape.Circle circle
                                && circle.radiusMeters() <= CapShapes.POINT_METERS);
    }

    private boolean isWholeNetwork() {
        return parts.stream().anyMatch(it -> it.targets().hasWholeNetwork());
    }

    /** Its shapes and the boundaries of its geocodes. */
    List<Shape> outlines() {
        return parts.stream().flatMap(it -> it.shapes().stream()).toList();
    }

    /** Whether its outlines are all of it, and no part is a list of cells. */
    boolean isDrawn() {
        return parts.stream().allMatch(it -> it.namingAwaited().targets().isEmpty());
    }

    /** With those that are awaited. */
    TargetSet cells(Inventory inventory) {
        return parts.stream()
                .map(it -> inventory
                        .resolve(it)
                        .footprint()
                        .targets()
                        .union(it.awaited().minus(it.except())))
                .reduce(TargetSet.EMPTY, TargetSet::union);
    }

    /** Those that the inventory has, and that a request can therefore name one by one. */
    TargetSet knownCells(Inventory inventory) {
        return cells(inventory).filter(inventory.ids()::contains);
    }

    /** Whether one of the two lies mostly inside the other. Two that lie side by side may share their cells, so shapes count first. */
    boolean mostlyMeets(Place other, Inventory inventory) {
        if (isDrawn() && other.isDrawn()) {
            return Overlay.mostlyMeet(outlines(), other.outlines());
        }
        TargetSet own = cells(inventory);
        TargetSet theirs = other.cells(inventory);
        return 2L * (own.size() - own.minus(theirs).size()) > Math.min(own.size(), theirs.size());
    }

    /** Whether more than nine tenths of the other lie in this one. */
    boolean covers(Place other, Inventory inventory) {
        if (isDrawn() && other.isDrawn()) {
            return Overlay.shareInside(other.outlines(), outlines()) > 0.9;
        }
        TargetSet theirs = other.cells(inventory);
        return 10L * theirs.minus(cells(inventory)).size() < theirs.size();
    }

    @Nullable
    AreaRequest request() {
        if (isWholeNetwork()) {
            return new AreaRequest(null, null, null, null, null, null, true);
        }
        ArrayNode polygons = Json.MAPPER.createArrayNode();
        List<AreaRequest.Circle> circles = new ArrayList<>();
        for (Shape shape : shapes) {
            if (shape instanceof Shape.Circle circle) {
                circles.add(new AreaRequest.Circle(
                        circle.centre().lat(), circle.centre().lon(), circle.radiusMeters()));
            } else if (shape instanceof Shape.Polygon polygon) {
                ArrayNode rings = polygons.addArray();
                Stream.concat(Stream.of(polygon.shell()), polygon.holes().stream())
                        .forEach(points -> {
                            ArrayNode ring = rings.addArray();
                            points.forEach(
                                    point -> ring.addArray().add(point.lon()).add(point.lat()));
                        });
            }
        }
        JsonNode geometry = polygons.isEmpty()
                ? null
                : Json.MAPPER.createObjectNode().put("type", "MultiPolygon").set("coordinates", polygons);
        return isEmpty()
                ? null
                : new AreaRequest(
                        listed.isEmpty()
                                ? null
                                : listed.stream().map(Target::toString).toList(),
                        null,
                        null,
                        geometry,
                        circles,
                        List.copyOf(geocodes),
                        null);
    }
}
