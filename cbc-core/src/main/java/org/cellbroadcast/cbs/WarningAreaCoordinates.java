package org.cellbroadcast.cbs;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.jspecify.annotations.Nullable;

/**
 * The shapes that a handset compares its position with (TS 23.041 9.3.63, coded as ATIS-0700041 5.2).
 *
 * @param maxWaitSeconds how long it may take to find its position; absent for the handset's default
 */
public record WarningAreaCoordinates(
        List<Shape> shapes, @Nullable Integer maxWaitSeconds) {
    private static final int WAIT = 1;
    private static final int POLYGON = 2;
    private static final int CIRCLE = 3;
    private static final int HEADER = 2;
    private static final int COORDINATE_BITS = 22;
    private static final int RADIUS_BITS = 20;
    private static final double RADIUS_STEP_METERS = 1000.0 / 64;

    public WarningAreaCoordinates {
        if (maxWaitSeconds != null && (maxWaitSeconds < 0 || maxWaitSeconds > 255)) {
            throw new IllegalArgumentException("the maximum wait time is 0-255 seconds, not " + maxWaitSeconds);
        }
        shapes = List.copyOf(shapes);
    }

    public Octets encode() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        if (maxWaitSeconds != null) {
            element(out, WAIT, BigInteger.valueOf(maxWaitSeconds), 8);
        }
        for (Shape shape : shapes) {
            if (shape instanceof Shape.Circle circle) {
                long radius = (long) Math.ceil(circle.radiusMeters() / RADIUS_STEP_METERS);
                BigInteger body = append(BigInteger.ZERO, circle.centre()).shiftLeft(RADIUS_BITS);
                element(out, CIRCLE, body.add(BigInteger.valueOf(radius)), 2 * COORDINATE_BITS + RADIUS_BITS);
            } else if (shape instanceof Shape.Polygon polygon) {
                BigInteger body = BigInteger.ZERO;
                for (Position point : polygon.shell()) {
                    body = append(body, point);
                }
                element(
                        out,
                        POLYGON,
                        body,
                        2 * COORDINATE_BITS * polygon.shell().size());
            }
        }
        return Octets.of(out.toByteArray());
    }

    private static BigInteger append(BigInteger bits, Position point) {
        long packed = step(point.lat(), 180) << COORDINATE_BITS | step(point.lon(), 360);
        return bits.shiftLeft(2 * COORDINATE_BITS).add(BigInteger.valueOf(packed));
    }

    private static long step(double degrees, double span) {
        long steps = 1L << COORDINATE_BITS;
        return Math.min(steps - 1, (long) Math.floor((degrees + span / 2) / span * (double) steps));
    }

    private static void element(ByteArrayOutputStream out, int tag, BigInteger body, int bits) {
        int octets = (bits + 7) / 8;
        if (HEADER + octets > 0x3FF) {
            throw new IllegalArgumentException("a polygon has at most 185 points");
        }
        int header = tag << 12 | (HEADER + octets) << 2;
        out.write(header >> 8);
        out.write(header);
        BigInteger padded = body.shiftLeft(octets * 8 - bits);
        for (int i = octets - 1; i >= 0; i--) {
            out.write(padded.shiftRight(8 * i).intValue());
        }
    }

    public static WarningAreaCoordinates decode(Octets octets) {
        List<Shape> shapes = new ArrayList<>();
        Integer wait = null;
        int at = 0;
        while (at < octets.length()) {
            int header = at + HEADER <= octets.length() ? octets.uint16At(at) : 0;
            int length = (header >> 2) & 0x3FF;
            if (length <= HEADER || at + length > octets.length()) {
                throw new IllegalArgumentException("the coordinates' element at octet " + at + " has a wrong length");
            }
            Octets body = octets.slice(at + HEADER, at + length);
            switch (header >> 12) {
                case WAIT -> wait = body.at(0);
                case POLYGON -> shapes.add(polygon(body));
                case CIRCLE ->
                    shapes.add(new Shape.Circle(
                            point(body, 0), bits(body, 2 * COORDINATE_BITS, RADIUS_BITS) * RADIUS_STEP_METERS));
                default -> throw new IllegalArgumentException("the coordinates hold the unknown tag " + (header >> 12));
            }
            at += length;
        }
        return new WarningAreaCoordinates(shapes, wait);
    }

    /** Not every sender repeats the first point. */
    private static Shape polygon(Octets body) {
        List<Position> ring = new ArrayList<>();
        for (int i = 0; i < body.length() * 8 / (2 * COORDINATE_BITS); i++) {
            ring.add(point(body, i));
        }
        if (!ring.isEmpty() && !ring.get(0).equals(ring.get(ring.size() - 1))) {
            ring.add(ring.get(0));
        }
        return new Shape.Polygon(ring);
    }

    private static Position point(Octets body, int index) {
        double steps = 1 << COORDINATE_BITS;
        return new Position(
                bits(body, 2 * index * COORDINATE_BITS, COORDINATE_BITS) / steps * 180 - 90,
                bits(body, (2 * index + 1) * COORDINATE_BITS, COORDINATE_BITS) / steps * 360 - 180);
    }

    private static int bits(Octets body, int from, int count) {
        if (from + count > body.length() * 8) {
            throw new IllegalArgumentException("a shape in the coordinates is cut short");
        }
        int value = 0;
        for (int bit = from; bit < from + count; bit++) {
            value = value << 1 | ((body.at(bit / 8) >> (7 - bit % 8)) & 1);
        }
        return value;
    }
}
