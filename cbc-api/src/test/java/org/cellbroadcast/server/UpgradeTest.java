package org.cellbroadcast.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.SteppedClock;
import org.cellbroadcast.testing.TestDatabase;
import org.cellbroadcast.transport.Transport;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class UpgradeTest {
    private static String resource(String name) throws IOException {
        return Files.readString(Path.of("src/test/resources/stored", name));
    }

    @Test
    void whatVersion2OfTheTablesStoredOpensWholeAndGoesOn() throws IOException {
        TestDatabase database = TestDatabase.create();
        Flyway.configure()
                .dataSource(database.jdbc().getDataSource())
                .target("2")
                .load()
                .migrate();
        database.jdbc().execute(resource("tables-2.sql"));
        JsonNode before =
                new JsonMapper().readTree(resource("tables-2-warnings.json")).path("items");
        SteppedClock clock = new SteppedClock();

        try (ConfigurableApplicationContext server = database.serve("", clock);
                Simulator network = new Simulator(
                        new Layout(Plmn.parse("310-410"), List.of("north"), 2, 1),
                        Simulator.Options.onLoopback(Transport.TCP),
                        clock)) {
            Rest rest = new Rest(Server.urlOf(server), "a-stored-key");
            assertThat(rest.get("/cells").path("items")).hasSize(12);
            assertThat(rest.get("/peers/north-1").path("transport").asString()).isEqualTo("tcp");
            rest.attach(network);
            Rest.eventually(() -> assertThat(rest.items("/warnings").stream()
                            .map(it -> ((ObjectNode) it).remove(List.of("owner", "approval"))))
                    .containsExactlyElementsOf(
                            before.valueStream().map(ObjectNode.class::cast).toList()));

            JsonNode live = before.get(1);
            int serial = live.at("/messages/0/serialNumber").asInt();
            String request = rest.items("/warnings/" + live.path("id").asString() + "/versions")
                    .get(0)
                    .path("request")
                    .toString();
            Rest.eventually(() -> assertThat(network.radio().onAir(CellId.parse("lte:310-410-25601")))
                    .extracting(it -> it.key().serial().value())
                    .containsExactly(serial));
            assertThat(rest.call("POST", "/warnings", request, "Idempotency-Key", "first")
                            .expect(201)
                            .path("id"))
                    .isEqualTo(live.path("id"));
            JsonNode updated = rest.call(
                            "PUT", "/warnings/" + live.path("id").asString(), request.replace("Flood", "Ebb"))
                    .expect(200);
            assertThat(List.of(
                            updated.path("version").asInt(),
                            updated.at("/messages/0/serialNumber").asInt()))
                    .containsExactly(3, serial + 1);
        }
    }
}
