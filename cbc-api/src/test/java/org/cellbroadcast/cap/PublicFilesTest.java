package org.cellbroadcast.cap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.server.Server;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.SteppedClock;
import org.cellbroadcast.testing.TestDatabase;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;

/** Real files, read in place from {@code ../shared}. The outcomes in {@code public-cap.csv} are model-labelled. */
@Tag("shared")
class PublicFilesTest {
    private static final Path SHARED = Path.of("../../shared");
    private static final String HEADER = "radio,mcc,mnc,area,cell,lat,lon,range\n";
    private static final SteppedClock CLOCK = new SteppedClock();

    private static ConfigurableApplicationContext server;
    private static Rest rest;

    @BeforeAll
    static void start() {
        server = TestDatabase.create().serve("a-key-for-the-tests", CLOCK);
        rest = new Rest(Server.urlOf(server), "a-key-for-the-tests");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static Rest.Answer send(String method, String path, String file) throws IOException {
        return rest.send(
                method,
                path,
                "application/octet-stream",
                HttpRequest.BodyPublishers.ofFile(SHARED.resolve(file)),
                "Accept",
                "application/json");
    }

    private static void setClockToWhenItWasSent(String file) throws IOException {
        Matcher sent = Pattern.compile("sent>\\s*([^<\\s]+)")
                .matcher(Files.readString(SHARED.resolve(file), StandardCharsets.ISO_8859_1));
        assertThat(sent.find()).isTrue();
        CLOCK.step(Duration.between(
                CLOCK.instant(), OffsetDateTime.parse(sent.group(1)).toInstant()));
    }

    @Test
    void everyFileHasAnOutcome() throws IOException {
        String table =
                new String(getClass().getResourceAsStream("/public-cap.csv").readAllBytes(), UTF_8);
        try (Stream<Path> files = Files.list(SHARED.resolve("cap"))) {
            assertThat(files.map(file -> file.getFileName().toString()).filter(name -> name.endsWith(".xml")))
                    .hasSize(44)
                    .allMatch(name -> Pattern.compile("(?m)^" + name.replace(".xml", "") + " *\\|")
                            .matcher(table)
                            .find());
        }
    }

    /** The network has two cells: one at the given place, or listed under the given geocode, and one far from every alert. */
    @ParameterizedTest(name = "{0} as {1}")
    @CsvFileSource(resources = "/public-cap.csv", delimiter = '|', encoding = "UTF-8")
    void outcome(String name, String profile, String place, String messages, String textStart, String verdict)
            throws IOException {
        String file = "cap/" + name + ".xml";
        String[] code = requireNonNullElse(place, "").split("=");
        rest.putCells(
                        "?force=true",
                        HEADER + "LTE,001,01,1,1," + (place == null || code.length == 2 ? "," : place)
                                + ",200\nLTE,001,01,1,2,-60,-30,200")
                .expect(200);
        if (code.length == 2) {
            rest.call("PUT", "/geocodes?scheme=" + code[0], "value,cell\n" + code[1] + ",lte:001-01-1")
                    .expect(200);
        }
        setClockToWhenItWasSent(file);

        JsonNode preview = send("POST", "/cap/preview?profile=" + profile, file).json();

        assertThat(preview.path("messages")
                        .valueStream()
                        .map(it -> it.path("language").asString() + " " + it.path("messageIdentifier"))
                        .collect(joining(", ")))
                .as(preview.toString())
                .isEqualTo(requireNonNullElse(messages, ""));
        assertThat(preview.at("/messages/0/text").asString("").replace('\n', '/'))
                .startsWith(requireNonNullElse(textStart, ""))
                .doesNotContain("<br", "&amp;");
        if (verdict.equals("sent")) {
            assertThat(preview.path("problems")).isEmpty();
            assertThat(preview.at("/delivery/cells").asInt()).isEqualTo(1);
        } else {
            assertThat(preview.path(verdict.startsWith("refused: ") ? "problems" : "notices")
                            .toString())
                    .contains(verdict.replace("refused: ", ""));
        }
    }

    @Test
    void theFloodAlertAndItsUpdateShowInBothLanguagesInsideThePolygonAndNotOutside() throws IOException {
        Plmn plmn = Plmn.parse("310-410");
        // The second is 1.5 km north of the polygon's edge, so its cell reaches inside. The third is 23 km north.
        Layout layout = new Layout(plmn, List.of("texas"), 1, 3);
        List<Position> masts =
                List.of(new Position(30.28, -100.5), new Position(30.305, -100.5), new Position(30.5, -100.5));
        List<CellId> cells = IntStream.range(0, 3)
                .mapToObj(site -> layout.cells().get(3 * site).id())
                .toList();
        try (Simulator network = new Simulator(layout, Simulator.Options.onLoopback(Transport.TCP), CLOCK)) {
            rest.attach(network);
            rest.putCells(
                            "?force=true",
                            HEADER
                                    + IntStream.range(0, 3)
                                            .mapToObj(i -> "LTE,310,410,1,"
                                                    + cells.get(i).number() + ","
                                                    + masts.get(i).lat() + ","
                                                    + masts.get(i).lon() + ",5000\n")
                                            .collect(joining()))
                    .expect(200);
            IntStream.range(0, 3)
                    .forEach(i ->
                            network.radio().move(network.radio().handsetOf(cells.get(i)), cells.get(i), masts.get(i)));

            setClockToWhenItWasSent("cap/us-nws-wea-flood-1-alert.xml");
            JsonNode alert = send("POST", "/cap?profile=wea&wait=30", "cap/us-nws-wea-flood-1-alert.xml")
                    .expect(201);
            setClockToWhenItWasSent("cap/us-nws-wea-flood-2-update.xml");
            JsonNode update = send("POST", "/cap?profile=wea&wait=30", "cap/us-nws-wea-flood-2-update.xml")
                    .expect(200);

            assertThat(update.path("id")).isEqualTo(alert.path("id"));
            assertThat(network.radio().handsetOf(cells.get(0)).shown())
                    .extracting(
                            it -> it.key().identifier().value(),
                            Handset.Alert::language,
                            it -> it.text().substring(0, 8))
                    .containsExactly(
                            tuple(4376, "en", "National"),
                            tuple(4389, "es", "Servicio"),
                            tuple(4376, "en", "National"),
                            tuple(4389, "es", "Servicio"));
            assertThat(cells).map(cell -> network.radio().onAir(cell).size()).containsExactly(2, 2, 0);
            assertThat(cells.subList(1, 3))
                    .flatMap(cell -> network.radio().handsetOf(cell).shown())
                    .isEmpty();
        }
    }

    @Test
    void theLuxembourgExportLoadsAndSelectionAgreesWithBruteForce() throws IOException {
        String file = "cells/opencellid-luxembourg/270.csv";
        send("PUT", "/cells?force=true", file).expect(422);

        JsonNode report =
                send("PUT", "/cells?force=true&skipInvalid=true", file).expect(200);

        // Its UMTS identities of over 16 bits are no service areas, and some LTE cells stand under several tracking
        // areas.
        List<String[]> rows = Files.readAllLines(SHARED.resolve(file)).stream()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
        List<String[]> usable = rows.stream()
                .filter(row -> row[0].equals("LTE") || Long.parseLong(row[4]) < 65_536)
                .collect(groupingBy(row -> List.of(row[0], row[2], row[0].equals("LTE") ? "" : row[3], row[4])))
                .values()
                .stream()
                .filter(same -> same.size() == 1)
                .map(same -> same.get(0))
                .toList();
        assertThat(List.of(report.path("cells").asInt(), report.path("skipped").asInt()))
                .containsExactly(usable.size(), rows.size() - usable.size());
        Inventory inventory = server.getBean(Cells.class).inventory();
        Random random = new Random(270);
        for (int round = 0; round < 30; round++) {
            List<Position> corners = Stream.generate(
                            () -> new Position(49.4 + 0.8 * random.nextDouble(), 5.7 + 0.8 * random.nextDouble()))
                    .limit(3)
                    .toList();
            List<Position> ring = List.of(corners.get(0), corners.get(1), corners.get(2), corners.get(0));
            Shape.Circle circle = new Shape.Circle(corners.get(0), 100 + random.nextInt(9000));
            boolean triangle = round % 3 == 0;
            TargetSet chosen = inventory
                    .resolve(Area.of(triangle ? new Shape.Polygon(ring) : circle))
                    .footprint()
                    .targets();
            assertThat(inventory.cells()).allMatch(cell -> {
                Position mast = cell.coverage().position();
                double gap = (triangle ? metresTo(ring, mast) : mast.metersTo(circle.centre()) - circle.radiusMeters())
                        - cell.coverage().rangeMeters();
                return Math.abs(gap) < 40 || chosen.contains(cell.id().key()) == gap < 0;
            });
        }
    }

    /** By walking along the triangle's edges. */
    private static double metresTo(List<Position> ring, Position point) {
        double least = Double.MAX_VALUE;
        int left = 0;
        for (int edge = 0; edge < 3; edge++) {
            Position from = ring.get(edge);
            double north = ring.get(edge + 1).lat() - from.lat();
            double east = ring.get(edge + 1).lon() - from.lon();
            left += east * (point.lat() - from.lat()) - north * (point.lon() - from.lon()) > 0 ? 1 : 0;
            DoubleUnaryOperator distance =
                    along -> point.metersTo(new Position(from.lat() + along * north, from.lon() + along * east));
            double at = 0.5;
            for (double step = 0.25; step > 1e-5; step /= 2) {
                at += distance.applyAsDouble(at + 1e-6) < distance.applyAsDouble(at) ? step : -step;
            }
            least = Math.min(least, distance.applyAsDouble(at));
        }
        return left % 3 == 0 ? 0 : least;
    }

    @Test
    void theSectorListLoadsWithDefaults() throws IOException {
        JsonNode report = send(
                        "PUT",
                        "/cells?force=true&plmn=234-30&radio=lte&area=none&range=2000",
                        "cells/nsg-uk-ee-sectors/23430_merged_cells_eutra.csv")
                .expect(200);

        assertThat(report.path("cells").asInt()).isEqualTo(1006);
        assertThat(rest.get("/cells?cell=lte:234-30-4926720")
                        .at("/items/0/azimuth")
                        .asInt())
                .isEqualTo(294);
    }
}
