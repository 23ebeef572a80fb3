package org.cellbroadcast.area;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.index.strtree.STRtree;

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

    private final List<Cell> cells;
    private final Selection selection;
    private final TargetSet ids;
    private final Map<Long, TargetSet> byBlanket = new HashMap<>();
    private final STRtree byCoverage = new STRtree();

    public Inventory(Collection<Cell> cells) {
        this(cells, Selection.COVERAGE);
    }

    public Inventory(Collection<Cell> cells, Selection selection) {
        this.selection = selection;
        this.cells = cells.stream()
                .sorted(Comparator.comparingLong(cell -> cell.id().key()))
                .toList();
        ids = TargetSet.ofKeys(this.cells.stream().mapToLong(cell -> cell.id().key()));
        if (ids.size() != cells.size()) {
            throw new IllegalArgumentException("a cell is listed twice");
        }
        Map<Long, LongStream.Builder> members = new HashMap<>();
        for (Cell cell : this.cells) {
            Stream.concat(Stream.ofNullable(cell.route().trackingArea()), cell.emergencyAreas().stream())
                    .forEach(area -> members.computeIfAbsent(area.key(), key -> LongStream.builder())
                            .add(cell.id().key()));
            Coverage coverage = cell.coverage();
            if (coverage != null) {
                byCoverage.insert(
                        selection == Selection.MAST ? Plane.around(coverage.position(), 0) : coverage.envelope(), cell);
            }
        }
        members.forEach((area, keys) -> byBlanket.put(area, TargetSet.ofKeys(keys.build())));
        byBlanket.put(WholeNetwork.KEY, ids);
        byCoverage.build();
    }

    /** In the order of {@link #ids()}. */
    public List<Cell> cells() {
        return cells;
    }

    public TargetSet ids() {
        return ids;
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
        LongStream.Builder keys = LongStream.builder();
        area.targets().minus(unknown).keys().forEach(key -> {
            TargetSet members = byBlanket.getOrDefault(key, TargetSet.EMPTY);
            members.keys().forEach(keys);
            if (members.isEmpty() || key == WholeNetwork.KEY) {
                keys.add(key);
            }
        });
        int emptyShapes = 0;
        for (Shape shape : area.shapes()) {
            List<Cell> met = meeting(shape);
            met.forEach(cell -> keys.add(cell.id().key()));
            emptyShapes += met.isEmpty() ? 1 : 0;
        }
        Footprint footprint = Footprint.of(
                TargetSet.ofKeys(keys.build()),
                key -> Target.isCell(key) ? cells.get(ids.indexOf(key)).route() : Route.ANY);
        return new Resolution(footprint, unknown, emptyShapes);
    }

    private List<Cell> meeting(Shape shape) {
        List<Cell> met = new ArrayList<>();
        for (Geometry copy : Plane.withCopies(Plane.of(shape))) {
            PreparedGeometry area = PreparedGeometryFactory.prepare(copy);
            byCoverage.query(copy.getEnvelopeInternal(), item -> {
                Cell cell = (Cell) item;
                Coverage coverage = requireNonNull(cell.coverage());
                if (selection == Selection.MAST
                        ? area.intersects(Plane.of(coverage.position()))
                        : coverage.meets(area)) {
                    met.add(cell);
                }
            });
        }
        return met;
    }
}
