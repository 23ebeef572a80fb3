package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.cellbroadcast.testing.Cap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Series of which a message is lost, or comes very late. */
class GapsTest extends SenderTest {
    private final Cap alert = file("fork-1-alert").with("headline", "Gale");

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void anUpdateThatNamesTheAlertAndALostMessageReplacesTheBranchInItsArea(int towns) {
        Cap first = update(alert, "Storm", 1, towns);
        Cap lost = first.next("Update", alert);

        outcomes("", alert, first, lost.next("Update", alert).with("headline", "Calm"));

        awaitOnAir("Calm", towns == 2 ? "Calm" : "", "", "");
    }

    @Test
    void suchACancelEndsABranchThatLeavesNoRoomForAnother() {
        Cap first = update(alert, "Storm", 1, 2);

        assertThat(outcomes("", alert, first, first.next("Update", alert).next("Cancel", alert)))
                .endsWith("cancelled");

        awaitOnAir("", "", "", "");
    }

    @Test
    void butNotOneBesideWhichTheLostMessageMayLie() {
        outcomes("", alert, update(alert, "West", 1, 1));

        Cap cancel = update(alert, "East", 2, 2).next("Update").next("Cancel", alert);

        assertThat(post(cancel, "").json().path("note").asString()).contains("which has not arrived");
        assertThat(onAir()).containsExactly("West", "", "", "");
    }

    @Test
    void aBranchThatWasWronglyTakenForEndedComesBackAndAlertsNobodyAgain() {
        Cap further = update(alert, "Further east", 3, 4);
        outcomes("", alert, update(alert, "Storm", 1, 2), further.next("Cancel", alert));
        awaitOnAir("", "", "", "");

        outcomes("", further);

        awaitOnAir("Storm", "Storm", "", "");
        assertThat(shownIn(1)).containsExactly("Gale", "Storm");
    }

    @Test
    void anAlertThatComesAfterItsTextHasBeenReplacedAlertsNobodyAgain() {
        Cap same = alert.next("Update").next("Update");

        outcomes("", same, same.next("Update").with("headline", "Storm"), alert);

        assertThat(shownIn(1)).containsExactly("Gale", "Storm");
    }

    @Test
    void norDoesABranchWhoseFirstMessageIsLost() {
        outcomes(
                "",
                alert,
                update(alert, "Storm", 1, 1),
                update(alert, "Gale", 2, 2).next("Update"));

        awaitOnAir("Storm", "Gale", "", "");
        assertThat(shownIn(2)).containsExactly("Gale");
    }

    @Test
    void afterACancelTheSameWordsAreShownAgainThoughTheirAlertIsLost() {
        Cap lost = alert.with("identifier", "new event")
                .with("sent", Instant.parse(alert.get("sent")).plusSeconds(60).toString());

        outcomes("", alert, alert.next("Cancel"), lost.next("Update"));

        assertThat(shownIn(1)).containsExactly("Gale", "Gale");
    }
}
