package org.cellbroadcast.cells;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import tools.jackson.databind.JsonNode;

/** Reads the polygons of a GeoJSON object (RFC 7946). Anything that is not an area is refused. */
public final class GeoJson {
    public static final int MAX_SHAPES = 10_000;
    public static final int MAX_POINTS = 250_000;

    private final List<Shape> shapes = new ArrayList<>();
    private int points;

    private GeoJson() {}

    public static List<Shape> polygons(JsonNode json) {
        checkedCrs(json.path("crs"));
        GeoJson reader = new GeoJson();
        reader.read(json);
        return reader.shapes;
    }

    /** RFC 7946 has no such member, but older files use it to name another projection. */
    static String checkedCrs(JsonNode crs) {
        String name = crs.path("properties").path("name").asString("CRS84");
        if (!name.endsWith("CRS84") && !name.endsWith(":4326")) {
            throw new IllegalArgumentException("its coordinates must be WGS 84 longitude and latitude");
        }
        return name;
    }

    private void read(JsonNode json) {
        switch (json.path("type").asString("")) {
            case "Polygon" -> polygon(json.path("coordinates"));
            case "MultiPolygon" ->
                items(json.path("coordinates"), "coordinates").forEach(this::polygon);
            case "Feature" -> read(json.path("geometry"));
            case "FeatureCollection" -> items(json.path("features"), "features").forEach(this::read);
            case "GeometryCollection" ->
                items(json.path("geometries"), "geometries").forEach(this::read);
            default ->
                throw new IllegalArgumentException(
                        "the type must be Polygon or MultiPolygon, or a Feature or collection of those; for a point with a radius use circles");
        }
    }

    private void polygon(JsonNode coordinates) {
        List<List<Position>> rings = items(coordinates, "a polygon")
                .map(ring -> items(ring, "a ring").map(this::position).toList())
                .toList();
        Shape.Polygon polygon = new Shape.Polygon(rings.get(0), rings.subList(1, rings.size()));
        if (!polygon.hasArea()) {
            throw new IllegalArgumentException("a polygon has no area");
        }
        shapes.add(polygon);
    }

    private Position position(JsonNode pair) {
        if (++points > MAX_POINTS) {
            throw new IllegalArgumentException("has more than " + MAX_POINTS + " points");
        }
        if (!pair.path(0).isNumber() || !pair.path(1).isNumber()) {
            throw new IllegalArgumentException("a position is [longitude, latitude], in numbers");
        }
        return new Position(
                pair.get(1).numberValue().doubleValue(),
                pair.get(0).numberValue().doubleValue());
    }

    private static Stream<JsonNode> items(JsonNode array, String what) {
        if (!array.isArray() || array.isEmpty()) {
            throw new IllegalArgumentException(what + " must be a list that is not empty");
        }
        return array.valueStream();
    }
}
