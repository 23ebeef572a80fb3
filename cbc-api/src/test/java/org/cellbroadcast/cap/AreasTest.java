package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Areas as their senders mean them. */
class AreasTest extends SenderTest {
    private static void load(String scheme, String body) {
        rest.send("PUT", "/geocodes?scheme=" + scheme, "text/plain", HttpRequest.BodyPublishers.ofString(body))
                .expect(200);
    }

    @BeforeEach
    @AfterEach
    void forgetGeocodes() {
        Stream.of("SAME", "UGC").forEach(scheme -> rest.call("DELETE", "/geocodes?scheme=" + scheme, null));
    }

    /** The number of towns that a message would reach, or the reason for which it is refused. */
    private static String reach(Cap message, String query) {
        JsonNode preview = preview(message, query);
        return preview.at("/problems/0/message")
                .asString("" + preview.at("/delivery/cells").asInt() / 3);
    }

    @Test
    void ofTwoSchemesTheFinestThatIsKnownCounts() {
        Cap alert = file("zone-and-county");
        load("SAME", resource("counties.geojson"));
        assertThat(reach(alert, "")).isEqualTo("3");
        assertThat(preview(alert, "").path("notices")).isEmpty();

        load("UGC", resource("zones.geojson"));

        assertThat(reach(alert.replace("</area>", pair("geocode", "UGC", "XXZ002") + "</area>"), ""))
                .as("with a zone that is not known")
                .isEqualTo("3");
        assertThat(reach(alert.replace("</geocode>\n", "</geocode></area><area>"), ""))
                .as("in two areas")
                .isEqualTo("3");
        assertThat(outcomes("", alert)).containsExactly("sent");
        awaitOnAir("Wind on the ridge", "", "", "");
    }

    @Test
    void aZoneWithoutCellsDoesNotBecomeItsCounty() {
        load("SAME", resource("counties.geojson"));
        load("UGC", resource("zones.geojson"));
        importTowns(2, 3, 4);

        assertThat(reach(file("zone-and-county"), "")).contains("no cell covers geocode UGC XXZ001");
    }

    @ParameterizedTest
    @ValueSource(strings = {"099001", "99001"})
    void aStateIsItsCountiesAndCensusCodesMatch(String county) {
        load("SAME", resource("counties.geojson").replace("099001", county).replace("099003", "098003"));
        Cap alert = file("same-nation");

        assertThat(Stream.of("099001", "099000", "098000", "009000", "199001"))
                .map(code -> reach(alert.replace("000000", code), ""))
                .satisfiesExactly(
                        is("3"),
                        is("3"),
                        is("1"),
                        is("SAME 009000 of 'The whole country' is not known"),
                        is("not known"));
    }

    private static Consumer<String> is(String end) {
        return actual -> assertThat(actual).endsWith(end);
    }

    @ParameterizedTest
    @CsvSource({"'', National", "&profile=wea, National alert."})
    void theNationIsTheWholeNetworkForAKeyThatMay(String query, String text) {
        Cap alert = file("same-nation");

        alert.post(key("'role': 'sender'"), "/cap?wait=0" + query, "Accept", "application/json")
                .expectProblem(403, "area.wholeNetwork");

        assertThat(outcomes(query, alert)).containsExactly("sent");
        awaitOnAir(text, text, text, text);
    }

    @Test
    void aHoleIsLeftOutAnIslandInItIsNotAndABrokenHoleWidensNothing() {
        Cap ring = file("hole");
        String island = "<polygon>49.99,10.19 49.99,10.21 50.01,10.21 49.99,10.19</polygon>";

        assertThat(reach(ring.replace("</polygon>", "</polygon>" + island), "")).isEqualTo("3");
        assertThat(reach(ring.with("polygon", polygon(2, 2)), "")).contains("what the holes leave of 'Ring'");
        assertThat(reach(ring.with("value", "49.95,10.15 49.95;10.25"), "")).contains("a hole of 'Ring'");
        assertThat(reach(new Cap(ring.xml().replaceFirst("<polygon>.*</polygon>", "<circle>50,10.2 20</circle>")), ""))
                .isEqualTo("2");
        assertThat(outcomes("", ring)).containsExactly("sent");
        awaitOnAir("Hail around the middle town", "", "Hail around the middle town", "");
    }

    @ParameterizedTest
    @CsvSource({"issued, 1", "Continued, 1", "ended, 3"})
    void aThreatPolygonCountsAloneWhileItIsInForce(String mark, String towns) {
        assertThat(reach(file("threat-area").replace(">issued<", ">" + mark + "<"), "?profile=cap-cp"))
                .isEqualTo(towns);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<polygon>-18,179 -18,181 -17,181 -17,179 -18,179</polygon>",
                "<polygon>-18,-181 -18,-179 -17,-179 -17,-181 -18,-181</polygon>",
                "<circle>-17.5,180.2 80</circle>"
            })
    void longitudesWrap(String shape) {
        rest.putCells(
                        "?force=true",
                        "radio,mcc,mnc,area,cell,lat,lon,range\nLTE,310,410,1,1,-17.5,179.8,99\nLTE,310,410,1,2,-17.5,-179.5,99\nLTE,310,410,1,3,-17.5,0,99\n")
                .expect(200);

        assertThat(preview(new Cap(file("fork-1-alert").xml().replaceFirst("<polygon>.*</polygon>", shape)), "")
                        .at("/delivery/cells")
                        .asInt())
                .isEqualTo(2);
    }
}
