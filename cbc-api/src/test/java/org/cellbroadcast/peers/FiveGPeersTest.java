package org.cellbroadcast.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.node.ObjectNode;

class FiveGPeersTest extends ServerTest {
    private static final String BOTH = "'area': {'trackingAreas': ['lte-ta:310-410-1', 'nr-ta:310-410-1']}";

    @Override
    protected Simulator simulate(Layout sample) {
        return super.simulate(sample.with(Layout.Radio.LTE, Layout.Radio.NR));
    }

    @Test
    void aWarningOverLteAndNrIsConfirmedAndAfterARestartOfTheServerItsCellsAreStillReloaded() {
        String warning = send(flood(BOTH));
        awaitCells(warning, "broadcasting", 60);
        restart(5);
        Rest.eventually(
                () -> assertThat(rest.get("/peers").findValuesAsString("state")).containsOnly("up"));
        CellId cell = CellId.parse("nr:310-410-1638401");
        network.fail(List.of(cell));
        awaitCells(warning, "failed", 1);
        network.restart(List.of(cell));

        awaitCells(warning, "broadcasting", 60);
        assertThat(network.radio().onAir(cell))
                .extracting(message -> message.key().serial().value())
                .isEqualTo(serialsOnAir());
    }

    @Test
    void theClientSecretIsNeverShown() {
        String url = rest.get("/peers/north-5g-1").path("url").asString();
        Rest.Answer answer = rest.call(
                "PUT",
                "/peers/amf",
                "{'protocol': 'n50', 'url': '" + url + "/namf-comm/v1/', 'oauth': {'tokenUrl': '" + url
                        + "/token', 'clientSecret': 'hush'}}");

        assertThat(answer.expect(201).path("url").asString()).isEqualTo(url);
        Rest.eventually(() -> assertThat(rest.get("/peers/amf").path("problem").asString())
                .startsWith("no-token: the token server answered http-404"));
        assertThat(answer.text() + rest.get("/peers")).contains("namf-comm").doesNotContain("hush");

        ObjectNode shown = (ObjectNode) rest.get("/peers/amf");
        rest.call(
                        "PUT",
                        "/peers/amf",
                        shown.remove(List.of("name", "state", "problem"))
                                .put("indications", false)
                                .toString())
                .expect(200);
        assertThat(count("peers WHERE settings LIKE '%hush%'")).isOne();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            422 | url | 'protocol': 'n50'
            422 | url | 'protocol': 'n50', 'url': '127.0.0.1:1'
            422 | url | 'protocol': 'n50', 'url': 'http://user:secret@127.0.0.1:1'
            422 | host | 'protocol': 'n50', 'url': 'http://127.0.0.1:1', 'host': '127.0.0.1'
            422 | nid | 'protocol': 'n50', 'url': 'http://127.0.0.1:1', 'nid': '12'
            422 | tlsBundle | 'protocol': 'n50', 'url': 'http://127.0.0.1:1', 'tlsBundle': 'core'
            422 | tlsBundle | 'protocol': 'n50', 'url': 'https://127.0.0.1:1', 'tlsBundle': 'core'
            422 | url | 'protocol': 'n50', 'nrf': {'url': 'http://127.0.0.1:1'}
            422 | url | 'protocol': 'n50', 'url': 'http://127.0.0.1:1', 'nrf': {'url': 'http://127.0.0.1:1', 'amfRegionId': '01', 'amfSetId': '001'}
            422 | nrf | 'protocol': 'n50', 'nrf': {'url': 'http://127.0.0.1:1', 'amfRegionId': '01', 'amfSetId': '400'}
            422 | nrf | 'protocol': 'n50', 'nrf': {'url': 'http://127.0.0.1:1', 'amfSetId': '001'}
            422 | nrf.url | 'protocol': 'n50', 'nrf': {'amfRegionId': '01', 'amfSetId': '001'}
            422 | scpUrl | 'protocol': 'n50', 'url': 'http://127.0.0.1:1', 'scpUrl': '127.0.0.1:1'
            422 | messagePriority | 'protocol': 'n50', 'url': 'http://127.0.0.1:1', 'messagePriority': 32
            422 | requesterPlmn | 'protocol': 'n50', 'url': 'http://127.0.0.1:1', 'requesterPlmn': '1'
            422 | ngEnbs | 'protocol': 'sbcap', 'host': '127.0.0.1', 'ngEnbs': true
            409 | pool | 'protocol': 'n50', 'url': 'http://127.0.0.1:1', 'pool': 'north'
            """)
    void faultySettingsAreRefusedByName(int status, String field, String fields) {
        rest.call("PUT", "/peers/amf", "{" + fields + "}").expectProblem(status, field);
    }

    @Test
    void aStopAllWhereNoPeerServesHasFailed() {
        Stream.of("north-5g-1", "north-5g-2").forEach(name -> rest.call("DELETE", "/peers/" + name, null));

        assertThat(rest.call("POST", "/stop-all?wait=30", "{'area': {'cells': ['nr:310-410-1638401']}}")
                        .expect(201)
                        .at("/delivery/pools/0"))
                .isEqualTo(Rest.json("{'pool': 'north-5g', 'state': 'failed', 'cause': 'no-peer'}"));
    }

    @Test
    void onlyAnIwfTakesALinkTest() {
        try (Simulator other =
                new Simulator(network.layout(), new Simulator.Options(Transport.TCP, "127.0.0.1", 0, 1, true), CLOCK)) {
            rest.call(
                            "PUT",
                            "/peers/iwf",
                            "{'protocol': 'sbcap', 'iwf': true, 'pool': 'north-5g', 'transport': 'tcp', 'host': '127.0.0.1', 'port': "
                                    + other.node("north-5g-1").port() + "}")
                    .expect(201);
            Rest.eventually(() ->
                    assertThat(rest.get("/peers/iwf").path("state").asString()).isEqualTo("up"));

            assertThat(rest.call("POST", "/peers/iwf/test", null).expect(200))
                    .isEqualTo(Rest.json("{'accepted': true, 'cause': null, 'cells': 1, 'emptyNodes': 9}"));
            assertThat(rest.call("POST", "/peers/iwf/test?area=nr-ta:310-410-2", null)
                            .expect(200)
                            .path("cells")
                            .asInt())
                    .isEqualTo(30);
            rest.call("POST", "/peers/iwf/test?area=gsm:310-410-1-1", null).expectProblem(422, "area");
            rest.call("POST", "/peers/north-1/test", null).expectProblem(422, "name");
            rest.call("DELETE", "/peers/iwf", null);
        }
    }
}
