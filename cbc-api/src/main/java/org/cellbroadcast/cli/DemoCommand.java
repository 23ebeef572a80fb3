package org.cellbroadcast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.cellbroadcast.access.AdminKey;
import org.cellbroadcast.area.Cell;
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
import org.jspecify.annotations.Nullable;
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
                "Runs a server and a simulated network, sends a warning and shows it on a handset. Nothing is kept.",
        footer = "%nExample: cbc demo --once --campaign examples/drill.yaml")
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

    @Option(
            names = "--campaign",
            paramLabel = "FILE",
            description = "Submit this campaign in place of the sample warning.")
    @Nullable
    String campaign;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Layout layout = Layout.sample(Plmn.parse(plmn)).with(Layout.Radio.LTE, Layout.Radio.NR);
        byte[] document = campaign == null ? null : Input.octets(campaign);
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
            String url = Server.urlOf(ServeCommand.start(settings(key), network));
            Client client = new Client(url, key);
            network.peerRequests()
                    .forEach(
                            (name, peer) -> client.json("PUT", "/peers/" + name, Json.MAPPER.writeValueAsString(peer)));
            client.call(
                    "PUT",
                    "/cells",
                    new ByteArrayInputStream(layout.csv().getBytes(UTF_8)),
                    "Content-Type",
                    "text/csv");
            poll(
                    () -> client.list("/peers"),
                    peers -> peers.stream()
                            .allMatch(peer -> peer.path("state").asString().equals("up")));

            CellId cell = layout.cells().get(0).id();
            if (document == null) {
                showWarning(client, network, cell, out);
            } else {
                showCampaign(client, network, document, out);
            }
            if (once) {
                return 0;
            }
            out.printf("%nOpen the console, signed in:%n%n  %s/#key=%s%n", url, Client.escape(key));
            out.printf(
                    "%nThe server keeps running until you press Ctrl-C. In another terminal:%n%n  export CBC_URL=%s%n  export CBC_KEY=%s%n%n",
                    url, key);
            out.printf("The simulated handsets are at %s/handsets?cell=%s%n", http.url(), cell);
            return ServeCommand.untilInterrupted();
        }
    }

    private static void showWarning(Client client, Simulator network, CellId cell, PrintWriter out) {
        JsonNode sent = client.json("POST", "/warnings", WARNING);
        String id = sent.path("id").asString();
        if (sent.path("approval").isObject()) {
            out.printf("%nWarning %s awaits approval by another key, so handsets show nothing yet.%n", id);
            return;
        }
        JsonNode delivery = poll(
                () -> client.get("/warnings/" + id).path("delivery"),
                it -> it.path("broadcasting").equals(it.path("cells")));
        out.printf(
                "%nWarning %s: %s of %s cells confirmed.%nA handset in %s shows:%n",
                id, delivery.path("broadcasting"), delivery.path("cells"), cell);
        print(network.radio().handsetOf(cell).shown(), out);
    }

    /** Waits for the warnings that start soon, then shows each different screen once. */
    private static void showCampaign(Client client, Simulator network, byte[] document, PrintWriter out) {
        String id = client.call(
                        "POST", "/campaigns", new ByteArrayInputStream(document), "Content-Type", "application/yaml")
                .path("id")
                .asString();
        Instant soon = Clock.systemUTC().instant().plus(PATIENCE.dividedBy(2));
        JsonNode campaign = poll(
                () -> client.get("/campaigns/" + id),
                it -> it.path("warnings")
                        .valueStream()
                        .filter(warning -> Instant.parse(
                                        warning.path("startsAt").asString())
                                .isBefore(soon))
                        .allMatch(warning -> warning.at("/delivery/pending").asInt()
                                        + warning.at("/delivery/accepted").asInt()
                                == 0));
        out.printf("%n%s%n", Tables.printable(Tables.campaign(campaign)));
        Function<CellId, List<Handset.Alert>> shown =
                cell -> network.radio().handsetOf(cell).shown();
        network.radio().layout().stream()
                .map(Cell::id)
                .collect(groupingBy(
                        cell -> shown.apply(cell).stream()
                                .map(Handset.Alert::key)
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .forEach((keys, cells) -> {
                    out.printf(
                            "%n%d handsets, as in %s, show%s%n",
                            cells.size(), cells.get(0), keys.isEmpty() ? " nothing." : ":");
                    print(shown.apply(cells.get(0)), out);
                });
    }

    private static void print(List<Handset.Alert> alerts, PrintWriter out) {
        for (Handset.Alert alert : alerts) {
            Catalogue.Entry kind = Catalogue.entryOf(alert.key().identifier());
            out.printf(
                    "%n  | %s alert (%s), %s%n  | %s%n",
                    requireNonNullElse(kind.wea(), kind.meaning()),
                    requireNonNullElse(alert.language(), "no language"),
                    alert.key(),
                    Tables.printable(alert.text()));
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
