package org.cellbroadcast.area;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryComponentFilter;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;

/**
 * Some of the edges of a polygonal area's boundary. A box that no edge crosses is wholly inside or outside the area.
 */
final class BoundaryEdges {
    /** A tolerance in degrees that is larger than any rounding error. */
    private static final double SLACK = 1e-9;

    private static final double METERS_PER_DEGREE = Math.toRadians(Position.EARTH_RADIUS_METERS);

    private final List<LineSegment> segments;

    private BoundaryEdges(List<LineSegment> segments) {
        this.segments = segments;
    }

    static BoundaryEdges of(Geometry area) {
        List<LineSegment> all = new ArrayList<>();
        area.apply((GeometryComponentFilter) part -> {
            for (int i = 1; part instanceof LineString ring && i < ring.getNumPoints(); i++) {
                all.add(new LineSegment(ring.getCoordinateN(i - 1), ring.getCoordinateN(i)));
            }
        });
        return new BoundaryEdges(all);
    }

    boolean isEmpty() {
        return segments.isEmpty();
    }

    BoundaryEdges crossing(Envelope box) {
        List<LineSegment> kept = new ArrayList<>();
        for (LineSegment edge : segments) {
            double dx = edge.p1.x - edge.p0.x;
            double dy = edge.p1.y - edge.p0.y;
            double aside = Math.abs(dx * ((box.getMinY() + box.getMaxY()) / 2 - edge.p0.y)
                    - dy * ((box.getMinX() + box.getMaxX()) / 2 - edge.p0.x));
            if (box.intersects(edge.p0, edge.p1)
                    && aside
                            <= Math.abs(dx) * (box.getHeight() / 2 + SLACK)
                                    + Math.abs(dy) * (box.getWidth() / 2 + SLACK)) {
                kept.add(edge);
            }
        }
        return new BoundaryEdges(kept);
    }

    /**
     * Whether an edge passes through a cell's circle or sector, judged on a flat map around its mast. The result is
     * empty if the error of that map could change the answer.
     */
    Optional<Boolean> passThrough(Coverage coverage) {
        double tilt = Math.abs(Math.tan(Math.toRadians(coverage.position().lat())));
        double error = 0.002 + 2 * coverage.rangeMeters() / Position.EARTH_RADIUS_METERS * (1 + tilt);
        if (coverage.outline() != null || coverage.rangeMeters() == 0 || error > 0.05) {
            return Optional.empty();
        }
        return passThrough(coverage, -error)
                ? Optional.of(true)
                : passThrough(coverage, error) ? Optional.empty() : Optional.of(false);
    }

    /** Makes the same test with the range grown by the share {@code growth}, and each side by as many radians. */
    private boolean passThrough(Coverage coverage, double growth) {
        Position mast = coverage.position();
        double north = METERS_PER_DEGREE / (coverage.rangeMeters() * (1 + growth));
        double east = north * Math.cos(Math.toRadians(mast.lat()));
        for (LineSegment edge : segments) {
            // The edge is (x, y) + t (dx, dy) for t from 0 to 1, and the coverage lies in the unit circle.
            double x = (edge.p0.x - mast.lon()) * east;
            double y = (edge.p0.y - mast.lat()) * north;
            double dx = (edge.p1.x - edge.p0.x) * east;
            double dy = (edge.p1.y - edge.p0.y) * north;
            double squaredLength = dx * dx + dy * dy;
            double nearest = -(x * dx + y * dy) / squaredLength;
            double half = Math.sqrt(nearest * nearest - (x * x + y * y - 1) / squaredLength);
            double from = Math.max(0, nearest - half);
            double to = Math.min(1, nearest + half);
            if (from <= to
                    && facesChord(
                            coverage,
                            growth,
                            Math.atan2(x + from * dx, y + from * dy),
                            Math.atan2(x + to * dx, y + to * dy))) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether the sector overlaps a chord of its circle, given by the bearings of its ends. A chord that runs through
     * the mast could lie on either side of it.
     */
    private static boolean facesChord(Coverage coverage, double growth, double first, double last) {
        Double azimuth = coverage.azimuth();
        double span = turn(last - first);
        double width = Math.toRadians(coverage.beamwidth()) / 2 + growth;
        if (azimuth == null || Math.abs(span) > Math.PI - 1e-6) {
            return azimuth == null || growth > 0;
        }
        return width > 0 && Math.abs(turn(Math.toRadians(azimuth) - first - span / 2)) <= width + Math.abs(span) / 2;
    }

    private static double turn(double radians) {
        return radians - 2 * Math.PI * Math.rint(radians / (2 * Math.PI));
    }
}
