package org.cellbroadcast.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Postgres;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.Scrape;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Tests of one real server, with a simulated network and, if they want one, Debian's PostgreSQL. */
abstract class OnRealMachine {
    static final CellId CELL = CellId.parse("lte:310-410-25601");
    private static final String KEY = "a-key-for-real-faults";

    final int port = Jar.freePort();
    final Simulator network =
            new Simulator(Layout.sample(CELL.plmn()), Simulator.Options.onLoopback(Transport.TCP), Clock.systemUTC());
    Jar jar;
    Postgres postgres;
    Jar.Run server;
    Rest rest;

    @BeforeEach
    void copyJar(@TempDir(factory = Folders.class) Path folder) throws IOException {
        jar = new Jar(folder);
        jar.environment.putAll(Map.of("CBC_ADMIN_KEY", KEY, "CBC_WARM_UP_SECONDS", "0"));
        postgres = new Postgres(jar);
    }

    @AfterEach
    void endProcesses() {
        // A database that was restarted would otherwise be stopped first, and wait for the server's sessions.
        if (server != null) {
            server.process().destroy();
        }
        jar.close();
        network.close();
    }

    Jar.Run startDatabase(String encoding, String... settings) throws IOException {
        postgres.run("initdb -N -U cbc -A trust --locale=C -E " + encoding + " primary")
                .expect(0);
        Files.write(jar.folder.resolve("primary/postgresql.conf"), List.of(settings), StandardOpenOption.APPEND);
        jar.environment.putAll(Map.of("SPRING_DATASOURCE_URL", url(), "SPRING_DATASOURCE_USERNAME", "cbc"));
        return postgres.serve("primary", port);
    }

    JdbcTemplate jdbc() {
        return new JdbcTemplate(new DriverManagerDataSource(url(), "cbc", ""));
    }

    private String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    void startServer(String... settings) throws IOException {
        awaitServer(jar.cbc(
                Stream.concat(Stream.of("serve"), Arrays.stream(settings)).toArray(String[]::new)));
    }

    void awaitServer(Jar.Run started) {
        server = started;
        rest = new Rest(server.await("ready at (\\S+)\\s"), KEY);
        Rest.eventually(() -> rest.get("/actuator/health/readiness"));
    }

    /** Further fields begin with a comma. */
    Rest.Answer post(String text, String fields) {
        return rest.call(
                "POST",
                "/warnings",
                "{'category': 'severe', 'texts': [{'language': 'en', 'text': '" + text + "'}], 'area': {'cells': ['"
                        + CELL + "']}" + fields + "}");
    }

    /** Returns the warning's path. */
    String send(String text, String fields) {
        return "/warnings/" + post(text, fields).expect(201).path("id").asString();
    }

    double metric(String series) {
        return Scrape.valueOf(rest, series);
    }

    void awaitShown(String warning) {
        Rest.eventually(
                () -> assertThat(rest.get(warning).at("/delivery/broadcasting").asInt())
                        .isOne());
    }

    void awaitObstacle(String cause) {
        server.await("(Not ready \\(" + cause + "\\): )");
        Rest.eventually(() -> {
            rest.call("GET", "/actuator/health/readiness", null).expect(503);
            assertThat(metric("cbc_obstacle{cause=\"" + cause + "\"}")).isOne();
            assertThat(metric("cbc_ready")).isZero();
        });
    }

    /** The cause may change once more as the database comes back. */
    void awaitReady() {
        Rest.eventually(() -> {
            rest.get("/actuator/health/readiness");
            assertThat(server.output().lastIndexOf("Ready again"))
                    .isGreaterThan(server.output().lastIndexOf("Not ready"));
        });
    }
}
