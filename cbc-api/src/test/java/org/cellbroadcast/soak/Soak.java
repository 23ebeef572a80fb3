package org.cellbroadcast.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbroadcast.testing.Rest.insist;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.awaitility.core.ThrowingRunnable;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.testing.DataFolder;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.transport.Transport;

/** Keeps the built jar under mixed load and faults for some minutes, and fails if it leaks or breaks a promise. */
public final class Soak {
    private static final String KEY = "the-key-of-the-soak-test";
    private static final int SECONDS_PER_SAMPLE = 60;

    private final ScheduledExecutorService timers = Executors.newScheduledThreadPool(12);
    private final List<String> surprises = new CopyOnWriteArrayList<>();
    private final List<Usage> samples = new CopyOnWriteArrayList<>();
    private final Simulator network;
    private final Jar jar;
    private final DataFolder data;
    private final Jar.Run server;
    private final Rest rest;

    private Soak(Simulator network, Jar jar) throws IOException {
        this.network = network;
        this.jar = jar;
        data = new DataFolder(jar.folder.resolve("data"));
        server = jar.start("", List.of(Jar.java(), "-Xmx768m", "-jar", "cbc.jar", "serve", "--cbc.admin-key=" + KEY));
        rest = new Rest(server.await("ready at (\\S+)\\s"), KEY);
        rest.attach(network);
    }

    public static void main(String[] arguments) throws Exception {
        int minutes = Integer.parseInt(arguments[0]);
        Path folder = Files.createTempDirectory(
                "cbc-soak", PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-xr-x")));
        System.out.println("The logs and the database stay in " + folder);
        Layout layout = new Layout(Plmn.parse("001-01"), List.of("north", "south"), 2, 2)
                .with(Layout.Radio.LTE, Layout.Radio.NR, Layout.Radio.GSM, Layout.Radio.UMTS);
        try (Simulator network = new Simulator(layout, Simulator.Options.onLoopback(Transport.TCP), Clock.systemUTC());
                Jar jar = new Jar(folder, Path.of("cbc-api").resolve(Jar.BUILT))) {
            new Soak(network, jar).run(minutes);
        }
    }

    private void run(int minutes) throws InterruptedException {
        Clients clients = new Clients(rest, Clock.systemUTC());
        NetworkFaults faults = new NetworkFaults(network);
        every(1, clients::change);
        every(1, clients::look);
        every(5, clients::postCap);
        every(5, clients::blunder);
        every(15, clients::sendOneThatStartsAndExpiresByItself);
        every(7, faults::next);
        every(127, () -> insist(() -> rest.putCells("", network.layout().csv())).expect(200));
        every(
                311,
                () -> assertThat(
                                insist(() -> rest.call("POST", "/backup", null)).status())
                        .isEqualTo(200));
        every(
                433,
                () -> data.jdbc()
                        .queryForList("SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
                                + " WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()"));
        every(877, () -> data.postmaster().destroyForcibly());
        every(SECONDS_PER_SAMPLE, this::sample);

        timers.schedule(timers::shutdown, minutes, TimeUnit.MINUTES);
        assertThat(timers.awaitTermination(minutes + 5L, TimeUnit.MINUTES)).isTrue();
        faults.mend();

        System.out.printf("%d texts were sent%n", clients.texts.get());
        assertAll(
                () -> Usage.assertFlat(samples),
                this::assertThatAllCanBeCancelled,
                this::assertThatNobodyWasAlertedTwice,
                () -> assertThat(surprises).isEmpty());
        System.out.println("The soak has passed");
    }

    private void assertThatNobodyWasAlertedTwice() {
        network.radio()
                .layout()
                .forEach(cell -> assertThat(network.radio().handsetOf(cell.id()).shown())
                        .map(Handset.Alert::text)
                        .isNotEmpty()
                        .doesNotHaveDuplicates());
    }

    private void assertThatAllCanBeCancelled() {
        for (String state : List.of("scheduled", "active")) {
            rest.items("/warnings?state=" + state)
                    .forEach(
                            it -> rest.call("POST", "/warnings/" + it.path("id").asString() + "/cancel", null));
        }
        await().atMost(Duration.ofMinutes(5))
                .untilAsserted(() -> assertThat(network.radio().layout())
                        .flatMap(cell -> network.radio().onAir(cell.id()))
                        .isEmpty());
    }

    /** It waits while the database is down. */
    private void sample() {
        Usage usage = await().pollInSameThread()
                .atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofSeconds(1))
                .ignoreExceptions()
                .until(() -> Usage.of(jar, server.process().pid(), data), it -> true);
        samples.add(usage);
        System.out.println(samples.size() + " " + usage);
    }

    /** An act that fails is noted, and the soak goes on, so that one run shows all that is wrong. */
    private void every(int seconds, ThrowingRunnable act) {
        timers.scheduleWithFixedDelay(
                () -> {
                    try {
                        act.run();
                    } catch (Throwable e) {
                        surprises.add(e.toString());
                        e.printStackTrace();
                    }
                },
                seconds,
                seconds,
                TimeUnit.SECONDS);
    }
}
