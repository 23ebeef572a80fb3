package org.cellbroadcast.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellbroadcast.cap.CapFuzzer;
import org.cellbroadcast.cells.ImportFuzzer;
import org.cellbroadcast.text.YamlFuzzer;
import org.cellbroadcast.warnings.store.StoredFormFuzzer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the targets for Jazzer working between its runs. */
class FuzzTargetsTest {
    static Stream<Arguments> targets() throws IOException {
        return Stream.of(
                target("CAP", CapFuzzer.seeds(), CapFuzzer::isTaken),
                target("cell lists", ImportFuzzer.CellList.seeds(), ImportFuzzer.CellList::isTaken),
                target("workbooks", ImportFuzzer.SheetRows.seeds(), ImportFuzzer.SheetRows::isTaken),
                target("boundaries", ImportFuzzer.Boundaries.seeds(), ImportFuzzer.Boundaries::isTaken),
                target("shapefiles", ImportFuzzer.ShapefileParts.seeds(), ImportFuzzer.ShapefileParts::isTaken),
                target("YAML", YamlFuzzer.seeds(), YamlFuzzer::isTaken),
                target("stored forms", StoredFormFuzzer.seeds(), StoredFormFuzzer::isTaken));
    }

    private static Arguments target(String name, List<byte[]> seeds, Predicate<byte[]> reader) {
        return arguments(named(name, seeds), reader);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("targets")
    void aDamagedInputIsTakenOrRefusedAndNothingElse(List<byte[]> seeds, Predicate<byte[]> reader) {
        assertThat(seeds.stream().map(reader::test)).containsOnly(true);
        assertThat(Fuzzing.damaged(seeds, 200).map(reader::test)).contains(true, false);
    }
}
