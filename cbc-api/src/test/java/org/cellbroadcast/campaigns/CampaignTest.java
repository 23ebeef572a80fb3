package org.cellbroadcast.campaigns;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.Collections;
import java.util.UUID;
import java.util.function.Consumer;
import org.cellbroadcast.sim.Mme;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class CampaignTest extends ServerTest {
    private static final String TEST = flood("'category': 'monthly-test', 'durationSeconds': 300");
    private static final String HOURLY = "'recurrence': {'cron': '0 * * * *', 'timeZone': 'UTC'}, ";

    private final String name = UUID.randomUUID().toString();

    @AfterEach
    void endRecurrences() {
        rest.items("/campaigns")
                .forEach(campaign ->
                        rest.call("POST", "/campaigns/" + campaign.path("id").asString() + "/cancel", null));
    }

    private String campaign(String more, String... requests) {
        return "{'name': '" + name + "', " + more + "'warnings': [" + String.join(",", requests) + "]}";
    }

    private static String path(JsonNode campaign) {
        return "/campaigns/" + campaign.path("id").asString();
    }

    private static JsonNode passNextRun(String campaign, int late) {
        Instant due = Instant.parse(rest.get(campaign).path("nextRunAt").asString());
        CLOCK.set(due.plusSeconds(late));
        Rest.eventually(() ->
                assertThat(rest.get(campaign).path("lastRunAt").asString()).isEqualTo(due.toString()));
        return rest.get(campaign);
    }

    @Test
    void itsWarningsKeepTheirOwnTimesAndResubmittingOrADryRunSendsNothing() {
        String file = campaign("", flood(saying("Now")), flood(saying("Later") + ", 'startsAfterSeconds': 600"));
        int before = count("warnings");
        assertThat(rest.call("POST", "/campaigns?dryRun=true", file).expect(200).path("warnings"))
                .hasSize(2);
        assertThat(count("warnings")).isEqualTo(before);
        assertThat(network.mmes()).flatMap(Mme::orders).isEmpty();

        JsonNode made = rest.call("POST", "/campaigns?wait=30", file).expect(201);
        assertThat(made.path("counts")).isEqualTo(Rest.json("{'active': 1, 'scheduled': 1}"));
        assertThat(path(rest.call("POST", "/campaigns", file.replace(",", " ,\r\n"))
                        .expect(200)))
                .isEqualTo(path(made));
        rest.call("POST", "/campaigns", file.replace("Later", "Other")).expectProblem(409, "name");
        CLOCK.pass(600);
        Rest.eventually(() -> assertThat(shown()).containsExactly("Now", "Later"));

        assertThat(rest.call("POST", path(made) + "/cancel?wait=30", null)
                        .expect(200)
                        .path("state")
                        .asString())
                .isEqualTo("cancelled");
        assertThat(rest.call("POST", "/campaigns", file)
                        .expect(200)
                        .path("state")
                        .asString())
                .isEqualTo("cancelled");
        assertThat(serialsOnAir()).isEmpty();
        assertThat(count("warnings")).isEqualTo(before + 2);
    }

    @Test
    void everyFaultyEntryIsNamedAndNothingIsKept() {
        int before = count("warnings") + count("campaigns");

        assertThat(rest.call(
                                "POST",
                                "/campaigns",
                                campaign("", flood(""), flood("'area': null"), flood("'catgory': 'x'"), "7"))
                        .expect(400)
                        .findValuesAsString("field"))
                .containsExactly("warnings[1].area", "warnings[2].catgory", "warnings[3]");
        assertThat(rest.call(
                                "POST",
                                "/campaigns",
                                campaign(
                                        "",
                                        Collections.nCopies(1000, flood("'area': {}"))
                                                .toArray(String[]::new)))
                        .expect(422)
                        .path("problems"))
                .hasSize(1000);
        rest.call(
                        "POST",
                        "/campaigns",
                        campaign("", Collections.nCopies(1001, flood("")).toArray(String[]::new)))
                .expectProblem(422, "warnings");
        rest.call("POST", "/campaigns", campaign("", flood("'messageCode': 5"), flood(""), flood("'messageCode': 5")))
                .expectProblem(409, "warnings[2].messageCode");
        assertThat(count("warnings") + count("campaigns")).isEqualTo(before);
        assertThat(network.mmes()).flatMap(Mme::orders).isEmpty();
    }

    @Test
    void aThousandWarningsGetAThousandSerialNumbers() {
        String later =
                flood("'category': null, 'messageIdentifier': 999, 'startsAfterSeconds': 86400, 'area': {'cells': ['"
                        + FIRST_CELL + "']}");
        JsonNode made = rest.call(
                        "POST",
                        "/campaigns",
                        campaign("", Collections.nCopies(1000, later).toArray(String[]::new)))
                .expect(201);

        assertThat(made.findValuesAsString("serialNumber")).hasSize(1000).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE"})
    void yamlFromWindowsGivesWhatJsonGivesAndNoStaysNorwegian(String charset) {
        String yaml = "name: " + name
                + "\r\nwarnings:\r\n- category: info\r\n  texts:\r\n  - {language: no, text: Flom på vei}\r\n  area: {trackingAreas: [lte-ta:310-410-1]}\r\n";
        JsonNode made = rest.send(
                        "POST",
                        "/campaigns",
                        "application/yaml",
                        HttpRequest.BodyPublishers.ofString(
                                (charset.equals("UTF-8") ? "\uFEFF" : "") + yaml, Charset.forName(charset)))
                .expect(201);

        assertThat(path(rest.call(
                                "POST",
                                "/campaigns",
                                campaign(
                                        "",
                                        flood(
                                                "'category': 'info', 'texts': [{'text': 'Flom på vei', 'language': 'no'}]")))
                        .expect(200)))
                .isEqualTo(path(made));
    }

    @Test
    void aRecurringTestRunsOnTimeAndAMissedRunIsNotSentLate() {
        String campaign =
                path(rest.call("POST", "/campaigns", campaign(HOURLY, TEST)).expect(201));
        assertThat(rest.get(campaign).path("warnings")).isEmpty();

        assertThat(passNextRun(campaign, 0).path("lastRun").asString()).isEqualTo("sent");
        Rest.eventually(() -> assertThat(shown()).containsExactly(FLOOD));
        assertThat(passNextRun(campaign, 61).path("lastRun").asString()).isEqualTo("missed");
        assertThat(passNextRun(campaign, 60).path("runs").asInt()).isEqualTo(2);
        Rest.eventually(() -> assertThat(shown()).containsExactly(FLOOD, FLOOD));
        assertThat(rest.call("POST", campaign + "/cancel", null).expect(200).has("nextRunAt"))
                .isFalse();
    }

    @Test
    void aRunStopsWithItsSendersKey() {
        Rest sender = key("'role': 'sender'");
        String campaign =
                path(sender.call("POST", "/campaigns", campaign(HOURLY, TEST)).expect(201));
        rest.call("DELETE", "/keys/" + sender.get("/me").path("name").asString(), null);

        assertThat(passNextRun(campaign, 0).path("lastRun").asString()).startsWith("refused: key");
        assertThat(shown()).isEmpty();
    }

    @Test
    void onlyTestsThatEndMayRecur() {
        rest.call("POST", "/campaigns", campaign(HOURLY, flood("'durationSeconds': 60")))
                .expectProblem(422, "warnings[0].category");
        rest.call("POST", "/campaigns", campaign(HOURLY, flood("'category': 'exercise'")))
                .expectProblem(422, "warnings[0].durationSeconds");
        rest.call("POST", "/campaigns", campaign(HOURLY.replace("UTC", "Oslo"), TEST))
                .expectProblem(422, "recurrence.timeZone");
        rest.call("POST", "/campaigns", campaign(HOURLY.replace("0 * * *", "0 0 30 2"), TEST))
                .expectProblem(422, "recurrence.cron");
    }

    @Test
    void aCampaignIsApprovedAsAWholeByAnother() {
        String campaign = path(rest.call(
                        "POST",
                        "/campaigns",
                        campaign("", flood("'category': 'amber', " + saying("One")), flood(saying("Two"))))
                .expect(201));
        assertThat(rest.get(campaign).path("state").asString()).isEqualTo("awaiting-approval");
        assertThat(rest.get(campaign).path("counts")).isEqualTo(Rest.json("{'awaiting-approval': 2}"));
        rest.call("POST", campaign + "/approve", null).expectProblem(403, "Authorization");

        assertThat(key("'role': 'approver'")
                        .call("POST", campaign + "/approve?wait=30", null)
                        .expect(200)
                        .path("state")
                        .asString())
                .isEqualTo("active");
        assertThat(shown()).containsExactly("One", "Two");
    }

    @Test
    void oneWhoseFirstWarningHasExpiredIsNotApprovedWithoutIt() {
        String campaign = path(rest.call(
                        "POST",
                        "/campaigns",
                        campaign("", flood("'category': 'amber', 'durationSeconds': 2"), flood("")))
                .expect(201));
        CLOCK.pass(3);

        key("'role': 'approver'").call("POST", campaign + "/approve", null).expectProblem(409, "warnings[0].expiresAt");
        assertThat(shown()).isEmpty();
    }

    @Test
    void anApproverSeesWhatRecursAndARedefinedGeocodeNeedsApprovalAgain() {
        Consumer<String> define = cell -> rest.call("PUT", "/geocodes?scheme=" + name, "value,cell\n1," + cell + "\n")
                .expect(200);
        define.accept("lte:310-410-25601");
        String file = campaign(
                HOURLY,
                flood(
                        "'category': null, 'messageIdentifier': 998, 'numberOfBroadcasts': 5, 'area': {'geocodes': [{'scheme': '"
                                + name + "', 'value': '1'}]}"));
        String campaign = path(rest.call("POST", "/campaigns", file).expect(201));
        Rest approver = key("'role': 'approver'");
        assertThat(approver.get(campaign).at("/entries/0/texts/0/text").asString())
                .isEqualTo(FLOOD);
        approver.call("POST", campaign + "/approve", null).expect(200);

        define.accept("lte:310-410-25602");

        assertThat(passNextRun(campaign, 0).path("lastRun").asString()).isEqualTo("unapproved");
        approver.call("POST", campaign + "/approve", null).expect(200);
        assertThat(passNextRun(campaign, 0).path("lastRun").asString()).isEqualTo("sent");
        rest.call("DELETE", "/geocodes?scheme=" + name, null);
    }

    @Test
    void aDryRunOfWhatRecursShowsTheNextRun() {
        JsonNode dry = rest.call("POST", "/campaigns?dryRun=true", campaign(HOURLY, TEST))
                .expect(200);

        assertThat(dry.at("/warnings/0/startsAt")).isEqualTo(dry.path("nextRunAt"));
    }

    @Test
    void aKeyThatKeepsToItsOwnHasNamesOfItsOwnAndCancelsByThemPastItsRate() {
        String others =
                path(rest.call("POST", "/campaigns", campaign("", flood(""))).expect(201));
        Rest sender = key("'role': 'sender', 'ownWarningsOnly': true, 'requestsPerSecond': 1");

        assertThat(path(sender.call("POST", "/campaigns", campaign("", flood("")))
                        .expect(201)))
                .isNotEqualTo(others);
        assertThat(sender.call("POST", "/campaigns/cancel?name=" + name, null)
                        .expect(200)
                        .path("state")
                        .asString())
                .isEqualTo("cancelled");
        assertThat(rest.get(others).path("state").asString()).isEqualTo("active");
    }

    @Test
    void aRecurringOneDoesNotRunUntilItIsApproved() {
        String campaign = path(rest.call(
                        "POST",
                        "/campaigns",
                        campaign(HOURLY, flood("'category': null, 'messageIdentifier': 998, 'numberOfBroadcasts': 5")))
                .expect(201));
        assertThat(passNextRun(campaign, 0).path("lastRun").asString()).isEqualTo("unapproved");
        rest.call("POST", campaign + "/approve", null).expectProblem(403, "Authorization");
        key("'role': 'approver'").call("POST", campaign + "/approve", null).expect(200);

        assertThat(passNextRun(campaign, 0).at("/warnings/0/state").asString()).isEqualTo("active");
    }
}
