package org.cellbroadcast.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The built jar on a disk that fills up, and on databases that are badly set up or lack their standby. */
@Tag("system")
class SilentFailuresIT extends OnRealMachine {

    /** Only the server and its children see the small disk, and the test reaches it through the server's root. */
    @Test
    void aFullDiskIsNamedAndTheServerRecoversWhenThereIsRoom() throws IOException {
        awaitServer(jar.start(
                "",
                List.of(
                        "unshare",
                        "--map-root-user",
                        "--mount",
                        "sh",
                        "-ec",
                        "mkdir data; mount -t tmpfs -o size=300m small data; exec \"$@\"",
                        "sh",
                        Jar.java(),
                        "-XX:TieredStopAtLevel=1",
                        "-jar",
                        "cbc.jar",
                        "serve")));
        rest.attach(network);
        assertThat(metric("cbc_disk_size_bytes")).isEqualTo(300 << 20);
        Path ballast = Path.of("/proc/" + server.process().pid() + "/cwd/data/ballast");

        // What the database gives back meanwhile is taken too.
        Rest.eventually(() -> {
            assertThatIOException().isThrownBy(() -> fill(ballast)).withMessageContaining("No space");
            assertThat(post("A".repeat(1000), "").text()).contains("its disk is full");
        });

        awaitObstacle("disk-full");
        assertThat(metric("cbc_database_up")).isZero();
        assertThat(metric("cbc_disk_free_bytes")).isLessThan(1 << 20);
        Files.delete(ballast);
        awaitReady();
        awaitShown(send("Room again", ""));
    }

    private static void fill(Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            for (int block = 0; block < 300 << 8; block++) {
                out.write(new byte[4096]);
            }
        }
    }

    @Test
    void aDatabaseInLatin1ThatDoesNotWaitForItsDiskLosesNoWarning() throws IOException {
        // With so slow a writer, a commit that does not flush the log itself is lost in a crash.
        Jar.Run database = startDatabase("LATIN1", "synchronous_commit = off", "wal_writer_delay = 10s");
        startServer();
        rest.attach(network);
        assertThat(server.output()).contains("The database's encoding is LATIN1");
        assertThat(metric("cbc_database_flaw{setting=\"encoding\"}")).isOne();
        assertThat(post("Powódź w Łodzi", "").expectProblem(422, "database")).contains("LATIN1");
        jdbc().execute("""
            CREATE TABLE seen (setting text);
            CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql
                AS 'BEGIN INSERT INTO seen VALUES (current_setting(''synchronous_commit'')); RETURN NULL; END';
            CREATE TRIGGER note AFTER INSERT ON warnings EXECUTE FUNCTION note();
            CREATE TRIGGER note AFTER UPDATE ON leader EXECUTE FUNCTION note()""");

        String warning = send("Crue à Liège", "");
        postgres.run("pg_ctl -D primary -m immediate stop").expect(0);
        database.process().onExit().join();
        awaitObstacle("database");
        postgres.serve("primary", port);

        awaitReady();
        awaitShown(warning);
        assertThat(jdbc().queryForList("SELECT DISTINCT setting FROM seen", String.class))
                .containsExactly("on");
        assertThat(metric("cbc_lost_commits_total")).isZero();

        jdbc().execute("CREATE TRIGGER frozen BEFORE UPDATE ON leader FOR EACH ROW EXECUTE FUNCTION note()");
        awaitObstacle("no-leader");
        assertThat(metric("cbc_database_up")).isOne();
        jdbc().execute("DROP TRIGGER frozen ON leader");
        awaitReady();
    }

    @Test
    void whileTheStandbyIsAwaySessionsStayFewAndWhatItLacksAtItsPromotionIsStopped() throws IOException {
        int standbyPort = Jar.freePort();
        startDatabase("UTF8");
        postgres.run("pg_basebackup -h 127.0.0.1 -p " + port + " -U cbc -c fast -N -R -D standby")
                .expect(0);
        postgres.serve("standby", standbyPort);
        requireStandbys("*");
        jar.environment.put(
                "SPRING_DATASOURCE_URL",
                "jdbc:postgresql://127.0.0.1:" + port + ",127.0.0.1:" + standbyPort + "/postgres");
        startServer("--spring.datasource.hikari.data-source-properties.socketTimeout=8");
        rest.attach(network);

        postgres.run("pg_ctl -D standby stop").expect(0);

        awaitObstacle("standby-away");
        rest.call("POST", "/keys", "{'name': 'late', 'role': 'viewer'}").expectProblem(503, "database");
        String waiting = "SELECT pid FROM pg_stat_activity WHERE wait_event = 'SyncRep' OR wait_event_type = 'Lock'";
        List<Integer> givenUp = jdbc().queryForList(waiting, Integer.class);
        assertThat(givenUp).isNotEmpty();
        Rest.eventually(
                () -> assertThat(jdbc().queryForList(waiting, Integer.class)).doesNotContainAnyElementsOf(givenUp));
        assertThat(jdbc().queryForObject(
                                "SELECT count(*) FROM pg_stat_activity WHERE query LIKE 'WITH me%'", Integer.class))
                .isLessThanOrEqualTo(2);
        assertThat(server.output()).containsOnlyOnce("Not ready (standby-away)");

        requireStandbys("");
        awaitReady();
        String warning = send("Only on the primary", "");
        awaitShown(warning);
        postgres.run("pg_ctl -D primary -m immediate stop; rm standby/standby.signal")
                .expect(0);
        postgres.serve("standby", standbyPort);

        server.await("(The database has lost message)");
        Rest.eventually(() -> assertThat(network.radio().onAir(CELL)).isEmpty());
        rest.call("GET", warning, null).expect(404);
        awaitShown(send("After the promotion", ""));
    }

    private void requireStandbys(String names) throws IOException {
        postgres.run("echo \"synchronous_standby_names = '" + names
                        + "'\" >>primary/postgresql.conf; pg_ctl -D primary reload")
                .expect(0);
    }
}
