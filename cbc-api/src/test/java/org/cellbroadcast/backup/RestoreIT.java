package org.cellbroadcast.backup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.Map;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar backs up its embedded database while it runs, loses that database, and is restored. */
@Tag("system")
class RestoreIT {
    private static final CellId CELL = CellId.parse("lte:001-01-25601");
    private static final String KEY = "a-key-for-the-tests";

    @AutoClose
    private final Simulator network =
            new Simulator(Layout.sample(CELL.plmn()), Simulator.Options.onLoopback(Transport.TCP), Clock.systemUTC());

    private Rest rest;

    @Test
    void aRestoredServerSendsNothingUntilItIsReleasedAndThenShowsEveryNewTextOnce(
            @TempDir(factory = Folders.class) Path folder) throws IOException {
        try (Jar jar = new Jar(folder)) {
            jar.environment.putAll(Map.of("CBC_ADMIN_KEY", KEY, "CBC_KEY", KEY, "CBC_WARM_UP_SECONDS", "0"));
            Jar.Run lost = serve(jar);
            rest.attach(network);
            String flood = send("Flood");
            String fire = send("Fire");
            rest.call(
                            "POST",
                            "/campaigns",
                            "{'name': 'Siren day', 'recurrence': {'cron': '0 12 29 2 *', 'timeZone': 'UTC'}, 'warnings': ["
                                    + request("Test").replace("'extreme'", "'monthly-test', 'durationSeconds': 60")
                                    + "]}")
                    .expect(201);

            assertThat(jar.cbc("backup", "cbc.zip").expect(0)).contains("Saved 2 warnings, 120 cells and 4 peers");
            assertThat(Files.getPosixFilePermissions(folder.resolve("cbc.zip")))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));

            // The backup knows nothing of these two changes.
            rest.call("POST", fire + "/cancel?wait=30", null).expect(200);
            rest.call("PUT", flood + "?wait=30", request("Flood, rising")).expect(200);
            lost.process().destroy();
            lost.process().onExit().join();
            int requests = requestsReceived();

            assertThat(jar.cbc("restore", "cbc.zip", "--cbc.data-dir=new").expect(0))
                    .contains("will start paused");
            jar.environment.put("CBC_DATA_DIR", "new");
            serve(jar);

            assertThat(jar.cbc("restored").expect(0)).contains("the server is paused", "Flood", "Fire", "Siren day");
            assertThat(rest.call("GET", "/actuator/health/readiness", null).status())
                    .isEqualTo(503);
            assertThat(rest.call("POST", "/warnings", request("Storm")).expectProblem(503, "server"))
                    .contains("restored from a backup");
            rest.call("POST", fire + "/cancel", null).expect(200);
            assertThat(rest.get("/restore").path("warnings").findValuesAsString("text"))
                    .containsExactly("Flood");
            assertThat(requestsReceived()).isEqualTo(requests);

            assertThat(jar.cbc("restored", "release").expect(0)).contains("and released at");

            Rest.eventually(() -> assertThat(rest.get(flood)
                            .path("delivery")
                            .path("broadcasting")
                            .asInt())
                    .isEqualTo(30));
            rest.call("PUT", flood + "?wait=30", request("Flood, falling")).expect(200);
            assertThat(network.radio().handsetOf(CELL).shown())
                    .map(Handset.Alert::text)
                    .containsExactly("Flood", "Fire", "Flood, rising", "Flood, falling");
            Rest.eventually(() -> rest.get("/actuator/health/readiness"));
            assertThat(rest.items("/audit?action=backup"))
                    .map(it -> it.path("action").asString())
                    .containsExactly("backup.release", "backup.restore", "backup.take");
            assertThat(jar.cbc("audit", "verify").expect(0)).contains("are intact");
        }
    }

    private Jar.Run serve(Jar jar) throws IOException {
        Jar.Run server = jar.cbc("serve");
        rest = new Rest(server.await("ready at (\\S+)\\s"), KEY);
        jar.environment.put("CBC_URL", rest.url());
        return server;
    }

    private String send(String text) {
        return "/warnings/"
                + rest.call("POST", "/warnings?wait=30", request(text))
                        .expect(201)
                        .path("id")
                        .asString();
    }

    private static String request(String text) {
        return "{'category': 'extreme', 'texts': [{'language': 'en', 'text': '" + text
                + "'}], 'area': {'trackingAreas': ['lte-ta:001-01-1']}}";
    }

    private int requestsReceived() {
        return network.nodes().stream().mapToInt(node -> node.received().size()).sum();
    }
}
