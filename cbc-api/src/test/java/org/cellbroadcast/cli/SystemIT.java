package org.cellbroadcast.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The jar among Debian's own programs: Prometheus, PostgreSQL and its tools, openssl and a terminal. */
@Tag("system")
class SystemIT {
    private static final Path DEPLOY = Path.of("../deploy").toAbsolutePath();

    private Jar jar;

    @BeforeEach
    void copyJar(@TempDir(factory = Folders.class) Path folder) throws IOException {
        jar = new Jar(folder);
    }

    @AfterEach
    void stop() {
        jar.close();
    }

    private Jar.Run sh(String script) throws IOException {
        return jar.start("", List.of("bash", "-ec", script));
    }

    @Test
    void prometheusScrapesTheDemoAndKnowsEveryMetricOfTheRulesAndTheDashboard() throws IOException {
        String simulator = jar.demo().await("handsets are at (\\S+)/handsets");
        Rest rest = new Rest(jar.environment.get("CBC_URL"), jar.environment.get("CBC_KEY"));
        sh("curl -fsS -X POST " + simulator + "/nodes/north-1/garbage; curl -fsS -X POST " + simulator
                        + "/cells/lte:001-01-25601/fail")
                .expect(0);
        Files.writeString(
                jar.folder.resolve("key"),
                rest.call("POST", "/keys", "{'name': 'prometheus', 'role': 'viewer'}")
                        .expect(201)
                        .path("key")
                        .asString());
        Files.copy(DEPLOY.resolve("alerts.yml"), jar.folder.resolve("alerts.yml"));
        Files.writeString(
                jar.folder.resolve("prometheus.yml"),
                Files.readString(DEPLOY.resolve("prometheus.yml"))
                        .replace("cbc:8080", URI.create(rest.url()).getAuthority())
                        .replace("/run/secrets/prometheus_key", "key")
                        .replace("10s", "1s"));
        String address = "127.0.0.1:" + Jar.freePort();
        jar.start(
                        "",
                        List.of(
                                "prometheus",
                                "--config.file=prometheus.yml",
                                "--storage.tsdb.path=tsdb",
                                "--web.listen-address=" + address))
                .await("(Server is ready)");
        RestClient prometheus = RestClient.create("http://" + address);
        Function<String, JsonNode> query = expression -> prometheus
                .get()
                .uri("/api/v1/query?query={query}", expression)
                .retrieve()
                .body(JsonNode.class)
                .at("/data/result");

        List<String> panels = new JsonMapper()
                .readTree(DEPLOY.resolve("grafana-dashboard.json"))
                .findValuesAsString("expr");
        Set<String> names = Pattern.compile("cbc_\\w+")
                .matcher(panels + Files.readString(DEPLOY.resolve("alerts.yml")))
                .results()
                .map(MatchResult::group)
                .collect(toSet());
        assertThat(names).hasSizeGreaterThan(10);
        Rest.eventually(() -> assertThat(names)
                .allSatisfy(name -> assertThat(query.apply(name)).as(name).isNotEmpty()));
        panels.forEach(expression -> assertThat(query.apply(expression.replace("$__rate_interval", "1m"))
                        .isArray())
                .isTrue());
        assertThat(query.apply("cbc_warnings{category='extreme',state='active'} == 1"))
                .hasSize(1);
        assertThat(query.apply("cbc_accept_to_confirmed_seconds_count == 1")).hasSize(1);
        String ours = rest.call("GET", "/actuator/prometheus", null)
                .text()
                .lines()
                .filter(line -> line.matches("(# \\w+ )?cbc_.*"))
                .collect(joining("\n", "", "\n"));
        assertThat(jar.start(ours, List.of("promtool", "check", "metrics")).expect(0))
                .isEmpty();
    }

    @Test
    void onATerminalALiveAlertIsShownAndNeedsAYesAndATestDoesNot() throws IOException {
        jar.demo();
        Function<String, List<String>> send = category -> List.of(
                "script",
                "-qec",
                "'" + Jar.java() + "' -jar cbc.jar send --category " + category
                        + " --text Storm --cell lte:001-01-25601",
                "/dev/null");

        assertThat(jar.start("y\n", send.apply("severe")).expect(1))
                .contains("Preview", "Storm", "Cells: 1", "LIVE", "nothing was sent");
        assertThat(jar.cbc("list").expect(0)).doesNotContain("Storm");
        assertThat(jar.start("yes\n", send.apply("severe")).expect(0)).contains("version 1: active");
        assertThat(jar.start("", send.apply("exercise")).expect(0)).doesNotContain("LIVE");
    }

