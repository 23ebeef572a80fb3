package org.cellbroadcast.pws;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplitterTest {
    private static final Plmn PLMN = Plmn.parse("001-01");

    private static Footprint cells(LongStream identities) {
        return Footprint.of(
                TargetSet.ofKeys(identities.map(nci -> CellId.nr(PLMN, nci).key())),
                key -> new Route(TrackingArea.of(Technology.NR, PLMN, 1), null));
    }

    @ParameterizedTest
    @ValueSource(ints = {22, 24, 28, 32})
    void partsFitAndNoGnbIsCutWhateverTheLengthOfItsId(int bits) {
        Footprint area = cells(LongStream.range(0, 15_000).map(i -> (i / 3) << (36 - bits) | i % 3));
        List<Part> parts = new Splitter(1000, 1).split(area, Ran.GNB);

        assertThat(parts).allSatisfy(part -> assertThat(part.area().size() * 8).isLessThanOrEqualTo(1000));
        assertThat(parts.stream().flatMap(part -> part.warningArea().stream())).hasSize(15_000);
        assertThat(parts.stream()
                        .flatMap(part -> part.warningArea().stream()
                                .map(cell -> RadioNode.of((CellId) cell, bits))
                                .distinct())
                        .count())
                .isEqualTo(5000);
    }
}
