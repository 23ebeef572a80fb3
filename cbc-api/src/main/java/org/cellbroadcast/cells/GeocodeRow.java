package org.cellbroadcast.cells;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cells.boundaries.Ring;
import org.jspecify.annotations.Nullable;

/** A row of the table of geocodes. A geocode is the union of its rows. */
record GeocodeRow(String value, @Nullable String name, List<List<Ring>> polygons, TargetSet targets) {
    private static final int MAX_NAME_CHARS = 200;

    GeocodeRow {
        name = name == null ? null : oneLine(name);
    }

    static @Nullable String oneLine(String name) {
        String line = name.substring(0, Math.min(MAX_NAME_CHARS, name.length()))
                .replaceAll("[\\p{Cc}\\p{Cs}\\p{Z}]+", " ")
                .strip();
        return line.isEmpty() ? null : line;
    }

    /** As few rows as hold the polygons within the points that {@link GeoJson} reads at once. */
    static List<GeocodeRow> of(String value, @Nullable String name, List<List<Ring>> polygons) {
        List<GeocodeRow> rows = new ArrayList<>();
        for (int from = 0, to = 0; from < polygons.size(); from = to) {
            int points = points(polygons.get(to++));
            while (to < polygons.size() && points + points(polygons.get(to)) <= GeoJson.MAX_POINTS) {
                points += points(polygons.get(to++));
            }
            rows.add(new GeocodeRow(value, name, polygons.subList(from, to), TargetSet.EMPTY));
        }
        return rows;
    }

    int points() {
        return polygons.stream().mapToInt(GeocodeRow::points).sum();
    }

    private static int points(List<Ring> polygon) {
        return polygon.stream().mapToInt(Ring::size).sum();
    }

    /** The GeoJSON is written only when the row is stored, since it takes more memory than the rings. */
    @Nullable
    String geometry() {
        if (polygons.isEmpty()) {
            return null;
        }
        StringJoiner json = new StringJoiner(",", "{\"type\":\"MultiPolygon\",\"coordinates\":[", "]}");
        for (List<Ring> polygon : polygons) {
            StringJoiner rings = new StringJoiner(",", "[", "]");
            polygon.forEach(ring -> rings.add(json(ring)));
            json.add(rings.toString());
        }
        return json.toString();
    }

    private static StringBuilder json(Ring ring) {
        StringBuilder json = new StringBuilder("[");
        for (int i = 0; i < ring.size(); i++) {
            json.append(i == 0 ? "[" : ",[")
                    .append(ring.x(i))
                    .append(',')
                    .append(ring.y(i))
                    .append(']');
        }
        return json.append(']');
    }
}
