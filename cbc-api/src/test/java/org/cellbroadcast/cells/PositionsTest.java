package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.cellbroadcast.area.Position;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PositionsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "50.5125", "50,5125", "+50.5125°", "50.5125N", "N 50.5125", "50.5125° n", "50°30'45\"N",
                        "50° 30′ 45′′ N",
                "50 30 45", "50:30:45.0", "50-30-45N", "50d30m45s", "50D30M45S", "50d30m45sN", "N50°30,75'", "50N30 45",
                "503045N", "50 deg 30' 45\" N", "50.5125 deg"
            })
    void north(String value) {
        assertThat(Degrees.latitude(value, Unit.UNSTATED)).isEqualTo(50.5125);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-0.5", "\u22120.5", "0.5S", "-0°30'", "0 30 00 S", "S0 30", "0d30m00sS", "0°30'00\"s"})
    void south(String value) {
        assertThat(Degrees.latitude(value, Unit.UNSTATED)).isEqualTo(-0.5);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "10E",
                "-50N",
                "50 61 00",
                "50.5 30",
                "503045",
                "91N",
                "N50S",
                "50.30.45",
                "50.5-",
                "50 30-",
                "north"
            })
    void doubtfulLatitudesAreRefused(String value) {
        assertThatIllegalArgumentException().isThrownBy(() -> Degrees.latitude(value, Unit.UNSTATED));
    }

    @Test
    void aDecimalUnderAHeaderThatSaysDmsIsRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> Degrees.latitude("50.3045", Unit.SEXAGESIMAL));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "50.5,-10.25",
                "50.5, -10.25",
                "50,5; -10,25",
                "50,5 -10,25",
                "50,5, -10,25",
                "(50.5 -10.25)",
                "10.25W 50.5N",
                "50°30'N 10°15'W",
                "50 30 00 N 10 15 00 W",
                "N 50 30 W 10 15",
                "50 30 N, 10 15 W"
            })
    void pairs(String value) {
        assertThat(Degrees.pair(value, Unit.UNSTATED, true)).isEqualTo(new Position(50.5, -10.25));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "POINT(-10.25 50.5)",
                "Point Z (-10.25 50.5 30)",
                "SRID=4326;POINT (-10.25 50.5)",
                "{\"type\": \"Point\", \"coordinates\": [-10.25, 50.5]}"
            })
    void points(String value) {
        assertThat(Geometries.read(value).point()).isEqualTo(new Position(50.5, -10.25));
    }

    @Test
    void aGeoJsonPolygonKeepsItsHoleAndBecomesWkt() {
        String polygon = "{'type': 'Polygon', 'coordinates': [[[10,50],[11,50],[11,51],[10,50]],"
                + " [[10.5,50.1],[10.9,50.1],[10.9,50.5],[10.5,50.1]]]}";

        assertThat(Geometries.read(polygon.replace('\'', '"')).outline())
                .hasToString("POLYGON((10 50, 11 50, 11 51, 10 50), (10.5 50.1, 10.9 50.1, 10.9 50.5, 10.5 50.1))");
    }

    @Test
    void aProjectedOrTooDeepGeometryIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Geometries.read("SRID=3857;POINT(1 2)"))
                .withMessageContaining("not WGS 84");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Geometries.read("{\"coordinates\":" + "[".repeat(100)))
                .withMessageContaining("nested more than 64");
    }
}
