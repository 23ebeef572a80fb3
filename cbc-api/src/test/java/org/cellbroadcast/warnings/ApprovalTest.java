package org.cellbroadcast.warnings;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.sim.Mme;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The test server wants a second person for amber. */
class ApprovalTest extends ServerTest {
    private Rest author;
    private Rest approver;

    @BeforeEach
    void makeKeys() {
        author = key("'role': 'approver'");
        approver = key("'role': 'approver'");
    }

    private static String amber(String text) {
        return flood("'category': 'amber', " + saying(text));
    }

    private String propose(String request) {
        JsonNode warning = author.call("POST", "/warnings?wait=30", request).expect(201);
        assertThat(warning.path("state").asString()).isEqualTo("awaiting-approval");
        return "/warnings/" + warning.path("id").asString();
    }

    private Rest.Answer approve(String warning, int version) {
        return approver.call("POST", warning + "/approve?wait=30", "{'version': " + version + "}");
    }

    @Test
    void nothingLeavesUntilAnotherPersonApprovesTheVeryVersionAlsoAcrossARestart() {
        String warning = propose(amber("First"));
        author.call("PUT", warning, amber("Second")).expect(200);
        restart(10);
        author = new Rest(rest.url(), author.key());
        approver = new Rest(rest.url(), approver.key());

        assertThat(rest.items("/warnings?state=awaiting-approval")
                        .get(0)
                        .at("/approval/cells")
                        .asInt())
                .isEqualTo(30);
        author.call("POST", warning + "/approve", "{'version': 2}").expectProblem(403, "Authorization");
        approver.call("POST", warning + "/approve", null).expectProblem(422, "version");
        approve(warning, 1).expectProblem(409, "version");
        assertThat(network.mmes()).flatMap(Mme::orders).isEmpty();

        JsonNode live = approve(warning, 2).expect(200);
        assertThat(List.of(live.path("state").asString(), live.path("version").asString()))
                .containsExactly("active", "2");
        assertThat(approve(warning, 2).expect(200).path("version").asInt()).isEqualTo(2);
        assertThat(shown()).containsExactly("Second");
        assertThat(rest.get("/audit?action=warning&subject=" + live.path("id").asString())
                        .findValuesAsString("action"))
                .containsExactly("warning.send", "warning.approve", "warning.propose", "warning.propose");
    }

    @Test
    void anUpdateNeedsApprovalAgainWhileTheOldVersionStaysOnAirAndACancelNeedsNone() {
        String warning = propose(amber("First"));
        List<Integer> first = List.of(serial(approve(warning, 1).expect(200)));
        JsonNode waiting = author.call("PUT", warning, amber("Second")).expect(200);
        assertThat(Stream.of("/state", "/version", "/approval/version", "/approval/messages/0/text")
                        .map(at -> waiting.at(at).asString()))
                .containsExactly("active", "1", "2", "Second");
        assertThat(author.call("PUT", warning, amber("Second"))
                        .expect(200)
                        .at("/approval/version")
                        .asInt())
                .isEqualTo(2);

        approver.call("POST", warning + "/reject", "{'version': 2, 'reason': 'Typo'}")
                .expect(200);
        author.call("PUT", warning, flood("'category': 'public-safety', " + saying("Third")))
                .expect(200);
        assertThat(serialsOnAir()).isEqualTo(first);
        approve(warning, 2).expectProblem(409, "version");
        assertThat(approve(warning, 3).expect(200).path("version").asInt()).isEqualTo(3);

        author.call("PUT", warning, amber("Fourth")).expect(200);
        assertThat(author.call("POST", warning + "/cancel?wait=30", null)
                        .expect(200)
                        .path("version")
                        .asInt())
                .isEqualTo(5);
        approve(warning, 4).expectProblem(409, "version");
        assertThat(serialsOnAir()).isEmpty();
        assertThat(shown()).containsExactly("First", "Third");
    }

    @Test
    void aPartialCancelWithdrawsTheUpdateThatWouldUndoIt() {
        String warning = propose(amber("First"));
        approve(warning, 1).expect(200);
        author.call("PUT", warning, amber("Second")).expect(200);
        author.call("POST", warning + "/cancel", "{'area': {'cells': ['" + FIRST_CELL + "']}}")
                .expect(200);

        approve(warning, 2).expectProblem(409, "version");
    }

    @Test
    void whatIsRejectedCancelledExpiredOrFromARevokedKeyNeverGoesOut() {
        String rejected = propose(amber("a"));
        String cancelled = propose(amber("b"));
        String expired = propose(
                flood("'category': 'amber', 'expiresAt': '" + CLOCK.instant().plusSeconds(5) + "'"));
        String stolen = propose(amber("d"));
        approver.call("POST", rejected + "/reject", null, "If-Match", "\"1\"").expect(200);
        author.call("POST", cancelled + "/cancel", null).expect(200);
        CLOCK.pass(5);

        approve(expired, 1).expectProblem(422, "expiresAt");
        author.call("PUT", rejected, amber("again")).expectProblem(409, "state");
        rest.call("DELETE", "/keys/" + author.get("/me").path("name").asString(), null);
        Stream.of(rejected, cancelled, stolen)
                .forEach(warning -> approve(warning, 1).expectProblem(409, "version"));
        Map.of("rejected", rejected, "cancelled", cancelled, "expired", expired).forEach((state, warning) -> {
            assertThat(rest.get(warning).path("state").asString()).isEqualTo(state);
            assertThat(rest.items("/warnings?state=" + state).get(0)).isEqualTo(rest.get(warning));
        });
        assertThat(network.mmes()).flatMap(Mme::orders).isEmpty();
    }

    @Test
    void aGeocodeThatHasChangedItsMeaningVoidsTheVersion() {
        Consumer<CellId> define = cell -> rest.send(
                        "PUT",
                        "/geocodes?scheme=town",
                        "text/csv",
                        HttpRequest.BodyPublishers.ofString("value,cell\nx," + cell))
                .expect(200);
        define.accept(FIRST_CELL);
        String warning =
                propose(flood("'category': 'amber', 'area': {'geocodes': [{'scheme': 'town', 'value': 'x'}]}"));
        define.accept(CellId.parse("lte:310-410-25602"));

        assertThat(approve(warning, 1).expectProblem(409, "version")).contains("geocode");
        rest.call("DELETE", "/geocodes?scheme=town", null);
    }

    @Test
    void anApproverIsHeldToItsOwnLimitsAndAnotherLanguageIsNoWayRound() {
        String warning = propose(flood("'category': null, 'messageIdentifier': 4391"));

        key("'role': 'approver', 'categories': ['exercise']")
                .call("POST", warning + "/approve", "{'version': 1}")
                .expectProblem(403, "category");
    }
}
