package org.cellbroadcast.retention;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.util.List;
import java.util.UUID;
import org.cellbroadcast.cap.EndedSeries;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.database.TrustedTime;
import org.cellbroadcast.sim.Fault;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.cellbroadcast.warnings.EndedWarnings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class RetentionTest extends ServerTest {
    private static final long DAY = Duration.ofDays(1).toSeconds();

    private long lastMessage;
    private long lastWarning;

    @BeforeEach
    void spareWhatOtherTestsHaveLeft() {
        lastMessage = DATABASE.jdbc().queryForObject("SELECT coalesce(max(id), 0) FROM cap_messages", Long.class);
        lastWarning = DATABASE.jdbc().queryForObject("SELECT coalesce(max(position), 0) FROM warnings", Long.class);
    }

    private void runAfterDays(int days) {
        CLOCK.pass(days * DAY);
        Retention retention = new Retention(
                new Retention.Settings(Period.ofDays(7)),
                beans(EndedSeries.class).get(0),
                beans(EndedWarnings.class).get(0),
                beans(Chores.class).get(0),
                beans(TrustedTime.class).get(0));
        retention.seriesCursor = lastMessage;
        retention.warningCursor = lastWarning;
        retention.run();
    }

    private static String ended(String warning) {
        rest.call("POST", warning + "/cancel?wait=30", null).expect(200);
        awaitRelease(warning);
        return warning;
    }

    private static void awaitRelease(String warning) {
        Rest.eventually(() -> assertThat(count(
                        "broadcasts WHERE released_at IS NULL AND '/warnings/' || warning_id = '" + warning + "'"))
                .isZero());
    }

    private static boolean exists(String warning) {
        return rest.call("GET", warning, null).status() != 404;
    }

    private static Rest.Answer post(Cap message) {
        return message.post(rest, "/cap?wait=30", "Accept", "application/json");
    }

    private static String pathOf(JsonNode warning) {
        return "/warnings/" + warning.path("id").asString();
    }

    private int storedMessages() {
        return count("cap_messages WHERE id > " + lastMessage);
    }

    @Test
    void aWarningGoesAWeekAfterItsEndAndOnlyIfThatIsAskedFor() {
        String warning = send(flood(""));
        runAfterDays(8);
        assertThat(exists(warning)).isTrue();
        ended(warning);
        runAfterDays(6);
        assertThat(exists(warning)).isTrue();
        CLOCK.pass(2 * DAY);
        beans(Retention.class).get(0).run();
        assertThat(exists(warning)).isTrue();

        runAfterDays(0);

        assertThat(exists(warning)).isFalse();
        assertThat(rest.items("/audit?action=retention.warning&subject=" + warning.substring("/warnings/".length())))
                .hasSize(1);
    }

    @Test
    void theWeekCountsFromWhenTheLastCellHasStopped() {
        String warning = send(flood(""));
        network.nodes().forEach(node -> node.inject(Fault.refusing(7)));
        rest.call("POST", warning + "/cancel", null).expect(200);
        runAfterDays(8);
        assertThat(exists(warning)).isTrue();

        network.nodes().forEach(node -> node.inject(Fault.NONE));
        Rest.eventually(() -> {
            CLOCK.pass(10);
            assertThat(serialsOnAir()).isEmpty();
        });
        runAfterDays(0);

        assertThat(exists(warning)).isTrue();
    }

    @Test
    void whatIsScheduledOrAwaitsApprovalStays() {
        String scheduled = send(flood("'startsAt': '" + CLOCK.instant().plusSeconds(20 * DAY) + "'"));
        String held = pathOf(
                rest.call("POST", "/warnings", flood("'category': 'amber'")).expect(201));

        runAfterDays(8);

        assertThat(rest.get(scheduled).path("state").asString()).isEqualTo("scheduled");
        assertThat(rest.get(held).path("state").asString()).isEqualTo("awaiting-approval");
    }

    @Test
    void aRetryOrACampaignsFileAlertsNobodyAfterTheRemoval() {
        String key = UUID.randomUUID().toString();
        String campaign = "{'name': '" + key + "', 'warnings': [" + flood(saying("Planned")) + "]}";
        String warning = ended(pathOf(rest.call("POST", "/warnings?wait=30", flood(""), "Idempotency-Key", key)
                .expect(201)));
        String planned = ended(pathOf(
                rest.call("POST", "/campaigns?wait=30", campaign).expect(201).at("/warnings/0")));
        runAfterDays(8);
        assertThat(List.of(warning, planned)).noneMatch(RetentionTest::exists);

        assertThat(rest.call("POST", "/warnings", flood(""), "Idempotency-Key", key)
                        .expectProblem(409, "Idempotency-Key"))
                .contains("removed");
        assertThat(rest.call("POST", "/campaigns", campaign)
                        .expect(200)
                        .path("state")
                        .asString())
                .isEqualTo("finished");
        assertThat(count("warnings WHERE position > " + lastWarning)).isZero();
    }

    @Test
    void aCapSeriesGoesWholeAndNoneOfItsMessagesAlertsAgain() {
        Cap alert =
                Cap.alert(CLOCK.instant()).inInfo("<expires>" + CLOCK.instant().plusSeconds(30 * DAY) + "</expires>");
        Cap late = alert.next("Update").with("headline", "Worse");
        String warning = pathOf(post(alert).expect(201));
        runAfterDays(8);
        assertThat(storedMessages()).isOne();
        post(late.next("Cancel", alert)).expect(200);
        awaitRelease(warning);
        runAfterDays(8);
        assertThat(storedMessages()).as("before its text would have expired").isEqualTo(2);

        runAfterDays(22);

        assertThat(storedMessages()).isZero();
        assertThat(exists(warning)).isFalse();
        String extended = CLOCK.instant().plusSeconds(DAY).toString();
        post(alert).expectProblem(409, "identifier");
        post(late.with("expires", extended)).expectProblem(409, "identifier");
        assertThat(shown()).hasSize(1);
        post(Cap.alert(CLOCK.instant()).with("identifier", alert.get("identifier")))
                .expect(201);
    }

    @Test
    void aFeedCannotUndoAnOperatorsCancelByPublishingOn() {
        Cap alert = Cap.alert(CLOCK.instant());
        ended(pathOf(post(alert).expect(201)));
        runAfterDays(9);
        Cap again = alert.with("sent", CLOCK.instant().toString());

        post(again).expectProblem(409, "identifier");
        post(again.with("headline", "Another flood")).expect(201);
    }

    @Test
    void aCancelWhoseAlertHasNotComeStillKeepsItOffTheAir() {
        Cap alert = Cap.alert(CLOCK.instant());
        post(alert.next("Cancel")).expect(200);
        runAfterDays(8);
        assertThat(storedMessages()).isZero();

        post(alert).expectProblem(409, "identifier");
    }

    @Test
    void aRunLooksAtSoManyWarningsAndTheNextGoesOnPastThoseThatStay() {
        List<String> warnings =
                List.of(send(flood("")), ended(send(flood(saying("Two")))), ended(send(flood(saying("Three")))));
        EndedWarnings ended = beans(EndedWarnings.class).get(0);
        Instant before = CLOCK.instant().plusSeconds(1);

        long cursor = ended.remove(before, lastWarning, 2);
        assertThat(warnings).map(RetentionTest::exists).containsExactly(true, false, true);

        assertThat(ended.remove(before, cursor, 2)).isZero();
        assertThat(warnings).map(RetentionTest::exists).containsExactly(true, false, false);
    }

    @Test
    void lessThanAWeekIsRefused() {
        for (String period : List.of("P0D", "P6D", "P-1M", "P1M-30D")) {
            assertThatThrownBy(() -> new Retention.Settings(Period.parse(period)))
                    .hasMessageContaining("at least 7d");
        }
    }
}
