package org.cellbroadcast.area;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Compares shapes with each other, and cuts them out of each other. */
public final class Overlay {
    private Overlay() {}

    /** The size of the shapes in square degrees, which serves to compare shapes of one region. */
    public static double size(List<Shape> shapes) {
        return shapes.stream()
                .mapToDouble(shape -> PlanarGeometry.of(shape).getArea())
                .sum();
    }

    /** Whether more than half of the smaller of two areas lies in the larger. */
    public static boolean mostlyMeet(List<Shape> one, List<Shape> other) {
        Geometry first = unionOf(one);
        Geometry second = unionOf(other);
        // Rounding must not decide for an area that lies exactly half inside.
        return shared(first, second).getArea() > 0.500_001 * Math.min(first.getArea(), second.getArea());
    }

    /** The part of the first area that lies in the second, from 0 to 1. */
    public static double shareInside(List<Shape> inner, List<Shape> outer) {
        Geometry whole = unionOf(inner);
        return shared(whole, unionOf(outer)).getArea() / whole.getArea();
    }

    /** The polygons that lie in the first area and in the second, and not in the third. */
    public static List<Shape> inBoth(List<Shape> one, List<Shape> other, List<Shape> outside) {
        List<Shape> both =
                one.isEmpty() || other.isEmpty() ? List.of() : shapesOf(shared(unionOf(one), unionOf(other)));
        return both.isEmpty() || outside.isEmpty()
                ? both
                : shapesOf(OverlayNGRobust.overlay(
                        unionOf(both), union(PlanarGeometry.withCopies(unionOf(outside))), OverlayNG.DIFFERENCE));
    }

    private static Geometry shared(Geometry one, Geometry other) {
        return union(PlanarGeometry.withCopies(other).stream()
                .map(copy -> OverlayNGRobust.overlay(one, copy, OverlayNG.INTERSECTION))
                .toList());
    }

    private static Geometry unionOf(List<Shape> shapes) {
        return union(shapes.stream().map(PlanarGeometry::of).toList());
    }

    /** Cuts holes out of shapes. A shape that lies in the hole of another shape is an island, and stays. */
    public static List<Shape> without(List<Shape> shapes, List<Shape> holes) {
        List<Geometry> drawn = shapes.stream().map(PlanarGeometry::of).toList();
        List<Geometry> cuts = holes.stream()
                .flatMap(hole -> PlanarGeometry.withCopies(PlanarGeometry.of(hole)).stream())
                .toList();
        Set<Geometry> enclosed = cuts.stream()
                .filter(hole -> drawn.stream().anyMatch(shape -> shape.intersects(hole) && !hole.covers(shape)))
                .collect(toSet());
        List<Shape> left = new ArrayList<>();
        for (int i = 0; i < shapes.size(); i++) {
            Geometry shape = drawn.get(i);
            List<Geometry> own = cuts.stream()
                    .filter(hole -> hole.intersects(shape) && !(enclosed.contains(hole) && hole.covers(shape)))
                    .toList();
            if (own.isEmpty()) {
                left.add(shapes.get(i));
            } else {
                left.addAll(shapesOf(OverlayNGRobust.overlay(shape, union(own), OverlayNG.DIFFERENCE)));
            }
        }
        return left;
    }

    private static Geometry union(List<Geometry> parts) {
        return OverlayNGRobust.union(parts, PlanarGeometry.FACTORY);
    }

    private static List<Shape> shapesOf(Geometry geometry) {
        return IntStream.range(0, geometry.getNumGeometries())
                .mapToObj(geometry::getGeometryN)
                .flatMap(part ->
                        part instanceof Polygon polygon && polygon.getArea() > 0 ? Stream.of(polygon) : Stream.empty())
                .<Shape>map(polygon -> new Shape.Polygon(
                        ring(polygon.getExteriorRing()),
                        IntStream.range(0, polygon.getNumInteriorRing())
                                .mapToObj(i -> ring(polygon.getInteriorRingN(i)))
                                .toList()))
                .toList();
    }

    private static List<Position> ring(LinearRing ring) {
        return Arrays.stream(ring.getCoordinates())
                .map(it -> new Position(it.y, Math.IEEEremainder(it.x, 360)))
                .toList();
    }
}
