package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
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
    void theGoodRowsCanBeLoadedAndTheOthersListed() {
        JsonNode report = rest.putCells("?force=true&skipInvalid=true", CHANGED_AND_NEW + "CDMA,310,410,1,8,north\n")
                .expect(200);

        assertThat(counts(report)).containsExactly(2, 1, 1, 119, 1);
        assertThat(report.at("/problems/0/field").asString()).isEqualTo("line 4");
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
