package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ImportTest extends ServerTest {
    private static final String HEADER = "radio,mcc,mnc,area,cell,pool\n";
    private static final String CHANGED_AND_NEW = HEADER + "LTE,310,410,1,25601,north\nLTE,310,410,1,7,north\n";

    private static List<Integer> counts(JsonNode report) {
        return Stream.of("cells", "added", "changed", "removed", "skipped")
                .map(field -> report.path(field).asInt())
                .toList();
    }

    @Test
    void aMergeKeepsTheRestAndADryRunKeepsEverything() {
        assertThat(counts(rest.putCells("?dryRun=true", CHANGED_AND_NEW).expect(200)))
                .containsExactly(2, 1, 1, 119, 0);
        assertThat(counts(rest.putCells("?mode=merge", CHANGED_AND_NEW).expect(200)))
                .containsExactly(121, 1, 1, 0, 0);

        assertThat(count("cells")).isEqualTo(121);
        assertThat(rest.items("/cells?trackingArea=lte-ta:310-410-1&pool=north"))
                .hasSize(31);
    }

    @Test
    void aFaultyOrDrasticImportChangesNothing() {
        rest.putCells("", CHANGED_AND_NEW).expectProblem(409, "force");
        rest.putCells("?force=true&dryrun=true", CHANGED_AND_NEW).expectProblem(400, "dryrun");
        rest.putCells("?force=true", CHANGED_AND_NEW + "LTE,310,410,1,x,north\n")
                .expectProblem(422, "line 4");
        rest.putCells("?force=true&skipInvalid=true", HEADER + "LTE,310,410,1,x,north\n")
                .expectProblem(422, "line 2");
        rest.putCells("?force=true", "").expectProblem(422, "header");
        rest.putCells("?force=true&dryRun", CHANGED_AND_NEW).expectProblem(400, "dryRun");
        assertThat(counts(rest.putCells("?dryRun=true&plmn=310-410&radio=lte&area=none", "cell\n7\n")
                        .expect(200)))
                .containsExactly(1, 1, 0, 120, 0);

        assertThat(count("cells")).isEqualTo(120);
        assertThat(rest.items("/cells?limit=1000")).hasSize(120);
    }

    @Test
    void aNewCellInsideARunningWarningGetsItAndTheOthersAreLeftAlone() {
        rest.putCells("", network.layout().csv().replaceFirst("(?m)^.*,25601,.*\n", ""))
                .expect(200);
        String warning = send(flood("'area': {'circles': [{'lat': 52, 'lon': 5, 'radiusMeters': 100}]}"));
        awaitCells(warning, "broadcasting", 2);

        rest.putCells("", network.layout().csv()).expect(200);

        awaitCells(warning, "broadcasting", 3);
        assertThat(shown()).containsExactly(FLOOD);
        assertThat(rest.get(warning).path("version").asInt()).isEqualTo(1);
        assertThat(network.mme("north-1").orders().get(1).area()).containsExactly(FIRST_CELL);
    }

    @Test
    void geocodesAreBoundariesOrCellLists() {
        String square =
                "{'type': 'Polygon', 'coordinates': [[[4.999, 51.999], [5.001, 51.999], [5.001, 52.001], [4.999, 51.999]]]}";
        String boundaries =
                "{'type': 'FeatureCollection', 'features': [{'type': 'Feature', 'properties': {'NUTS_ID': 'NL310'}, 'geometry': "
                        + square + "}], 'name': 'x'}";
        assertThat(rest.call("PUT", "/geocodes?scheme=NUTS3&property=code", boundaries)
                        .expectProblem(422, "features[0]"))
                .contains("NUTS_ID");
        rest.call("PUT", "/geocodes?scheme=NUTS3&property=nuts_id", boundaries).expect(200);
        rest.call("PUT", "/geocodes?scheme=NUTS3&property=nuts_id", boundaries.substring(0, 99))
                .expectProblem(400, "body");
        rest.call("PUT", "/geocodes?scheme=ARS", "cell;value\r\nlte-ta:310-410-3;007\r\nlte:310-410-9;007\r\n")
                .expect(200);
        rest.call("PUT", "/geocodes?scheme=ARS", "value,cell\n007,25601\n").expectProblem(422, "line 2");

        JsonNode preview = rest.call(
                        "POST",
                        "/warnings/preview",
                        flood(
                                "'area': {'geocodes': [{'scheme': 'nuts3', 'value': 'NL310 '}, {'scheme': 'ARS', 'value': '007'}]}"))
                .expect(200);

        assertThat(preview.at("/delivery/cells").asInt()).isEqualTo(3 + 30);
        assertThat(preview.path("notices").toString()).contains("lte:310-410-9");
        assertThat(rest.get("/geocodes").findValuesAsString("scheme")).contains("ARS", "NUTS3");
        assertThat(rest.call("DELETE", "/geocodes?scheme=ars", null).status()).isEqualTo(204);
        rest.call("POST", "/warnings", flood("'area': {'geocodes': [{'scheme': 'ARS', 'value': '007'}]}"))
                .expectProblem(422, "area.geocodes[0]");
    }

    @Test
    void aSmallArchiveOfTooManyRowsIs413() throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
            out.write((HEADER + ",\n".repeat(5_000_001)).getBytes(UTF_8));
        }

        rest.send("PUT", "/cells", "text/csv", HttpRequest.BodyPublishers.ofByteArray(zipped.toByteArray()))
                .expectProblem(413, "body");
    }

    @Test
    void theGoodRowsCanBeLoadedAndTheOthersListed() {
        JsonNode report = rest.putCells("?force=true&skipInvalid=true", CHANGED_AND_NEW + "CDMA,310,410,1,8,north\n")
                .expect(200);

        assertThat(counts(report)).containsExactly(2, 1, 1, 119, 1);
        assertThat(report.at("/problems/0/field").asString()).isEqualTo("line 4");
    }

    @Test
    void aMappingIsTakenAndTheAnswerAndTheAuditLogTellColumnsAndCauses() {
        String file = "gNB ID,Zelle,Zone\n100,1,7\n100,x,7\n100,y,7\n";
        String query = "?mode=merge&radio=nr&plmn=00101&gnbIdLength=24&columns=cell:Zelle,area:Zone";

        rest.putCells(query, file).expectProblem(422, "causes");
        rest.putCells(query + ",zone:x", file).expectProblem(400, "columns");
        JsonNode report = rest.putCells(query + "&skipInvalid=true", file).expect(200);

        assertThat(rest.items("/cells?cell=nr:001-01-409601")).hasSize(1);
        assertThat(report.path("columns").findValuesAsString("header")).containsExactly("Zone", "Zelle", "gNB ID");
        assertThat(report.at("/causes/0/rows").asInt()).isEqualTo(2);
        assertThat(rest.items("/audit?action=cells.import"))
                .anyMatch(entry -> entry.path("detail").equals(report));
    }

    @Test
    void everyColumnSurvivesTheDatabaseAndAnExportWhichHoldsNoFormula() {
        rest.putCells("?force=true", """
                radio,mcc,mnc,area,cell,lat,lon,range,azimuth,beamwidth,coverage,pool,emergencyArea,name
                NR,001,001,16777215,68719476735,-33.5,151.25,1.1250,360,65,,Süd 1,1 2,"=cmd|""a"",\\N"
                GSM,001,01,5,6,,,,,,"POLYGON((5 52, 6 52, 6 53, 5 52))",,,\\.
                LTE,001,01,none,7,,,,,,,,,''quoted
                """).expect(200);
        List<JsonNode> imported = rest.items("/cells");
        String export = rest.call("GET", "/cells.csv", null).text();

        restart(0);

        assertThat(rest.items("/cells")).isEqualTo(imported);
        assertThat(export).contains("\"'=cmd");
        assertThat(counts(rest.putCells("", export).expect(200))).containsExactly(3, 0, 0, 0, 0);
    }
}
