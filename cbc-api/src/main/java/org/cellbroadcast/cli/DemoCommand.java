package org.cellbroadcast.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.cellbroadcast.access.AdminKey;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.server.Server;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.SimulatorHttp;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.transport.Transport;
import org.springframework.boot.SpringApplication;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;

/** It always has a database of its own, so that it can never reach real peers or leave its own among them. */
@Command(
        name = "demo",
        description =
                "Runs a server and a simulated network, sends a warning and shows it on a handset. Nothing is kept.")
final class DemoCommand implements Callable<Integer> {
    private static final String WARNING = """
            {"category": "extreme",
             "texts": [{"language": "en", "text": "Flood warning. Move to high ground now."},
                       {"language": "de", "text": "Hochwasser. Suchen Sie sofort höheres Gelände auf."}],
             "area": {"wholeNetwork": true}}""";
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration POLL = Duration.ofMillis(50);

    @Option(names = "--once", description = "Exit after the first warning.")
    boolean once;

    @Option(names = "--plmn", description = "The simulated network's MCC-MNC. Default: 001-01.")
    String plmn = "001-01";

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Layout layout = Layout.sample(Plmn.parse(plmn)).with(Layout.Radio.LTE, Layout.Radio.NR);
        PrintWriter out = command.commandLine().getOut();
        out.println("Starting PostgreSQL, the server and a simulated network ...");
        String key = Optional.ofNullable(System.getenv("CBC_ADMIN_KEY"))
                .filter(it -> !it.isBlank())
                .orElseGet(AdminKey::generate)
                .strip();
        Clock clock = Clock.systemUTC();
        try (Simulator network = new Simulator(layout, Simulator.Options.onLoopback(Transport.TCP), clock);
                SimulatorHttp http =
                        new SimulatorHttp(network, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), clock)) {
            String url = Server.urlOf(ServeCommand.start(settings(key)));
            Client client = new Client(url, key);
            network.peerRequests()
                    .forEach(
                            (name, peer) -> client.json("PUT", "/peers/" + name, Json.MAPPER.writeValueAsString(peer)));
            client.call("PUT", "/cells", HttpRequest.BodyPublishers.ofString(layout.csv()), "Content-Type", "text/csv");
            poll(
                    () -> client.list("/peers"),
                    peers -> peers.stream()
                            .allMatch(peer -> peer.path("state").asString().equals("up")));

            String id = client.json("POST", "/warnings", WARNING).path("id").asString();
            JsonNode delivery = poll(
                    () -> client.get("/warnings/" + id).path("delivery"),
                    it -> it.path("broadcasting").equals(it.path("cells")));
            CellId cell = layout.cells().get(0).id();
            out.printf(
                    "%nWarning %s: %s of %s cells confirmed.%nA handset in %s shows:%n",
                    id, delivery.path("broadcasting"), delivery.path("cells"), cell);
            for (Handset.Alert alert : network.radio().handsetOf(cell).shown()) {
                out.printf(
                        "%n  | %s alert (%s), %s%n  | %s%n",
                        Catalogue.entryOf(alert.key().identifier()).wea(), alert.language(), alert.key(), alert.text());
            }
            if (once) {
                return 0;
            }
            out.printf(
                    "%nThe server keeps running until you press Ctrl-C. In another terminal:%n%n  export CBC_URL=%s%n  export CBC_KEY=%s%n%n",
                    url, key);
            out.printf("The simulated handsets are at %s/handsets?cell=%s%n", http.url(), cell);
            return ServeCommand.untilInterrupted();
        }
    }

    private List<String> settings(String key) throws IOException {
        Path folder = Files.createTempDirectory(
                "cbc-demo", PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-xr-x")));
        SpringApplication.getShutdownHandlers().add(() -> FileSystemUtils.deleteRecursively(folder.toFile()));
        List<String> settings = new ArrayList<>(List.of(
                "--spring.datasource.url=",
                "--cbc.data-dir=" + folder,
                "--cbc.admin-key=" + key,
                "--logging.level.root=error",
                "--logging.level.org.hibernate=error"));
        if (once && System.getenv("SERVER_PORT") == null) {
            settings.add("--server.port=0");
        }
        return settings;
    }

    private static <T> T poll(Supplier<T> reader, Predicate<T> done) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        for (T value = reader.get(); ; value = reader.get()) {
            if (done.test(value)) {
                return value;
            }
            if (System.nanoTime() - deadline > 0) {
                throw new Cbc.Failure(Cbc.INCOMPLETE, "the simulated network did not get ready: " + value);
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
    }
}
