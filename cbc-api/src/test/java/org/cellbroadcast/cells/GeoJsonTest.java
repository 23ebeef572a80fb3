package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GeoJsonTest {
    private static final String TRIANGLE = "[[[179, 51], [181, 51], [181, 52], [179, 51]]]";
    private static final String ESRI =
            "GEOGCS[\\\"GCS_%1$s\\\",DATUM[\\\"D_%1$s\\\",SPHEROID[\\\"GRS_1980\\\",6378137.0,298.257222101]],"
                    + "PRIMEM[\\\"Greenwich\\\",0.0],UNIT[\\\"Degree\\\",0.0174532925199433]]";

    private static List<Shape> read(String crs, String rings) {
        return GeoJson.polygons(Rest.json("{'type': 'Feature', 'geometry': {'type': 'Polygon', 'crs': " + crs
                + ", 'coordinates': " + rings + "}}"));
    }

    private static String named(String name) {
        return "{'type': 'name', 'properties': {'name': '" + name + "'}}";
    }

    @Test
    void longitudesWrap() {
        Shape shape = read("null", TRIANGLE).get(0);

        assertThat(shape.contains(new Position(51.2, -179.5))).isTrue();
        assertThat(shape.contains(new Position(51.2, 0))).isFalse();
        assertThat(read("null", "[[[350, 1], [351, 1], [351, 2], [350, 1]]]"))
                .isEqualTo(read("null", "[[[-10, 1], [-9, 1], [-9, 2], [-10, 1]]]"));
    }

    @Test
    void aBrokenShapeIsStillRefused() {
        assertThatThrownBy(() -> read("null", "[[[0, 0], [1, 0], [1, 1], [0, 1]]]"))
                .hasMessageContaining("last point");
        assertThatThrownBy(() -> read("null", "[[[0, 0], [361, 0], [1, 1], [0, 0]]]"))
                .hasMessageContaining("longitude 361");
    }

    static Stream<String> nearWgs84() {
        return Stream.concat(
                Stream.of(
                        "'EPSG:4269'",
                        "{'type': 'EPSG', 'properties': {'code': 4258}}",
                        "{}",
                        "{'type': 'link', 'properties': {'href': 'http://spatialreference.org/ref/epsg/4326/proj4/', 'type': 'proj4'}}"),
                Stream.of(
                                "urn:ogc:def:crs:OGC:1.3:CRS84",
                                "urn:ogc:def:crs:OGC::CRS83",
                                "urn:ogc:def:crs:EPSG::4283",
                                "urn:ogc:def:crs:EPSG:6.6:4258",
                                "epsg:7844",
                                "http://www.opengis.net/def/crs/EPSG/0/4269",
                                "http://www.opengis.net/gml/srs/epsg.xml#4167",
                                "urn:ogc:def:crs,crs:EPSG::4269,crs:EPSG::5703",
                                "EPSG:4258+5730",
                                "WGS 84",
                                "NAD83(2011)",
                                "ETRS89",
                                "GCS_North_American_1983",
                                "+proj=longlat +datum=WGS84 +no_defs",
                                ESRI.formatted("GDA_1994"))
                        .map(GeoJsonTest::named));
    }

    @ParameterizedTest
    @MethodSource
    void nearWgs84(String crs) {
        assertThat(read(crs, TRIANGLE)).hasSize(1);
    }

    static Stream<String> anyOtherSystemIsRefusedByName() {
        return Stream.of(
                "urn:ogc:def:crs:EPSG::27700",
                "EPSG:3857",
                "EPSG:4267",
                "EPSG:4121",
                "ESRI:102100",
                "NAD27",
                "ETRS89 / UTM zone 32N",
                "WGS_1984_Web_Mercator",
                "+proj=longlat +datum=NAD27");
    }

    @ParameterizedTest
    @MethodSource
    void anyOtherSystemIsRefusedByName(String name) {
        assertThatThrownBy(() -> read(named(name), TRIANGLE)).hasMessageContainingAll(name, "WGS 84");
    }

    @Test
    void wellKnownTextIsJudgedByItsProjectionDatumAndMeridian() {
        String etrs = ESRI.formatted("ETRS_1989");

        assertThatThrownBy(() -> read(named("PROJCS[\\\"ETRS_1989_LAEA\\\"," + etrs + "]"), TRIANGLE))
                .hasMessageContaining("ETRS_1989_LAEA");
        assertThatThrownBy(() -> read(named(ESRI.formatted("GGRS_1987")), TRIANGLE))
                .hasMessageContaining("GGRS_1987");
        assertThatThrownBy(() -> read(named(etrs.replace(",0.0]", ",2.337]")), TRIANGLE))
                .hasMessageContaining("WGS 84");
    }
}
