package org.cellbroadcast.cells;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.area.Outline;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Reads the point or the polygons that one value of an inventory holds, in WKT or GeoJSON. */
final class Geometries {
    private static final Pattern SRID = Pattern.compile("(?i)SRID=(\\d+); *");
    private static final Pattern POINT =
            Pattern.compile("(?i)POINT ?Z?M? ?\\( *+([^ )]++) ++([^ )]++)(?: ++[^ )]++){0,2} *\\)");
    private static final Pattern START = Pattern.compile("(?i)\\{|SRID=|POINT|(MULTI)?POLYGON");
    private static final Pattern EMPTY = Pattern.compile("(?i)(POINT|(MULTI)?POLYGON) EMPTY");

    /** It holds one of the two, or neither if the geometry is empty. */
    record Geometry(@Nullable Position point, @Nullable Outline outline) {
        static final Geometry NONE = new Geometry(null, null);
    }

    private Geometries() {}

    static boolean isGeometry(String value) {
        return START.matcher(value).lookingAt();
    }

    static Geometry read(String value) {
        if (value.startsWith("{")) {
            return geoJson(value);
        }
        Matcher srid = SRID.matcher(value);
        String wkt = value;
        if (srid.lookingAt()) {
            if (!srid.group(1).equals("4326")) {
                throw new IllegalArgumentException("SRID " + srid.group(1) + " is not WGS 84, which is 4326");
            }
            wkt = value.substring(srid.end());
        }
        Matcher point = POINT.matcher(wkt);
        if (point.matches()) {
            return new Geometry(new Position(Numbers.decimal(point.group(2)), Numbers.decimal(point.group(1))), null);
        }
        return EMPTY.matcher(wkt).matches() ? Geometry.NONE : new Geometry(null, new Outline(wkt));
    }

    private static Geometry geoJson(String value) {
        JsonNode json;
        try {
            json = Json.MAPPER.readTree(value);
        } catch (JacksonException e) {
            throw new IllegalArgumentException(Json.explain(e).message(), e);
        }
        JsonNode geometry = json.has("geometry") ? json.path("geometry") : json;
        JsonNode pair = geometry.path("coordinates");
        if (geometry.path("type").asString("").equals("Point")
                && pair.path(0).isNumber()
                && pair.path(1).isNumber()) {
            return new Geometry(
                    new Position(
                            pair.get(1).numberValue().doubleValue(),
                            pair.get(0).numberValue().doubleValue()),
                    null);
        }
        List<String> polygons = GeoJson.polygons(json).stream()
                .map(shape -> wkt((Shape.Polygon) shape))
                .toList();
        return new Geometry(
                null,
                new Outline(
                        polygons.size() == 1
                                ? "POLYGON" + polygons.get(0)
                                : "MULTIPOLYGON(" + String.join(", ", polygons) + ")"));
    }

    /** An outline is stored and exported as WKT, whose rings end where they begin. */
    private static String wkt(Shape.Polygon polygon) {
        return Stream.concat(Stream.of(polygon.shell()), polygon.holes().stream())
                .map(ring -> Stream.concat(
                                ring.stream(),
                                Stream.of(ring.get(0)).filter(first -> !first.equals(ring.get(ring.size() - 1))))
                        .map(point -> plain(point.lon()) + " " + plain(point.lat()))
                        .collect(joining(", ", "(", ")")))
                .collect(joining(", ", "(", ")"));
    }

    private static String plain(double degrees) {
        return BigDecimal.valueOf(degrees).stripTrailingZeros().toPlainString();
    }
}
