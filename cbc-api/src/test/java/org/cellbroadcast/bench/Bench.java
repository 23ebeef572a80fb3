package org.cellbroadcast.bench;

import io.netty.channel.Channel;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sbcap.AreaReport;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.Sbcap;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

/** What {@code bin/bench} runs; docs/performance.md has the method. The arguments are {@code small} and numbers of cells. */
public final class Bench {
    private static final int PEERS = 50;
    private static final int CLIENTS = 16;
    private static final int RESTARTS = 10_000;
    private static final int LIVE = 20;
    private static final String WHOLE_NETWORK = "{'wholeNetwork': true}";

    private final Rig rig;

    private Bench(Rig rig) {
        this.rig = rig;
    }

    public static void main(String[] arguments) throws Exception {
        System.setProperty("http.maxConnections", "64");
        for (String part : arguments.length == 0 ? List.of("small", "busy", "100000", "1000000") : List.of(arguments)) {
            try (Rig rig = new Rig(part.equals("small") ? PEERS : part.equals("busy") ? 2 : Grid.POOLS)) {
                Bench bench = new Bench(rig);
                switch (part) {
                    case "small" -> bench.small();
                    case "busy" -> bench.busy();
                    default -> bench.large(new Grid(Integer.parseInt(part)));
                }
            }
        }
    }

    static double percentile(double[] samples, int percent) {
        return Arrays.stream(samples)
                .sorted()
                .skip((samples.length - 1L) * percent / 100)
                .findFirst()
                .orElseThrow();
    }

    private static void report(String name, String format, Object... values) {
        System.out.printf(Locale.ROOT, "| %s | %s |%n", name, String.format(Locale.ROOT, format, values));
    }

    private JsonNode send(int identifier, String area) {
        return rig.call(
                "POST",
                "/warnings",
                "{'messageIdentifier': " + identifier
                        + ", 'texts': [{'language': 'en', 'text': 'Flood warning. Move to high ground now.'}], 'area': "
                        + area + "}");
    }

    private void cancel(JsonNode warning, int wait) {
        rig.call("POST", "/warnings/" + warning.path("id").asString() + "/cancel?wait=" + wait, "{}");
    }

    /** From before the request's first octet to the last octet of the last PDU. It is cancelled afterwards. */
    private double time(int identifier, String area) {
        LeanMmes.Tally tally = rig.mmes.reset(identifier);
        long begun = System.nanoTime();
        JsonNode warning = send(identifier, area);
        long cells = warning.at("/delivery/cells").asLong();
        rig.await(() -> tally.writes.get() >= warning.at("/delivery/pools").size() && tally.cells.get() >= cells, 2);
        double millis = (tally.lastWriteNanos - begun) / 1e6;
        cancel(warning, 60);
        return millis;
    }

    private void series(String name, int count, String area, int sockets) throws IOException {
        double[] samples =
                IntStream.range(0, count).mapToDouble(i -> time(4371, area)).toArray();
        double floor = rig.floorMillis(rig.mmes.of(4371).octets.get(), sockets);
        report(
                name,
                "median %.1f ms, p99 %.1f ms, first %.1f ms; floor %.2f ms for %,d octets; %.0f x floor",
                percentile(samples, 50),
                percentile(samples, 99),
                samples[0],
                floor,
                rig.mmes.of(4371).octets.get(),
                percentile(samples, 50) / floor);
    }

    private void small() throws IOException {
        // This process is warmed too, on the server before.
        IntStream.range(0, 50).forEach(i -> time(4375, WHOLE_NETWORK));
        report("Start with no cells", "%.1f s", rig.restart());
        series("Whole network, 50 peers", 500, WHOLE_NETWORK, PEERS);
        addHistory();
        series("The same with 100,000 finished warnings", 500, WHOLE_NETWORK, PEERS);
    }

    private void busy() throws IOException {
        rig.restart();
        report("16 clients sending and cancelling, the first 4,000", "%.0f warnings a second", throughput(4370, 4000));
        report("The next 12,000", "%.0f warnings a second", throughput(4372, 12_000));
        report("The next 4,000", "%.0f warnings a second", throughput(4371, 4000));
        addHistory();
        report("The same with 100,000 finished warnings", "%.0f warnings a second", throughput(4375, 4000));
    }

