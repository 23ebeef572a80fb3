package org.cellbroadcast.cap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Alerts, Updates and Cancels in every order in which they can arrive. */
class CapSeriesTest extends ServerTest {
    @Test
    void aDryRunSaysWhatWouldBeChangedAndChangesNothing() {
        Cap alert = Cap.alert(CLOCK.instant());
        Cap update = alert.next("Update").with("headline", "Worse");
        assertThat(alert.post(rest, "/cap?dryRun=true")
                        .expect(200)
                        .path("outcome")
                        .asString())
                .isEqualTo("sent");
        String id = alert.post(rest, "/cap?wait=30", "Accept", "application/json")
                .expect(201)
                .path("id")
                .asString();

        Map.of("duplicate []", alert, "updated [" + id + "]", update, "cancelled [" + id + "]", alert.next("Cancel"))
                .forEach((expected, message) -> {
                    JsonNode answer = message.post(rest, "/cap?dryRun=true").expect(200);
                    assertThat(answer.path("outcome").asString() + " "
                                    + answer.path("affected")
                                            .valueStream()
                                            .map(it -> it.path("id").asString())
                                            .toList())
                            .isEqualTo(expected);
                });
        update.with("headline", "x".repeat(2000)).post(rest, "/cap?dryRun=true").expect(422);

        assertThat(rest.get("/warnings/" + id).path("version").asInt()).isOne();
        assertThat(shown()).containsExactly("Flood");
        assertThat(update.post(rest, "/cap", "Accept", "application/json")
                        .expect(200)
                        .path("outcome")
                        .asString())
                .isEqualTo("updated");
    }

    private final Cap alert = Cap.alert(CLOCK.instant());

    private static String outcome(Cap message) {
        Rest.Answer answer = message.post(rest, "/cap?wait=30", "Accept", "application/json");
        String outcome = answer.json().path("outcome").asString(answer.text());
        assertThat(answer.status()).as(outcome).isEqualTo(outcome.equals("sent") ? 201 : 200);
        return outcome;
    }

    private static List<String> outcomes(Cap... messages) {
        return Arrays.stream(messages).map(CapSeriesTest::outcome).toList();
    }

    @Test
    void anAlertIsUpdatedAndCancelledByReference() {
        Cap update = alert.next("Update").with("headline", "Falling");

        assertThat(outcomes(alert, update, update, alert)).containsExactly("sent", "updated", "duplicate", "duplicate");
        assertThat(serialsOnAir()).hasSize(1);
        assertThat(outcome(update.next("Cancel").replace(Cap.INFO.replace(">Flood</h", ">Falling</h"), "")))
                .isEqualTo("cancelled");

        assertThat(shown()).containsExactly("Flood", "Falling");
        assertThat(serialsOnAir()).isEmpty();
    }

    @Test
    void orByKeepingItsIdentifier() {
        Cap update = alert.with("msgType", "Update");

        assertThat(outcomes(
                        alert,
                        update.with("headline", "One"),
                        update.with("headline", "Two"),
                        alert.with("msgType", "Cancel"),
                        update))
                .containsExactly("sent", "updated", "updated", "cancelled", "duplicate");
        assertThat(shown()).containsExactly("Flood", "One", "Two");
    }

    @Test
    void oneMessagePostedManyTimesAtOnceIsOneWarning() {
        List<CompletableFuture<String>> posts = Stream.generate(
                        () -> CompletableFuture.supplyAsync(() -> outcome(alert), task -> new Thread(task).start()))
                .limit(8)
                .toList();

        assertThat(posts).map(CompletableFuture::join).containsOnlyOnce("sent").containsOnly("sent", "duplicate");
        assertThat(shown()).containsExactly("Flood");
    }

