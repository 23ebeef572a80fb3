package org.cellbroadcast.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sim.radio.Gaps;
import org.cellbroadcast.sim.radio.Habits;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Shows what is on air and what handsets displayed, and takes faults. It has no authentication. */
public final class SimulatorHttp implements AutoCloseable {
    private static final int MAX_BODY_BYTES = 64 << 10;
    private static final Pattern PATH = Pattern.compile("/([a-z.]+)(?:/([^/]+)/([a-z-]+))?/?");
    private static final String ROUTES =
            "GET /air, /handsets (both with ?cell=), /cells.csv, /peers; PUT or DELETE /nodes/{name}/fault, /nodes/{name}/gaps, /nodes/{name}/personalities, /habits, /cells/{cell}/emergency-failure;"
                    + " POST /nodes/{name}/drop, /nodes/{name}/garbage, /nodes/{name}/forget, /cells/{cell}/fail, /cells/{cell}/restart, /handsets/{cell}/move";
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .build();
    /** It has its right length for CBSP and for SABP, so that what follows it can be read. */
    private static final Octets GARBAGE = Octets.fromHex("00000004deadbeef");

    record Broadcasting(
            String cell,
            int messageIdentifier,
            int serialNumber,
            int repetitionSeconds,
            int numberOfBroadcasts,
            boolean concurrent,
            int broadcastsSoFar) {}

    record Screen(String cell, List<Shown> shown) {}

    record Shown(
            int messageIdentifier,
            int serialNumber,
            boolean primary,
            @Nullable String language,
            String text,
            @Nullable EtwsFlags etws,
            Instant at) {}

    record Move(
            @Nullable String cell,
            @Nullable Double lat,
            @Nullable Double lon) {}

    /** A radio node is named by any of its cells. */
    record GapsRequest(
            @Nullable List<String> radioNodesOf, @Nullable List<String> trackingAreas) {}

    record Personalities(@Nullable List<String> names) {}

    record Failure(int status, String detail) {}

    private final Simulator simulator;
    private final RadioNetwork radio;
    private final Clock clock;
    private final HttpServer server;

    public SimulatorHttp(Simulator simulator, InetSocketAddress address, Clock clock) {
        this.simulator = simulator;
        this.radio = simulator.radio();
        this.clock = clock;
        try {
            server = HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(new IOException("cannot listen on " + address + ": " + e.getMessage(), e));
        }
        server.createContext("/", this::handle);
        server.start();
    }

