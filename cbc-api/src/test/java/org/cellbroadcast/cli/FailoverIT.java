package org.cellbroadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Cable;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Load;
import org.cellbroadcast.testing.Postgres;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two real servers under load, on Debian's PostgreSQL with a synchronous standby. It prints how long each takeover took. */
@Tag("system")
class FailoverIT {
    private static final String KEY = "a-key-for-two-servers";

    private final int primaryPort = Jar.freePort();
    private final int standbyPort = Jar.freePort();
    private Jar jar;

    private final class Site {
        final Cable cable = new Cable(primaryPort);
        Jar.Run process;
        volatile Rest rest;

        Site() throws IOException {
            start();
        }

        void start() throws IOException {
            process = jar.cbc(
                    "serve",
                    "--cbc.admin-key=" + KEY,
                    "--cbc.warm-up-seconds=0",
                    "--spring.datasource.username=cbc",
                    "--spring.datasource.url=jdbc:postgresql://127.0.0.1:" + cable.port() + ",127.0.0.1:" + standbyPort
                            + "/postgres");
            rest = new Rest(process.await("ready at (\\S+)\\s"), KEY);
        }

        void signal(String name) throws IOException {
            jar.start(
                            "",
                            List.of(
                                    "bash",
                                    "-c",
                                    "kill -" + name + " " + process.process().pid()))
                    .expect(0);
        }

        String metrics() {
            return rest.call("GET", "/actuator/prometheus", null).text();
        }

        void awaitLead(String cause, Fault fault) throws IOException {
            assertThat(metrics()).contains("cbc_leader 0.0");
            long begun = System.nanoTime();
            fault.strike();
            Rest.eventually(
                    () -> assertThat(metrics()).contains("cbc_leader 1.0").doesNotContainPattern("cbc_peer_up.* 0.0"));
            System.out.printf("Takeover after %s: %.1f s%n", cause, (System.nanoTime() - begun) / 1e9);
        }
    }

    private interface Fault {
        void strike() throws IOException;
    }

    @Test
    void whateverBefallsTheLeaderOrTheDatabaseTheOtherCarriesOn(@TempDir(factory = Folders.class) Path folder)
            throws Exception {
        try (Simulator network = new Simulator(
                        Layout.sample(Load.CELL.plmn()),
                        Simulator.Options.onLoopback(Transport.TCP),
                        Clock.systemUTC());
                Jar copy = new Jar(folder);
                Load load = new Load()) {
            jar = copy;
            Postgres postgres = new Postgres(jar);
            postgres.run("initdb -N -U cbc -A trust -E UTF8 primary").expect(0);
            postgres.serve("primary", primaryPort);
            postgres.run("pg_basebackup -h 127.0.0.1 -p " + primaryPort + " -U cbc -c fast -N -R -D standby")
                    .expect(0);
            postgres.serve("standby", standbyPort);
            postgres.run("echo \"synchronous_standby_names = '*'\" >>primary/postgresql.conf; pg_ctl -D primary reload")
                    .expect(0);
            Site one = new Site();
            Site two = new Site();
            try (Cable first = one.cable;
                    Cable second = two.cable) {
                two.rest.attach(network);
                Rest.eventually(() -> assertThat(one.rest.items("/cells")).isNotEmpty());
                Stream.of(one, two).forEach(site -> load.start(2, () -> List.of(site.rest)));

                load.awaitProgress(20);
                two.awaitLead("SIGSTOP", () -> one.signal("STOP"));
                try {
                    load.awaitProgress(20);
                } finally {
                    one.signal("CONT");
                }
                one.process.await("(no longer leads)");

                load.awaitProgress(20);
                one.awaitLead("a cut connection", second::cut);
                two.process.await("(no longer leads)");
                load.awaitProgress(20);
                second.mend();

                load.awaitProgress(20);
                two.awaitLead("kill -9", one.process::kill);
                load.awaitProgress(20);
                one.start();

                postgres.run("pg_ctl -D primary -m immediate stop; pg_ctl -D standby promote")
                        .expect(0);
                load.awaitProgress(40);
                load.stopAndCheck(one.rest, network);
            }
        }
    }
}
