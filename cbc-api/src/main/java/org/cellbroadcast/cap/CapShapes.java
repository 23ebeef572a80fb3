package org.cellbroadcast.cap;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;

/** Reads the {@code polygon} and {@code circle} elements of CAP, which have the latitude first. */
final class CapShapes {
    private static final String NUMBER = "([+-]?(?:\\d{1,3}(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d{1,2})?)";
    private static final Pattern POINT =
            Pattern.compile("\\G\\s*+" + NUMBER + "\\s*+,\\s*+" + NUMBER + "(?:,?\\s++|,?\\z)");
    private static final Pattern CIRCLE =
            Pattern.compile(NUMBER + "\\s*+,\\s*+" + NUMBER + "[\\s,]++(\\d{1,6}(?:\\.\\d*)?|\\.\\d+)");
    /** A radius of 0 marks a point, and so means the cells that cover it. */
    static final double POINT_METERS = 1;

    private CapShapes() {}

    static Shape polygon(String text) {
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

    static Shape circle(String text) {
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
        if (Math.abs(lon) > 180 && Math.abs(lon) <= 360) {
            // Those that cross it go on counting, and some senders count from 0 to 360.
            lon = Math.abs(lon) < 180.001 ? Math.copySign(180, lon) : lon - Math.copySign(360, lon);
        }
        return new Position(lat, lon);
    }

    static String brief(String text) {
        String line = text.substring(0, Math.min(text.length(), 41)).replaceAll("\\s+", " ");
        return text.length() > 41 ? line + "..." : line;
    }
}
