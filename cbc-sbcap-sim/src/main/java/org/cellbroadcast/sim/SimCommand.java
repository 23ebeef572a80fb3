package org.cellbroadcast.sim;

import static java.util.Objects.requireNonNullElse;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.transport.Transport;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code cbc sim}, which is also the main class of {@code cbc-sim.jar}. */
@Command(
        name = "sim",
        description = "Runs a simulated network until it is interrupted.",
        footer = "%nExample: cbc sim --radio lte,nr --sites 100",
        showDefaultValues = true,
        sortOptions = false)
public final class SimCommand implements Callable<Integer> {
    @Option(names = "--address", description = "Where to listen.")
    String address = "127.0.0.1";

    @Option(names = "--port", description = "The port of the HTTP interface; 0 for any.")
    int port = 8081;

    @Option(names = "--radio", split = ",", description = "What each site has: gsm, umts, lte, nr, ng-enb.")
    List<String> radios = List.of("lte");

    @Option(names = "--iwf", description = "Put PWS-IWFs, which speak SBc-AP, before the 5G core.")
    boolean iwf;

    @Option(
            names = {"--node-port", "--mme-port"},
            description = "The port of the first core node; the others follow. 0 for any.")
    int mmePort = Sbcap.PORT;

    @Option(names = "--transport", description = "For SBc-AP: tcp or sctp.")
    Transport transport = Transport.TCP;

    @Option(names = "--plmn", description = "MCC-MNC.")
    String plmn = "001-01";

    @Option(names = "--pools", split = ",", description = "The names of the pools.")
    List<String> pools = List.of("north", "south");

    @Option(
            names = {"--nodes", "--mmes"},
            description = "Core nodes in each pool, 1 to 16.")
    int mmes = 2;

    @Option(names = "--tracking-areas", description = "Tracking areas in each pool.")
    int areas = 2;

    @Option(names = "--sites", description = "Sites in each tracking area, with three cells for each radio.")
    int sites = 10;

    @Spec
    CommandSpec spec;

    public static void main(String[] args) {
        CommandLine command = new CommandLine(new SimCommand()).setCaseInsensitiveEnumValuesAllowed(true);
        command.getCommandSpec()
                .addOption(CommandLine.Model.OptionSpec.builder("-h", "--help")
                        .usageHelp(true)
                        .description("Show this help.")
                        .build());
        System.exit(command.execute(args));
    }

    @Option(names = "--nrf", description = "Add an NRF and an SCP before the AMFs.")
    boolean nrf;

    @Override
    public Integer call() throws InterruptedException {
        Clock clock = Clock.systemUTC();
        try (Simulator simulator =
                        new Simulator(layout(), new Simulator.Options(transport, address, mmePort, mmes, iwf), clock);
                SimulatorHttp http = new SimulatorHttp(simulator, new InetSocketAddress(address, port), clock);
                Nrf registry = nrf ? new Nrf(simulator, new InetSocketAddress(address, 0)) : null;
                Scp scp = nrf ? new Scp(simulator, new InetSocketAddress(address, 0)) : null) {
            PrintWriter out = spec.commandLine().getOut();
            out.printf(
                    "Simulating %d cells in %s.%n", simulator.radio().layout().size(), plmn);
            simulator
                    .peerRequests()
                    .forEach((name, peer) -> out.printf(
                            "  %s, pool %s: %s at %s%n",
                            name,
                            peer.pool(),
                            peer.protocol(),
                            requireNonNullElse(peer.url(), peer.host() + ":" + peer.port())));
            if (registry != null && scp != null) {
                out.printf("  NRF at %s, SCP at %s%n", registry.url(), scp.url());
                registry.peerRequests()
                        .forEach((pool, set) -> out.printf(
                                "  pool %s: amfRegionId %s, amfSetId %s%n",
                                pool, set.nrf().amfRegionId(), set.nrf().amfSetId()));
            }
            out.printf("See /peers, /cells.csv, /air and /handsets at %s%n", http.url());
            out.flush();
            new CountDownLatch(1).await();
            return 0;
        } catch (IllegalArgumentException | UncheckedIOException e) {
            spec.commandLine()
                    .getErr()
                    .println("cbc sim: " + requireNonNullElse(e.getCause(), e).getMessage());
            return 1;
        }
    }

    private Layout layout() {
        if (mmes < 1 || mmes > 16 || Set.copyOf(pools).size() < pools.size()) {
            throw new IllegalArgumentException("a pool has 1 to 16 nodes and a name of its own");
        }
        return new Layout(
                Plmn.parse(plmn),
                pools,
                areas,
                sites,
                radios.stream().map(SimCommand::radio).toList());
    }

    private static Layout.Radio radio(String word) {
        return Arrays.stream(Layout.Radio.values())
                .filter(radio -> radio.name().equalsIgnoreCase(word.strip().replace('-', '_')))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no radio '" + word + "'; see --help"));
    }
}
