package org.cellbroadcast.maps;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.text.Words;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** Makes a {@link CellMap} in one pass over the cells. */
final class Plot {
    private static final int MOST_LISTED = 12;

    private final Inventory inventory;
    private final TargetSet cells;
    private final IntFunction<@Nullable Status> statusAt;

    /** The status is that of the cell at a position in the set, where it has one. */
    Plot(Inventory inventory, TargetSet cells, IntFunction<@Nullable Status> statusAt) {
        this.inventory = inventory;
        this.cells = cells;
        this.statusAt = statusAt;
    }

    CellMap in(Optional<Viewport> viewport) {
        Viewport view = viewport.orElse(null);
        Map<Long, Square> squares = new HashMap<>();
        Bounds bounds = new Bounds();
        Counts<Technology> technologies = new Counts<>(Technology.class);
        TargetSet.Cursor known = inventory.ids().cursor();
        int count = cells.cellCount();
        int unplaced = 0;
        // The cells of a site follow each other, and lie in the same square.
        Square square = null;
        double lastLat = Double.NaN;
        double lastLon = Double.NaN;
        for (int i = 0; i < count; i++) {
            technologies.add(new CellId(cells.keyAt(i)).technology());
            int position = known.indexOf(cells.keyAt(i));
            double lat = position < 0 ? Double.NaN : inventory.latAt(position);
            if (Double.isNaN(lat)) {
                unplaced++;
                continue;
            }
            double lon = inventory.lonAt(position);
            double shifted = view == null ? lon : view.shifted(lon);
            if (lat != lastLat || lon != lastLon) {
                bounds.include(lat, lon);
                square = view != null && view.contains(lat, shifted)
                        ? squares.computeIfAbsent(view.square(lat, shifted), key -> new Square())
                        : null;
                lastLat = lat;
                lastLon = lon;
            }
            if (square != null) {
                square.add(i, lat, shifted);
            }
        }
        return new CellMap(
                count,
                unplaced,
                technologies.byWord(),
                unplaced == count ? null : bounds.narrowest(),
                new TreeMap<>(squares).values().stream().map(Square::cluster).toList());
    }

    private static final class Counts<E extends Enum<E>> {
        private final Map<E, int[]> counts;

        Counts(Class<E> type) {
            counts = new EnumMap<>(type);
        }

        void add(E value) {
            counts.computeIfAbsent(value, first -> new int[1])[0]++;
        }

        Map<String, Integer> byWord() {
            Map<String, Integer> words = new LinkedHashMap<>();
            counts.forEach((value, count) -> words.put(Words.of(value), count[0]));
            return words;
        }
    }

    private final class Square {
        private final Counts<DeliveryState> states = new Counts<>(DeliveryState.class);
        private final int[] first = new int[MOST_LISTED];
        private int count;
        private double latSum;
        private double lonSum;

        void add(int position, double lat, double lon) {
            if (count < MOST_LISTED) {
                first[count] = position;
            }
            count++;
            latSum += lat;
            lonSum += lon;
            Status status = statusAt.apply(position);
            if (status != null) {
                states.add(status.state());
            }
        }

        CellMap.Cluster cluster() {
            return new CellMap.Cluster(
                    mean(latSum),
                    mean(lonSum),
                    count,
                    states.byWord(),
                    count > MOST_LISTED
                            ? null
                            : Arrays.stream(first, 0, count)
                                    .mapToObj(i ->
                                            CellMap.Member.of(new CellId(cells.keyAt(i)), inventory, statusAt.apply(i)))
                                    .toList());
        }

        private double mean(double sum) {
            return Math.rint(sum / count * 1e6) / 1e6;
        }
    }

    private static final class Bounds {
        private final Envelope atlantic = new Envelope();
        private final Envelope pacific = new Envelope();

        void include(double lat, double lon) {
            atlantic.expandToInclude(lon, lat);
            pacific.expandToInclude(lon < 0 ? lon + 360 : lon, lat);
        }

        List<Double> narrowest() {
            Envelope box = pacific.getWidth() < atlantic.getWidth() - 1 ? pacific : atlantic;
            return List.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
        }
    }
}
