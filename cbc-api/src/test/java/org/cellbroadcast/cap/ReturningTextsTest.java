package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;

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
        String block = west.xml().replaceFirst("(?s).*(<info>.*</info>).*", "$1");
        Cap both = east.replace("</info>", "</info>" + block);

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
    void theReturnSurvivesApprovalAndAFurtherUpdateBeforeIt() {
        Rest approver = key("'role': 'approver'");
        for (Cap message : List.of(alert, west, east)) {
            decide(approver, "approve", post(held(message), "").json()).expect(200);
        }

        post(held(merged), "");
        decide(approver, "approve", post(held(merged).next("Update"), "").json())
                .expect(200);

        assertShownAgainInTheWestAlone();
    }

    @Test
    void aTextThatWasNeverApprovedHasDisplacedNothing() {
        Rest approver = key("'role': 'approver'");
        decide(approver, "approve", post(held(alert), "").json()).expect(200);
        Cap unapproved = update(held(alert), "Safe", 1, 2);
        post(unapproved, "");

        decide(approver, "approve", post(update(unapproved, "Leave", 1, 3), "").json())
                .expect(200);

        awaitOnAir("Leave", "Leave", "Leave", "");
        assertThat(shownIn(1)).containsExactly("Leave");
    }
}