    /** Until the last one is stopped and its code is free. */
    private double throughput(int identifier, int count) throws IOException {
        JdbcTemplate database = rig.database();
        AtomicInteger left = new AtomicInteger(count);
        ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
        long begun = System.nanoTime();
        try {
            IntStream.range(0, CLIENTS)
                    .mapToObj(i -> CompletableFuture.runAsync(
                            () -> {
                                while (left.getAndDecrement() > 0) {
                                    cancel(send(identifier, WHOLE_NETWORK), 0);
                                }
                            },
                            clients))
                    .toList()
                    .forEach(CompletableFuture::join);
        } finally {
            clients.shutdownNow();
        }
        rig.await(
                () -> database.queryForObject(
                                "SELECT count(*) FROM broadcasts WHERE released_at IS NULL", Integer.class)
                        == 0,
                100);
        return count / ((System.nanoTime() - begun) / 1e9);
    }

    /** Copies of the last warning, one for each minute before now, under the identifiers that are measured. */
    private void addHistory() throws IOException {
        rig.database().execute("""
            CREATE TEMP TABLE w AS SELECT gen_random_uuid() AS new, n, w.* FROM (SELECT * FROM warnings ORDER BY position DESC LIMIT 1) w, generate_series(1, 100000) n;
            CREATE TEMP TABLE b AS SELECT new, n, b.* FROM w JOIN broadcasts b ON b.warning_id = w.id;
            CREATE TEMP TABLE d AS SELECT new, status FROM b JOIN deliveries ON broadcast_id = b.id;
            UPDATE w SET id = new, position = -n;
            UPDATE b SET id = new, warning_id = new, message_identifier = 4371 + n % 2 * 4, serial_number = 16384 + n / 2 * 16 % 16384, released_at = now() - n * interval '1 minute';
            ALTER TABLE w DROP new, DROP n; ALTER TABLE b DROP new, DROP n;
            INSERT INTO warnings OVERRIDING SYSTEM VALUE SELECT * FROM w;
            INSERT INTO broadcasts SELECT * FROM b;
            INSERT INTO deliveries SELECT * FROM d;
            ANALYZE; CHECKPOINT""");
    }

    private void large(Grid grid) throws IOException {
        String cells = String.format(Locale.ROOT, "%,d cells", grid.size());
        byte[] csv = grid.csv();
        for (String name : List.of("Import of " + cells, "The same again, over the first")) {
            long begun = System.nanoTime();
            rig.send("PUT", "/cells", "text/csv", csv);
            report(name, "%.1f s", (System.nanoTime() - begun) / 1e9);
        }
        String half = Grid.area(grid.half());
        IntStream.range(0, 3).forEach(i -> time(4375, half));
        report("Start with " + cells, "%.1f s", rig.restart());
        series("A polygon over half of " + cells + ", 20 pools", 21, half, Grid.POOLS);
        confirmations(half, "a PDU for each part", Integer.MAX_VALUE);
        confirmations(half, "a PDU for each eNB", 3);
        restarts(grid);
    }

    /** The indications are made beforehand, so that the time is the server's. */
    private void confirmations(String area, String how, int cellsInEach) {
        LeanMmes.Tally tally = rig.mmes.reset(4372);
        tally.keeping = true;
        JsonNode warning = send(4372, area);
        long cells = warning.at("/delivery/cells").asLong();
        rig.await(() -> tally.cells.get() >= cells, 10);
        List<Map.Entry<Channel, Octets>> indications = tally.kept.stream()
                .flatMap(kept -> {
                    Pdu write = Sbcap.PROTOCOL.decode(kept.getValue());
                    List<AreaReport.Entry> entries = write.get(Ies.WARNING_AREA).stream()
                            .map(cell -> new AreaReport.Entry((CellId) cell, 0))
                            .toList();
                    int step = Math.min(cellsInEach, entries.size());
                    return IntStream.iterate(0, from -> from < entries.size(), from -> from + step)
                            .mapToObj(from -> Map.entry(
                                    kept.getKey(),
                                    Sbcap.about(Sbcap.keyOf(write).orElseThrow(), Sbcap.WRITE_INDICATION)
                                            .set(
                                                    Ies.SCHEDULED_AREA,
                                                    new AreaReport(
                                                            entries.subList(
                                                                    from, Math.min(entries.size(), from + step)),
                                                            List.of(),
                                                            List.of()))
                                            .build()
                                            .encode()));
                })
                .toList();
        long begun = System.nanoTime();
        emit(indications);
        rig.await(
                () -> rig.call("GET", "/warnings/" + warning.path("id").asString(), null)
                                .at("/delivery/broadcasting")
                                .asLong()
                        == cells,
                200);
        report(
                String.format(Locale.ROOT, "%,d confirmations stored, %s", cells, how),
                "%.1f s",
                (System.nanoTime() - begun) / 1e9);
        if (cellsInEach > 3) {
            maps(warning);
        }
        cancel(warning, 60);
    }

