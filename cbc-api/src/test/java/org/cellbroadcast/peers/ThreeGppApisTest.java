package org.cellbroadcast.peers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.n50.Namf;
import org.cellbroadcast.sim.Amf;
import org.cellbroadcast.sim.Fault;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Nrf;
import org.cellbroadcast.sim.Scp;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** All that the server and the simulator say to each other in a 5G core, judged by 3GPP's OpenAPI. */
@Tag("openapi")
class ThreeGppApisTest extends ServerTest {
    private static final String FOLDER = System.getProperty("cbc.3gpp");
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 0);

    private static Relay notifications;
    private static List<String> listener;

    private final ThreeGppApis apis = new ThreeGppApis(Path.of(FOLDER));

    @BeforeAll
    static void relayNotifications() throws IOException {
        assumeTrue(
                FOLDER != null || Boolean.getBoolean("cbc.strict"),
                "3GPP's files may not be shipped; name their folder with -Dcbc.3gpp");
        assertThat(FOLDER).as("the system property cbc.3gpp").isNotNull();
        notifications = new Relay();
        try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK.getAddress())) {
            listener = List.of(
                    "--cbc.n50.port=" + free.getLocalPort(),
                    "--cbc.n50.advertised-url=" + notifications.to("http://127.0.0.1:" + free.getLocalPort()));
        }
    }

    @AfterAll
    static void closeRelay() {
        Optional.ofNullable(notifications).ifPresent(Relay::close);
    }

    @Override
    protected List<String> settings() {
        return listener;
    }

    @Override
    protected Simulator simulate(Layout sample) {
        return super.simulate(sample.with(Layout.Radio.NR, Layout.Radio.NG_ENB));
    }

    @Test
    void everyExchangeIsValid() {
        try (Nrf nrf = new Nrf(network, LOOPBACK);
                Scp scp = new Scp(network, LOOPBACK);
                Relay toNrf = new Relay();
                Relay toAmfs = new Relay()) {
            nrf.demandTokens();
            nrf.setHeartbeatSeconds(1);
            Nrf.SetRequest set = nrf.peerRequests().get(nrf.peerRequests().firstKey());
            network.nodes()
                    .forEach(node ->
                            rest.call("DELETE", "/peers/" + node.name(), null).expect(204));
            rest.call("PUT", "/peers/set", """
                    {'protocol': 'n50', 'pool': '%s', 'scpUrl': '%s', 'nid': '000007ed9d5', 'oauth': {}, 'requesterPlmn': '310-410',
                     'nrf': {'url': '%s', 'amfRegionId': '01', 'amfSetId': '%s', 'refreshSeconds': 0.2}}""".formatted(
                                    set.pool(),
                                    toAmfs.to(scp.url()),
                                    toNrf.to(nrf.url()),
                                    set.nrf().amfSetId()))
                    .expect(201);
            Rest.eventually(() ->
                    assertThat(rest.get("/peers").findValuesAsString("state")).containsOnly("up"));

            exerciseAmfs(set.pool());
            nrf.forgetRegistrations();
            Rest.eventually(() -> assertThat(nrf.registered()).isNotEmpty());
            long heartbeats = nrf.heartbeats();
            Rest.eventually(() -> assertThat(nrf.heartbeats()).isGreaterThan(heartbeats));
            rest.call("DELETE", "/peers/set?force=true", null).expect(204);

            List<Relay.Exchange> all = Stream.of(toNrf, toAmfs, notifications)
                    .flatMap(relay -> relay.exchanges.stream())
                    .toList();
            List<String> faults = new ArrayList<>();
            Set<String> seen =
                    all.stream().map(exchange -> apis.judge(exchange, faults)).collect(toSet());
            assertThat(new TreeSet<>(faults)).isEmpty();
            assertThat(seen)
                    .contains(
                            "RegisterNFInstance 201",
                            "UpdateNFInstance 204",
                            "UpdateNFInstance 404",
                            "DeregisterNFInstance 204",
                            "SearchNFInstances 200",
                            "SearchNFInstances 401",
                            "AccessTokenRequest 200",
                            "NonUeN2InfoSubscribe 201",
                            "NonUeN2InfoUnSubscribe 204",
                            "NonUeN2MessageTransfer 200",
                            "NonUeN2MessageTransfer 503",
                            "NonUeN2InfoNotify 204",
                            "NonUeN2InfoNotify 400");
            assertThat(all.stream()
                            .map(it -> text(it.request()) + text(it.response()))
                            .collect(joining()))
                    .contains(
                            "taiList",
                            "\"NR\"",
                            "\"E-UTRA\"",
                            "gNbId",
                            "ngeNbId",
                            "bcEmptyAreaList",
                            "n2PwsSubMissInd",
                            "namfCause",
                            "requesterPlmn");
        }
    }

    @Test
    void aWrongValueAndAnUndefinedMemberAreFaults() {
        HttpMessage request = HttpMessage.request("POST", URI.create("http://amf.test" + Namf.SUBSCRIPTIONS))
                .withBody(
                        Namf.JSON,
                        Octets.of("{\"n2InformationClass\": \"PWS\", \"nfId\": \"1\", \"ours\": 1}".getBytes(UTF_8)));
        List<String> faults = new ArrayList<>();

        apis.judge(new Relay.Exchange(request, HttpMessage.response(200)), faults);

        assertThat(faults)
                .hasSize(4)
                .asString()
                .contains("n2NotifyCallbackUri", "/nfId", "'ours'", "the status is not defined");
    }

    private void exerciseAmfs(String pool) {
        List<Amf> amfs = network.nodes().stream()
                .filter(node -> node.pool().equals(pool))
                .map(Amf.class::cast)
                .toList();
        List<CellId> cells = network.layout().cells().stream().map(Cell::id).toList();
        List<CellId> firstSite = Stream.of(Technology.NR, Technology.LTE)
                .flatMap(radio -> cells.stream()
                        .filter(cell -> cell.technology() == radio)
                        .limit(3))
                .toList();
        network.fail(firstSite);
        for (Amf amf : amfs) {
            amf.inject(Fault.refusing(8).times(1));
            amf.send(Octets.fromHex("00"));
        }
        String warning = "/warnings/"
                + rest.call(
                                "POST",
                                "/warnings",
                                flood("'area': {'trackingAreas': ['nr-ta:310-410-1', 'lte-ta:310-410-1']}"))
                        .expect(201)
                        .path("id")
                        .asString();
        Rest.eventually(() -> {
            CLOCK.pass(1);
            assertThat(rest.get(warning).at("/delivery/broadcasting").asInt()).isEqualTo(54);
        });
        network.restart(firstSite);
        awaitCells(warning, "broadcasting", 60);
        amfs.forEach(Amf::forgetSubscriptions);
        rest.call("POST", warning + "/cancel", null).expect(200);
        awaitCells(warning, "stopped", 60);
    }

    private static String text(HttpMessage message) {
        return new String(message.body().toArray(), UTF_8);
    }
}
