package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;

/** The limits of a key, on every way in. */
class LimitsTest extends ServerTest {
    private static final String OLD_TOWN = "'area': {'trackingAreas': ['lte-ta:310-410-2']}";
    private static final String JSON = "application/json";

    private final Cap alert = Cap.alert(CLOCK.instant());

    private static String campaign(String request) {
        return "{'name': '" + UUID.randomUUID() + "', 'warnings': [" + request + "]}";
    }

    private static String outcome(Rest caller, Cap message) {
        return message.post(caller, "/cap?wait=30", "Accept", JSON)
                .json()
                .path("outcome")
                .asString();
    }

    @Test
    void aTestOnlyKeyGetsNoLiveAlertOutByAnyWay() {
        Rest drills = key("'role': 'sender', 'categories': ['exercise']");
        String drill = drills.call(
                        "POST",
                        "/warnings",
                        flood(
                                "'category': 'exercise', 'texts': [{'language': 'en', 'text': 'Drill'}, {'language': 'de', 'text': 'Übung'}]"))
                .expect(201)
                .path("id")
                .asString();

        for (String live : List.of(
                flood("'category': 'presidential'"),
                flood("'category': null, 'messageIdentifier': 4370"),
                flood("'category': null, 'texts': [{'language': 'en', 'text': 'x', 'category': 'extreme'}]"))) {
            drills.call("POST", "/warnings", live).expectProblem(403, "category");
            drills.call("PUT", "/warnings/" + drill, live).expectProblem(403, "category");
            drills.call("POST", "/campaigns", campaign(live)).expectProblem(403, "warnings[0].category");
            assertThat(drills.call("POST", "/warnings/preview", live)
                            .expect(200)
                            .path("problems")
                            .toString())
                    .contains("this key may not");
        }
        alert.post(drills, "/cap", "Accept", JSON).expectProblem(403, "category");
        awaitCells("/warnings/" + drill, "broadcasting", 30);
        assertThat(shown()).containsExactly("Drill", "Übung");
    }

    @Test
    void norDoesItEndOrSuppressOne() {
        Rest drills = key("'role': 'sender', 'categories': ['exercise']");
        assertThat(outcome(drills, alert.next("Cancel"))).isEqualTo("ignored");
        assertThat(outcome(drills, alert.with("status", "Exercise"))).isEqualTo("ignored");
        assertThat(outcome(rest, alert)).isEqualTo("sent");
        String live = "/warnings/" + rest.items("/warnings").get(0).path("id").asString();

        alert.next("Cancel").post(drills, "/cap", "Accept", JSON).expectProblem(403, "category");
        drills.call("POST", live + "/cancel", null).expectProblem(403, "category");
        drills.call("PUT", live, flood("'category': 'exercise'")).expectProblem(403, "category");
        assertThat(rest.get(live).path("state").asString()).isEqualTo("active");
        assertThat(outcome(key("'role': 'sender', 'categories': ['extreme']"), alert.next("Cancel")))
                .isEqualTo("cancelled");
    }

    @Test
    void aKeyWithAnAreaSendsAndCancelsOnlyThere() {
        Rest mayor = key("'role': 'sender', " + OLD_TOWN);
        String own = "/warnings/"
                + mayor.call("POST", "/warnings", flood(OLD_TOWN))
                        .expect(201)
                        .path("id")
                        .asString();
        String both = send(flood("'area': {'trackingAreas': ['lte-ta:310-410-1', 'lte-ta:310-410-2']}"));

        for (String outside : List.of(
                flood(""),
                flood("'area': {'emergencyAreas': [9]}"),
                flood("'area': {'circles': [{'lat': 51.98, 'lon': 5.1, 'radiusMeters': 9000}]}"),
                flood(OLD_TOWN + ", 'texts': [{'language': 'en', 'text': 'x', 'area': " + RIVERSIDE + "}]"))) {
            mayor.call("POST", "/warnings", outside).expectProblem(403, "area");
            mayor.call("PUT", own, outside).expectProblem(403, "area");
            mayor.call("POST", "/campaigns", campaign(outside)).expectProblem(403, "warnings[0].area");
        }
        alert.post(mayor, "/cap", "Accept", JSON).expectProblem(403, "area");
        mayor.call("POST", both + "/cancel", null).expectProblem(403, "area");
        mayor.call("POST", both + "/cancel", "{" + OLD_TOWN + "}").expect(200);
        awaitCells(both, "stopped", 30);
    }

    @Test
    void aWideShapeOfALimitedKeyDoesNotGrowPastItsAreaOnAnImport() {
        String all = network.layout().csv();
        rest.putCells(
                        "?force=true",
                        all.lines()
                                .filter(line -> !line.matches("LTE,310,410,[134],.*"))
                                .collect(joining("\n")))
                .expect(200);
        String wide = flood("'area': {'circles': [{'lat': 52, 'lon': 5, 'radiusMeters': 100000}]}");
        String limited = "/warnings/"
                + key("'role': 'sender', " + OLD_TOWN)
                        .call("POST", "/warnings", wide)
                        .expect(201)
                        .path("id")
                        .asString();
        CLOCK.pass(1);
        String free = send(wide);
        rest.putCells("", all).expect(200);

        awaitCells(free, "broadcasting", 120);
        assertThat(rest.get(limited).at("/delivery/cells").asInt()).isEqualTo(30);
    }