    @Test
    void whatHasBeenOvertakenIsNotSent() {
        Cap first = alert.next("Update").with("headline", "First");
        Cap second = first.next("Update", alert).with("headline", "Second");
        Cap other = Cap.alert(CLOCK.instant());

        assertThat(outcomes(second, first, alert)).containsExactly("sent", "ignored", "ignored");
        assertThat(outcomes(other.next("Update").next("Cancel", other), other, other.next("Update")))
                .containsOnly("ignored");
        assertThat(shown()).containsExactly("Second");
    }

    @ParameterizedTest
    @ValueSource(strings = {"AUL", "ALU", "UAL", "ULA", "LAU", "LUA"})
    void inWhateverOrderAChainArrivesOnlyItsLastMessageCounts(String order) {
        for (String type : List.of("Cancel", "Update")) {
            Cap first = Cap.alert(CLOCK.instant());
            Cap update = first.next("Update").with("headline", "Middle");
            Map<Character, Cap> chain =
                    Map.of('A', first, 'U', update, 'L', update.next(type).with("headline", "Last"));

            order.chars().forEach(letter -> outcome(chain.get((char) letter)));

            assertThat(rest.get("/warnings?state=active").findValuesAsString("text"))
                    .isEqualTo(type.equals("Cancel") ? List.of() : List.of("Last"));
        }
    }

    @Test
    void aCancelAndAnUpdateInOneSecondLeaveTheUpdateAndAStaleCancelEndsNothing() {
        Cap other = Cap.alert(CLOCK.instant());
        Cap kept = Cap.alert(CLOCK.instant());
        outcomes(alert, alert.next("Cancel"), alert.next("Update").with("headline", "One"));
        outcomes(other, other.next("Update").with("headline", "Two"), other.next("Cancel"));
        outcomes(
                kept,
                kept.with("msgType", "Update")
                        .with("sent", CLOCK.instant().plusSeconds(9).toString())
                        .with("headline", "Three"),
                kept.with("msgType", "Cancel"));

        assertThat(rest.get("/warnings?state=active").findValuesAsString("text"))
                .containsExactly("Three", "Two", "One");
    }

    @Test
    void aRefusedUpdateStillLeadsToTheWarning() {
        Cap refused = alert.next("Update").replace(Cap.POLYGON, "");
        outcome(alert);
        assertThat(refused.post(rest, "/cap").status()).isEqualTo(422);

        assertThat(outcome(refused.next("Cancel"))).isEqualTo("cancelled");
    }

    @Test
    void aDrillNeitherSuppressesNorReplacesARealAlert() {
        Cap real = alert.parameter("CMAMtext", "Real");
        assertThat(outcomes(real.with("status", "Test"), real.next("Cancel").with("status", "Exercise"), real))
                .containsExactly("sent", "cancelled", "sent");

        real.next("Update")
                .parameter("WEAHandling", "WEA Test")
                .post(rest, "/cap?profile=wea", "Accept", "application/json")
                .expectProblem(422, "status");
    }

