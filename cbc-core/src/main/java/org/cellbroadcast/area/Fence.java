package org.cellbroadcast.area;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/**
 * Shapes fit to send to handsets. Those that are within the limits stay as drawn; others grow, and never shrink, until
 * they are.
 *
 * @param overshootPercent by how much the fence is larger than the drawn area
 */
public record Fence(List<Shape> shapes, double overshootPercent) {
    /** Coordinates travel as 22 bits each (ATIS-0700041 5.2). */
    private static final double STEPS = 1 << 22;

    /** In degrees: more than a point moves when it is put on that grid. */
    private static final double LEAST_MARGIN = 1.5 * 360 / STEPS;

    private static final double MARGIN_GROWTH = 1.25;
    private static final double MAX_MARGIN = 20;

    /** One polygon's length field holds 185 points, and a circle counts as one point. */
    public record Limits(int shapes, int points) {
        public static final Limits WEA = new Limits(10, 100);

        public Limits {
            if (shapes < 1 || points < 10 || points > 185 || 4.5 * shapes + 5.5 * points > 1021) {
                throw new IllegalArgumentException("a geofence has at least 1 shape and 10 points and must fit 1,024"
                        + " octets: 4.5 x shapes + 5.5 x points may not exceed 1,021");
            }
        }

        boolean allow(List<Shape> fence) {
            return fence.size() <= shapes && pointsOf(fence) <= points;
        }
    }

    public Fence {
        shapes = List.copyOf(shapes);
    }

    public static Fence around(List<Shape> drawn, Limits limits) {
        double near = PlanarGeometry.of(drawn.get(0)).getEnvelopeInternal().centre().x;
        Geometry area = union(drawn, near);
        // Handsets know no holes.
        List<Shape> fence = drawn.stream()
                .map(shape -> shape instanceof Shape.Polygon polygon ? new Shape.Polygon(polygon.shell()) : shape)
                .toList();
        if (!limits.allow(fence) || !fence.stream().allMatch(Fence::survivesGrid)) {
            List<Shape> circles =
                    fence.stream().filter(Shape.Circle.class::isInstance).toList();
            boolean keepCircles = circles.size() < Math.min(limits.shapes(), limits.points() / 5);
            List<Shape> kept = keepCircles ? circles : List.of();
            List<Shape> rest =
                    fence.stream().filter(shape -> !kept.contains(shape)).toList();
            fence = grow(union(rest, near), kept, limits);
        }
        double ratio = union(fence, near).getArea() / area.getArea();
        return new Fence(fence, Math.max(0, Math.round((ratio - 1) * 1000) / 10.0));
    }

    public int points() {
        return pointsOf(shapes);
    }

    private static int pointsOf(List<Shape> shapes) {
        return shapes.stream()
                .mapToInt(shape ->
                        shape instanceof Shape.Polygon polygon ? polygon.shell().size() : 1)
                .sum();
    }

    private static Geometry union(List<Shape> shapes, double near) {
        return OverlayNGRobust.union(shapes.stream()
                .map(shape -> Collections.min(
                        PlanarGeometry.withCopies(PlanarGeometry.of(shape)),
                        Comparator.comparingDouble(
                                copy -> Math.abs(copy.getEnvelopeInternal().centre().x - near))))
                .toList());
    }

    /** Rounding can flatten a sliver or twist it into a bow-tie. */
    private static boolean survivesGrid(Shape shape) {
        return !(shape instanceof Shape.Polygon polygon)
                || onGrid(PlanarGeometry.asDrawn(polygon)).isValid();
    }

    private static List<Shape> grow(Geometry area, List<Shape> circles, Limits limits) {
        // Leave each polygon enough points to be more than a box.
        int polygons = Math.min(limits.shapes() - circles.size(), (limits.points() - circles.size()) / 8);
        Geometry merged = PolygonMerger.merge(shells(area), Math.max(1, polygons));
        BufferParameters corners = new BufferParameters(1, BufferParameters.CAP_SQUARE, BufferParameters.JOIN_MITRE, 2);
        for (double margin = LEAST_MARGIN; margin < MAX_MARGIN; margin *= MARGIN_GROWTH) {
            Geometry outline = margin > LEAST_MARGIN ? simplified(merged, margin / 8) : merged;
            Geometry grown = simplified(BufferOp.bufferOp(outline, margin, corners), margin * 0.8 - LEAST_MARGIN * 0.6);
            List<Geometry> rings = shells(grown).stream().map(Fence::onGrid).toList();
            if (rings.stream().mapToInt(Geometry::getNumPoints).sum() + circles.size() <= limits.points()
                    && rings.size() + circles.size() <= limits.shapes()
                    && !rings.isEmpty()
                    && rings.stream().allMatch(Geometry::isValid)
                    && OverlayNGRobust.union(rings).covers(area)) {
                return Stream.concat(circles.stream(), rings.stream().map(Fence::shape))
                        .toList();
            }
        }
        throw new IllegalArgumentException("the shapes cannot be reduced to " + limits.points() + " points");
    }

    private static Geometry simplified(Geometry geometry, double tolerance) {
        Geometry simple = DouglasPeuckerSimplifier.simplify(geometry, tolerance);
        return simple.getNumGeometries() < geometry.getNumGeometries() || simple.isEmpty() ? geometry : simple;
    }

    private static List<Geometry> shells(Geometry geometry) {
        List<Geometry> shells = new ArrayList<>();
        for (int i = 0; i < geometry.getNumGeometries(); i++) {
            if (geometry.getGeometryN(i) instanceof Polygon polygon && !polygon.isEmpty()) {
                shells.add(PlanarGeometry.FACTORY.createPolygon(polygon.getExteriorRing()));
            }
        }
        return shells;
    }

    /** The steps are binary fractions of a degree, so a point on the grid is encoded exactly. */
    private static Geometry onGrid(Geometry ring) {
        return PlanarGeometry.FACTORY.createPolygon(Arrays.stream(ring.getCoordinates())
                .map(point -> new Coordinate(floor(point.x, 360), floor(Math.max(-90, Math.min(90, point.y)), 180)))
                .toArray(Coordinate[]::new));
    }

    private static double floor(double degrees, int span) {
        return Math.floor(degrees / span * STEPS) / STEPS * span;
    }

    private static Shape shape(Geometry ring) {
        return new Shape.Polygon(Arrays.stream(ring.getCoordinates())
                .map(point -> new Position(point.y, point.x - 360 * Math.floor((point.x + 180) / 360)))
                .toList());
    }
}
