package org.cellbroadcast.area;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/**
 * The points that a geofence can name. Coordinates travel as 22 bits each (ATIS-0700041 5.2). The steps are binary
 * fractions of a degree, so a point on the grid is encoded exactly.
 */
final class CoordinateGrid {
    static final double LON_STEP = 360.0 / (1 << 22);
    static final double LAT_STEP = LON_STEP / 2;

    /** In steps. It is enough for a corner of five degrees. */
    private static final int MAX_MOVE = 17;

    /** Steps to the east and north, the shortest move first. */
    private static final List<Coordinate> MOVES = IntStream.rangeClosed(-MAX_MOVE, MAX_MOVE)
            .boxed()
            .flatMap(east -> IntStream.rangeClosed(-MAX_MOVE, MAX_MOVE).mapToObj(north -> new Coordinate(east, north)))
            .sorted(Comparator.comparingDouble(move -> Math.hypot(move.x, move.y)))
            .toList();

    private CoordinateGrid() {}

    /** Returns a shape on the grid that holds this one and has no more points, unless a corner is too sharp for that. */
    static Optional<Shape> roundedOutward(Shape shape) {
        return shape instanceof Shape.Circle circle
                ? around(circle)
                : around(PlanarGeometry.asDrawn((Shape.Polygon) shape));
    }

    /** The radius makes up for the move of the centre. The encoder rounds it up. */
    private static Optional<Shape> around(Shape.Circle circle) {
        Position centre = position(
                floored(new Coordinate(circle.centre().lon(), circle.centre().lat())));
        try {
            return Optional.of(new Shape.Circle(centre, circle.radiusMeters() + centre.metersTo(circle.centre())));
        } catch (IllegalArgumentException beyondTheLargestCircle) {
            return Optional.empty();
        }
    }

    /** An edge lies outside the drawn one if both its ends do, so each corner moves to the outer side of both its edges. */
    private static Optional<Shape> around(Polygon drawn) {
        if (!drawn.isValid()) {
            return Optional.empty();
        }
        Coordinate[] ring = CoordinateArrays.removeRepeatedPoints(drawn.getCoordinates());
        int corners = ring.length - 1;
        int inward = Orientation.isCCW(ring) ? Orientation.LEFT : Orientation.RIGHT;
        Coordinate[] moved = new Coordinate[ring.length];
        for (int i = 0; i < corners; i++) {
            Coordinate before = ring[(i + corners - 1) % corners];
            Coordinate corner = ring[i];
            Coordinate after = ring[i + 1];
            Optional<Coordinate> outer = MOVES.stream()
                    .map(move -> new Coordinate(
                            (Math.rint(corner.x / LON_STEP) + move.x) * LON_STEP,
                            (Math.rint(corner.y / LAT_STEP) + move.y) * LAT_STEP))
                    .filter(point -> Math.abs(point.y) <= 90
                            && Orientation.index(before, corner, point) != inward
                            && Orientation.index(corner, after, point) != inward)
                    .findFirst();
            if (outer.isEmpty()) {
                return Optional.empty();
            }
            moved[i] = outer.get();
        }
        moved[corners] = moved[0];
        return Optional.<Geometry>of(PlanarGeometry.FACTORY.createPolygon(moved))
                .filter(it -> it.isValid() && it.covers(drawn))
                .map(CoordinateGrid::shape);
    }

    /** Moves each point of a ring to the south and west, as the encoder would. */
    static Geometry floored(Geometry ring) {
        return PlanarGeometry.FACTORY.createPolygon(Arrays.stream(ring.getCoordinates())
                .map(CoordinateGrid::floored)
                .toArray(Coordinate[]::new));
    }

    private static Coordinate floored(Coordinate point) {
        return new Coordinate(
                Math.floor(point.x / LON_STEP) * LON_STEP,
                Math.floor(Math.max(-90, Math.min(90, point.y)) / LAT_STEP) * LAT_STEP);
    }

    static Shape shape(Geometry ring) {
        return new Shape.Polygon(Arrays.stream(ring.getCoordinates())
                .map(CoordinateGrid::position)
                .toList());
    }

    private static Position position(Coordinate point) {
        return new Position(point.y, point.x - 360 * Math.floor((point.x + 180) / 360));
    }
}
