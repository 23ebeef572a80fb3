package org.cellbroadcast.sim;

import static java.util.Objects.requireNonNullElse;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Clock;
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
        description = "Runs a simulated LTE network until it is interrupted.",
        showDefaultValues = true,
        sortOptions = false)
public final class SimCommand implements Callable<Integer> {
    @Option(names = "--address", description = "Where to listen.")
    String address = "127.0.0.1";

    @Option(names = "--port", description = "The port of the HTTP interface; 0 for any.")
    int port = 8081;

    @Option(names = "--mme-port", description = "The port of the first MME; the others follow. 0 for any.")
    int mmePort = Sbcap.PORT;

    @Option(names = "--transport", description = "tcp or sctp.")
    Transport transport = Transport.TCP;

    @Option(names = "--plmn", description = "MCC-MNC.")
    String plmn = "001-01";

    @Option(names = "--pools", split = ",", description = "The names of the MME pools.")
    List<String> pools = List.of("north", "south");

    @Option(names = "--mmes", description = "MMEs in each pool, 1 to 16.")
    int mmes = 2;

    @Option(names = "--tracking-areas", description = "Tracking areas in each pool.")
    int areas = 2;

    @Option(names = "--sites", description = "eNBs in each tracking area, with three cells each.")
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

    @Override
    public Integer call() throws InterruptedException {
        Clock clock = Clock.systemUTC();
        try (Simulator simulator =
                        new Simulator(layout(), new Simulator.Options(transport, address, mmePort, mmes), clock);
                SimulatorHttp http = new SimulatorHttp(simulator, new InetSocketAddress(address, port), clock)) {
            PrintWriter out = spec.commandLine().getOut();
            out.printf(
                    "Simulating %d cells in %s.%n", simulator.radio().layout().size(), plmn);
            for (Mme mme : simulator.mmes()) {
                out.printf("  MME %s, pool %s: %s %s:%d%n", mme.name(), mme.pool(), transport, address, mme.port());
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
            throw new IllegalArgumentException("a pool has 1 to 16 MMEs and a name of its own");
        }
        return new Layout(Plmn.parse(plmn), pools, areas, sites);
    }
}
