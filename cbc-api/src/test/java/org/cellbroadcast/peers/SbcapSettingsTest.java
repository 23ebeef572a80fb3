package org.cellbroadcast.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Map;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class SbcapSettingsTest extends ServerTest {
    private Rest.Answer putNorth1(String more) {
        return rest.call(
                "PUT",
                "/peers/north-1",
                "{'protocol': 'sbcap', 'transport': 'tcp', 'host': '127.0.0.1', 'pool': 'north', 'port': "
                        + network.mme("north-1").port() + ", " + more + "}");
    }

    @Test
    void anMmeThatWantsTheNasOrderAndAnOmcIdBroadcastsReportsAndIsReloaded() {
        rest.call("DELETE", "/peers/north-2", null);
        network.mme("north-1").setPersonalities(List.of("nas-order"), CLOCK);
        JsonNode peer = putNorth1("'plmnOrder': 'nas', 'omcId': 'omc-1', 'dropAfterSilentSeconds': 30")
                .expect(200);
        Rest.eventually(() ->
                assertThat(rest.get("/peers/north-1").path("state").asString()).isEqualTo("up"));

        awaitCells(send(flood("")), "broadcasting", 30);
        network.restart(List.of(FIRST_CELL));

        Rest.eventually(() -> assertThat(serialsOnAir()).hasSize(1));
        assertThat(peer.path("plmnOrder").asString()).isEqualTo("nas");
        assertThat(peer.path("dropAfterSilentSeconds").asDouble()).isEqualTo(30);
        assertThat(network.mme("north-1").received())
                .isNotEmpty()
                .allSatisfy(pdu -> assertThat(pdu.toString())
                        .contains("130014", "6f6d632d31")
                        .doesNotContain("134001"));
    }

    @Test
    void whatTheRadioNodesCanDoIsStoredAndReachesTheWire() {
        rest.call("DELETE", "/peers/north-2", null);
        putNorth1("'maxBroadcasts': 500, 'concurrentBroadcast': false").expect(200);
        restart(0);

        awaitCells(send(flood("")), "broadcasting", 30);

        assertThat(network.radio().onAir(FIRST_CELL))
                .extracting(
                        it -> it.transmission().count(), it -> it.transmission().concurrent())
                .containsExactly(tuple(500, false));
    }

    @Test
    void aPeerOfASharedNetworkIsGivenItsOwnTais() {
        putNorth1("'sharedPlmns': [{'cells': '310-410', 'trackingAreas': '001-01'}]")
                .expect(200);
        Rest.eventually(() ->
                assertThat(rest.get("/peers/north-1").path("state").asString()).isEqualTo("up"));

        // This MME knows no such area, so its sibling is asked under the inventory's TAI.
        awaitCells(send(flood("")), "broadcasting", 30);

        assertThat(network.mme("north-1").orders().get(0).routing())
                .map(Object::toString)
                .containsExactly("lte-ta:001-01-1");
    }

    @Test
    void anMmeThatIsSetUpAsAnIwfShowsItAtOnce() {
        rest.call(
                        "PUT",
                        "/peers/iwf",
                        "{'protocol': 'sbcap', 'iwf': true, 'transport': 'tcp', 'host': '127.0.0.1', 'port': "
                                + network.mme("north-1").port() + "}")
                .expect(201);

        Rest.eventually(() -> assertThat(rest.get("/peers/iwf").path("problem").asString(""))
                .startsWith("wrong-kind-of-node: it is an MME and no PWS-IWF"));
        rest.call("DELETE", "/peers/iwf", null);
    }

    @Test
    void theSettingsOfAnSctpSocketAreKeptAndShown() {
        JsonNode peer = rest.call(
                        "PUT",
                        "/peers/far",
                        "{'protocol': 'sbcap', 'host': '127.0.0.1', 'port': 1, 'localPort': 29999, 'omcId': '0x00ff',"
                                + " 'sctp': {'streams': 2, 'connectTimeoutSeconds': 9.5}}")
                .expect(201);

        assertThat(peer.path("localPort").asInt()).isEqualTo(29_999);
        assertThat(peer.path("omcId").asString()).isEqualTo("0x00ff");
        assertThat(peer.path("sctp")).isEqualTo(Rest.json("{'connectTimeoutSeconds': 9.5, 'streams': 2}"));
    }

    @Test
    void aBadSettingIsRefusedByName() {
        Map.of(
                        "'localPort': 0",
                        "localPort",
                        "'plmnOrder': 'backwards'",
                        "plmnOrder",
                        "'omcId': 'twenty-one characters'",
                        "omcId",
                        "'omcId': '0x123'",
                        "omcId",
                        "'omcId': ''",
                        "omcId",
                        "'maxBroadcasts': 1",
                        "maxBroadcasts",
                        "'sharedPlmns': [{'cells': '310-410'}]",
                        "sharedPlmns[0].trackingAreas",
                        "'dropAfterSilentSeconds': 1",
                        "dropAfterSilentSeconds",
                        "'sctp': {'streams': 2}",
                        "sctp")
                .forEach((setting, field) -> putNorth1(setting).expectProblem(422, field));
    }
}
