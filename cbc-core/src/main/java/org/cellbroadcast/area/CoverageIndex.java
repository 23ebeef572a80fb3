package org.cellbroadcast.area;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.shape.fractal.HilbertCode;

/**
 * The spatial index of the cells' coverage: a packed Hilbert R-tree over their positions in the inventory. JTS's own
 * tree takes five times the memory, and cannot select a whole branch without visiting each leaf.
 */
final class CoverageIndex {
    private static final int FAN_BITS = 3;
    private static final int CURVE_LEVEL = 15;

    /** The inventory positions of the cells that have a coverage, in their order along the Hilbert curve. */
    private final int[] order;

    /** The bounding boxes of each level of the tree, leaves first, as west, east, south and north for each node. */
    private final List<float[]> levels = new ArrayList<>();

    CoverageIndex(int size, IntFunction<@Nullable Envelope> envelopeOf) {
        float[] boxes = new float[4 * size];
        long[] curve = new long[size];
        int count = 0;
        for (int position = 0; position < size; position++) {
            Envelope box = envelopeOf.apply(position);
            if (box != null) {
                boxes[4 * position] = Math.nextDown((float) box.getMinX());
                boxes[4 * position + 1] = Math.nextUp((float) box.getMaxX());
                boxes[4 * position + 2] = Math.nextDown((float) box.getMinY());
                boxes[4 * position + 3] = Math.nextUp((float) box.getMaxY());
                curve[count++] =
                        (long) HilbertCode.encode(CURVE_LEVEL, step(box.centre().x), step(box.centre().y)) << 32
                                | position;
            }
        }
        Arrays.sort(curve, 0, count);
        order = Arrays.stream(curve, 0, count).mapToInt(place -> (int) place).toArray();
        float[] level = new float[4 * count];
        for (int i = 0; i < count; i++) {
            System.arraycopy(boxes, 4 * order[i], level, 4 * i, 4);
        }
        for (levels.add(level); level.length > 4; levels.add(level)) {
            level = parents(level);
        }
    }

    /** Decides whether a cell on the area's boundary meets it, given the nearby edges and a point-in-area test. */
    interface BoundaryTest {
        boolean meets(int position, BoundaryEdges near, Predicate<Coordinate> inside);
    }

    /** Adds the positions of the cells that meet the area to the result. Only cells on its boundary are tested. */
    void find(Geometry area, BoundaryTest boundaryTest, BitSet result) {
        if (order.length > 0) {
            new Search(area, boundaryTest, result).visit(levels.size() - 1, 0, BoundaryEdges.of(area));
        }
    }

    private static int step(double degrees) {
        return Math.floorMod((int) ((degrees + 180) / 360 * (1 << CURVE_LEVEL)), 1 << CURVE_LEVEL);
    }

    private static float[] parents(float[] children) {
        float[] parents = new float[4 * (((children.length / 4 - 1) >> FAN_BITS) + 1)];
        for (int i = 0; i < children.length; i++) {
            int child = i / 4;
            int at = 4 * (child >> FAN_BITS) + i % 4;
            parents[at] = child % (1 << FAN_BITS) == 0
                    ? children[i]
                    : i % 2 == 0 ? Math.min(parents[at], children[i]) : Math.max(parents[at], children[i]);
        }
        return parents;
    }

    private final class Search {
        private final Envelope bounds;
        private final Predicate<Coordinate> inside;
        private final BoundaryTest boundaryTest;
        private final BitSet result;

        Search(Geometry area, BoundaryTest boundaryTest, BitSet result) {
            IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(area);
            bounds = area.getEnvelopeInternal();
            inside = point -> locator.locate(point) != Location.EXTERIOR;
            this.boundaryTest = boundaryTest;
            this.result = result;
        }

        void visit(int level, int node, BoundaryEdges ofParent) {
            float[] boxes = levels.get(level);
            Envelope box = new Envelope(boxes[4 * node], boxes[4 * node + 1], boxes[4 * node + 2], boxes[4 * node + 3]);
            if (!bounds.intersects(box)) {
                return;
            }
            BoundaryEdges near = ofParent.crossing(box);
            if (near.isEmpty()) {
                if (inside.test(box.centre())) {
                    int end = (int) Math.min(order.length, (node + 1L) << (level * FAN_BITS));
                    for (int i = node << (level * FAN_BITS); i < end; i++) {
                        result.set(order[i]);
                    }
                }
            } else if (level > 0) {
                int end = Math.min(levels.get(level - 1).length / 4, (node + 1) << FAN_BITS);
                for (int child = node << FAN_BITS; child < end; child++) {
                    visit(level - 1, child, near);
                }
            } else if (boundaryTest.meets(order[node], near, inside)) {
                result.set(order[node]);
            }
        }
    }
}
