package org.cellbroadcast.area;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;

/**
 * Converts shapes to JTS geometry, with x as longitude and y as latitude. Longitudes run on past 180 so that a shape
 * over the antimeridian stays in one piece.
 */
final class PlanarGeometry {
    static final GeometryFactory FACTORY = new GeometryFactory();

    private static final int CIRCLE_EDGES = 128;

    private PlanarGeometry() {}

    static Geometry of(Position position) {
        return FACTORY.createPoint(new Coordinate(position.lon(), position.lat()));
    }

    /** Converts a shape. A ring that crosses itself is repaired, keeping every lobe. */
    static Geometry of(Shape shape) {
        if (shape instanceof Shape.Circle circle) {
            return sector(circle.centre(), circle.radiusMeters(), 0, 360);
        }
        Polygon polygon = asDrawn((Shape.Polygon) shape);
        if (polygon.isValid()) {
            return polygon;
        }
        SelfIntersectionCheck.check(polygon);
        try {
            return repaired(polygon);
        } catch (RuntimeException e) {
            // JTS gives up with exceptions of several kinds, such as where points differ only in their last digits.
            throw new IllegalArgumentException("a polygon crosses or touches itself, and cannot be repaired", e);
        }
    }

    /** Each ring is repaired alone, since GeometryFixer would turn a hole outside the shell into more area. */
    private static Geometry repaired(Polygon polygon) {
        Geometry area = GeometryFixer.fix(FACTORY.createPolygon(polygon.getExteriorRing()));
        for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
            area = area.difference(GeometryFixer.fix(FACTORY.createPolygon(polygon.getInteriorRingN(i))));
        }
        return area;
    }

    static Polygon asDrawn(Shape.Polygon polygon) {
        LinearRing shell = FACTORY.createLinearRing(
                unwrap(polygon.shell(), polygon.shell().get(0).lon()));
        double middle = shell.getEnvelopeInternal().centre().x;
        return FACTORY.createPolygon(
                shell,
                polygon.holes().stream()
                        .map(hole -> FACTORY.createLinearRing(unwrap(hole, middle)))
                        .toArray(LinearRing[]::new));
    }

    /** The ring with continuous longitudes, starting within half a turn of {@code near}. */
    static Coordinate[] unwrap(List<Position> ring, double near) {
        Coordinate[] points = new Coordinate[ring.size()];
        double shift = 360 * Math.rint((near - ring.get(0).lon()) / 360);
        for (int i = 0; i < points.length; i++) {
            double step = i == 0 ? 0 : ring.get(i).lon() - ring.get(i - 1).lon();
            if (Math.abs(step) > 180) {
                shift -= Math.copySign(360, step);
            }
            points[i] = new Coordinate(ring.get(i).lon() + shift, ring.get(i).lat());
        }
        if (!points[0].equals2D(points[points.length - 1])) {
            throw new IllegalArgumentException("a ring may not go round the earth; split it into smaller ones");
        }
        return points;
    }

    /** Returns a polygon that just encloses the true sector. A width of 360 degrees gives a circle. */
    static Geometry sector(Position apex, double meters, double azimuth, double width) {
        int edges = (int) Math.ceil(CIRCLE_EDGES * width / 360);
        double reach = meters / Math.cos(Math.PI / CIRCLE_EDGES);
        List<Coordinate> ring = new ArrayList<>();
        for (int i = 0; i < edges; i++) {
            ring.add(travel(apex, reach, azimuth - width / 2 + width * i / edges));
        }
        if (width < 360) {
            ring.add(travel(apex, reach, azimuth + width / 2));
            ring.add(new Coordinate(apex.lon(), apex.lat()));
        }
        ring.add(ring.get(0));
        return FACTORY.createPolygon(ring.toArray(Coordinate[]::new));
    }

    private static Coordinate travel(Position from, double meters, double bearing) {
        double arc = meters / Position.EARTH_RADIUS_METERS;
        double lat = Math.toRadians(from.lat());
        double heading = Math.toRadians(bearing);
        double sinLat = Math.sin(lat) * Math.cos(arc) + Math.cos(lat) * Math.sin(arc) * Math.cos(heading);
        double east =
                Math.atan2(Math.sin(heading) * Math.sin(arc) * Math.cos(lat), Math.cos(arc) - Math.sin(lat) * sinLat);
        return new Coordinate(from.lon() + Math.toDegrees(east), Math.toDegrees(Math.asin(sinLat)));
    }

    /** A box that holds everything within the distance. */
    static Envelope around(Position centre, double meters) {
        double north = Math.toDegrees(1.01 * meters / Position.EARTH_RADIUS_METERS);
        double east = Math.min(180, north / Math.cos(Math.toRadians(Math.min(90, Math.abs(centre.lat()) + north))));
        return new Envelope(centre.lon() - east, centre.lon() + east, centre.lat() - north, centre.lat() + north);
    }

    /** A box that holds a sector. Meridians converge, so for a long one or near a pole it is that of the whole circle. */
    static Envelope around(Position apex, double meters, double azimuth, double width) {
        Envelope circle = around(apex, meters);
        if (meters > 20_000 || Math.abs(apex.lat()) > 75) {
            return circle;
        }
        // The share of the radius by which it reaches in a direction, with room for that convergence.
        DoubleUnaryOperator reach = bearing -> 0.03
                + Math.max(
                        0,
                        Math.cos(Math.toRadians(
                                Math.max(0, Math.abs(Math.IEEEremainder(bearing - azimuth, 360)) - width / 2))));
        double east = circle.getWidth() / 2;
        double north = circle.getHeight() / 2;
        return new Envelope(
                apex.lon() - east * reach.applyAsDouble(270),
                apex.lon() + east * reach.applyAsDouble(90),
                apex.lat() - north * reach.applyAsDouble(180),
                apex.lat() + north * reach.applyAsDouble(0));
    }

    /** Returns the geometry and its copies 360 degrees to the east and west, for tests across the antimeridian. */
    static List<Geometry> withCopies(Geometry geometry) {
        return List.of(
                geometry,
                AffineTransformation.translationInstance(360, 0).transform(geometry),
                AffineTransformation.translationInstance(-360, 0).transform(geometry));
    }
}
