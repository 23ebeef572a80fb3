package org.cellbroadcast.area;

import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.LineIntersector;
import org.locationtech.jts.algorithm.RobustLineIntersector;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.noding.BasicSegmentString;
import org.locationtech.jts.noding.MCIndexNoder;
import org.locationtech.jts.noding.SegmentIntersector;
import org.locationtech.jts.noding.SegmentString;

/** Refuses a polygon that crosses itself so often that repairing it would take minutes. */
final class SelfIntersectionCheck implements SegmentIntersector {
    private static final int MAX = 500;

    private final LineIntersector intersector = new RobustLineIntersector();
    private int count;

    private SelfIntersectionCheck() {}

    static void check(Polygon polygon) {
        SelfIntersectionCheck check = new SelfIntersectionCheck();
        new MCIndexNoder(check)
                .computeNodes(IntStream.rangeClosed(0, polygon.getNumInteriorRing())
                        .mapToObj(i -> i == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(i - 1))
                        .map(ring -> new BasicSegmentString(
                                CoordinateArrays.removeRepeatedPoints(ring.getCoordinates()), null))
                        .toList());
        if (check.isDone()) {
            throw new IllegalArgumentException(
                    "a polygon crosses itself more than " + MAX + " times; put its points in order");
        }
    }

    @Override
    public void processIntersections(SegmentString one, int i, SegmentString other, int j) {
        if (!one.equals(other) || Math.abs(i - j) > 1) {
            intersector.computeIntersection(
                    one.getCoordinate(i), one.getCoordinate(i + 1), other.getCoordinate(j), other.getCoordinate(j + 1));
            count += intersector.hasIntersection() ? 1 : 0;
        }
    }

    @Override
    public boolean isDone() {
        return count > MAX;
    }
}