    public String url() {
        return "http://" + server.getAddress().getHostString() + ":"
                + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            try {
                route(exchange);
            } catch (IllegalArgumentException e) {
                fail(exchange, 400, String.valueOf(e.getMessage()));
            } catch (JacksonException e) {
                fail(exchange, 400, e.getOriginalMessage());
            }
        }
    }

    private void route(HttpExchange exchange) throws IOException {
        Matcher path = PATH.matcher(exchange.getRequestURI().getPath());
        boolean known = path.matches();
        String name = known ? requireNonNullElse(path.group(2), "") : "";
        String route = known ? path.group(1) + (name.isEmpty() ? "" : " " + path.group(3)) : "";
        // Any node may be addressed under /mmes too.
        switch (exchange.getRequestMethod() + " " + route.replaceFirst("^mmes", "nodes")) {
            case "GET air" ->
                json(exchange, chosenCells(exchange).flatMap(this::air).toList());
            case "GET handsets" ->
                json(exchange, chosenCells(exchange).map(this::screen).toList());
            case "GET cells.csv" ->
                reply(exchange, 200, "text/csv", simulator.layout().csv().getBytes(UTF_8));
            case "GET peers" -> json(exchange, simulator.peerRequests());
            case "PUT nodes fault" -> done(exchange, () -> simulator.node(name).inject(body(exchange, Fault.class)));
            case "DELETE nodes fault" ->
                done(exchange, () -> simulator.node(name).inject(Fault.NONE));
            case "PUT nodes gaps" ->
                done(exchange, () -> simulator.node(name).setGaps(gaps(body(exchange, GapsRequest.class))));
            case "DELETE nodes gaps" ->
                done(exchange, () -> simulator.node(name).setGaps(Gaps.NONE));
            case "PUT nodes personalities" ->
                done(
                        exchange,
                        () -> mme(name)
                                .setPersonalities(
                                        names(body(exchange, Personalities.class)
                                                        .names())
                                                .toList(),
                                        clock));
            case "DELETE nodes personalities" -> done(exchange, () -> mme(name).setPersonalities(List.of(), clock));
            case "PUT habits" -> done(exchange, () -> radio.setHabits(body(exchange, Habits.class)));
            case "DELETE habits" -> done(exchange, () -> radio.setHabits(Habits.NONE));
            case "PUT cells emergency-failure" ->
                done(exchange, () -> simulator.setEmergencyFailed(List.of(CellId.parse(name)), true));
            case "DELETE cells emergency-failure" ->
                done(exchange, () -> simulator.setEmergencyFailed(List.of(CellId.parse(name)), false));
            case "POST nodes drop" -> done(exchange, () -> simulator.node(name).dropLinks());
            case "POST nodes garbage" ->
                done(exchange, () -> simulator.node(name).send(GARBAGE));
            case "POST nodes forget" -> done(exchange, () -> amf(name).forgetSubscriptions());
            case "POST cells fail" -> done(exchange, () -> simulator.fail(List.of(CellId.parse(name))));
            case "POST cells restart" -> done(exchange, () -> simulator.restart(List.of(CellId.parse(name))));
            case "POST handsets move" -> done(exchange, () -> move(CellId.parse(name), body(exchange, Move.class)));
            default -> fail(exchange, 404, "the simulator has " + ROUTES);
        }
    }

    private Gaps gaps(GapsRequest request) {
        return new Gaps(
                names(request.radioNodesOf())
                        .map(cell -> RadioNetwork.nodeOf(
                                radio.facts(CellId.parse(cell)).id()))
                        .collect(toSet()),
                names(request.trackingAreas()).map(TrackingArea::parse).collect(toSet()));
    }

    /** A null in the list becomes text, so that it is refused like any other wrong name. */
    private static Stream<String> names(@Nullable List<String> list) {
        return Stream.ofNullable(list).flatMap(List::stream).map(String::valueOf);
    }

    private Mme mme(String name) {
        if (simulator.node(name) instanceof Mme mme) {
            return mme;
        }
        throw new IllegalArgumentException("only a node that speaks SBc-AP has personalities");
    }

    private Amf amf(String name) {
        if (simulator.node(name) instanceof Amf amf) {
            return amf;
        }
        throw new IllegalArgumentException("only an AMF has subscriptions");
    }

    private Stream<CellId> chosenCells(HttpExchange exchange) {
        String query = exchange.getRequestURI().getQuery();
        if (query == null) {
            return radio.layout().stream().map(Cell::id);
        }
        if (!query.startsWith("cell=")) {
            throw new IllegalArgumentException("the only parameter is cell");
        }
        return Stream.of(CellId.parse(query.substring("cell=".length())));
    }

    private Stream<Broadcasting> air(CellId cell) {
        return radio.onAir(cell).stream()
                .map(message -> new Broadcasting(
                        cell.toString(),
                        message.key().identifier().value(),
                        message.key().serial().value(),
                        message.transmission().periodSeconds(),
                        message.transmission().count(),
                        message.transmission().concurrent(),
                        message.broadcastsAt(clock.instant())));
    }

    private Screen screen(CellId cell) {
        return new Screen(
                cell.toString(),
                radio.handsetOf(cell).shown().stream()
                        .map(alert -> new Shown(
                                alert.key().identifier().value(),
                                alert.key().serial().value(),
                                alert.primary(),
                                alert.language(),
                                alert.text(),
                                alert.flags(),
                                alert.at()))
                        .toList());
    }

    private void move(CellId home, Move move) {
        if ((move.lat() == null) != (move.lon() == null)) {
            throw new IllegalArgumentException("lat and lon go together");
        }
        Position position = move.lat() == null || move.lon() == null ? null : new Position(move.lat(), move.lon());
        radio.move(radio.handsetOf(home), move.cell() == null ? home : CellId.parse(move.cell()), position);
    }

    private static <T> T body(HttpExchange exchange, Class<T> type) {
        try {
            byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
            T value = body.length > MAX_BODY_BYTES ? null : JSON.readValue(body, type);
            if (value == null) {
                throw new IllegalArgumentException("the body must be a JSON object of at most 64 KiB");
            }
            return value;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void done(HttpExchange exchange, Runnable action) throws IOException {
        action.run();
        exchange.sendResponseHeaders(204, -1);
    }

    private static void json(HttpExchange exchange, Object value) throws IOException {
        reply(exchange, 200, "application/json", JSON.writeValueAsBytes(value));
    }

    private static void fail(HttpExchange exchange, int status, String detail) throws IOException {
        reply(exchange, status, "application/problem+json", JSON.writeValueAsBytes(new Failure(status, detail)));
    }

    private static void reply(HttpExchange exchange, int status, String type, byte[] body) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }
}
