package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellbroadcast.cells.Imported.collection;
import static org.cellbroadcast.cells.Imported.feature;
import static org.cellbroadcast.cells.Imported.polygon;
import static org.cellbroadcast.cells.Imported.resource;
import static org.cellbroadcast.cells.Imported.square;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.cells.boundaries.Ring;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.locationtech.jts.algorithm.Area;

class BoundaryFaultsTest {
    private static final String GOOD = feature("'code':'A'", polygon(square(10, 50, 1)));
    private static final String OUTER = square(20, 50, 4);

    private static Imported besideAGoodOne(String geometry) {
        return Imported.from(collection(GOOD, feature("'code':'B'", geometry)));
    }

    @Test
    void longitudesWrap() throws IOException {
        Imported file = Imported.from(resource("past-180.geojson"));

        assertThat(file.at(-179.995, 51.5)).containsExactly("B");
        assertThat(file.at(179.5, 51.5)).containsExactly("B");
        assertThat(file.at(10, 50)).containsExactly("A");
        assertThat(file.at(0, 51.5)).isEmpty();
        assertThat(file.notices()).isEmpty();
        assertThat(besideAGoodOne(polygon("[[359,0],[1,0],[1,1],[359,1],[359,0]]"))
                        .at(-0.5, 0.5))
                .containsExactly("B");
    }

    @Test
    void aDatumNearWgs84IsLoaded() throws IOException {
        assertThat(Imported.from(resource("datum-gda94.geojson")).at(10, 50)).containsExactly("A");
    }

    @Test
    void aCollapsedIsletDoesNotLoseItsMainland() throws IOException {
        Imported file = Imported.from(resource("collapsed-islet.geojson"));

        assertThat(file.at(10, 50)).containsExactly("A");
        assertThat(file.causes()).isEqualTo(Map.of("collapsed", 1));
        assertThat(file.contents().skipped()).isZero();
        assertThat(file.notices()).isEqualTo("Once, a polygon has no area, and was left out: A.");
    }

    static Stream<Object[]> aBadShapeIsLeftOutAndCounted() {
        return Stream.of(new Object[][] {
            {"empty", "null"},
            {"empty", polygon()},
            {"empty", "{'type':'MultiPolygon','coordinates':[[[]]]}"},
            {"empty", "{'type':'GeometryCollection','geometries':[]}"},
            {"not-an-area", "{'type':'LineString','coordinates':" + OUTER + "}"},
            {"not-an-area", "{'type':'Point','coordinates':[1,2]}"},
            {"collapsed", polygon("[[0,0],[1,1],[2,2],[0,0]]")},
            {"tangled", polygon("[[0,0],[1.9656844752075604e-236,3.2359e-319],[0,0],[0,1.1e-234],[0,0]]")},
            {"around-pole", polygon("[[-180,-70],[-60,-70],[60,-70],[180,-70],[180,-90],[-180,-90],[-180,-70]]")},
            {"around-pole", polygon("[[0,80],[120,80],[-120,80],[0,80]]")},
            {"long-edge", polygon("[[-100,0],[100,0],[100,9],[-100,9],[-100,0]]")},
            {"out-of-range", polygon(square(500_000, 5_000_000, 10))},
            {"unreadable", "{'type':'Polygon','coordinates':" + OUTER + "}"},
            {"unreadable", "{'type':'MultiPolygon','coordinates':[" + OUTER + "]}"},
            {"unreadable", polygon(OUTER, "[[21,51],[22,'51'],[22,52],[21,51]]")},
            {"unreadable", polygon(OUTER, "[[21,51],null,[22,52],[21,51]]")},
            {"unreadable", polygon(OUTER, "null")},
            {"out-of-range", polygon(OUTER, "[[21,51],[22,510],[22,52],[21,51]]")},
        });
    }

    @ParameterizedTest
    @MethodSource
    void aBadShapeIsLeftOutAndCounted(String cause, String geometry) {
        Imported file = besideAGoodOne(geometry);

        assertThat(file.geocodes()).containsExactly("A");
        assertThat(file.causes()).isEqualTo(Map.of(cause, 1));
        assertThat(file.contents().skipped()).isOne();
        assertThat(file.notices()).endsWith(": B.");
    }

    @Test
    void aMendedShapeIsNeverWiderAndIsCounted() {
        Imported file = besideAGoodOne(polygon(
                OUTER, "[[21,51],[22,51],[22,52],[21,52]]", "[[23,53],[23,53],[23,53],[23,53]]", square(30, 50, 1)));

        assertThat(file.at(20.5, 50.5)).containsExactly("B");
        assertThat(file.at(21.5, 51.5)).isEmpty();
        assertThat(file.at(30.5, 50.5)).isEmpty();
        assertThat(file.causes()).isEqualTo(Map.of("unclosed", 1, "collapsed-hole", 1, "stray-hole", 1));
    }

    @Test
    void aRingThatCrossesItselfKeepsBothLobes() {
        Imported file = besideAGoodOne(polygon("[[0,0],[2,2],[2,0],[0,2],[0,0]]"));

        assertThat(file.at(0.1, 1)).isEqualTo(file.at(1.9, 1)).containsExactly("B");
        assertThat(file.causes()).isEqualTo(Map.of("self-crossing", 1));
    }

    @Test
    void aFileThatIsMostlyBadIsRefused() {
        String empty = feature("'code':'B'", "null");

        String projected = feature("'code':'C'", polygon(square(4000, 5000, 1)));

        assertThatThrownBy(() -> Imported.from(collection(GOOD, projected, projected)))
                .hasMessageContaining("2 of 3 features");
        assertThat(Imported.from(collection(GOOD, empty, empty)).causes()).isEqualTo(Map.of("empty", 2));
        assertThatThrownBy(() -> Imported.from(collection(empty))).hasMessageContaining("holds no polygon");
        assertThatThrownBy(() -> Imported.from(collection())).hasMessageContaining("holds no polygon");
    }

    @Test
    void aFileWithLatitudeFirstIsRefusedThoughSomeOfItIsInRange() {
        String[] counties = IntStream.range(0, 30)
                .mapToObj(i -> feature("'code':" + i, polygon(square(40, -71 - i, 1))))
                .toArray(String[]::new);

        assertThatThrownBy(() -> Imported.from(collection(counties))).hasMessageContaining("latitude first");
    }

    @Test
    void aPolygonWithTooManyPointsIsSplitAndKeepsItsHole() {
        Ring shell = new Ring();
        IntStream.rangeClosed(0, 32).forEach(i -> shell.add(178 + i / 8.0, 50));
        shell.add(182, 52);
        shell.add(178, 52);
        Ring hole = new Ring();
        IntStream.range(0, 4).forEach(i -> hole.add(i < 2 ? 179.5 : -179.5, i % 3 == 0 ? 50.5 : 51.5));

        List<List<Ring>> halves = new BoundaryCleaner(30).clean(List.of(shell, hole));

        assertThat(halves.stream().flatMap(List::stream).mapToDouble(ring -> Area.ofRing(ring.unwrapped(180))))
                .containsExactly(3.5, 3.5);
    }

    @Test
    void polygonsAreSpreadOverRowsThatTheStrictReaderAccepts() {
        Ring half = new Ring();
        IntStream.range(0, GeoJson.MAX_POINTS / 2).forEach(i -> half.add(0, 0));

        assertThat(GeocodeRow.of("A", null, Collections.nCopies(3, List.of(half))))
                .extracting(GeocodeRow::points)
                .containsExactly(GeoJson.MAX_POINTS, GeoJson.MAX_POINTS / 2);
    }
}
