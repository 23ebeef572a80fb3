package org.cellbroadcast.area;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/**
 * Shapes fit to send to handsets. Those that are within the limits are only rounded outward; others grow, and never
 * shrink, until they are.
 *
 * @param overshootPercent by how much the fence is larger than the drawn area, without that rounding
 * @param unrounded the shapes before that rounding, which is how a message of the first release has them
 */
public record Fence(List<Shape> shapes, double overshootPercent, List<Shape> unrounded) {

    /** In degrees: more than a point moves when it is put on the grid. */
    private static final double LEAST_MARGIN = 1.5 * CoordinateGrid.LON_STEP;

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
        unrounded = List.copyOf(unrounded);
    }

    /** Of shapes that need no rounding. */
    public Fence(List<Shape> shapes, double overshootPercent) {
        this(shapes, overshootPercent, shapes);
    }

    public static Fence around(List<Shape> drawn, Limits limits) {
        double near = PlanarGeometry.of(drawn.get(0)).getEnvelopeInternal().centre().x;
        Geometry area = union(drawn, near);
        // Handsets know no holes.
        List<Shape> filled = drawn.stream()
                .map(shape -> shape instanceof Shape.Polygon polygon ? new Shape.Polygon(polygon.shell()) : shape)
                .toList();
        filled.forEach(Fence::refuseLongWayRound);
        boolean fits = limits.allow(filled) && filled.stream().allMatch(Fence::survivesGrid);
        List<Shape> unrounded = fits ? filled : grow(filled, circle -> true, near, limits);
        List<Shape> fence = unrounded.stream().allMatch(Fence::canBeRounded)
                ? unrounded
                : grow(filled, Fence::canBeRounded, near, limits);
        // What has grown is on the grid already.
        List<Shape> rounded = fence.stream()
                .map(shape -> CoordinateGrid.roundedOutward(shape).orElseThrow())
                .toList();
        rounded.stream()
                .filter(Shape.Polygon.class::isInstance)
                .forEach(polygon -> refuseHalfTheEarth(PlanarGeometry.asDrawn((Shape.Polygon) polygon)));
        return new Fence(rounded, percent(union(fence, near).getArea() / area.getArea() - 1), unrounded);
    }

    /** The same for a message whose handsets never get it, so that it reaches as far as its cells do. */
    public Fence ignoredIn(List<Shape> drawn, Stream<Coverage> cells) {
        double near = PlanarGeometry.of(drawn.get(0)).getEnvelopeInternal().centre().x;
        Geometry area = union(drawn, near);
        return new Fence(shapes, percent(Overspill.of(cells.toList(), area) / area.getArea()), unrounded);
    }

    private static double percent(double share) {
        return Math.max(0, Math.round(share * 1000) / 10.0);
    }

    private static boolean canBeRounded(Shape shape) {
        return CoordinateGrid.roundedOutward(shape).isPresent();
    }

    /** An edge from 91 W to 91 E is taken over the Pacific, and its sender may well have meant the other way. */
    private static void refuseLongWayRound(Shape shape) {
        List<Position> ring = shape instanceof Shape.Polygon polygon ? polygon.shell() : List.of();
        for (int i = 1; i < ring.size(); i++) {
            double from = ring.get(i - 1).lon();
            double to = ring.get(i).lon();
            if (Math.abs(to - from) > 180 && Math.abs(to - from) < 270) {
                throw new IllegalArgumentException("the edge from longitude " + from + " to " + to
                        + " could go either way round the earth; split the polygon into smaller ones");
            }
        }
    }

    /** Android's CbGeoUtils looks for each corner within 180 degrees of one of them. */
    private static void refuseHalfTheEarth(Geometry ring) {
        if (ring.getEnvelopeInternal().getWidth() >= 180) {
            throw new IllegalArgumentException("handsets read a polygon that spans 180 degrees of longitude or more"
                    + " inside out; split it into smaller ones, or send it without a geofence");
        }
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
                || CoordinateGrid.floored(PlanarGeometry.asDrawn(polygon)).isValid();
    }

    private static List<Shape> grow(List<Shape> shapes, Predicate<Shape> mayStayCircle, double near, Limits limits) {
        List<Shape> circles = shapes.stream()
                .filter(Shape.Circle.class::isInstance)
                .filter(mayStayCircle)
                .toList();
        List<Shape> kept = circles.size() < Math.min(limits.shapes(), limits.points() / 5) ? circles : List.of();
        return grow(union(shapes.stream().filter(shape -> !kept.contains(shape)).toList(), near), kept, limits);
    }

    private static List<Shape> grow(Geometry area, List<Shape> circles, Limits limits) {
        // Leave each polygon enough points to be more than a box.
        int polygons = Math.min(limits.shapes() - circles.size(), (limits.points() - circles.size()) / 8);
        Geometry merged = PolygonMerger.merge(shells(area), Math.max(1, polygons));
        BufferParameters corners = new BufferParameters(1, BufferParameters.CAP_SQUARE, BufferParameters.JOIN_MITRE, 2);
        for (double margin = LEAST_MARGIN; margin < MAX_MARGIN; margin *= MARGIN_GROWTH) {
            Geometry outline = margin > LEAST_MARGIN ? simplified(merged, margin / 8) : merged;
            Geometry grown = simplified(BufferOp.bufferOp(outline, margin, corners), margin * 0.8 - LEAST_MARGIN * 0.6);
            List<Geometry> rings =
                    shells(grown).stream().map(CoordinateGrid::floored).toList();
            if (rings.stream().mapToInt(Geometry::getNumPoints).sum() + circles.size() <= limits.points()
                    && rings.size() + circles.size() <= limits.shapes()
                    && !rings.isEmpty()
                    && rings.stream().allMatch(Geometry::isValid)
                    && OverlayNGRobust.union(rings).covers(area)) {
                // As a shape, an edge that simplifying has made this long would go the other way round.
                rings.forEach(Fence::refuseHalfTheEarth);
                return Stream.concat(circles.stream(), rings.stream().map(CoordinateGrid::shape))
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
}
