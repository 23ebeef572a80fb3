package org.cellbroadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.DataFolder;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Load;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Kills a real server and its PostgreSQL while senders keep it busy. {@code -Dcbc.kills} says how often. */
@Tag("system")
class CrashIT {
    private static final int KILLS = Integer.getInteger("cbc.kills", 2);

    private volatile Rest rest;

    @Test
    @Timeout(value = 3, unit = TimeUnit.HOURS)
    void nothingAcceptedIsLostAndNothingCancelledStaysOnAir(@TempDir(factory = Folders.class) Path folder)
            throws Exception {
        try (Simulator network = new Simulator(
                        Layout.sample(Load.CELL.plmn()),
                        Simulator.Options.onLoopback(Transport.TCP),
                        Clock.systemUTC());
                Jar jar = new Jar(folder);
                Load load = new Load()) {
            Jar.Run server = jar.cbc("serve");
            String key = server.await("CBC_KEY=(\\S+)\\s");
            rest = new Rest(server.await("ready at (\\S+)\\s"), key);
            rest.attach(network);
            assertThat(jar.cbc("serve").expect(1)).contains("already using the data folder");
            load.start(4, () -> List.of(rest));

            Random random = new Random(9);
            for (int kill = 0; kill < KILLS; kill++) {
                load.awaitProgress(5 + random.nextInt(20));
                server.kill();
                server = jar.cbc("serve");
                rest = new Rest(server.await("ready at (\\S+)\\s"), key);
                assertThat(server.output())
                        .contains("left behind")
                        .doesNotContain("CBC_KEY")
                        .doesNotContain("warm-up failed");
                // One rehearsal after a crash shows that it works, and more would only make a long run longer.
                jar.environment.put("CBC_WARM_UP_SECONDS", "0");
            }
            load.awaitProgress(10);
            assertThat(new DataFolder(folder.resolve("data")).postmaster().destroyForcibly())
                    .isTrue();
            server.await("(PostgreSQL has died)");
            load.awaitProgress(10);

            load.stopAndCheck(rest, network);
        }
    }
}
