package org.cellbroadcast.cap;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warnings.AreaRequest;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** The usable parts of some areas, and whether any cell lies in them. */
record Place(Set<Shape> shapes, Set<AreaRequest.Geocode> geocodes, boolean covered) {
    static final Place NONE = new Place(Set.of(), Set.of(), false);

    static Place union(List<Place> all) {
        return new Place(
                all.stream().flatMap(it -> it.shapes.stream()).collect(Collectors.toCollection(LinkedHashSet::new)),
                all.stream().flatMap(it -> it.geocodes.stream()).collect(Collectors.toCollection(LinkedHashSet::new)),
                all.stream().anyMatch(Place::covered));
    }

    boolean canBeFenced() {
        return geocodes.isEmpty()
                && shapes.stream()
                        .noneMatch(shape -> shape instanceof Shape.Circle circle
                                && circle.radiusMeters() <= CapShapes.POINT_METERS);
    }

    @Nullable
    AreaRequest request() {
        ArrayNode polygons = Json.MAPPER.createArrayNode();
        List<AreaRequest.Circle> circles = new ArrayList<>();
        for (Shape shape : shapes) {
            if (shape instanceof Shape.Circle circle) {
                circles.add(new AreaRequest.Circle(
                        circle.centre().lat(), circle.centre().lon(), circle.radiusMeters()));
            } else if (shape instanceof Shape.Polygon polygon) {
                ArrayNode ring = polygons.addArray().addArray();
                polygon.shell()
                        .forEach(point -> ring.addArray().add(point.lon()).add(point.lat()));
            }
        }
        JsonNode geometry = polygons.isEmpty()
                ? null
                : Json.MAPPER.createObjectNode().put("type", "MultiPolygon").set("coordinates", polygons);
        return shapes.isEmpty() && geocodes.isEmpty()
                ? null
                : new AreaRequest(null, null, null, geometry, circles, List.copyOf(geocodes), null);
    }
}
