package org.cellbroadcast.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.cluster.Leadership;
import org.cellbroadcast.sim.Amf;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Nrf;
import org.cellbroadcast.sim.Scp;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.cellbroadcast.text.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An AMF set through the API, against the simulator's NRF and SCP. */
class DiscoveredAmfsTest extends ServerTest {
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 0);
    private static final String SET = "/peers/north-5g";
    private static final String AREA = "'area': {'trackingAreas': ['nr-ta:310-410-1']}";
    private static final CellId CELL = CellId.parse("nr:310-410-1638401");
    private static final String FIRST = "north-5g-1";
    private static final String SECOND = "north-5g-2";

    private Nrf nrf;

    @Override
    protected Simulator simulate(Layout sample) {
        return super.simulate(sample.with(Layout.Radio.LTE, Layout.Radio.NR));
    }

    @BeforeEach
    void startNrf() {
        network.nodes().stream()
                .filter(Amf.class::isInstance)
                .forEach(
                        amf -> rest.call("DELETE", "/peers/" + amf.name(), null).expect(204));
        nrf = new Nrf(network, LOOPBACK);
    }

    @AfterEach
    void stopNrf() {
        rest.call("DELETE", SET + "?force=true", null);
        nrf.close();
    }

    private JsonNode putSet(String fields) {
        ObjectNode peer = Json.MAPPER.valueToTree(nrf.peerRequests().get("north-5g"));
        peer.withObjectProperty("nrf").put("refreshSeconds", 0.1);
        return rest.call(
                        "PUT",
                        SET,
                        peer.setAll((ObjectNode) Rest.json("{" + fields + "}")).toString())
                .expect(201);
    }

    private String member(String amf) {
        return "north-5g@127.0.0.1:" + network.node(amf).port();
    }

    private void awaitMembers(String... amfs) {
        Rest.eventually(() -> assertThat(rest.items("/peers"))
                .filteredOn(peer -> peer.path("memberOf").asString("").equals("north-5g"))
                .extracting(peer -> Stream.of("name", "pool", "state")
                        .map(field -> peer.path(field).asString())
                        .toList())
                .containsExactlyInAnyOrderElementsOf(Stream.of(amfs)
                        .map(amf -> List.of(member(amf), "north-5g", "up"))
                        .toList()));
    }

    private static void awaitProblem(String peer, String words) {
        Rest.eventually(
                () -> assertThat(rest.get(peer).path("problem").asString("")).contains(words));
    }

    private void awaitMoreDiscoveries() {
        long before = nrf.discoveries();
        Rest.eventually(() -> assertThat(nrf.discoveries()).isGreaterThan(before + 3));
    }

    private static String warn(String text) {
        String warning = send(flood(AREA + ", " + saying(text)));
        awaitCells(warning, "broadcasting", 30);
        return warning;
    }

    private static void cancel(String warning) {
        rest.call("POST", warning + "/cancel", null).expect(200);
        awaitCells(warning, "stopped", 30);
    }

    @Test
    void aSetIsFollowedAndAnAmfThatLeavesItSeesItsOwnWarningToTheEnd() {
        nrf.demandTokens();
        nrf.setListed(SECOND, false);
        assertThat(putSet("").at("/oauth/tokenUrl").asString()).isEqualTo(nrf.url() + "/oauth2/token");
        awaitMembers(FIRST);
        String flood = warn("Flood");
        rest.call("DELETE", SET, null).expectProblem(409, "name");
        rest.call("DELETE", "/peers/" + member(FIRST) + "?force=true", null).expectProblem(409, "name");

        nrf.setListed(SECOND, true);
        awaitMembers(FIRST, SECOND);
        nrf.setListed(FIRST, false);
        awaitProblem("/peers/" + member(FIRST), "no longer lists it");
        String storm = warn("Storm");
        awaitMoreDiscoveries();
        awaitMembers(FIRST, SECOND);
        assertThat(network.node(FIRST).orders())
                .extracting(order -> order.key().serial().value())
                .containsOnly(serial(rest.get(flood)));

        cancel(flood);
        awaitMembers(SECOND);
        cancel(storm);
        assertThat(network.radio().onAir(CELL)).isEmpty();
        assertThat(network.radio().handsetOf(CELL).shown())
                .extracting(Handset.Alert::text)
                .containsExactly("Flood", "Storm");
        assertThat(rest.get(SET).path("state").asString()).isEqualTo("up");

        rest.call("DELETE", SET + "?force=true", null).expect(204);
        assertThat(nrf.registered()).isEmpty();
        assertThat(count("discovered_amfs")).isZero();
    }

    @Test
    void aWarningWaitsForTheFirstMemberAndOutlivesAnEmptyListAnOutageAndARestart() {
        nrf.setReachable(false);
        assertThat(putSet("").path("state").asString()).isEqualTo("down");
        String flood = "/warnings/"
                + rest.call("POST", "/warnings", flood(AREA))
                        .expect(201)
                        .path("id")
                        .asString();
        awaitCells(flood, "pending", 30);
        nrf.setReachable(true);
        awaitCells(flood, "broadcasting", 30);
        Rest.eventually(() -> assertThat(nrf.registered()).hasSize(1));
        Set<String> registered = nrf.registered();

        Stream.of(FIRST, SECOND).forEach(amf -> nrf.setListed(amf, false));
        awaitProblem(SET, "names no usable AMF");
        awaitMembers(FIRST, SECOND);

        nrf.setReachable(false);
        restart(5);
        awaitMembers(FIRST, SECOND);
        awaitProblem(SET, "not registered with the NRF");
        warn("Storm");
        cancel(flood);

        nrf.forgetRegistrations();
        nrf.setReachable(true);
        Rest.eventually(() -> assertThat(nrf.registered()).isEqualTo(registered));
        assertThat(count("peers WHERE name = 'north-5g' AND settings LIKE '%" + nrf.url() + "%'"))
                .isZero();
    }

    @Test
    void behindAnScpForgottenSubscriptionsAndTheLossOfTheCarrierLoseNothing() {
        try (Scp scp = new Scp(network, LOOPBACK)) {
            putSet("'scpUrl': '" + scp.url() + "', 'renewSubscriptionsSeconds': 0.3");
            awaitMembers(FIRST, SECOND);
            String flood = warn("Flood");
            assertThat(scp.forwarded()).isGreaterThan(4);
            String carrier = network.node(FIRST).orders().isEmpty() ? SECOND : FIRST;

            network.node(carrier).setReachable(false);
            nrf.setListed(carrier, false);
            String other = carrier.equals(FIRST) ? SECOND : FIRST;
            awaitMembers(other);
            Rest.eventually(() -> assertThat(network.node(other).orders()).isNotEmpty());

            // The cell restarts empty, and nobody hears of it.
            network.radio().setFailed(CELL, true);
            network.radio().setFailed(CELL, false);
            ((Amf) network.node(other)).forgetSubscriptions();
            // The pool has just been written again for the member that left, and that is done at most every 30 s.
            CLOCK.pass(30);
            Rest.eventually(() -> assertThat(network.radio().onAir(CELL)).hasSize(1));

            cancel(flood);
            assertThat(network.radio().onAir(CELL)).isEmpty();
        }
    }

    @Test
    void theLeaderDeregistersWhenItStops() {
        putSet("");
        awaitMembers(FIRST, SECOND);
        assertThat(nrf.registered())
                .containsExactly(
                        DATABASE.jdbc().queryForObject("SELECT nf_instance_id FROM installation", String.class));

        beans(Leadership.class).forEach(Leadership::stop);

        assertThat(nrf.registered()).isEmpty();
        restart(0);
        Rest.eventually(() -> assertThat(nrf.registered()).hasSize(1));
    }
}
