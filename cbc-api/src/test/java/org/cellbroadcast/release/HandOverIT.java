package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.cellbroadcast.database.EmbeddedPostgres;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.DataFolder;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Load;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Upgrades from the released jar while senders, who know every server's address, keep sending and cancelling. */
@Tag("compatibility")
class HandOverIT {
    private static final int SENDERS = 2;

    private final Simulator network = new Simulator(
            Layout.sample(Load.CELL.plmn()), Simulator.Options.onLoopback(Transport.TCP), Clock.systemUTC());
    private final Load load = new Load();
    private volatile List<Rest> servers;

    @TempDir(factory = Folders.class)
    Path folder;

    @AfterEach
    void close() {
        load.close();
        network.close();
    }

    @Test
    void onADatabaseOfItsOwnEveryRequestIsTaken() throws Exception {
        Database database = new Database(new DataFolder(folder.resolve("data")));
        EmbeddedPostgres postgres = EmbeddedPostgres.start(database.folder().path());
        try (postgres;
                RunningServer released = underLoad(RunningServer.startOn(database, Build.RELEASED, folder));
                RunningServer current = released.startBeside(Build.NEW, folder)) {
            handOver(released, current, released::close);

            load.stopAndCheck(current.admin(), network);
            assertThat(load.unserved()).isZero();
        }
    }

    @Test
    void theEmbeddedDatabasePassesFromOneServerToTheNext() throws Exception {
        try (RunningServer released = underLoad(RunningServer.start(Build.RELEASED, folder));
                RunningServer current = released.startSuccessor(Build.NEW, folder)) {
            DataFolder data = current.database().folder();
            handOver(released, current, released::close);
            int unserved = load.unserved();
            System.out.printf("%d requests had to be repeated%n", unserved);
            assertThat(unserved)
                    .as("requests under way when the database restarted")
                    .isLessThanOrEqualTo(2 * SENDERS);

            try (RunningServer next = current.startSuccessor(Build.NEW, folder)) {
                ProcessHandle postmaster = data.postmaster();
                handOver(current, next, current.process()::kill);

                assertThat(load.unserved()).isEqualTo(unserved);
                assertThat(data.postmaster()).isEqualTo(postmaster);
                load.stopAndCheck(next.admin(), network);
                Rest.eventually(() -> assertThat(data.jdbc().queryForObject("SELECT shared FROM leader", Boolean.class))
                        .as("a lone server, which goes on while its database is down")
                        .isFalse());
                next.close();
                assertThat(postmaster.onExit()).succeedsWithin(Duration.ofSeconds(30));
            }
        }
    }

    private RunningServer underLoad(RunningServer first) {
        first.admin().attach(network);
        servers = List.of(first.admin());
        load.start(SENDERS, () -> servers);
        load.awaitProgress(20);
        return first;
    }

    /** The senders use the successor while it follows, and are back at the former server when that is stopped. */
    private void handOver(RunningServer former, RunningServer successor, Runnable stop) {
        servers = List.of(successor.admin(), former.admin());
        load.awaitProgress(20);
        servers = List.of(former.admin(), successor.admin());
        load.awaitProgress(20);
        assertThat(successor.text("/actuator/prometheus")).contains("cbc_leader 0.0");

        stop.run();
        long stopped = System.nanoTime();
        Rest.eventually(() -> assertThat(successor
                        .admin()
                        .call("GET", "/actuator/prometheus", null)
                        .text())
                .contains("cbc_leader 1.0")
                .doesNotContainPattern("cbc_peer_up.* 0.0"));
        System.out.printf(
                "All links up %.1f s after the former server had gone%n", (System.nanoTime() - stopped) / 1e9);
        load.awaitProgress(20);
    }
}
