package org.cellbroadcast.cells;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.index.chain.MonotoneChain;
import org.locationtech.jts.index.chain.MonotoneChainBuilder;
import org.locationtech.jts.index.hprtree.HPRtree;

/**
 * Refuses a polygon whose edges crowd together like the spikes of a star. Checking one takes time by the square of its
 * points, which at the limit is half an hour. A boundary has a few neighbours for each edge, however ragged it is.
 */
public final class EdgeCrowding {
    private static final int NEIGHBOURS_PER_POINT = 200;
    /** So many points are checked quickly, whatever their shape. */
    private static final int FEW_POINTS = 1000;

    private EdgeCrowding() {}

    /** Throws {@link IllegalArgumentException}. It counts the pairs of runs of edges that JTS would have to compare. */
    public static void check(Shape.Polygon polygon) {
        List<List<Position>> rings = Stream.concat(Stream.of(polygon.shell()), polygon.holes().stream())
                .toList();
        long points = rings.stream().mapToLong(List::size).sum();
        if (points <= FEW_POINTS) {
            return;
        }
        List<MonotoneChain> runs = rings.stream().flatMap(EdgeCrowding::runsOf).toList();
        HPRtree index = new HPRtree();
        runs.forEach(run -> index.insert(run.getEnvelope(), run));
        long left = NEIGHBOURS_PER_POINT * points;
        for (MonotoneChain run : runs) {
            left -= index.query(run.getEnvelope()).size();
            if (left < 0) {
                throw new IllegalArgumentException("a polygon's edges lie across or beside more than "
                        + NEIGHBOURS_PER_POINT + " others on average; put its points in order, or simplify it");
            }
        }
    }

    private static Stream<MonotoneChain> runsOf(List<Position> ring) {
        List<?> runs = MonotoneChainBuilder.getChains(
                ring.stream().map(it -> new Coordinate(it.lon(), it.lat())).toArray(Coordinate[]::new));
        return runs.stream().map(MonotoneChain.class::cast);
    }
}
