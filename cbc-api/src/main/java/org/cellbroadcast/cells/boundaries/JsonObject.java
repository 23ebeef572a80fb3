package org.cellbroadcast.cells.boundaries;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The members of a GeoJSON or TopoJSON object that matter for a boundary. They may come in any order. */
final class JsonObject {
    String type = "";
    String id = "";
    final Map<String, String> properties = new LinkedHashMap<>();
    /** Its {@code geometry}, or its {@code geometries}. */
    final List<JsonObject> parts = new ArrayList<>();

    NestedArrays coordinates = NestedArrays.EMPTY;
    NestedArrays arcs = NestedArrays.EMPTY;
    boolean hasFeatures;

    boolean is(String types) {
        return List.of(types.split(" ")).contains(type.toLowerCase(Locale.ROOT));
    }

    boolean hasPolygons() {
        return withParts().anyMatch(it -> it.is("polygon multipolygon"));
    }

    /** The two formats differ in the member that holds the rings, and in how a ring is written there. */
    Feature feature(String place, Function<JsonObject, NestedArrays> member, Function<NestedArrays, Ring> ring) {
        List<List<Ring>> polygons = new ArrayList<>();
        withParts().forEach(it -> {
            if (it.is("polygon")) {
                polygons.add(member.apply(it).map(ring));
            } else if (it.is("multipolygon")) {
                polygons.addAll(member.apply(it).map(polygon -> polygon.map(ring)));
            } else if (!it.is("point multipoint linestring multilinestring")
                    && !member.apply(it).equals(NestedArrays.EMPTY)) {
                polygons.add(List.of(Ring.unreadable()));
            }
        });
        if (!id.isEmpty() && properties.keySet().stream().noneMatch("id"::equalsIgnoreCase)) {
            properties.put("id", id);
        }
        return new Feature(
                place,
                properties,
                polygons,
                withParts().anyMatch(it -> it.is("point multipoint")),
                withParts().anyMatch(it -> it.is("linestring multilinestring")));
    }

    private Stream<JsonObject> withParts() {
        return Stream.concat(Stream.of(this), parts.stream().flatMap(JsonObject::withParts));
    }
}
