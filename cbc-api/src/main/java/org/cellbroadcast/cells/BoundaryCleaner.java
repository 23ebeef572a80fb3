package org.cellbroadcast.cells;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.cells.boundaries.Ring;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.TopologyException;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Turns the polygons of one feature into ones that {@link GeoJson} accepts, and notes what that took. */
final class BoundaryCleaner {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    /** Conversions leave a pole at a latitude such as 90.00000000000006. */
    private static final double ROUNDING_DEGREES = 1e-6;
    /** An edge of more than 180 degrees is taken the short way only where that is under 90. */
    private static final double CLEARLY_OVER_THE_SEAM = 270;

    private final Set<BoundaryFault> faults = EnumSet.noneOf(BoundaryFault.class);
    private final int maxPoints;

    BoundaryCleaner(int maxPoints) {
        this.maxPoints = maxPoints;
    }

    Set<BoundaryFault> faults() {
        return faults;
    }

    /** No polygon if this one is broken, and several if it has too many points for a row. */
    List<List<Ring>> clean(List<Ring> rings) {
        if (rings.stream().allMatch(ring -> ring.size() == 0)) {
            return List.of();
        }
        // The outer ring would be wider than was meant without a hole, so a broken hole takes the polygon with it.
        Optional<BoundaryFault> broken =
                rings.stream().flatMap(ring -> faultOf(ring).stream()).findFirst();
        if (broken.isPresent()) {
            return leftOut(broken.get());
        }
        List<Ring> closed = new ArrayList<>();
        for (Ring ring : rings) {
            Ring tidy = wrappedAndClosed(ring);
            if (tidy.size() >= 4) {
                closed.add(tidy);
            } else if (closed.isEmpty()) {
                return leftOut(BoundaryFault.COLLAPSED);
            } else {
                faults.add(BoundaryFault.COLLAPSED_HOLE);
            }
        }
        try {
            return checked(closed);
        } catch (IllegalArgumentException | TopologyException e) {
            return leftOut(BoundaryFault.TANGLED);
        }
    }

    private List<List<Ring>> leftOut(BoundaryFault fault) {
        faults.add(fault);
        return List.of();
    }

    private static Optional<BoundaryFault> faultOf(Ring ring) {
        if (!ring.isReadable()) {
            return Optional.of(BoundaryFault.UNREADABLE);
        }
        double turns = 0;
        boolean hasLongEdge = false;
        for (int i = 0; i < ring.size(); i++) {
            if (Math.abs(ring.x(i)) > GeoJson.MAX_LONGITUDE + ROUNDING_DEGREES
                    || Math.abs(ring.y(i)) > 90 + ROUNDING_DEGREES) {
                return Optional.of(BoundaryFault.OUT_OF_RANGE);
            }
            double step = ring.x((i + 1) % ring.size()) - ring.x(i);
            hasLongEdge |= Math.abs(step) > 180 && Math.abs(step) < CLEARLY_OVER_THE_SEAM;
            turns += Math.rint(step / 360);
        }
        if (turns != 0) {
            return Optional.of(BoundaryFault.AROUND_POLE);
        }
        return hasLongEdge ? Optional.of(BoundaryFault.LONG_EDGE) : Optional.empty();
    }

    private Ring wrappedAndClosed(Ring ring) {
        CoordinateList points = new CoordinateList();
        for (int i = 0; i < ring.size(); i++) {
            points.add(new Coordinate(ring.x(i), ring.y(i)), false);
        }
        if (points.size() > 2 && !points.get(0).equals2D(points.get(points.size() - 1))) {
            faults.add(BoundaryFault.UNCLOSED);
        }
        points.closeRing();
        return wrapped(points.toCoordinateArray());
    }

    private static Ring wrapped(Coordinate[] points) {
        Ring ring = new Ring();
        for (Coordinate point : points) {
            ring.add(Math.IEEEremainder(point.x, 360), Math.max(-90, Math.min(90, point.y)));
        }
        return ring;
    }

