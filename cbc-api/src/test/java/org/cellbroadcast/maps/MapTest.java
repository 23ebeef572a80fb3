package org.cellbroadcast.maps;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.util.List;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The simulator's 40 sites stand in four rows from 52°N 5°E, 0.018° and 0.029° apart. */
class MapTest extends ServerTest {
    private static final String EUROPE = "?bbox=-10,35,30,65&zoom=4";
    private static final String FIRST_SITE = "?bbox=4.99,51.99,5.01,52.01&zoom=14";

    @Test
    void cellsAreGroupedByTheZoomAndOnlyThoseInViewAreSent() {
        assertThat(rest.get("/map"))
                .isEqualTo(
                        Rest.json(
                                "{'cells': 120, 'unplaced': 0, 'technologies': {'lte': 120}, 'bounds': [5.0, 51.946, 5.261, 52.0], 'clusters': []}"));
        assertThat(rest.get("/map" + EUROPE).path("clusters"))
                .containsExactly(Rest.json("{'lat': 51.973, 'lon': 5.1305, 'cells': 120, 'states': {}}"));
        assertThat(rest.get("/map?bbox=4,51,6,53&zoom=11").path("clusters")).hasSize(40);
        assertThat(rest.get("/map" + FIRST_SITE).at("/clusters").findValuesAsString("cell"))
                .containsExactly("lte:310-410-25601", "lte:310-410-25602", "lte:310-410-25603");
    }

    @Test
    void theAntimeridianIsNoBorderAndACellWithNoPositionIsCounted() {
        rest.putCells(
                        "?force=true",
                        "radio,mcc,mnc,area,cell,lat,lon\nLTE,542,01,1,1,-17,179\nLTE,542,01,1,2,-17,-179\nNR,542,01,1,3,,\nNR,542,01,1,4,-17,170")
                .expect(200);

        for (String bbox : List.of("175,-20,185,-10", "175,-20,-175,-10")) {
            JsonNode map = rest.get("/map?zoom=6&bbox=" + bbox);
            assertThat(map.findValuesAsString("lon")).containsExactly("179.0", "181.0");
            assertThat(map.path("bounds")).isEqualTo(Rest.json("[170.0, -17.0, 181.0, -17.0]"));
            assertThat(map.path("unplaced").asInt()).isOne();
        }
        assertThat(rest.get("/map?zoom=6&bbox=-185,-20,-175,-10").findValuesAsString("lon"))
                .containsExactly("-181.0", "-179.0");
        assertThat(rest.get("/map?zoom=6&bbox=-400,-20,400,-10").path("clusters"))
                .hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bbox=1,2,3,4|zoom",
                "zoom=3|bbox",
                "bbox=1,2,3&zoom=3|bbox",
                "bbox=1,4,3,2&zoom=3|bbox",
                "bbox=NaN,2,3,4&zoom=3|bbox",
                "bbox=a,2,3,4&zoom=3|bbox",
                "bbox=1,2,3,4&zoom=23|zoom",
                "bbox=1,2,3,4&zoom=1.5|zoom",
                "bbox=-180,-90,180,90&zoom=22|bbox"
            })
    void aFaultyOrHugeViewIsRefused(String query, String field) {
        rest.call("GET", "/map?" + query, null).expectProblem(400, field);
    }

    @Test
    void aPreviewMapsTheCellsThatASendReaches() {
        String own =
                "{'language': 'de', 'text': 'Flut', 'area': {'circles': [{'lat': 51.946, 'lon': 5.2, 'radiusMeters': 2500}]}}";
        for (String texts : List.of(own, own + ", {'language': 'en', 'text': 'Flood'}")) {
            String request = flood("'texts': [" + texts + "]");
            JsonNode chosen = rest.call("POST", "/map/preview?bbox=4,51,6,53&zoom=11", request)
                    .expect(200);

            assertThat(chosen.findValuesAsString("cell"))
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(
                            rest.get(send(request) + "/cells").findValuesAsString("cell"));
        }
        rest.call("POST", "/map/preview", "{}").expectProblem(422, "area");
        rest.call("POST", "/map/preview", "{'texts': [{'area': {'cells': ['x']}}]}")
                .expectProblem(422, "texts[0].area.cells[0]");
    }

    @Test
    void aFailedCellShowsInTheWarningItsCausesAndTheNetworkUntilItRestarts() {
        String warning = send(flood(""));
        awaitCells(warning, "broadcasting", 30);
        network.fail(List.of(FIRST_CELL));
        awaitCells(warning, "failed", 1);

        assertThat(rest.get(warning + "/map" + EUROPE).at("/clusters/0/states"))
                .isEqualTo(Rest.json("{'failed': 1, 'broadcasting': 29}"));
        assertThat(rest.get(warning + "/map" + FIRST_SITE).at("/clusters/0/members/0"))
                .isEqualTo(
                        Rest.json(
                                "{'cell': 'lte:310-410-25601', 'trackingArea': 'lte-ta:310-410-1', 'state': 'failed', 'cause': 'pws-failure'}"));
        assertThat(rest.items(warning + "/causes"))
                .containsExactly(Rest.json("{'state': 'failed', 'cause': 'pws-failure', 'cells': 1}"));
        assertThat(rest.get("/cells/failed").findValuesAsString("cell")).containsExactly(FIRST_CELL.toString());
        assertThat(rest.get("/map/failed" + EUROPE).at("/clusters/0/states")).isEqualTo(Rest.json("{'failed': 1}"));
        Rest stranger = key("'role': 'viewer', 'ownWarningsOnly': true");
        for (String route : List.of("/map", "/causes")) {
            stranger.call("GET", warning + route, null).expectProblem(403, "Authorization");
        }

        network.restart(List.of(FIRST_CELL));
        awaitCells(warning, "broadcasting", 30);
        assertThat(rest.items("/cells/failed")).isEmpty();
    }

    @Test
    void trackingAreasAndGeocodesCanBeSearchedAPageAtATime() {
        rest.send(
                        "PUT",
                        "/geocodes?scheme=map",
                        "text/csv",
                        HttpRequest.BodyPublishers.ofString(
                                "value,cell\nNorth,lte-ta:310-410-1\nNorth,lte-ta:310-410-2\nSouth,lte-ta:310-410-3\n50%,lte-ta:310-410-4"))
                .expect(200);

        assertThat(rest.items("/tracking-areas?search=410-2"))
                .containsExactly(Rest.json("{'trackingArea': 'lte-ta:310-410-2', 'cells': 30}"));
        assertThat(rest.get("/tracking-areas?cursor="
                                + rest.get("/tracking-areas?limit=3")
                                        .path("next")
                                        .asString())
                        .findValuesAsString("trackingArea"))
                .containsExactly("lte-ta:310-410-4");
        assertThat(rest.get("/geocodes/values?scheme=map&search=th").findValuesAsString("value"))
                .containsExactly("NORTH", "SOUTH");
        assertThat(rest.get("/geocodes/values?scheme=map&search=th&cursor=NORTH")
                        .findValuesAsString("value"))
                .containsExactly("SOUTH");
        assertThat(rest.get("/geocodes/values?scheme=map&search=%25").findValuesAsString("value"))
                .containsExactly("50%");
        rest.call("DELETE", "/geocodes?scheme=map", null);
    }
}
