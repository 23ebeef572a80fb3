package org.cellbroadcast.area;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;

/** An immutable snapshot of the operator's cells, indexed by identity, area and position. */
public final class Inventory {
    public static final Inventory EMPTY = new Inventory(List.of());

    /** When a shape chooses a cell. */
    public enum Selection {
        /** Its coverage meets the shape, so that nobody inside is missed. */
        COVERAGE,
        /** Its position lies in the shape, so that fewer outside are alerted. */
        MAST
    }

    private final CellColumns cells;
    private final Selection selection;
    private final TargetSet ids;
    private final Map<Long, TargetSet> byBlanket = new HashMap<>();

    private final CoverageIndex coverageIndex;

    public Inventory(Collection<Cell> cells) {
        this(cells, Selection.COVERAGE);
    }

    public Inventory(Collection<Cell> cells, Selection selection) {
        this.selection = selection;
        this.cells = new CellColumns(cells);
        ids = this.cells.footprint.targets();
        Map<Target, LongStream.Builder> members = new HashMap<>();
        for (Cell cell : cells) {
            Consumer<Target> join = area -> members.computeIfAbsent(area, key -> LongStream.builder())
                    .add(cell.id().key());
            Optional.ofNullable(cell.route().trackingArea()).ifPresent(join);
            cell.emergencyAreas().forEach(join);
        }
        members.forEach((area, keys) -> byBlanket.put(area.key(), TargetSet.ofKeys(keys.build())));
        byBlanket.put(WholeNetwork.KEY, ids);
        coverageIndex = new CoverageIndex(ids.size(), position -> {
            Coverage coverage = this.cells.coverage(position);
            return coverage == null
                    ? null
                    : selection == Selection.MAST ? PlanarGeometry.around(coverage.position(), 0) : coverage.envelope();
        });
    }

    /** In the order of {@link #ids()}. */
    public List<Cell> cells() {
        return cells;
    }

    public TargetSet ids() {
        return ids;
    }

    /** Of the mast of the cell at a position in {@link #ids()}, and NaN if it has none. */
    public double latAt(int position) {
        return cells.lat(position);
    }

    public double lonAt(int position) {
        return cells.lon(position);
    }

    /** With the number of cells in each. */
    public Map<TrackingArea, Integer> trackingAreas() {
        Map<TrackingArea, Integer> sizes = new HashMap<>();
        byBlanket.forEach((key, members) -> {
            if (Target.of(key) instanceof TrackingArea area) {
                sizes.put(area, members.size());
            }
        });
        return sizes;
    }

    public Optional<Cell> find(CellId id) {
        int position = ids.indexOf(id.key());
        return position < 0 ? Optional.empty() : Optional.of(cells.get(position));
    }

    /**
     * What an area comes to.
     *
     * @param footprint the known cells, and those blankets that cannot be left to them
     * @param unknownCells named cells that the inventory lacks; they are not in the footprint
     * @param emptyShapes how many shapes meet no cell
     */
    public record Resolution(Footprint footprint, TargetSet unknownCells, int emptyShapes) {}

    /** A tracking or emergency area becomes its cells; if none is known, the network is left to find them. */
    public Resolution resolve(Area area) {
        TargetSet unknown = area.targets().filter(key -> Target.isCell(key) && !ids.contains(key));
        BitSet chosen = new BitSet();
        LongStream.Builder blankets = LongStream.builder();
        TargetSet.Cursor cursor = ids.cursor();
        area.targets().minus(unknown).keys().forEach(key -> {
            TargetSet members =
                    Target.isCell(key) ? TargetSet.of(new CellId(key)) : byBlanket.getOrDefault(key, TargetSet.EMPTY);
            members.keys().forEach(member -> chosen.set(cursor.indexOf(member)));
            // A request to the whole network could not leave a cell out.
            if (members.isEmpty() || (key == WholeNetwork.KEY && area.except().isEmpty())) {
                blankets.add(key);
            }
        });
        int emptyShapes = 0;
        for (Shape shape : area.shapes()) {
            BitSet met = meeting(shape);
            chosen.or(met);
            emptyShapes += met.isEmpty() ? 1 : 0;
        }
        area.except()
                .keys()
                .mapToInt(ids::indexOf)
                .filter(position -> position >= 0)
                .forEach(chosen::clear);
        return new Resolution(
                cells.footprint.at(chosen).union(Footprint.of(TargetSet.ofKeys(blankets.build()))),
                unknown,
                emptyShapes);
    }

    private BitSet meeting(Shape shape) {
        BitSet met = new BitSet();
        for (Geometry copy : PlanarGeometry.withCopies(PlanarGeometry.of(shape))) {
            PreparedGeometry area = PreparedGeometryFactory.prepare(copy);
            coverageIndex.find(
                    copy,
                    (position, near, inside) -> {
                        Coverage coverage = requireNonNull(cells.coverage(position));
                        boolean mastInside = inside.test(new Coordinate(
                                coverage.position().lon(), coverage.position().lat()));
                        if (selection == Selection.MAST || (mastInside && coverage.outline() == null)) {
                            return mastInside;
                        }
                        return near.passThrough(coverage).orElseGet(() -> coverage.meets(area));
                    },
                    met);
        }
        return met;
    }
}
