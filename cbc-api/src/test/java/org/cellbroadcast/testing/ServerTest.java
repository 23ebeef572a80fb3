package org.cellbroadcast.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.server.Server;
import org.cellbroadcast.sim.Fault;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Tests against one server in this process. Each gets a fresh simulated network, and leaves nothing on air. */
public abstract class ServerTest {
    protected static final String KEY = "a-key-for-the-tests";
    protected static final String FLOOD = "Flood warning. Move to high ground now.";
    protected static final String RIVERSIDE = "{'trackingAreas': ['lte-ta:310-410-1']}";
    protected static final CellId FIRST_CELL = CellId.parse("lte:310-410-25601");
    protected static final SteppedClock CLOCK = new SteppedClock();
    protected static final TestDatabase DATABASE = TestDatabase.create();

    protected static final Issuer ISSUER = Issuer.create();

    private static ConfigurableApplicationContext server;
    private static List<String> serverSettings = List.of();
    protected static Rest rest;
    protected Simulator network;

    protected static ConfigurableApplicationContext startServer(String... more) {
        // The clock stands still, so the default rate would never be refilled.
        Stream<String> always = Stream.of(
                "--cbc.rate-limit=1000000",
                "--cbc.ecbe.key=ecbe",
                "--cbc.ecbe.port=0",
                "--cbc.approval.categories=amber,4378,998",
                ISSUER.setting(),
                "--spring.security.oauth2.resourceserver.jwt.audiences=cbc");
        return DATABASE.serve(
                KEY, CLOCK, Stream.concat(always, Arrays.stream(more)).toArray(String[]::new));
    }

    protected static <T> List<T> beans(Class<T> type) {
        return List.copyOf(server.getBeansOfType(type).values());
    }

    /** A caller with a new key. */
    protected static Rest key(String fields) {
        return new Rest(
                rest.url(),
                rest.call("POST", "/keys", "{'name': '" + UUID.randomUUID() + "', " + fields + "}")
                        .expect(201)
                        .path("key")
                        .asString());
    }

    /** The downtime passes on the clock. */
    protected static void restart(long downtimeSeconds) {
        if (server != null) {
            server.close();
        }
        CLOCK.pass(downtimeSeconds);
        server = startServer(serverSettings.toArray(String[]::new));
        rest = new Rest(Server.urlOf(server), KEY);
    }

    @BeforeEach
    void attachNetwork() {
        if (server == null || !settings().equals(serverSettings)) {
            serverSettings = settings();
            restart(0);
        }
        // As an operator does who is back to one server, which then outlasts the database.
        DATABASE.jdbc().update("UPDATE leader SET shared = false");
        network = simulate(Layout.sample(Plmn.parse("310-410")));
        rest.attach(network);
    }

    /** What a test class adds to the usual settings. A list, such as the approval categories, is added to. */
    protected List<String> settings() {
        return List.of();
    }

    protected Simulator simulate(Layout sample) {
        return new Simulator(sample, Simulator.Options.onLoopback(Transport.TCP), CLOCK);
    }

    @AfterEach
    void clear() {
        network.nodes().forEach(node -> node.inject(Fault.NONE));
        CLOCK.pass(60);
        rest.items("/approvals")
                .forEach(warning ->
                        rest.call("POST", "/warnings/" + warning.path("id").asString() + "/cancel", null));
        rest.items("/peers").stream()
                .filter(peer -> peer.path("state").asString().equals("down"))
                .forEach(ServerTest::delete);
        rest.call("POST", "/stop-all?wait=30", "{'area': {'wholeNetwork': true}}")
                .expect(201);
        Rest.eventually(
                () -> assertThat(count("broadcasts WHERE released_at IS NULL")).isZero());
        rest.items("/peers").forEach(ServerTest::delete);
        // Long enough for the reconciler to forget what has finished.
        CLOCK.pass(600);
        network.close();
    }

    private static void delete(JsonNode peer) {
        rest.call("DELETE", "/peers/" + peer.path("name").asString() + "?force=true", null);
    }

    protected static double metric(String series) {
        return Scrape.valueOf(rest, series);
    }

    protected static int count(String rows) {
        return DATABASE.jdbc().queryForObject("SELECT count(*) FROM " + rows, Integer.class);
    }

    /** A flood warning for the first tracking area. The given fields replace its own, and null removes one. */
    protected static String flood(String fields) {
        ObjectNode request = (ObjectNode) Rest.json("{'category': 'extreme', 'texts': [{'language': 'en', 'text': '"
                + FLOOD + "'}], 'area': " + RIVERSIDE + "}");
        return request.setAll((ObjectNode) Rest.json("{" + fields + "}")).toString();
    }

    protected static String saying(String text) {
        return "'texts': [{'language': 'en', 'text': '" + text + "'}]";
    }

    /** Returns the warning's path. */
    protected static String send(String request) {
        return "/warnings/"
                + rest.call("POST", "/warnings?wait=30", request)
                        .expect(201)
                        .path("id")
                        .asString();
    }

    protected static void awaitCells(String warning, String state, int count) {
        Rest.eventually(
                () -> assertThat(rest.get(warning).path("delivery").path(state).asInt())
                        .as(rest.get(warning).toString())
                        .isEqualTo(count));
    }

    protected List<String> shown() {
        return network.radio().handsetOf(FIRST_CELL).shown().stream()
                .map(Handset.Alert::text)
                .toList();
    }

    protected List<Integer> serialsOnAir() {
        return network.radio().onAir(FIRST_CELL).stream()
                .map(message -> message.key().serial().value())
                .toList();
    }

    protected static int serial(JsonNode warning) {
        return warning.at("/messages/0/serialNumber").asInt();
    }
}
