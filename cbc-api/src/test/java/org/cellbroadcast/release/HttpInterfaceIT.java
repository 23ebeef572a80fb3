package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gives a server of each build the same work, and compares their routes and metrics. */
@Tag("compatibility")
class HttpInterfaceIT {
    private static Offered released;
    private static Offered current;

    private record Offered(Contract routes, Contract metrics) {}

    @BeforeAll
    static void runBoth(
            @TempDir(factory = Folders.class) Path releasedFolder, @TempDir(factory = Folders.class) Path newFolder)
            throws IOException {
        released = run(Build.RELEASED, releasedFolder);
        current = run(Build.NEW, newFolder);
    }

    @Test
    void everyReleasedRouteParameterAndFieldIsKept() {
        assertThat(released.routes().breaksIn(current.routes())).isEmpty();
    }

    @Test
    void everyReleasedMetricIsKept() throws IOException {
        assertThat(released.metrics().offers())
                .as("the metrics that the work brought out in the released server")
                .containsAll(Manual.names("monitoring.md", "cbc_\\w+"));

        assertThat(released.metrics().breaksIn(current.metrics())).isEmpty();
    }

    private static Offered run(Build build, Path folder) throws IOException {
        try (Simulator network = Air.newNetwork();
                RunningServer server = RunningServer.start(build, folder)) {
            Records.fill(server, network);
            // Some counters appear only once there is something to count.
            network.mmes().get(0).send(Octets.fromHex("00000004deadbeef"));
            network.restart(List.of(CellId.parse("lte:001-01-25601")));
            Rest.eventually(() -> assertThat(server.text("/audit?action=network&limit=1000"))
                    .contains("network.trouble", "network.cells"));
            // The gauges of warnings are made by a count in the background.
            Rest.eventually(
                    () -> assertThat(server.text("/actuator/prometheus")).contains("\"active\""));
            return new Offered(
                    Routes.of(server.admin().get("/v3/api-docs")), Metrics.of(server.text("/actuator/prometheus")));
        }
    }
}
