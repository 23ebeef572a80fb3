package org.cellbroadcast.cli;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.OnAir;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Kills a real server and its PostgreSQL while senders keep it busy. {@code -Dcbc.kills} says how often. */
class CrashIT {
    private static final int KILLS = Integer.getInteger("cbc.kills", 2);
    private static final int SENDERS = 4;
    private static final CellId CELL = CellId.parse("lte:001-01-25601");

    /** Each by the warning's id: its MI and SN as they were answered. */
    private final Map<String, MessageKey> accepted = new ConcurrentHashMap<>();

    private final Set<String> cancelled = ConcurrentHashMap.newKeySet();
    private final AtomicInteger texts = new AtomicInteger();
    private final AtomicBoolean loading = new AtomicBoolean(true);
    private volatile Rest rest;

    @Test
    void nothingAcceptedIsLostAndNothingCancelledStaysOnAir(@TempDir(factory = Folders.class) Path folder)
            throws Exception {
        ExecutorService senders = Executors.newFixedThreadPool(SENDERS);
        try (Simulator network = new Simulator(
                        Layout.sample(CELL.plmn()), Simulator.Options.onLoopback(Transport.TCP), Clock.systemUTC());
                Jar jar = new Jar(folder)) {
            Jar.Run server = jar.cbc("serve");
            String key = server.await("CBC_KEY=(\\S+)\\s");
            rest = new Rest(server.await("ready at (\\S+)\\s"), key);
            rest.attach(network);
            assertThat(jar.cbc("serve").expect(1)).contains("already using the data folder");
            List<Future<?>> load = IntStream.range(0, SENDERS)
                    .<Future<?>>mapToObj(i -> senders.submit(this::sendAndCancel))
                    .toList();

            Random random = new Random(9);
            for (int kill = 0; kill < KILLS; kill++) {
                awaitProgress(5 + random.nextInt(20));
                server.kill();
                server = jar.cbc("serve");
                rest = new Rest(server.await("ready at (\\S+)\\s"), key);
                assertThat(server.output()).contains("left behind").doesNotContain("CBC_KEY");
            }
            awaitProgress(10);
            String postmaster = Files.readAllLines(folder.resolve("data/postgres/data/postmaster.pid"))
                    .get(0);
            assertThat(ProcessHandle.of(Long.parseLong(postmaster))
                            .orElseThrow()
                            .destroyForcibly())
                    .isTrue();
            server.await("(PostgreSQL has died)");
            awaitProgress(10);
            loading.set(false);
            for (Future<?> sender : load) {
                sender.get();
            }

            check(network);
        } finally {
            loading.set(false);
            senders.shutdownNow();
        }
    }

    private void check(Simulator network) {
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
        System.out.printf(
                "%d kills: %d warnings accepted, %d of them cancelled under load%n",
                KILLS, accepted.size(), cancelled.size());
    }

    private void awaitProgress(int warnings) {
        int goal = accepted.size() + warnings;
        Rest.eventually(() -> assertThat(accepted).hasSizeGreaterThanOrEqualTo(goal));
    }

    private void sendAndCancel() {
        while (loading.get()) {
            int number = texts.incrementAndGet();
            String request = "{'category': 'extreme', 'texts': [{'language': 'en', 'text': '" + number
                    + "'}], 'area': {'trackingAreas': ['lte-ta:001-01-1', 'lte-ta:001-01-3']}}";
            JsonNode warning = insist(() -> rest.call("POST", "/warnings", request, "Idempotency-Key", "k" + number))
                    .expect(201);
            String id = warning.path("id").asString();
            accepted.put(
                    id,
                    MessageKey.of(
                            warning.at("/messages/0/messageIdentifier").asInt(),
                            warning.at("/messages/0/serialNumber").asInt()));
            if (number % 8 != 0) {
                insist(() -> rest.call("POST", "/warnings/" + id + "/cancel", null))
                        .expect(200);
                cancelled.add(id);
            }
        }
    }

    /** As a real sender would: the same request until the server is there to answer it. */
    private static Rest.Answer insist(Callable<Rest.Answer> request) {
        return await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .atMost(Duration.ofMinutes(3))
                .ignoreException(UncheckedIOException.class)
                .until(request, answer -> answer.status() != 503);
    }
}
