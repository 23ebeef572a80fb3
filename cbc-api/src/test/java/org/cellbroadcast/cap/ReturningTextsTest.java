package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A text that comes back after another is shown again there, and nowhere else. */
class ReturningTextsTest extends SenderTest {
    private final Cap alert = file("fork-1-alert").with("headline", "Leave");
    private final Cap west = update(alert, "Safe", 1, 1);
    private final Cap east = update(alert, "Leave", 2, 2);
    private final Cap merged =
            west.next("Update", east).with("headline", "Leave").with("polygon", polygon(1, 2));

    private void assertShownAgainInTheWestAlone() {
        awaitOnAir("Leave", "Leave", "", "");
        assertThat(shownIn(1)).containsExactly("Leave", "Safe", "Leave");
        assertThat(shownIn(2)).containsExactly("Leave");
    }

    @Test
    void aMergeAlertsOnlyTheBranchThatHadAnotherTextAndLaterUpdatesAlertNeither() {
        outcomes("", alert, west, east, merged, merged.next("Update").next("Update", merged));

        assertShownAgainInTheWestAlone();
    }

    @Test
    void soItDoesWhereTheOtherBranchHasBeenUpdatedSince() {
        Cap later = east.next("Update");

        outcomes("", alert, west, east, later, later.next("Update", west).with("polygon", polygon(1, 2)));

        assertShownAgainInTheWestAlone();
    }

    @Test
    void andWhereTheTextHadLeftTheAirAltogether() {
        outcomes("", alert, west, update(west, "Leave", 1, 2));

        assertShownAgainInTheWestAlone();
    }

    @Test
    void andWhereTheTwoTextsWereBlocksOfOneMessage() {
        Cap both = withBlocks(east, block("en", "Leave", 2, 2), block("en", "Safe", 1, 1));

        outcomes("", alert, both, update(east, "Leave", 1, 2));

        assertShownAgainInTheWestAlone();
    }

    @Test
    void aSecondReturnIsShownToo() {
        Cap safeAgain = update(merged, "Safe", 1, 1);
        Cap stillLeave = update(merged, "Leave", 2, 2);

        outcomes(
                "",
                alert,
                west,
                east,
                merged,
                safeAgain,
                stillLeave,
                stillLeave.next("Update", safeAgain).with("polygon", polygon(1, 2)));

        awaitOnAir("Leave", "Leave", "", "");
        assertThat(shownIn(1)).containsExactly("Leave", "Safe", "Leave", "Safe", "Leave");
        assertThat(shownIn(2)).containsExactly("Leave");
    }

    @Test
    void itIsShownAgainHoweverLittleOfItTheOtherTextCovered() {
        Cap safe = update(alert, "Safe", 2, 4);

        acknowledged("", alert, safe, update(safe, "Leave", 1, 2));

        assertThat(List.of(shownIn(1), shownIn(2)))
                .containsExactly(List.of("Leave"), List.of("Leave", "Safe", "Leave"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void soIsANationalText(int safeTowns) {
        Cap nation = withGeocodes(alert, "SAME", "000000");
        Cap safe = withBlocks(nation.next("Update"), block("en", "Safe", 1, safeTowns));
        Cap back = withGeocodes(safe.next("Update").with("headline", "Leave"), "SAME", "000000");

        acknowledged("", nation, safe, back, back.next("Update"));

        awaitOnAir("Leave", "Leave", "Leave", "Leave");
        assertThat(shownIn(1)).containsExactly("Leave", "Safe", "Leave");
        assertThat(shownIn(2)).hasSize(safeTowns == 1 ? 1 : 3);
    }

    @Test
    void andOneThatALaterBlockOfItsOwnMessageHadReplaced() {
        Cap first = withBlocks(
                alert, timed(block("en", "Leave", 1, 1), 0, 600), timed(block("en", "Safe", 1, 1), 600, 9000));
        acknowledged("", first);
        CLOCK.pass(700);
        awaitOnAir("Safe", "", "", "");

        acknowledged("", withBlocks(first.next("Update"), block("en", "Leave", 1, 1)));

        assertThat(shownIn(1)).containsExactly("Leave", "Safe", "Leave");
    }

    @Test
    void andOneThatComesBackAsALaterBlock() {
        acknowledged(
                "",
                alert,
                withBlocks(
                        alert.next("Update"),
                        timed(block("en", "Safe", 1, 2), 0, 600),
                        timed(block("en", "Leave", 1, 2), 600, 9000)));
        awaitOnAir("Safe", "Safe", "", "");

        CLOCK.pass(700);

        awaitOnAir("Leave", "Leave", "", "");
        assertThat(shownIn(1)).containsExactly("Leave", "Safe", "Leave");
    }

    @Test
    void elevenLanguagesCanComeBackInAPartOfTheirArea() {
        BiFunction<String, Integer, String[]> inAll =
                (text, towns) -> Stream.of("en de fr es it pl nl sv da fi pt".split(" "))
                        .map(language -> block(language, text + " " + language, 1, towns))
                        .toArray(String[]::new);
        Cap first = withBlocks(alert, inAll.apply("Leave", 2));
        Cap safe = withBlocks(first.next("Update"), inAll.apply("Safe", 1));

        acknowledged("", first, safe, withBlocks(safe.next("Update"), inAll.apply("Leave", 2)));

        assertThat(shownIn(1)).hasSize(33);
        assertThat(shownIn(2)).hasSize(11);
    }

    @Test
    void aBlockThatHasNotStartedHasDisplacedNothing() {
        String tomorrow = timed(block("en", "Tomorrow", 1, 2), 30_000, 40_000);
        Cap smaller = withBlocks(alert.next("Update"), block("en", "Leave", 1, 1), tomorrow);

        acknowledged("", alert, smaller, withBlocks(smaller.next("Update"), block("en", "Leave", 1, 2), tomorrow));

        awaitOnAir("Leave", "Leave", "", "");
        assertThat(shownIn(2)).containsExactly("Leave");
    }

    @Test
    void norHasOneThatWasNeverApproved() {
        approved(held(alert));
        Cap unapproved = update(held(alert), "Safe", 1, 2);
        post(unapproved, "");

        approved(update(unapproved, "Leave", 1, 3));

        awaitOnAir("Leave", "Leave", "Leave", "");
        assertThat(shownIn(1)).containsExactly("Leave");
    }

    @Test
    void theReturnSurvivesApprovalAndAFurtherUpdateBeforeIt() {
        approved(held(alert), held(west), held(east));

        post(held(merged), "");
        approved(held(merged).next("Update"));

        assertShownAgainInTheWestAlone();
    }

    @Test
    void aTextThatHasComeBackKeepsItsNewSerialNumber() {
        Cap back = update(west, "Leave", 1, 1);
        acknowledged("", alert, east, west, back);
        awaitOnAir("Leave", "Leave", "", "");
        List<Integer> before = serialsOnAir();

        acknowledged("", back.next("Update"));

        awaitOnAir("Leave", "Leave", "", "");
        assertThat(serialsOnAir()).isEqualTo(before);
    }

    @Test
    void aMergeLeavesACellWithTheWarningThatHasThisTextThere() {
        Cap one = withBlocks(alert, block("en", "Leave", 1, 1), block("en", "Wind", 2, 2));
        Cap other = withBlocks(alert.with("identifier", "other"), block("en", "Leave", 2, 2));

        acknowledged("", one, other, withBlocks(one.next("Update", other), block("en", "Leave", 1, 2)));

        awaitOnAir("Leave", "Leave", "", "");
        assertThat(shownIn(2)).containsExactly("Wind", "Leave");
    }
}
