package org.cellbroadcast.cells.boundaries;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Sorts the rings of a shapefile's record into polygons. The format tells a hole only by running anticlockwise, and
 * some writers get that wrong, so a ring inside an outer ring is a hole whichever way it runs.
 */
final class RingNesting {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    /** Rings whose boxes lie over one another are compared in pairs. */
    private static final int MAX_OVERLAPS = 1000;

    private static final class Node {
        final Ring ring;
        final Coordinate[] points;
        final Envelope box;
        final double area;
        final boolean clockwise;
        /** The polygon of which this is the outer ring; it stays empty for a hole. */
        final List<Ring> polygon = new ArrayList<>();

        int rank;

        @Nullable
        IndexedPointInAreaLocator locator;

        Node(Ring ring, Coordinate[] points) {
            this.ring = ring;
            this.points = points;
            box = CoordinateArrays.envelope(points);
            double signed = Area.ofRingSigned(points);
            area = Math.abs(signed);
            clockwise = signed > 0;
        }

        /** A true hole may stick out of its outer ring. Any other ring must lie wholly inside, since parts may overlap. */
        boolean holds(Node other) {
            boolean whollyInside = other.clockwise || !clockwise;
            if (whollyInside && !box.covers(other.box)) {
                return false;
            }
            if (locator == null) {
                locator = new IndexedPointInAreaLocator(FACTORY.createPolygon(points));
            }
            IndexedPointInAreaLocator index = locator;
            return Arrays.stream(other.points).anyMatch(it -> index.locate(it) == Location.INTERIOR)
                    && !(whollyInside
                            && Arrays.stream(other.points).anyMatch(it -> index.locate(it) == Location.EXTERIOR));
        }
    }

    private RingNesting() {}

    static List<List<Ring>> polygons(List<Ring> rings, Features features) {
        if (rings.size() < 2) {
            return List.of(rings);
        }
        // An unreadable ring might be a hole in any of the others.
        if (!rings.stream().allMatch(Ring::isReadable)) {
            return List.of(List.of(Ring.unreadable()));
        }
        features.countWorkingPoints(rings.stream().mapToLong(Ring::size).sum());
        List<List<Ring>> polygons = new ArrayList<>();
        List<Node> nodes = nodes(rings, polygons);
        STRtree index = new STRtree();
        nodes.forEach(node -> index.insert(node.box, node));
        for (Node node : nodes) {
            Node around = smallestAround(node, index);
            Node largest = nodes.get(0);
            if (around != null && !around.polygon.isEmpty()) {
                around.polygon.add(node.ring);
                if (around.clockwise == node.clockwise) {
                    features.notice(
                            "Some rings lie inside a ring that runs the same way round, and were taken as holes.");
                }
            } else if (!node.clockwise && largest.clockwise && node.area > 0) {
                // A hole that has strayed from its polygon must not become an area.
                largest.polygon.add(node.ring);
            } else {
                node.polygon.add(node.ring);
                polygons.add(node.polygon);
            }
        }
        return polygons;
    }

    /** The closed rings, largest first. Any other becomes a polygon of its own, to be judged as such. */
    private static List<Node> nodes(List<Ring> rings, List<List<Ring>> others) {
        List<Node> nodes = new ArrayList<>();
        double near = rings.stream()
                .max(Comparator.comparingInt(Ring::size))
                .filter(ring -> ring.size() > 0)
                .map(ring -> ring.x(0))
                .orElse(0.0);
        for (Ring ring : rings) {
            CoordinateList points = new CoordinateList(ring.unwrapped(near), false);
            points.closeRing();
            if (points.size() < 4) {
                others.add(List.of(ring));
            } else {
                nodes.add(new Node(ring, points.toCoordinateArray()));
            }
        }
        nodes.sort(Comparator.comparingDouble(node -> -node.area));
        for (int i = 0; i < nodes.size(); i++) {
            nodes.get(i).rank = i;
        }
        return nodes;
    }

    private static @Nullable Node smallestAround(Node node, STRtree index) {
        List<Node> larger = new ArrayList<>();
        index.query(node.box, item -> {
            if (item instanceof Node other && other.rank < node.rank) {
                larger.add(other);
            }
        });
        if (larger.size() > MAX_OVERLAPS) {
            throw Features.tooLarge("has a shape with more than " + MAX_OVERLAPS + " rings over one another");
        }
        return larger.stream()
                .sorted(Comparator.comparingInt(other -> -other.rank))
                .filter(other -> other.holds(node))
                .findFirst()
                .orElse(null);
    }
}
