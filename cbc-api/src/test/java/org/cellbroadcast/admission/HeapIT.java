package org.cellbroadcast.admission;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.admission.WorstBodies.Body;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The built jar with the least heap that the manual allows. It exits at the first allocation that fails. */
@Tag("system")
class HeapIT {
    private static final int PARALLEL = 32;
    private static final String FLOOD =
            "{'category': 'extreme', 'texts': [{'language': 'en', 'text': 'Flood'}], 'area': {'trackingAreas': ['lte-ta:310-410-1']}}";

    @Test
    @Timeout(value = 15, unit = TimeUnit.MINUTES)
    void theWorstBodiesAllGetAnAnswerAndASendOvertakesThem(@TempDir(factory = Folders.class) Path folder)
            throws Exception {
        ExecutorService clients = Executors.newCachedThreadPool();
        try (Simulator network = new Simulator(
                        Layout.sample(Plmn.parse("310-410")),
                        Simulator.Options.onLoopback(Transport.TCP),
                        Clock.systemUTC());
                Jar jar = new Jar(folder)) {
            jar.environment.put("SERVER_TOMCAT_CONNECTION_TIMEOUT", "1h");
            Jar.Run server = jar.start(
                    "", List.of(Jar.java(), "-Xmx768m", "-XX:+ExitOnOutOfMemoryError", "-jar", "cbc.jar", "serve"));
            Rest admin = new Rest(server.await("ready at (\\S+)\\s"), server.await("CBC_KEY=(\\S+)\\s"));
            admin.attach(network);
            admin.call("PUT", "/geocodes?scheme=load&property=code", WorstBodies.boundaries())
                    .expect(200);
            List<Body> bodies = Stream.of(
                            WorstBodies.imports(), WorstBodies.withinTheHeap(), WorstBodies.beyondTheHeap())
                    .flatMap(List::stream)
                    .collect(Collectors.toCollection(ArrayList::new));
            bodies.addAll(Collections.nCopies(PARALLEL - bodies.size(), WorstBodies.emptyObjects()));
            List<Future<HttpResponse<String>>> answers = new ArrayList<>();

            // An import that never ends keeps the large previews waiting, however fast this machine is.
            SlowUpload stuck = new SlowUpload(admin, "PUT /api/v1/cells", "radio,mcc");
            try (stuck) {
                Rest.eventually(
                        () -> assertThat(gauge(admin, "working", "bulk")).isOne());
                bodies.forEach(body -> answers.add(clients.submit(() -> body.send(admin))));
                Rest.eventually(
                        () -> assertThat(gauge(admin, "waiting", "bulk")).isGreaterThan(10));

                sendAndCancel(admin);

                assertThat(gauge(admin, "waiting", "bulk")).isGreaterThan(10);
            }
            sendAndCancel(admin);

            for (int i = 0; i < PARALLEL; i++) {
                Body body = bodies.get(i);
                HttpResponse<String> answer = answers.get(i).get();
                assertThat(answer.statusCode())
                        .as("%s to %s: %.500s", body.name(), body.path(), answer.body())
                        .isEqualTo(body.status());
            }
            sendAndCancel(admin);
            assertThat(server.output()).doesNotContain("OutOfMemoryError", "A request failed", "may run out");
        } finally {
            clients.shutdownNow();
        }
    }

    /** The JVM itself says what the flags come to on a machine with little memory. */
    @ParameterizedTest
    @CsvSource({"Dockerfile, exec java", "deploy/cbc.service, /usr/bin/java"})
    void theUnitAndTheImageGiveItThatHeapAndExitWithoutIt(
            String file, String command, @TempDir(factory = Folders.class) Path folder) throws IOException {
        String text = Files.readString(Path.of("..", file));
        String flags =
                found(text, command + " (.*) -jar").replace("$JAVA_OPTS", found(text, "JAVA_OPTS=\"?([^\"\n]*)"));
        try (Jar jar = new Jar(folder)) {
            List<String> java = new ArrayList<>(List.of(Jar.java(), "-XX:MaxRAM=1g"));
            java.addAll(List.of((flags + " -XX:+PrintFlagsFinal -version").split(" ")));

            String output = jar.start("", java).expect(0);

            assertThat(Long.parseLong(found(output, " MaxHeapSize += (\\d+)"))).isGreaterThanOrEqualTo(768L << 20);
            assertThat(output).containsPattern("ExitOnOutOfMemoryError += true");
        }
    }

    private static void sendAndCancel(Rest sender) {
        JsonNode sent = sender.call("POST", "/warnings?wait=60", FLOOD).expect(201);
        JsonNode delivery = sent.path("delivery");
        assertThat(delivery.path("accepted").asInt()
                        + delivery.path("broadcasting").asInt())
                .as(sent.toString())
                .isPositive();
        sender.call("POST", "/warnings/" + sent.path("id").asString() + "/cancel", null)
                .expect(200);
    }

    private static double gauge(Rest admin, String name, String lane) {
        return Double.parseDouble(found(
                admin.call("GET", "/actuator/prometheus", null).text(),
                "cbc_requests_" + name + "\\{lane=\"" + lane + "\"} (\\S+)"));
    }

    private static String found(String text, String regex) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
