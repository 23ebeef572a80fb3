package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Series that fork, merge and shrink. */
class ForksTest extends SenderTest {
    private static final String WEST = "Storm in the west town";
    private static final String EAST = "Gales in the east town";
    private static final String BOTH = "Gales in both towns";

    private final Cap alert = file("fork-1-alert");
    private final Cap west = file("fork-2-west");
    private final Cap east = file("fork-3-east");

    private static void deliver(String order, Cap... messages) {
        order.chars()
                .forEach(digit ->
                        assertThat(post(messages[digit - '1'], "").status()).isIn(200, 201));
    }

    @ParameterizedTest
    @ValueSource(strings = {"123", "132", "213", "321"})
    void bothBranchesAreOnAirAndACancelOfOneLeavesTheOther(String order) {
        deliver(order, alert, west, east);
        awaitOnAir(WEST, EAST, "", "");

        assertThat(outcomes("", file("fork-4-cancel-east"))).containsExactly("cancelled");

        awaitOnAir(WEST, "", "", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1234", "1243", "4321"})
    void aReferenceToAnAncestorOfAnotherIsHistory(String order) {
        deliver(order, alert, west, east, east.next("Cancel", alert));

        awaitOnAir(WEST, "", "", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1234", "234", "423"})
    void aCancelOfTheAncestorAloneEndsAllBranches(String order) {
        deliver(order, alert, west, east, later(alert.next("Cancel"), 3000));

        awaitOnAir("", "", "", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1234", "4321", "1423"})
    void aLaterSiblingReplacesTheOneThatItMostlyMeets(String order) {
        deliver(
                order,
                alert,
                west,
                east,
                later(west, 60).with("identifier", "again").with("headline", "Worse"));

        awaitOnAir("Worse", EAST, "", "");
    }

    @Test
    void soDoesItReplaceWhatHasComeOfThatSibling() {
        deliver(
                "1234",
                alert,
                west,
                west.next("Update").with("headline", "Bad"),
                later(west, 60).with("identifier", "again").with("headline", "Worse"));

        awaitOnAir("Worse", "", "", "");
    }

    @Test
    void laterSiblingsSideBySideBothStayEvenInOneCell() {
        deliver(
                "123",
                alert,
                west.with("polygon", "49.9,9.9 49.9,10 50.1,10 49.9,9.9"),
                later(east, 60).with("polygon", "49.9,10 49.9,10.1 50.1,10 49.9,10"));

        awaitOnAir(EAST + " + " + WEST, "", "", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"123", "132"})
    void aTextThatGoesOnInOneBranchIsNotShownAgain(String order) {
        deliver(order, alert, west, east.with("headline", BOTH));
        awaitOnAir(WEST, BOTH, "", "");

        assertThat(outcomes("", west.next("Cancel"))).containsExactly("cancelled");

        awaitOnAir("", BOTH, "", "");
        assertThat(shownIn(2)).containsExactly(BOTH);
    }

    @Test
    void branchesWithOneTextShareItsSerialNumberAndEndOnTheirOwn() {
        Cap brief = west.with("headline", BOTH)
                .with("expires", CLOCK.instant().plusSeconds(600).toString());
        deliver("123", alert, brief, east.with("headline", BOTH));
        awaitOnAir(BOTH, BOTH, "", "");

        CLOCK.pass(600);

        awaitOnAir("", BOTH, "", "");
        assertThat(Stream.of(1, 2).map(this::shownIn)).containsOnly(List.of(BOTH));
    }

    @ParameterizedTest
    @ValueSource(strings = {"123", "132"})
    void aShrunkAlertKeepsItsSerialNumberInEitherOrder(String order) {
        deliver(order, file("shrink-1-alert"), file("shrink-2-cancel-east"), file("shrink-3-west-goes-on"));

        awaitOnAir("Tornado. Take cover.", "", "", "");
        assertThat(shownIn(1)).hasSize(1);
    }

    @Test
    void anUpdateThatExtendsAnAlertAfterItHasExpiredAlertsNobodyAgain() {
        deliver("1", alert.with("expires", CLOCK.instant().plusSeconds(60).toString()));
        CLOCK.pass(90);
        awaitOnAir("", "", "", "");

        assertThat(outcomes("", alert.next("Update"))).containsExactly("sent");

        awaitOnAir(BOTH, BOTH, "", "");
        assertThat(shownIn(1)).hasSize(1);
    }

    @Test
    void aMergeOfTwoAlertsWithOneTextAlertsOnlyTheNewCells() {
        Cap one = alert.with("polygon", polygon(1, 1));
        Cap other = alert.with("identifier", "other").with("polygon", polygon(2, 2));
        Cap merged = one.next("Update", other).with("polygon", polygon(1, 3));

        deliver("1234", one, other, merged, merged.next("Update").with("polygon", polygon(1, 4)));

        awaitOnAir(BOTH, BOTH, BOTH, BOTH);
        assertThat(Stream.of(1, 2, 3, 4).map(this::shownIn)).containsOnly(List.of(BOTH));
    }

    @ParameterizedTest
    @ValueSource(strings = {"13", "31"})
    void aMessageThatIsMissingBetweenTwoWithOneTextAlertsNobodyAgain(String order) {
        Cap lost = alert.next("Update");

        deliver(order, alert, lost, lost.next("Update"));

        awaitOnAir(BOTH, BOTH, "", "");
        assertThat(shownIn(1)).hasSize(1);
    }

    @Test
    void aTextThatComesBackAfterAnotherIsShownAgain() {
        deliver("123", alert, west, west.next("Update").with("headline", BOTH));

        assertThat(shownIn(1)).containsExactly(BOTH, WEST, BOTH);
    }

    @Test
    void branchesThatShareOneTextMayHaveMoreThanTwentyTogetherButNoMessageMay() {
        String[] own = IntStream.range(0, 21)
                .mapToObj(i -> block("de", "Sturm " + i, 1, 1))
                .toArray(String[]::new);
        acknowledged("", alert);
        for (int i = 0; i < 21; i += 7) {
            acknowledged(
                    "",
                    withBlocks(
                            alert.next("Update"),
                            block("en", BOTH, 1, 1),
                            String.join("", Arrays.copyOfRange(own, i, i + 7))));
        }
        assertThat(shownIn(1)).hasSize(22).doesNotHaveDuplicates();

        post(withBlocks(later(alert.next("Update"), 60), own), "").expect(422);
    }

    @Test
    void aBranchThatAnOperatorHasCancelledStaysOffTheAir() {
        deliver("1", alert);
        String warning = "/warnings/" + post(west, "").expect(200).path("id").asString();
        rest.call("POST", warning + "/cancel?wait=30", null).expect(200);

        deliver("1", east.with("headline", BOTH));

        awaitOnAir("", BOTH, "", "");
    }

    @Test
    void aReopenedWarningAwaitsApprovalAndTheCancelOfABranchDoesNot() {
        UnaryOperator<Cap> held = message -> message.with("urgency", "Expected").with("headline", BOTH);
        Rest approver = key("'role': 'approver'");
        Consumer<Cap> approved = message -> {
            JsonNode warning = post(held.apply(message), "").json();
            assertThat(warning.at("/approval/state").asString()).isEqualTo("pending");
            approver.call(
                            "POST",
                            "/warnings/" + warning.path("id").asString() + "/approve?wait=30",
                            "{'version': " + warning.at("/approval/version") + "}")
                    .expect(200);
        };
        approved.accept(alert.with("expires", CLOCK.instant().plusSeconds(60).toString()));
        CLOCK.pass(90);

        approved.accept(west);
        approved.accept(east);
        awaitOnAir(BOTH, BOTH, "", "");
        deliver("1", file("fork-4-cancel-east"));

        awaitOnAir(BOTH, "", "", "");
        assertThat(Stream.of(1, 2).map(this::shownIn)).containsOnly(List.of(BOTH));
    }

    @Test
    void anUpdateKeepsTomorrowsBlockForTomorrow() {
        Cap first = file("block-starts-later");
        Cap withoutToday = new Cap(first.next("Update").xml().replaceFirst("(?s)<info>.*?</info>", ""))
                .with("polygon", polygon(1, 2));

        assertThat(outcomes("", first, withoutToday)).containsExactly("sent", "updated");

        awaitOnAir("", "", "", "");
        assertThat(shownIn(2)).isEmpty();
    }

    @Test
    void aSeriesThatTheEarlierReleaseStoredGoesOnAndForks() {
        deliver("12", alert, west.with("headline", BOTH));
        DATABASE.jdbc().update("DELETE FROM cap_placements");
        DATABASE.jdbc()
                .update("UPDATE cap_messages SET kind = NULL, reference_times = NULL, profile = NULL, caller = NULL");

        assertThat(outcomes("", alert, east.with("headline", BOTH), west.next("Cancel")))
                .containsExactly("duplicate", "updated", "cancelled");

        awaitOnAir("", BOTH, "", "");
        assertThat(shownIn(2)).containsExactly(BOTH);
    }
}