    /** With everything in view. */
    private void maps(JsonNode warning) {
        String view = "/map?bbox=-10,35,30,65&zoom=6";
        ToDoubleFunction<String> median = path -> percentile(
                IntStream.range(0, 11)
                        .mapToDouble(i -> {
                            long begun = System.nanoTime();
                            rig.call("GET", path, null);
                            return (System.nanoTime() - begun) / 1e6;
                        })
                        .toArray(),
                50);
        report(
                "The console's map",
                "inventory %.0f ms, warning %.0f ms",
                median.applyAsDouble(view),
                median.applyAsDouble("/warnings/" + warning.path("id").asString() + view));
    }

    private void emit(List<Map.Entry<Channel, Octets>> pdus) {
        pdus.forEach(pdu -> pdu.getKey().write(pdu.getValue()));
        rig.mmes.connections.values().forEach(Channel::flush);
    }

    private void restarts(Grid grid) {
        LeanMmes.Tally before = rig.mmes.reset(4373);
        long cells = IntStream.range(0, LIVE)
                .mapToLong(i -> send(4373, Grid.area(grid.south(RESTARTS)))
                        .at("/delivery/cells")
                        .asLong())
                .sum();
        rig.await(
                () -> before.cells.get() >= cells
                        && rig.call("GET", "/warnings?state=active", null).findValuesAsString("pending").stream()
                                .allMatch("0"::equals),
                200);
        List<Map.Entry<Channel, Octets>> reports = IntStream.range(0, RESTARTS)
                .mapToObj(site -> {
                    Cell cell = grid.cell(3 * site);
                    return Map.entry(
                            rig.mmes.connections.get(
                                    Integer.valueOf(cell.route().pool().replaceAll("\\D", ""))),
                            Sbcap.RESTART_INDICATION
                                    .builder()
                                    .set(
                                            Ies.RESTARTED_CELLS,
                                            IntStream.range(3 * site, 3 * site + 3)
                                                    .mapToObj(i -> grid.cell(i).id())
                                                    .toList())
                                    .set(Ies.ENB, RadioNode.macroEnbOf(cell.id()))
                                    .set(
                                            Ies.RESTARTED_TAIS,
                                            List.of(cell.route().trackingArea()))
                                    .build()
                                    .encode());
                })
                .toList();
        LeanMmes.Tally reloads = rig.mmes.reset(4373);
        LeanMmes.Tally quake = rig.mmes.of(4352);
        long begun = System.nanoTime();
        emit(reports);
        rig.await(() -> reloads.cells.get() > 0, 1);
        long asked = System.nanoTime();
        // Beyond the restarting sites, since an ETWS write has the other warnings in its cells written again.
        send(4352, "{'cells': ['" + grid.cell(grid.size() - 1).id() + "']}");
        rig.await(
                () -> quake.writes.get() > 0
                        && reloads.cells.get() >= 3L * RESTARTS * LIVE
                        && System.nanoTime() - reloads.lastWriteNanos > 2e9,
                50);
        report(
                "10,000 eNBs restart under 20 warnings",
                "reloaded in %.1f s; an ETWS warning meanwhile left in %.0f ms",
                (reloads.lastWriteNanos - begun) / 1e9,
                (quake.lastWriteNanos - asked) / 1e6);
    }
}
