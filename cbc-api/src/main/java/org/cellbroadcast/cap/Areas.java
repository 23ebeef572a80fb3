package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.cells.GeoJson;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.AreaRequest;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/**
 * Reads the areas of one message. A part that cannot be used is left out and named; nothing ever takes its place, so
 * the result can only be smaller than what the sender meant.
 */
final class Areas {
    private static final String NUMBER = "([+-]?(?:\\d{1,3}(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d{1,2})?)";
    private static final Pattern POINT =
            Pattern.compile("\\G\\s*+" + NUMBER + "\\s*+,\\s*+" + NUMBER + "(?:,?\\s++|,?\\z)");
    private static final Pattern CIRCLE =
            Pattern.compile(NUMBER + "\\s*+,\\s*+" + NUMBER + "[\\s,]++(\\d{1,6}(?:\\.\\d*)?|\\.\\d+)");
    /** A radius of 0 marks a point, and so means the cells that cover it. */
    private static final double POINT_METERS = 1;

    private static final int MAX_GEOCODES = 10_000;

    /** The usable parts of some areas, and whether any cell lies in them. */
    record Parts(Set<Shape> shapes, Set<AreaRequest.Geocode> geocodes, boolean covered) {
        static final Parts NONE = new Parts(Set.of(), Set.of(), false);

        static Parts union(List<Parts> all) {
            return new Parts(
                    all.stream().flatMap(it -> it.shapes.stream()).collect(Collectors.toCollection(LinkedHashSet::new)),
                    all.stream()
                            .flatMap(it -> it.geocodes.stream())
                            .collect(Collectors.toCollection(LinkedHashSet::new)),
                    all.stream().anyMatch(Parts::covered));
        }

        boolean canBeFenced() {
            return geocodes.isEmpty()
                    && shapes.stream()
                            .noneMatch(shape ->
                                    shape instanceof Shape.Circle circle && circle.radiusMeters() <= POINT_METERS);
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

    private final Inventory inventory;
    private final Geocodes geocodes;
    private final Findings findings;
    private final Set<String> leftOut = new LinkedHashSet<>();
    /** Senders repeat their shapes for each language. */
    private final Map<Area, Boolean> coverage = new HashMap<>();

    Areas(Alert alert, Inventory inventory, Geocodes geocodes, Findings findings) {
        this.inventory = inventory;
        this.geocodes = geocodes;
        this.findings = findings;
        List<Xml> all = alert.xml().all("info").stream()
                .flatMap(info -> info.all("area").stream())
                .toList();
        long points = all.stream()
                .mapToLong(area -> area.all("circle").size()
                        + area.all("polygon").stream()
                                .flatMapToInt(it -> it.text().chars())
                                .filter(c -> c == ',')
                                .count())
                .sum();
        if (points > GeoJson.MAX_POINTS
                || all.stream().mapToInt(area -> area.all("geocode").size()).sum() > MAX_GEOCODES
                || all.stream()
                                .mapToInt(area -> area.all("polygon").size()
                                        + area.all("circle").size())
                                .sum()
                        > GeoJson.MAX_SHAPES) {
            throw Refusal.invalid(
                    "area",
                    "a message has at most " + GeoJson.MAX_POINTS + " points, " + GeoJson.MAX_SHAPES + " shapes and "
                            + MAX_GEOCODES + " geocodes");
        }
    }

    Parts of(Info info) {
        if (info.xml().all("area").isEmpty()) {
            leftOut.add(info.field() + " has no area");
        }
        return Parts.union(info.xml().all("area").stream().map(this::of).toList());
    }

    /** The first few parts that were not used, with the reasons. */
    String leftOut() {
        return leftOut.stream().limit(8).collect(joining("; "))
                + (leftOut.size() > 8 ? "; and " + (leftOut.size() - 8) + " more" : "");
    }

    private Parts of(Xml area) {
        String name = "'" + brief(area.text("areaDesc")) + "'";
        List<Parts> parts = new ArrayList<>();
        for (String kind : List.of("polygon", "circle")) {
            List<String> drawn = area.all(kind).stream()
                    .map(Xml::text)
                    .filter(text -> !text.isEmpty())
                    .toList();
            for (int i = 0; i < drawn.size(); i++) {
                parts.add(shape(kind, drawn.get(i), kind + " " + (i + 1) + " of " + name));
            }
        }
        // Geocodes list every district that the shapes touch, so they do not stand in even for shapes that are broken.
        if (parts.isEmpty()) {
            area.pairs("geocode")
                    .forEach(code -> parts.add(geocode(
                            code, "geocode " + brief(code.name()) + " " + brief(code.value()) + " of " + name)));
        }
        if (parts.isEmpty()) {
            leftOut.add(name + " is only a place name");
        }
        return Parts.union(parts);
    }

    private Parts shape(String kind, String text, String what) {
        try {
            Shape shape = kind.equals("polygon") ? polygon(text) : circle(text);
            return new Parts(Set.of(shape), Set.of(), isCovered(Area.of(shape), what));
        } catch (IllegalArgumentException e) {
            leftOut.add(what + ": " + e.getMessage());
            return Parts.NONE;
        }
    }

    private Parts geocode(Xml.Pair code, String what) {
        Optional<Area> area = geocodes.find(code.name(), code.value(), findings);
        if (area.isEmpty()) {
            leftOut.add(what + " is not known");
            return Parts.NONE;
        }
        return new Parts(
                Set.of(), Set.of(new AreaRequest.Geocode(code.name(), code.value())), isCovered(area.get(), what));
    }

    private boolean isCovered(Area area, String what) {
        boolean covered = coverage.computeIfAbsent(
                area, it -> !inventory.resolve(it).footprint().isEmpty());
        if (!covered) {
            leftOut.add("no cell covers " + what);
        }
        return covered;
    }

    private static Shape polygon(String text) {
        List<Position> ring = new ArrayList<>();
        Matcher point = POINT.matcher(text);
        int end = 0;
        while (end < text.length() && point.find()) {
            ring.add(position(point));
            end = point.end();
        }
        if (end < text.length()) {
            throw new IllegalArgumentException("'" + brief(text.substring(end)) + "' is not latitude,longitude");
        }
        if (!ring.get(0).equals(ring.get(ring.size() - 1))) {
            ring.add(ring.get(0));
        }
        if (ring.size() < 4 || !new Shape.Polygon(ring).hasArea()) {
            throw new IllegalArgumentException("it has no area");
        }
        return new Shape.Polygon(ring);
    }

    private static Shape circle(String text) {
        Matcher circle = CIRCLE.matcher(text);
        if (!circle.matches()) {
            throw new IllegalArgumentException("it is not latitude,longitude and a radius in kilometres");
        }
        return new Shape.Circle(position(circle), Math.max(POINT_METERS, 1000 * Double.parseDouble(circle.group(3))));
    }

    private static Position position(Matcher numbers) {
        double lat = Double.parseDouble(numbers.group(1));
        if (Math.abs(lat) > 90) {
            throw new IllegalArgumentException("latitude " + lat + " is beyond 90, so its axes seem to be swapped");
        }
        // Shapes that were cut at the antimeridian often overshoot it by a rounding error.
        double lon = Double.parseDouble(numbers.group(2));
        return new Position(lat, Math.abs(lon) > 180 && Math.abs(lon) < 180.001 ? Math.copySign(180, lon) : lon);
    }

    private static String brief(String text) {
        String line = text.substring(0, Math.min(text.length(), 41)).replaceAll("\\s+", " ");
        return text.length() > 41 ? line + "..." : line;
    }
}
