package org.cellbroadcast.area;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;

class InventoryTest {
    private static final Plmn PLMN = Plmn.parse("001-01");

    private static Cell cell(int eci, Coverage coverage) {
        return new Cell(CellId.lte(PLMN, eci), Route.ANY, coverage, List.of(), null);
    }

    private static TargetSet chosen(Inventory inventory, Shape shape) {
        return inventory.resolve(Area.of(shape)).footprint().targets();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lte:001-01-0",
                "lte:001-001-268435455",
                "nr:999-999-68719476735",
                "gsm:310-410-65535-1",
                "umts:262-02-7-65535"
            })
    void anIdentifierSurvivesItsKey(String text) {
        assertThat(Target.of(CellId.parse(text).key())).hasToString(text);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "52, 5", "-70, 180", "78, -179.9"})
    void selectionAgreesWithDistancesOnTheSphere(double lat, double lon) {
        Random random = new Random(1);
        Supplier<Position> near = () ->
                new Position(lat + random.nextDouble() - 0.5, Math.IEEEremainder(lon + random.nextDouble() - 0.5, 360));
        Inventory inventory = new Inventory(IntStream.range(0, 500)
                .mapToObj(i -> cell(i, new Coverage(near.get(), random.nextInt(3) * 2000, null, 360, null)))
                .toList());

        for (int round = 0; round < 10; round++) {
            Shape.Circle circle = new Shape.Circle(near.get(), 5000 + random.nextInt(20_000));
            TargetSet chosen = chosen(inventory, circle);
            for (Cell cell : inventory.cells()) {
                double gap = cell.coverage().position().metersTo(circle.centre())
                        - cell.coverage().rangeMeters()
                        - circle.radiusMeters();
                if (gap < 0 || gap > 20) {
                    assertThat(chosen.contains(cell.id().key()))
                            .as("a gap of %s m", gap)
                            .isEqualTo(gap < 0);
                }
            }
        }
    }

    @Test
    void theMastPolicyGoesByPositionAlone() {
        List<Cell> cells = List.of(
                cell(1, new Coverage(new Position(52, 5), 9000, null, 360, null)),
                cell(2, new Coverage(new Position(52.03, 5), 0, null, 360, null)));

        assertThat(chosen(
                        new Inventory(cells, Inventory.Selection.MAST), new Shape.Circle(new Position(52.03, 5), 100)))
                .isEqualTo(TargetSet.of(CellId.lte(PLMN, 2)));
    }

    @Test
    void anOutlineCountsBeforeASectorAndASectorBeforeACircle() {
        Position mast = new Position(52, 5);
        Inventory inventory = new Inventory(List.of(
                cell(1, new Coverage(mast, 5000, 0.0, 120, null)),
                cell(2, new Coverage(mast, 5000, 180.0, 120, null)),
                cell(3, new Coverage(mast, 5000, null, 360, new Outline("POLYGON((6 52, 7 52, 7 53, 6 52))"))),
                cell(
                        4,
                        new Coverage(
                                mast,
                                0,
                                null,
                                360,
                                new Outline("MULTIPOLYGON(((4.9 52.02, 5.1 52.02, 5 52.1, 4.9 52.02)))")))));

        assertThat(chosen(inventory, new Shape.Circle(new Position(52.03, 5), 100)))
                .isEqualTo(TargetSet.of(CellId.lte(PLMN, 1), CellId.lte(PLMN, 4)));
    }

    @Test
    void theIndexAndItsShortCutsChooseWhatTheGeometryOfEachCellDoes() {
        Random random = new Random(9);
        for (int round = 0; round < 40; round++) {
            double lat = random.nextDouble(-80, 80);
            double reach = Math.pow(10, random.nextDouble(-2, 0));
            Supplier<Position> near =
                    () -> new Position(lat + random.nextDouble(-reach, reach), random.nextDouble(-reach, reach));
            List<Cell> cells = IntStream.range(0, 1000)
                    .mapToObj(i -> new Cell(
                            CellId.lte(Plmn.parse("001-01"), i),
                            Route.ANY,
                            new Coverage(
                                    near.get(),
                                    i % 50 * reach * 800,
                                    i % 7 == 0 ? null : random.nextDouble(360),
                                    i % 11 == 0 ? 360 : random.nextDouble(0.1, 360),
                                    null),
                            List.of(),
                            null))
                    .toList();
            // One corner is a mast.
            Position corner = cells.get(1).coverage().position();
            Shape shape = round % 4 == 0
                    ? new Shape.Circle(corner, reach * 20_000)
                    : new Shape.Polygon(List.of(corner, near.get(), near.get(), near.get(), near.get(), corner));
            PreparedGeometry exact = PreparedGeometryFactory.prepare(PlanarGeometry.of(shape));

            assertThat(new Inventory(cells).resolve(Area.of(shape)).footprint().targets())
                    .isEqualTo(TargetSet.of(cells.stream()
                            .filter(cell -> cell.coverage().meets(exact))
                            .map(Cell::id)
                            .toList()));
        }
    }
}
