package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringReader;
import java.util.List;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Outline;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Route;
import org.junit.jupiter.api.Test;

class CellHeapTest {
    private static Cell cell(List<EmergencyArea> areas, String outline) {
        Coverage coverage =
                new Coverage(new Position(52, 5), 0, null, 360, outline == null ? null : new Outline(outline));
        return new Cell(CellId.parse("lte:310-410-1"), new Route(null, null), coverage, areas, null);
    }

    @Test
    void outlinesAndEmergencyAreasCountForWhatTheyTake() {
        CellHeap plain = new CellHeap(40_000);
        for (int i = 0; i < 100; i++) {
            plain.add(cell(List.of(), null));
        }

        for (Cell heavy : List.of(
                cell(List.of(), "POLYGON((5 52," + "5 53,".repeat(1000) + "6 53,5 52))"),
                cell(IntStream.range(0, 100).mapToObj(EmergencyArea::new).toList(), null))) {
            assertThatThrownBy(() -> new CellHeap(40_000).add(heavy)).hasMessageContaining("raise -Xmx");
        }
    }

    @Test
    void oneRowCannotFillTheHeap() {
        String row = ("x".repeat(500_000) + ",").repeat(9);

        assertThatThrownBy(
                        () -> CellFile.rows(',', new StringReader(row)).stream().count())
                .hasMessageContaining("4194304");
    }
}