    @Test
    void anUpdateThatTakesEffectLaterLeavesNoGap() {
        outcomes(
                alert,
                alert.next("Update")
                        .with("headline", "Later")
                        .inInfo("<effective>" + CLOCK.instant().plusSeconds(1800) + "</effective>"));

        assertThat(shown()).containsExactly("Flood", "Later");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "s,a,2027-01-01T00:00:00Z s,b,2027-01-01T00:00:00Z | s,a s,b",
                "s,a,2027-01-01T00:00:00Z, s, b, 2027-01-01T00:00:00Z, | s,a s,b",
                "the sender,a 1,2027-01-01T00:00:00Z | the sender,a 1",
                "a s,b,2027-01-01T00:00:00Z s,c | the sender,a s,b s,c"
            })
    void referencesAreReadAsSendersWriteThem(String references, String names) {
        Cap cancel = alert.next("Cancel").with("sender", "the sender").with("references", references);

        assertThat(Alert.of(Xml.parse(cancel.xml().getBytes(UTF_8), null)).references().stream()
                        .map(Alert.Name::toString)
                        .collect(joining(" ")))
                .isEqualTo(names);
    }

    @Test
    void aCancelThatNamesADeadAndALiveAlertStopsTheLiveOne() {
        Cap dead = Cap.alert(CLOCK.instant());
        outcomes(dead, dead.next("Cancel"), alert);

        assertThat(outcome(alert.next("Cancel", dead))).isEqualTo("cancelled");
        assertThat(serialsOnAir()).isEmpty();
    }

    @Test
    void anUpdateOfTwoAlertsLeavesOneAndAnExpiredUpdateNone() {
        Cap other = Cap.alert(CLOCK.instant()).with("headline", "Other");
        Cap both = alert.next("Update", other).with("headline", "Both");
        outcomes(alert, other, both);
        Rest.eventually(() -> assertThat(serialsOnAir()).hasSize(1));

        assertThat(outcome(both.next("Update").inInfo("<expires>" + CLOCK.instant() + "</expires>")))
                .isEqualTo("cancelled");
        assertThat(serialsOnAir()).isEmpty();
    }

    @Test
    void aRefusedUpdateChangesNothingAndADrillCannotTouchALiveWarning() {
        outcome(alert);

        alert.next("Update")
                .replace(Cap.POLYGON, "")
                .post(rest, "/cap", "Accept", "application/json")
                .expectProblem(422, "area");
        alert.next("Cancel")
                .with("status", "Exercise")
                .post(rest, "/cap", "Accept", "application/json")
                .expectProblem(422, "status");
        alert.next("Cancel")
                .with("status", "Draft")
                .post(rest, "/cap", "Accept", "application/json")
                .expectProblem(422, "status");

        assertThat(rest.items("/references?cell=" + FIRST_CELL)).hasSize(1);
    }

    @Test
    void linkTestsAndHeartbeatsChangeNothing() {
        outcome(alert);
        int stored = count("cap_messages");

        assertThat(outcomes(
                        Cap.alert(CLOCK.instant()).with("status", "Test").replace(Cap.INFO, ""),
                        alert.next("Cancel").with("status", "System"),
                        alert.next("Ack")))
                .containsOnly("ignored");
        assertThat(serialsOnAir()).hasSize(1);
        assertThat(count("cap_messages")).isEqualTo(stored);
    }

    @Test
    void theReplyIsAnAckOrAnErrorInTheOrderAndTimeFormatOfTheSchema() {
        Cap awkward = alert.with("identifier", "a&lt;/references>&amp;");
        String envelope =
                "(?s).*<identifier>[\\w-]+</identifier>\\s*<sender>cbc</sender>\\s*<sent>[-\\dT:]{19}-00:00</sent>\\s*<status>\\w+</status>\\s*"
                        + "<msgType>%s</msgType>\\s*<scope>Public</scope>\\s*<note>[^<]+</note>\\s*(<references>[^<]+-00:00</references>\\s*)?</alert>\n";

        Rest.Answer ack = awkward.post(rest, "/cap");
        Rest.Answer error = Cap.alert(CLOCK.instant()).with("scope", "Private").post(rest, "/cap", "Accept", "*/*");
        Rest.Answer unreadable = new Cap("<alert>\u0001").post(rest, "/cap");

        assertThat(List.of(ack.status(), error.status(), unreadable.status())).containsExactly(201, 422, 400);
        assertThat(new Cap("x".repeat((16 << 20) + 1))
                        .post(rest, "/cap", "Accept", "application/xml, application/json;q=0.1")
                        .text())
                .matches(envelope.formatted("Error"));
        assertThat(ack.text()).matches(envelope.formatted("Ack"));
        assertThat(List.of(error.text(), unreadable.text()))
                .allMatch(text -> text.matches(envelope.formatted("Error")));
        assertThat(Alert.of(Xml.parse(ack.text().getBytes(UTF_8), null)).references())
                .containsExactly(new Alert.Name("a@example", "a</references>&"));
    }
}
