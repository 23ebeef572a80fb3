package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellbroadcast.cells.Imported.bytes;
import static org.cellbroadcast.cells.Imported.collection;
import static org.cellbroadcast.cells.Imported.feature;
import static org.cellbroadcast.cells.Imported.polygon;
import static org.cellbroadcast.cells.Imported.resource;
import static org.cellbroadcast.cells.Imported.square;
import static org.cellbroadcast.cells.Imported.zip;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.cellbroadcast.cells.boundaries.Features;
import org.cellbroadcast.cells.boundaries.JsonBoundaries;
import org.cellbroadcast.warning.Findings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BoundaryFormatsTest {
    private static final String A = feature("'code':'A','name':'Ely'", polygon(square(10, 50, 1)));
    private static final String B = feature("'code':'B'", polygon(square(12, 50, 1)));
    private static final String RING = "<LinearRing><coordinates>%s</coordinates></LinearRing>";
    private static final String KML_SQUARE = "<Polygon><outerBoundaryIs>"
            + RING.formatted("10,50 11,50 11,51 10,51 10,50") + "</outerBoundaryIs></Polygon>";
    private static final String TOPOLOGY =
            "{'arcs':[[[11,50],[11,51]],[[11,51],[10,51],[10,50],[11,50]],[[11,50],[12,50],[12,51],[11,51]]],"
                    + "'objects':{'nation':{'type':'GeometryCollection','geometries':[{'type':'Polygon','arcs':[[1,2]],'id':'US'}]},"
                    + "'counties':{'geometries':[{'arcs':[[0,1]],'type':'Polygon','id':'01001','properties':{'name':'West'}},"
                    + "{'type':'MultiPolygon','arcs':[[[2,-1]]],'id':'01003'}],'type':'GeometryCollection'}},'type':'Topology'}";

    /** GDAL 3.6 wrote the two archives, and topojson-server 3 the topology, from shapes that were made up. */
    @ParameterizedTest
    @CsvSource({"towns.zip, Shapefile", "towns.kmz, KML", "towns.topojson, TopoJSON"})
    void filesOfOtherProgramsKeepTheirNamesHolesAndIslands(String name, String format) throws IOException {
        Imported file = Imported.from(resource(name));

        assertThat(file.contents().format()).isEqualTo(format);
        assertThat(file.geocodes()).containsExactly("01001 Überlingen", "01003 Łęczna");
        assertThat(file.at(10.5, 52)).isEqualTo(file.at(12, 52)).containsExactly("01001");
        assertThat(file.at(11.2, 52)).isEmpty();
        assertThat(file.at(14.5, 52)).containsExactly("01003");
        assertThat(file.notices()).isEmpty();
    }

    static Stream<byte[]> everyFormOfGeoJsonIsRead() throws IOException {
        ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(gzipped)) {
            out.write(bytes(collection(A, B)));
        }
        return Stream.of(
                bytes("[" + A + "," + B + "]"),
                bytes(A + "\r\n" + B + "\r\n"),
                bytes("\u001e" + A + "\n\u001e" + B + "\n"),
                bytes("\uFEFF\n" + collection(A) + collection(B)),
                bytes(
                        "{'features':[" + A
                                + ",{'geometry':{'coordinates':[[[12,50,7],[13,50,7],[13,51,7],[12,51,7,0],[12,50,7]]],"
                                + "'type':'Polygon'},'properties':{'tags':{'code':'C'},'area':NaN,'Code':'b'},'type':'Feature'}],'type':'FeatureCollection'}"),
                collection(A, B).replace('\'', '"').getBytes(UTF_16),
                gzipped.toByteArray(),
                zip(Map.of("data/towns.geojson", bytes(collection(A, B)), "readme.txt", bytes("Towns"))));
    }

    @ParameterizedTest
    @MethodSource
    void everyFormOfGeoJsonIsRead(byte[] form) {
        Imported file = Imported.from(form);

        assertThat(file.geocodes()).containsExactly("A Ely", "B");
        assertThat(file.at(12.5, 50.5)).containsExactly("B");
        assertThat(file.notices()).isEmpty();
    }

    @Test
    void strayPointsAndLinesInACollectionAreLeftOut() {
        Imported file = Imported.from(feature(
                "'code':1.001e3",
                "{'type':'GeometryCollection','geometries':[{'type':'Point','coordinates':[1,2]},"
                        + polygon(square(10, 50, 1)) + ",{'type':'MultiLineString','coordinates':[" + square(0, 0, 1)
                        + "]}]}"));

        assertThat(file.at(10.5, 50.5)).containsExactly("1001");
        assertThat(file.at(0.5, 0.5)).isEmpty();
        assertThat(file.causes()).isEqualTo(Map.of("not-an-area", 1));
    }

    @Test
    void ofSeveralLayersTheFinestIsReadUnlessAnotherIsAskedFor() {
        Imported counties = Imported.from(TOPOLOGY);

        assertThat(counties.geocodes()).containsExactly("01001 West", "01003");
        assertThat(counties.at(11.5, 50.5)).containsExactly("01003");
        assertThat(counties.notices()).contains("layers nation, counties. Only counties was read");
        assertThat(Imported.from(TOPOLOGY, layer("Nation")).at(11.5, 50.5)).containsExactly("US");
        assertThatThrownBy(() -> Imported.from(TOPOLOGY, layer("states")))
                .hasMessage("layer: must be one of nation, counties");
        assertThatThrownBy(() -> Imported.from(A, layer("states"))).hasMessageContaining("no layers");
    }

    private static GeocodeFile.Options layer(String name) {
        return new GeocodeFile.Options("TOWN", null, null, name, null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"[2,3]", "[2,0]", "[2,-1.5]", "[2,null]"})
    void aRingWithAnArcThatIsMissingOrDoesNotJoinIsLeftOut(String arcs) {
        assertThat(Imported.from(TOPOLOGY.replace("[2,-1]", arcs)).causes()).isEqualTo(Map.of("unreadable", 1));
    }

    @Test
    void kmlIsReadAsPeopleWriteIt() {
        String kml = "\n<?xml version='1.0' encoding='ISO-8859-1'?><k:kml><Folder><name>All</name>"
                + "<k:Placemark><k:name><![CDATA[Évry]]></k:name><gx:x/>"
                + "<ExtendedData><Data name='code'><displayName>Code</displayName><value> 007 </value></Data></ExtendedData>"
                + "<MultiGeometry><Polygon><innerBoundaryIs>" + RING.formatted("1,1 2,1 2,2 1,2 1,1")
                + RING.formatted("3,3 4,3 4,4 3,4 3,3")
                + "</innerBoundaryIs><outerBoundaryIs>" + RING.formatted("\n\t0, 0, 9\n\t5 ,0,9 5,5, 9\n0,5 0,0\n")
                + "</outerBoundaryIs></Polygon>" + KML_SQUARE + "</MultiGeometry></k:Placemark>"
                + "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink></Folder></k:kml>";

        Imported file = Imported.from(kml.getBytes(ISO_8859_1));

        assertThat(file.geocodes()).containsExactly("007 Évry");
        assertThat(file.at(0.5, 4)).isEqualTo(file.at(10.5, 50.5)).containsExactly("007");
        assertThat(file.at(1.5, 1.5)).isEqualTo(file.at(3.5, 3.5)).isEmpty();
        assertThat(file.notices()).isEqualTo("The file links to other KML, which was not fetched.");
    }

    @Test
    void aPlacemarkWithNothingButANameHasThatAsItsCode() {
        Imported file = Imported.from(
                "<kml><Placemark id='0A1B2C3D4E5F60718293'><name>Old Town</name>" + KML_SQUARE + "</Placemark></kml>");

        assertThat(file.geocodes()).containsExactly("OLD TOWN Old Town");
        assertThat(file.notices()).contains("so name was taken");
    }

    static Stream<Object[]> whatCannotBeReadIsRefusedWithItsReason() {
        String placemark = "<kml><Placemark><name>A</name>" + KML_SQUARE + "</Placemark></kml>";
        String coast =
                IntStream.range(0, 2000).mapToObj(i -> "[" + i % 2 + ",0]").collect(Collectors.joining(","));
        return Stream.of(new Object[][] {
            {"EPSG::27700", "{'features':[" + A + "],'crs':{'properties':{'name':'urn:ogc:def:crs:EPSG::27700'}}}"},
            {"Esri JSON", "{'features':[{'attributes':{},'geometry':{'rings':[]}}]}"},
            {"not valid JSON", A + "\n" + B.substring(0, 50)},
            {"code stands twice", feature("'code':'A','code':'B'", polygon(square(0, 0, 1)))},
            {"64 deep", "{'coordinates':" + "[".repeat(100)},
            {"200000 features", "[" + "{},".repeat(200_000) + "{}]"},
            {
                "points in one polygon",
                "{'type':'Topology','arcs':[[" + coast + "]],'objects':{'a':{'type':'Polygon','arcs':[["
                        + "0,-1,".repeat(9999) + "0]]}}}"
            },
            {"DTD", "<!DOCTYPE kml [<!ENTITY a 'b'>]>" + placemark},
            {"64 deep", "<kml>" + "<Folder>".repeat(100)},
            {"8 MiB", "<kml><!--" + "x".repeat(9 << 20)},
            {
                "1000 different names",
                IntStream.range(0, 1001).mapToObj(i -> "<a" + i + "/>").collect(Collectors.joining("", "<kml>", ""))
            },
            {"well-formed XML at line 1", placemark.substring(0, 60)},
            {"root FeatureCollection", "<gml:FeatureCollection/>"},
            {"not a list of positions", placemark.replace("11,50", "11,5,50,5")},
            {"GeoPackage", "SQLite format 3"},
        });
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void whatCannotBeReadIsRefusedWithItsReason(String reason, String file) {
        assertThatThrownBy(() -> Imported.from(file)).hasMessageContaining(reason);
    }

    @Test
    void aFileMayTakeOnlyItsShareOfTheHeap() {
        StringReader file = new StringReader(collection(A, B).replace('\'', '"'));

        assertThatThrownBy(() -> JsonBoundaries.read(file, new Features(null, 2000, new Findings())))
                .hasMessageContaining("raise -Xmx");
    }
}