    @Test
    void theServerAndTheCommandSpeakMutualTlsAndLogsAreJsonWithoutSecrets() throws IOException {
        sh("for n in server client stranger; do openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=$n -addext subjectAltName=IP:127.0.0.1 -keyout $n.key -out $n.crt; done")
                .expect(0);
        jar.environment.putAll(Map.of(
                "CBC_ADMIN_KEY",
                "a-key-that-no-log-may-hold",
                "CBC_KEY",
                "a-key-that-no-log-may-hold",
                "LOGGING_STRUCTURED_FORMAT_CONSOLE",
                "ecs",
                "SERVER_SSL_CERTIFICATE",
                "server.crt",
                "SERVER_SSL_CERTIFICATE_PRIVATE_KEY",
                "server.key",
                "SERVER_SSL_TRUST_CERTIFICATE",
                "client.crt",
                "SERVER_SSL_CLIENT_AUTH",
                "need"));
        Jar.Run server = jar.cbc("serve");
        jar.environment.put("CBC_URL", server.await("ready at (https://[\\d.:]+)"));

        assertThat(jar.cbc("peers").expect(3)).contains("CBC_CA_CERT");
        jar.environment.putAll(Map.of(
                "CBC_CA_CERT", "server.crt", "CBC_CLIENT_CERT", "stranger.crt", "CBC_CLIENT_KEY", "stranger.key"));
        jar.cbc("peers").expect(3);
        jar.environment.putAll(Map.of("CBC_CLIENT_CERT", "client.crt", "CBC_CLIENT_KEY", "client.key"));
        assertThat(jar.cbc("keys").expect(0)).contains("admin");
        assertThat(server.output()).doesNotContain("no-log-may-hold");
        assertThat(server.output().lines())
                .isNotEmpty()
                .allSatisfy(line -> assertThat(new JsonMapper().readTree(line).has("message"))
                        .isTrue());
    }

    @Test
    void aDumpRestoredIntoAnEmptyDatabaseCarriesOnTheLiveWarningsWithTheirSerials() throws IOException {
        Jar.Run cluster = jar.start(
                "",
                List.of(
                        "pg_virtualenv",
                        "-t",
                        "sh",
                        "-c",
                        "env | grep ^PG; echo ready; mkfifo end; timeout 600 cat end"));
        cluster.await("(ready)");
        Stream.of("PGHOST", "PGPORT", "PGUSER", "PGPASSWORD")
                .forEach(name -> jar.environment.put(name, cluster.await(name + "=(\\S+)")));
        try (Simulator network = new Simulator(
                Layout.sample(Plmn.parse("001-01")), Simulator.Options.onLoopback(Transport.TCP), Clock.systemUTC())) {
            sh("createdb first").expect(0);
            Jar.Run first = serve("first");
            Rest rest = new Rest(first.await("ready at (\\S+)\\s"), first.await("CBC_KEY=(\\S+)"));
            rest.attach(network);
            String request = Files.readString(Path.of("../examples/flood.json"));
            JsonNode sent = rest.call("POST", "/warnings?wait=30", request).expect(201);
            sh("pg_dump --format=custom --file=cbc.dump first; createdb second; pg_restore --exit-on-error --no-owner --dbname=second cbc.dump")
                    .expect(0);
            first.kill();
            CellId cell = network.layout().cells().get(0).id();
            network.radio().setFailed(cell, false);

            Jar.Run second = serve("second");
            Rest restored = new Rest(second.await("ready at (\\S+)\\s"), rest.key());
            Rest.eventually(() -> assertThat(network.radio().onAir(cell))
                    .extracting(it -> it.key().serial().toString())
                    .containsExactlyInAnyOrderElementsOf(sent.findValuesAsString("serialNumber")));
            JsonNode updated = restored.call(
                            "PUT",
                            "/warnings/" + sent.path("id").asString() + "?wait=30",
                            request.replace("now.", "at once."))
                    .expect(200);
            assertThat(updated.at("/messages/0/serialNumber").asInt())
                    .isEqualTo(sent.at("/messages/0/serialNumber").asInt() + 1);
            assertThat(network.radio().handsetOf(cell).shown()).hasSize(3);
            jar.environment.putAll(Map.of("CBC_URL", restored.url(), "CBC_KEY", restored.key()));
            jar.cbc("audit", "verify").expect(0);
            second.kill();
        } finally {
            sh("echo > end").expect(0);
            cluster.expect(0);
        }
    }

    private Jar.Run serve(String database) throws IOException {
        return jar.cbc(
                "serve",
                "--spring.datasource.url=jdbc:postgresql://127.0.0.1:" + jar.environment.get("PGPORT") + "/" + database,
                "--spring.datasource.username=" + jar.environment.get("PGUSER"),
                "--spring.datasource.password=" + jar.environment.get("PGPASSWORD"));
    }
}
