package org.cellbroadcast.warnings;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class LifeCycleTest extends ServerTest {
    private static final String TWO_POOLS = "'area': {'trackingAreas': ['lte-ta:310-410-1', 'lte-ta:310-410-3']}";

    private static JsonNode update(String warning, String fields) {
        return rest.call("PUT", warning + "?wait=30", flood(fields)).expect(200);
    }

    private static JsonNode cancel(String warning, String body) {
        return rest.call("POST", warning + "/cancel?wait=30", body).expect(200);
    }

    @Test
    void onlyANewTextOrCategoryTakesANewSerialNumberAndEveryVersionIsKept() {
        String warning = send(flood(""));
        int first = serial(rest.get(warning));

        assertThat(update(warning, "").path("version").asInt()).isEqualTo(1);
        assertThat(serial(update(warning, TWO_POOLS))).isEqualTo(first);
        assertThat(serial(update(warning, "'repetitionSeconds': 10"))).isEqualTo(first);
        assertThat(serial(update(warning, saying("Falling")))).isEqualTo(first + 1);
        assertThat(serial(update(warning, ""))).isEqualTo(first + 2);
        JsonNode last = update(warning, "'category': 'presidential'");

        assertThat(serialsOnAir()).containsExactly(serial(last));
        assertThat(shown()).containsExactly(FLOOD, "Falling", FLOOD, FLOOD);
        List<JsonNode> versions = rest.items(warning + "/versions");
        assertThat(versions).extracting(it -> it.path("version").asInt()).containsExactly(1, 2, 3, 4, 5, 6);
        assertThat(versions.get(3).at("/request/texts/0/text").asString()).isEqualTo("Falling");
        assertThat(serial(versions.get(3))).isEqualTo(first + 1);
    }

    @Test
    void noPairIsUsedTwiceInSeventeenUpdates() {
        String warning = send(flood(saying("0")));

        IntStream.rangeClosed(1, 17).forEach(i -> update(warning, saying(Integer.toString(i))));

        assertThat(shown())
                .isEqualTo(
                        IntStream.rangeClosed(0, 17).mapToObj(Integer::toString).toList());
        assertThat(serialsOnAir()).hasSize(1);
    }

    @Test
    void ofTwoEditsOfOneVersionTheSecondIs412() {
        String warning = send(flood(""));
        String tag =
                rest.call("GET", warning, null).headers().firstValue("ETag").orElseThrow();

        rest.call("PUT", warning, flood(saying("Mine")), "If-Match", tag).expect(200);
        rest.call("PUT", warning, flood(saying("Yours")), "If-Match", tag).expectProblem(412, "If-Match");

        assertThat(rest.call("GET", warning, null, "If-None-Match", "\"2\"")
                        .expect(200)
                        .at("/messages/0/text")
                        .asString())
                .isEqualTo("Mine");
    }

    @Test
    void aTestNeverBecomesLiveAndWhatIsOverStaysOver() {
        String warning = send(flood("'category': 'exercise'"));
        rest.call("PUT", warning, flood("")).expectProblem(422, "category");

        JsonNode cancelled = cancel(warning, null);

        assertThat(cancelled.path("state").asString()).isEqualTo("cancelled");
        assertThat(cancel(warning, "{}").path("version")).isEqualTo(cancelled.path("version"));
        rest.call("PUT", warning, flood("'category': 'exercise'")).expectProblem(409, "state");
        assertThat(rest.items("/references?cell=" + FIRST_CELL)).isEmpty();
    }

    @Test
    void aCancelCanTakeAnAreaOrALanguageAndAnEmptyOneTakesNothing() {
        String warning = send(flood(
                TWO_POOLS + ", 'texts': [{'language': 'en', 'text': 'Flood'}, {'language': 'de', 'text': 'Flut'}]"));
        rest.call("POST", warning + "/cancel", "{'area': {}}").expectProblem(422, "area");
        rest.call("POST", warning + "/cancel", "{'languages': []}").expectProblem(422, "languages");
        rest.call("POST", warning + "/cancel", "{'languages': ['fr']}").expectProblem(422, "languages");
        rest.call("POST", warning + "/cancel", "{'language': 'de'}").expectProblem(400, "language");
        rest.send(
                        "POST",
                        warning + "/cancel",
                        "application/x-www-form-urlencoded",
                        HttpRequest.BodyPublishers.ofString("{\"languages\": [\"de\"]}"))
                .expectProblem(415, "Content-Type");

        cancel(warning, "{'languages': ['de']}");
        assertThat(serialsOnAir()).containsExactly(serial(rest.get(warning)));
        CLOCK.pass(61);
        JsonNode left = cancel(warning, "{'area': " + RIVERSIDE + "}");

        assertThat(left.path("state").asString()).isEqualTo("active");
        assertThat(serialsOnAir()).isEmpty();
        awaitCells(warning, "broadcasting", 30);
        Rest.eventually(() -> assertThat(rest.items(warning + "/cells?state=stopped"))
                .hasSize(30)
                .allMatch(cell -> cell.path("broadcasts").asInt(0) == 2));
    }

    @Test
    void aWarningIsStoppedInCellsThatTheInventoryHasLost() {
        String warning = send(flood(""));
        rest.putCells("?force=true", "radio,mcc,mnc,area,cell\n").expect(200);

        assertThat(cancel(warning, null).at("/delivery/stopped").asInt()).isEqualTo(30);
        assertThat(serialsOnAir()).isEmpty();
    }

    @Test
    void aStopAllForAPoolCancelsOurWarningsThereAndOnlyThere() {
        String both = send(flood(TWO_POOLS));
        String north = send(flood(""));

        JsonNode order =
                rest.call("POST", "/stop-all?wait=30", "{'pool': 'north'}").expect(201);

        assertThat(order.path("warnings")).hasSize(2);
        assertThat(rest.get("/stop-all/" + order.path("id").asString()).at("/delivery/pools"))
                .isEqualTo(Rest.json("[{'pool': 'north', 'state': 'stopped', 'cause': null}]"));
        assertThat(rest.get(north).path("state").asString()).isEqualTo("cancelled");
        awaitCells(both, "stopped", 30);
        awaitCells(both, "broadcasting", 30);
        assertThat(serialsOnAir()).isEmpty();
        assertThat(network.mme("south-1").orders()).extracting(Order::kind).containsOnly(Order.Kind.WRITE);
        rest.call("POST", "/stop-all", "{}").expectProblem(422, "area");
    }

    @Test
    void aStopAllInEveryPoolEndsAWarningForTheWholeNetwork() {
        String warning = send(flood("'area': {'wholeNetwork': true}"));

        Stream.of("north", "south")
                .forEach(pool -> rest.call("POST", "/stop-all", "{'pool': '" + pool + "'}")
                        .expect(201));

        assertThat(rest.get(warning).path("state").asString()).isEqualTo("cancelled");
    }

    @Test
    void anEtwsWarningThatHasBeenReplacedDoesNotStandInTheWayOfATest() {
        String replaced = send(flood("'category': 'earthquake'"));
        CLOCK.pass(1);
        cancel(send(flood("'category': 'tsunami'")), null);
        awaitCells(replaced, "replaced", 30);

        awaitCells(send(flood("'category': 'etws-test'")), "broadcasting", 30);
    }

    @Test
    void anUnchangedTextKeepsItsPairWhateverBecomesOfTheOtherLanguagesOrTheOrderOfItsShapes() {
        String german = "{'language': 'de', 'text': 'Flut'}";
        String french = "{'language': 'fr', 'text': 'Crue'}";
        String near = "{'lat': 52, 'lon': 5, 'radiusMeters': 100}";
        String far = "{'lat': 52, 'lon': 5.1, 'radiusMeters': 100}";
        String warning = send(flood("'texts': [" + german + ", " + french + "], 'geofence': true, 'area': {'circles': ["
                + near + ", " + far + "]}"));
        String fenced = ", 'geofence': true, 'area': {'circles': [" + far + ", " + near + "]}";

        update(warning, "'texts': [" + french + ", " + german + ", {'language': 'en', 'text': 'Flood'}]" + fenced);
        JsonNode last = update(warning, "'texts': [" + french + "]" + fenced);

        assertThat(shown()).containsExactly("Flut", "Crue", "Flood");
        assertThat(last.path("notices").toString()).contains("keeps identifier 4384");
    }

    @Test
    void aPinnedCodeCannotBeMovedIntoTheScopeOfItsTwin() {
        String pinned = "'messageCode': 11, 'geographicalScope': 'cell', ";
        send(flood(pinned + saying("Here")));
        String other = send(flood(pinned + "'area': {'trackingAreas': ['lte-ta:310-410-3']}"));

        rest.call("PUT", other, flood(pinned + TWO_POOLS)).expectProblem(409, "messageCode");
    }

    @Test
    void startsAndEndsThatFallInADowntimeAreCaughtUpAndTheRestCarriesOn() {
        String running = send(flood(saying("Running")));
        String starting = send(
                flood(saying("Starting") + ", 'startsAt': '" + CLOCK.instant().plusSeconds(100) + "'"));
        String ending = send(flood(saying("Ending") + ", 'numberOfBroadcasts': 2"));
        String missed = send(flood(saying("Missed") + ", 'startsAt': '"
                + CLOCK.instant().plusSeconds(100) + "', 'numberOfBroadcasts': 1"));
        assertThat(rest.get(starting).path("state").asString()).isEqualTo("scheduled");
        assertThat(rest.get(running).path("notices").toString()).contains("24 hours");

        restart(300);

        awaitCells(starting, "broadcasting", 30);
        awaitCells(ending, "stopped", 30);
        awaitCells(missed, "stopped", 30);
        assertThat(rest.items("/warnings?state=expired&limit=2"))
                .extracting(it -> "/warnings/" + it.path("id").asString())
                .containsExactly(missed, ending);
        assertThat(shown()).containsExactly("Running", "Ending", "Starting");
        assertThat(rest.get("/cells?limit=1000").path("items")).hasSize(120);
    }

    @Test
    void withTheDatabaseDownNothingIsAcceptedAndExpiriesStillReachTheNetwork() {
        String expiring = send(flood("'expiresAt': '" + CLOCK.instant().plusSeconds(10) + "'"));
        String running = send(flood(saying("Running")));
        DATABASE.setUp(false);
        try {
            rest.call("POST", "/warnings", flood(saying("Lost"))).expectProblem(503, "database");
            rest.call("POST", running + "/cancel", null).expectProblem(503, "database");
            assertThat(rest.call("GET", "/actuator/health", null).status()).isEqualTo(503);
            CLOCK.pass(10);
            Rest.eventually(() -> assertThat(serialsOnAir()).hasSize(1));
        } finally {
            DATABASE.setUp(true);
        }

        Rest.eventually(() -> cancel(running, null));

        awaitCells(expiring, "stopped", 30);
        assertThat(serialsOnAir()).isEmpty();
        assertThat(shown()).containsExactly(FLOOD, "Running");
    }

    @Test
    void anIntentThatWasCommittedWithoutOurHearingOfItIsStillSent() {
        String id = send(flood("'startsAt': '" + CLOCK.instant().plusSeconds(9000) + "'"))
                .substring("/warnings/".length());

        DATABASE.jdbc()
                .update("UPDATE broadcasts SET revision = 1, starts_at = issued_at WHERE warning_id = ?::uuid", id);

        Rest.eventually(() -> assertThat(shown()).containsExactly(FLOOD));
    }

    @Test
    void eventsAreStreamedAndResumeAfterTheLastOneSeen() {
        String warning;
        List<String> first = new ArrayList<>();
        try (Stream<String> stream = rest.lines("/events")) {
            warning = send(flood(""));
            stream.peek(first::add)
                    .filter(line -> line.contains("\"broadcasting\":30"))
                    .findFirst()
                    .orElseThrow();
        }
        String lastId = first.stream()
                .filter(line -> line.startsWith("id:"))
                .reduce((one, next) -> next)
                .orElseThrow()
                .substring(3);
        network.fail(List.of(FIRST_CELL));
        awaitCells(warning, "failed", 1);
        cancel(warning, null);

        try (Stream<String> stream = rest.lines("/events", "Last-Event-ID", lastId)) {
            List<String> missed =
                    stream.takeWhile(line -> !line.contains("\"stopped\":30")).toList();

            assertThat(missed)
                    .contains("id:" + (Long.parseLong(lastId) + 1), "event:cells", "event:warning")
                    .doesNotContain("id:" + lastId);
        }
        try (Stream<String> stream = rest.lines("/events", "Last-Event-ID", "999999999")) {
            assertThat(stream.limit(2)).contains("event:gap");
        }
    }
}