    @Test
    void theWholeNetworkIsARightOfItsOwn() {
        String everywhere = flood("'area': {'wholeNetwork': true}");
        Rest plain = key("'role': 'approver'");

        plain.call("POST", "/warnings", everywhere).expectProblem(403, "area.wholeNetwork");
        plain.call("PUT", send(flood("")), everywhere).expectProblem(403, "area.wholeNetwork");
        plain.call("POST", "/campaigns", campaign(everywhere)).expectProblem(403, "warnings[0].area.wholeNetwork");
        key("'role': 'sender', 'wholeNetwork': true")
                .call("POST", "/warnings", everywhere)
                .expect(201);
    }

    @Test
    void aKeyThatKeepsToItsOwnNeitherSeesNorChangesOthers() {
        Rest tenant = key("'role': 'sender', 'ownWarningsOnly': true");
        String other = "/warnings/"
                + rest.call("POST", "/warnings?wait=30", flood(""), "Idempotency-Key", "shared")
                        .expect(201)
                        .path("id")
                        .asString();
        String own = tenant.call("POST", "/warnings?wait=30", flood(""), "Idempotency-Key", "shared")
                .expect(201)
                .path("id")
                .asString();
        outcome(rest, alert);

        assertThat(tenant.get("/warnings")
                        .path("items")
                        .valueStream()
                        .map(it -> it.path("id").asString()))
                .containsExactly(own);
        assertThat(tenant.get("/references?cell=" + FIRST_CELL).findValuesAsString("warning"))
                .containsExactly(own);
        for (String route : List.of("GET ", "GET /cells", "GET /versions", "POST /cancel", "POST /trigger")) {
            tenant.call(route.split(" ", 2)[0], other + route.split(" ", 2)[1], null)
                    .expectProblem(403, "Authorization");
        }
        tenant.call("PUT", other, flood("")).expectProblem(403, "Authorization");
        alert.next("Update").post(tenant, "/cap", "Accept", JSON).expectProblem(403, "Authorization");
        try (Stream<String> events = tenant.lines("/events", "Last-Event-ID", "0")) {
            assertThat(events.filter(line -> line.contains("\"owner\""))
                            .findFirst()
                            .orElseThrow())
                    .contains(own);
        }
    }

    @Test
    void overItsRateAKeyCanStillCancelByCap() {
        Rest busy = key("'role': 'sender', 'requestsPerSecond': 1");
        assertThat(outcome(busy, alert)).isEqualTo("sent");

        assertThat(Cap.alert(CLOCK.instant()).post(busy, "/cap").status()).isEqualTo(429);
        assertThat(alert.next("Update").post(busy, "/cap").status()).isEqualTo(429);
        assertThat(outcome(busy, alert.next("Cancel"))).isEqualTo("cancelled");
    }

    @Test
    void capAwaitsApprovalTooAndItsUpdateAndCancelFindTheWaitingWarning() {
        Cap mild = alert.with("severity", "Severe").with("urgency", "Expected");
        Cap update = mild.next("Update").with("headline", "Falling");
        assertThat(mild.post(rest, "/cap").text()).contains("awaits approval");
        assertThat(outcome(rest, update)).isEqualTo("updated");
        String warning =
                "/warnings/" + rest.items("/approvals").get(0).path("id").asString();

        key("'role': 'approver'")
                .call("POST", warning + "/approve?wait=30", "{'version': 2}")
                .expect(200);
        assertThat(outcome(rest, update.next("Cancel"))).isEqualTo("cancelled");
        assertThat(shown()).containsExactly("Falling");
    }

    @Test
    void aColleagueOfTheSameAreaCanCancelWhatAwaitsApprovalAndOneOfAnotherCannot() {
        String own = "'role': 'sender', 'area': " + RIVERSIDE;
        String cancel = "/warnings/"
                + key(own).call("POST", "/warnings", flood("'category': 'amber'"))
                        .expect(201)
                        .path("id")
                        .asString() + "/cancel";

        key(own.replace("410-1", "410-2")).call("POST", cancel, null).expectProblem(403, "area");
        key(own).call("POST", cancel, null).expect(200);
    }

    @Test
    void alertsThatAnUpdateMergesStayOnAirUntilItIsApproved() {
        Cap first = Cap.alert(CLOCK.instant());
        Cap second = Cap.alert(CLOCK.instant()).with("headline", "Hail");
        Stream.of(first, second).forEach(it -> it.post(rest, "/cap?wait=30"));

        second.next("Update", first)
                .with("severity", "Severe")
                .with("urgency", "Expected")
                .post(rest, "/cap?wait=30");
        assertThat(rest.items("/warnings?state=active")).hasSize(2);

        key("'role': 'approver'")
                .call(
                        "POST",
                        "/warnings/"
                                + rest.items("/approvals").get(0).path("id").asString() + "/approve",
                        "{'version': 2}")
                .expect(200);
        assertThat(rest.items("/warnings?state=active"))
                .singleElement()
                .satisfies(
                        it -> assertThat(it.at("/messages/0/messageIdentifier").asInt())
                                .isEqualTo(4378));
    }
}
