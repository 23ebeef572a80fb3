package org.cellbroadcast.testing;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.testing.Rest.insist;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.OnAir;
import tools.jackson.databind.JsonNode;

/** Senders that keep servers busy with warnings and cancels, and the checks that none of it went wrong. */
public final class Load implements AutoCloseable {
    public static final CellId CELL = CellId.parse("lte:001-01-25601");
    private static final int MOST_RUNNING = 400;

    /** Each by the warning's id: its MI and SN as they were answered. */
    private final Map<String, MessageKey> accepted = new ConcurrentHashMap<>();

    private final Set<String> cancelled = ConcurrentHashMap.newKeySet();
    private final AtomicInteger texts = new AtomicInteger();
    private final AtomicInteger unserved = new AtomicInteger();
    private final AtomicBoolean loading = new AtomicBoolean(true);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Future<?>> senders = new ArrayList<>();

    /** Each sender asks for the servers anew at every try, and turns to the next when one does not take its request. */
    public void start(int count, Supplier<List<Rest>> servers) {
        IntStream.range(0, count).forEach(i -> senders.add(threads.submit(() -> sendAndCancel(servers))));
    }

    public void awaitProgress(int warnings) {
        int goal = accepted.size() + warnings;
        Rest.eventually(() -> assertThat(accepted.size()).isGreaterThanOrEqualTo(goal));
    }

    /** Returns how often a request was taken by none of the servers, so that it had to be repeated. */
    public int unserved() {
        return unserved.get();
    }

    public void stopAndCheck(Rest rest, Simulator network) throws Exception {
        loading.set(false);
        for (Future<?> sender : senders) {
            sender.get();
        }
        Set<String> running =
                accepted.keySet().stream().filter(id -> !cancelled.contains(id)).collect(toSet());
        assertThat(rest.items("/warnings?limit=500&state=active"))
                .map(it -> it.path("id").asString())
                .containsExactlyInAnyOrderElementsOf(running);
        assertThat(cancelled)
                .isNotEmpty()
                .allMatch(id ->
                        rest.get("/warnings/" + id).path("state").asString().equals("cancelled"));
        assertThat(accepted.values()).doesNotHaveDuplicates();
        Rest.eventually(() -> assertThat(network.radio().onAir(CELL))
                .map(OnAir::key)
                .containsExactlyInAnyOrderElementsOf(
                        running.stream().map(accepted::get).toList()));
        assertThat(network.radio().handsetOf(CELL).shown())
                .map(Handset.Alert::text)
                .doesNotHaveDuplicates();

        running.forEach(id ->
                rest.call("POST", "/warnings/" + id + "/cancel?wait=30", null).expect(200));
        assertThat(network.radio().layout())
                .flatMap(cell -> network.radio().onAir(cell.id()))
                .isEmpty();
        System.out.printf("%d warnings accepted, %d of them cancelled under load%n", accepted.size(), cancelled.size());
    }

    @Override
    public void close() {
        loading.set(false);
        threads.shutdownNow();
    }

    private void sendAndCancel(Supplier<List<Rest>> servers) {
        while (loading.get()) {
            int number = texts.incrementAndGet();
            String request = "{'category': 'extreme', 'texts': [{'language': 'en', 'text': '" + number
                    + "'}], 'area': {'trackingAreas': ['lte-ta:001-01-1', 'lte-ta:001-01-3']}}";
            JsonNode warning = call(
                            servers,
                            server ->
                                    server.call("POST", "/warnings?wait=0.3", request, "Idempotency-Key", "k" + number))
                    .expect(201);
            String id = warning.path("id").asString();
            accepted.put(
                    id,
                    MessageKey.of(
                            warning.at("/messages/0/messageIdentifier").asInt(),
                            warning.at("/messages/0/serialNumber").asInt()));
            // Some stay on air, but never so many that the message codes run out.
            if (number % 8 != 0 || accepted.size() - cancelled.size() > MOST_RUNNING) {
                call(servers, server -> server.call("POST", "/warnings/" + id + "/cancel", null))
                        .expect(200);
                cancelled.add(id);
            }
        }
    }

    private Rest.Answer call(Supplier<List<Rest>> servers, Function<Rest, Rest.Answer> request) {
        return insist(() -> {
            for (Rest server : servers.get()) {
                try {
                    Rest.Answer answer = request.apply(server);
                    if (answer.status() != 503) {
                        return answer;
                    }
                } catch (UncheckedIOException gone) {
                    // The next server is asked.
                }
            }
            unserved.incrementAndGet();
            throw new UncheckedIOException(new IOException("no server has taken the request"));
        });
    }
}
