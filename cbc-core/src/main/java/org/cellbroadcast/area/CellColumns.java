package org.cellbroadcast.area;

import static java.util.Objects.requireNonNullElse;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * The inventory's cells in the order of their keys, stored as one array for each attribute. As objects, a million cells
 * would slow down every garbage collection.
 */
final class CellColumns extends AbstractList<Cell> implements RandomAccess {
    private static final int NUMBERS = 5;

    final Footprint footprint;

    /** Five numbers for each cell: latitude, longitude, range, azimuth and beamwidth. An absent one is NaN. */
    private final double[] numbers;

    private final @Nullable Outline[] outlines;
    private final @Nullable String[] names;
    private final Column<List<EmergencyArea>> emergencyAreas;

    CellColumns(Collection<Cell> cells) {
        TargetSet ids =
                TargetSet.ofKeys(cells.stream().mapToLong(cell -> cell.id().key()));
        if (ids.size() != cells.size()) {
            throw new IllegalArgumentException("a cell is listed twice");
        }
        Column<Route> routes = new Column<>(ids.size());
        numbers = new double[NUMBERS * ids.size()];
        outlines = new Outline[ids.size()];
        names = new String[ids.size()];
        emergencyAreas = new Column<>(ids.size());
        Arrays.fill(numbers, Double.NaN);
        TargetSet.Cursor cursor = ids.cursor();
        for (Cell cell : cells) {
            int at = cursor.indexOf(cell.id().key());
            routes.set(at, cell.route());
            names[at] = cell.name();
            emergencyAreas.set(at, cell.emergencyAreas());
            Coverage coverage = cell.coverage();
            if (coverage != null) {
                double[] row = {
                    coverage.position().lat(),
                    coverage.position().lon(),
                    coverage.rangeMeters(),
                    requireNonNullElse(coverage.azimuth(), Double.NaN),
                    coverage.beamwidth()
                };
                System.arraycopy(row, 0, numbers, NUMBERS * at, NUMBERS);
                outlines[at] = coverage.outline();
            }
        }
        footprint = Footprint.of(ids, routes);
    }

    @Override
    public Cell get(int at) {
        return new Cell(
                new CellId(footprint.targets().keyAt(at)),
                footprint.routeAt(at),
                coverage(at),
                emergencyAreas.get(at),
                names[at]);
    }

    @Override
    public int size() {
        return footprint.size();
    }

    double lat(int at) {
        return numbers[NUMBERS * at];
    }

    double lon(int at) {
        return numbers[NUMBERS * at + 1];
    }

    @Nullable
    Coverage coverage(int at) {
        double azimuth = numbers[NUMBERS * at + 3];
        return Double.isNaN(lat(at))
                ? null
                : new Coverage(
                        new Position(lat(at), lon(at)),
                        numbers[NUMBERS * at + 2],
                        Double.isNaN(azimuth) ? null : azimuth,
                        numbers[NUMBERS * at + 4],
                        outlines[at]);
    }
}
