package org.cellbroadcast.cells;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.cells.boundaries.Crs;
import org.cellbroadcast.text.Json;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.JsonNode;

/** Reads the polygons of a GeoJSON object (RFC 7946). Anything that is not an area is refused. */
public final class GeoJson {
    public static final int MAX_SHAPES = 10_000;
    public static final int MAX_POINTS = 250_000;
    /** Shapes run on past 180 to stay in one piece, and some files count from 0 to 360. */
    static final double MAX_LONGITUDE = 360;

    private final List<Shape> shapes = new ArrayList<>();
    private int points;

    private GeoJson() {}

    public static List<Shape> polygons(JsonNode json) {
        GeoJson reader = new GeoJson();
        reader.read(json);
        return reader.shapes;
    }

    private void read(JsonNode json) {
        if (json.has("crs")) {
            try (JsonParser crs = Json.MAPPER.treeAsTokens(json.get("crs"))) {
                crs.nextToken();
                Crs.check(crs);
            }
        }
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
        EdgeCrowding.check(polygon);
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
        double longitude = pair.get(0).numberValue().doubleValue();
        if (Math.abs(longitude) > MAX_LONGITUDE) {
            throw new IllegalArgumentException("longitude " + longitude + " is outside -360 to 360");
        }
        return new Position(pair.get(1).numberValue().doubleValue(), Math.IEEEremainder(longitude, 360));
    }

    private static Stream<JsonNode> items(JsonNode array, String what) {
        if (!array.isArray() || array.isEmpty()) {
            throw new IllegalArgumentException(what + " must be a list that is not empty");
        }
        return array.valueStream();
    }
}
