package org.cellbroadcast.maps;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Optional;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/**
 * The part of a Web Mercator map that is in view, cut into squares that stay where they are when it moves. West and east
 * may lie beyond the antimeridian.
 */
record Viewport(double west, double south, double east, double north, int zoom) {
    static final int SQUARE_PIXELS = 32;
    private static final int MAX_SQUARES = 50_000;
    private static final int MAX_ZOOM = 22;
    private static final int TILE_PIXELS = 256;
    private static final double MAX_LATITUDE = 85.0511;

    /** With neither parameter, no clusters are wanted. */
    static Optional<Viewport> read(@Nullable String bbox, @Nullable Integer zoom) {
        if (bbox == null && zoom == null) {
            return Optional.empty();
        }
        if (zoom == null || zoom < 0 || zoom > MAX_ZOOM) {
            throw new ApiException(HttpStatus.BAD_REQUEST, "zoom", "goes with bbox, and is 0 to " + MAX_ZOOM);
        }
        return Optional.of(ApiException.read("bbox", () -> parse(requireNonNullElse(bbox, ""), zoom)));
    }

    private static Viewport parse(String bbox, int zoom) {
        String[] parts = bbox.split(",", -1);
        double[] edges = parts.length == 4
                ? Arrays.stream(parts).mapToDouble(Double::parseDouble).toArray()
                : null;
        if (edges == null || !Arrays.stream(edges).allMatch(edge -> Math.abs(edge) <= 3600) || edges[1] > edges[3]) {
            throw new IllegalArgumentException("is west,south,east,north in degrees");
        }
        // As in GeoJSON, a box whose west is the greater crosses the antimeridian.
        double width = edges[2] - edges[0] + (edges[2] < edges[0] ? 360 : 0);
        double surplus = Math.max(0, width - 360) / 2;
        Viewport view = new Viewport(edges[0] + surplus, edges[1], edges[0] + width - surplus, edges[3], zoom);
        if ((view.column(view.east) - view.column(view.west) + 1) * (view.row(view.north) - view.row(view.south) + 1)
                > MAX_SQUARES) {
            throw new IllegalArgumentException(
                    "holds more than " + MAX_SQUARES + " squares of " + SQUARE_PIXELS + " pixels; lower the zoom");
        }
        return view;
    }

    /** The same meridian, on the copy of the world that starts at the west edge. */
    double shifted(double lon) {
        return lon - 360 * Math.floor((lon - west) / 360);
    }

    boolean contains(double lat, double shiftedLon) {
        return lat >= south && lat <= north && shiftedLon <= east;
    }

    long square(double lat, double shiftedLon) {
        return (row(lat) << 32) + column(shiftedLon);
    }

    private long column(double lon) {
        return (long) Math.floor(lon / 360 * squaresAround());
    }

    private long row(double lat) {
        double sine = Math.sin(Math.toRadians(Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, lat))));
        return (long) Math.floor(Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI) * squaresAround());
    }

    private long squaresAround() {
        return (long) (TILE_PIXELS / SQUARE_PIXELS) << zoom;
    }
}
