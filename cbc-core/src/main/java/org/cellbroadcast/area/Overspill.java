package org.cellbroadcast.area;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.algorithm.locate.PointOnGeometryLocator;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;

/** Estimates how much ground some cells cover outside an area. It samples, since a union of many cells takes seconds. */
final class Overspill {
    private static final int SIDE = 128;

    private final Envelope frame;
    private final BitSet uncovered = new BitSet();

    private Overspill(Envelope frame) {
        this.frame = frame;
    }

    /** In square degrees. */
    static double of(List<Coverage> cells, Geometry area) {
        double near = area.getEnvelopeInternal().centre().x;
        Envelope frame = new Envelope(area.getEnvelopeInternal());
        cells.forEach(cell -> frame.expandToInclude(boxOf(cell, near)));
        Overspill samples = new Overspill(frame);
        PointOnGeometryLocator inArea = new IndexedPointInAreaLocator(area);
        IntStream.range(0, SIDE * SIDE)
                .filter(sample -> inArea.locate(samples.pointOf(sample)) == Location.EXTERIOR)
                .forEach(samples.uncovered::set);
        int outside = samples.uncovered.cardinality();
        cells.forEach(cell -> samples.cover(cell, boxOf(cell, near)));
        return frame.getArea() * (outside - samples.uncovered.cardinality()) / (SIDE * SIDE);
    }

    /** A cell beyond the antimeridian is moved to the side of the area. */
    private static Envelope boxOf(Coverage cell, double near) {
        Envelope box = new Envelope(cell.envelope());
        box.translate(360 * Math.rint((near - box.centre().x) / 360), 0);
        return box;
    }

    private void cover(Coverage cell, Envelope box) {
        List<Integer> candidates = new ArrayList<>();
        for (int row = rowOf(box.getMinY()); row <= rowOf(box.getMaxY()); row++) {
            for (int column = columnOf(box.getMinX()); column <= columnOf(box.getMaxX()); column++) {
                int sample = row * SIDE + column;
                if (uncovered.get(sample) && box.contains(pointOf(sample))) {
                    candidates.add(sample);
                }
            }
        }
        if (candidates.isEmpty()) {
            return;
        }
        Geometry ground = groundOf(cell);
        double shift = box.getMinX() - cell.envelope().getMinX();
        for (int sample : candidates) {
            Coordinate point = pointOf(sample);
            if (SimplePointInAreaLocator.isContained(new Coordinate(point.x - shift, point.y), ground)) {
                uncovered.clear(sample);
            }
        }
    }

    private static Geometry groundOf(Coverage cell) {
        Outline outline = cell.outline();
        Double azimuth = cell.azimuth();
        return outline != null
                ? outline.geometry()
                : azimuth == null
                        ? PlanarGeometry.sector(cell.position(), cell.rangeMeters(), 0, 360)
                        : PlanarGeometry.sector(cell.position(), cell.rangeMeters(), azimuth, cell.beamwidth());
    }

    private int rowOf(double lat) {
        return Math.min(SIDE - 1, (int) ((lat - frame.getMinY()) / frame.getHeight() * SIDE));
    }

    private int columnOf(double lon) {
        return Math.min(SIDE - 1, (int) ((lon - frame.getMinX()) / frame.getWidth() * SIDE));
    }

    private Coordinate pointOf(int sample) {
        int row = sample / SIDE;
        return new Coordinate(
                frame.getMinX() + (sample % SIDE + 0.5) / SIDE * frame.getWidth(),
                frame.getMinY() + (row + 0.5) / SIDE * frame.getHeight());
    }
}