    private List<List<Ring>> checked(List<Ring> rings) {
        Polygon polygon = planar(rings);
        TopologyValidationError error = new IsValidOp(polygon).getValidationError();
        if (error == null ? polygon.getArea() == 0 : !hasArea(rings)) {
            return leftOut(BoundaryFault.COLLAPSED);
        }
        if (error != null) {
            faults.add(
                    error.getErrorType() == TopologyValidationError.HOLE_OUTSIDE_SHELL
                            ? BoundaryFault.STRAY_HOLE
                            : BoundaryFault.SELF_CROSSING);
        }
        if (polygon.getNumPoints() <= maxPoints) {
            return List.of(rings);
        }
        List<List<Ring>> pieces = new ArrayList<>();
        split(error == null ? polygon : repaired(polygon), pieces);
        return pieces;
    }

    /** This is the test that a stored polygon must pass each time its geocode is used. */
    private static boolean hasArea(List<Ring> rings) {
        List<List<Position>> positions = rings.stream()
                .map(ring -> IntStream.range(0, ring.size())
                        .mapToObj(i -> new Position(ring.y(i), ring.x(i)))
                        .toList())
                .toList();
        return new Shape.Polygon(positions.get(0), positions.subList(1, positions.size())).hasArea();
    }

    private static Polygon planar(List<Ring> rings) {
        LinearRing shell =
                FACTORY.createLinearRing(rings.get(0).unwrapped(rings.get(0).x(0)));
        double middle = shell.getEnvelopeInternal().centre().x;
        return FACTORY.createPolygon(
                shell,
                rings.stream()
                        .skip(1)
                        .map(hole -> FACTORY.createLinearRing(hole.unwrapped(middle)))
                        .toArray(LinearRing[]::new));
    }

    /** Each ring is repaired alone, since the fixer would turn a hole outside the shell into more area. */
    private static Geometry repaired(Polygon polygon) {
        List<Geometry> holes = new ArrayList<>();
        for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
            holes.add(GeometryFixer.fix(FACTORY.createPolygon(polygon.getInteriorRingN(i))));
        }
        return OverlayNGRobust.overlay(
                GeometryFixer.fix(FACTORY.createPolygon(polygon.getExteriorRing())),
                holes.isEmpty() ? FACTORY.createPolygon() : OverlayNGRobust.union(holes),
                OverlayNG.DIFFERENCE);
    }

    /** Halves each polygon across its longer side until it fits a row. */
    private void split(Geometry area, List<List<Ring>> pieces) {
        for (Object part : PolygonExtracter.getPolygons(area)) {
            Polygon polygon = (Polygon) part;
            if (polygon.getNumPoints() > maxPoints) {
                for (Envelope half : halves(polygon.getEnvelopeInternal())) {
                    split(OverlayNGRobust.overlay(polygon, FACTORY.toGeometry(half), OverlayNG.INTERSECTION), pieces);
                }
            } else if (!polygon.isEmpty()) {
                List<Ring> rings = new ArrayList<>(
                        List.of(wrapped(polygon.getExteriorRing().getCoordinates())));
                for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
                    rings.add(wrapped(polygon.getInteriorRingN(i).getCoordinates()));
                }
                if (hasArea(rings)) {
                    pieces.add(rings);
                }
            }
        }
    }

    private static List<Envelope> halves(Envelope box) {
        if (box.maxExtent() < ROUNDING_DEGREES) {
            throw new IllegalArgumentException("too many points lie in one place");
        }
        Coordinate middle = box.centre();
        boolean wide = box.getWidth() > box.getHeight();
        return List.of(
                new Envelope(
                        box.getMinX(), wide ? middle.x : box.getMaxX(), box.getMinY(), wide ? box.getMaxY() : middle.y),
                new Envelope(
                        wide ? middle.x : box.getMinX(),
                        box.getMaxX(),
                        wide ? box.getMinY() : middle.y,
                        box.getMaxY()));
    }
}
