package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.cellbroadcast.testing.Cap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an Update keeps of the messages before it, and what it shows again. */
class SuccessionTest extends SenderTest {
    private final Cap alert = file("fork-1-alert").with("headline", "Leave");

    /** An Update that names the Alert alone. */
    private Cap sibling(int seconds, String text) {
        return alert.next("Update")
                .with(
                        "sent",
                        Instant.parse(alert.get("sent")).plusSeconds(seconds).toString())
                .with("headline", text);
    }

    private static Cap effectiveIn(long seconds, Cap message) {
        return message.replace(
                "<expires>", "<effective>" + CLOCK.instant().plusSeconds(seconds) + "</effective><expires>");
    }

    @Test
    void aTextThatComesBackAmongSiblingsIsShownAgain() {
        outcomes(
                "",
                alert.with("headline", "Watch"),
                sibling(1, "Leave"),
                sibling(2, "Return"),
                sibling(3, "Leave"),
                sibling(4, "Leave"));

        assertThat(shownIn(1)).containsExactly("Watch", "Leave", "Return", "Leave");
    }

    @Test
    void soIsOneThatAnOperatorHadReplaced() {
        String warning = "/warnings/" + post(alert, "").expect(201).path("id").asString();
        rest.call("PUT", warning + "?wait=30", flood(saying("Stay in"))).expect(200);

        outcomes("", alert.next("Update"));

        assertThat(shownIn(1)).containsExactly("Leave", "Stay in", "Leave");
    }

    @Test
    void butNotOneThatHasRunAllAlongBesideAnotherAlert() {
        Cap same = alert.next("Update");
        Cap other = sibling(5, "Wind").with("msgType", "Alert");

        outcomes("", alert, same, other, other.next("Update", same).with("headline", "Leave"));

        assertThat(shownIn(1)).containsExactly("Leave", "Wind");
    }

    @Test
    void updatesThatTakeEffectLaterLeaveNoGapOneAfterAnother() {
        Cap first = effectiveIn(3600, alert.next("Update").with("headline", "One"));

        outcomes("", alert, first, first.next("Update").with("headline", "Two"));

        awaitOnAir("Two", "Two", "", "");
    }

    @Test
    void norBesideABlockForTomorrow() {
        Cap both = file("block-starts-later");
        Cap update = both.next("Update");

        outcomes(
                "",
                both,
                new Cap(update.xml()
                        .replaceFirst(
                                "<expires>", "<effective>" + CLOCK.instant().plusSeconds(300) + "</effective>$0")));

        assertThat(onAir()).containsExactly("Ice today", "", "", "");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBlockThatIsNotForBroadcastKeepsTheEarlierTextInItsPlace(boolean updateFirst) {
        String tornado = "Tornado. Go to the cellar.";
        Cap first = file("threat-area").replace(polygon(1, 1), polygon(1, 2));
        String block = first.xml().replaceFirst("(?s).*(<info>.*</info>).*", "$1");
        Cap update = first.next("Update")
                .replace(
                        block,
                        block.replace(polygon(1, 2), polygon(1, 1)).replace(">Yes<", ">No<")
                                + block.replace(polygon(1, 2), polygon(2, 3)).replace(tornado, "Second"));

        outcomes("&profile=cap-cp", updateFirst ? update : first, updateFirst ? first : update);

        awaitOnAir(tornado, "Second", "Second", "");
        assertThat(shownIn(1)).hasSize(1);
        outcomes("&profile=cap-cp", update.next("Cancel"));
        awaitOnAir("", "", "", "");
    }

    @Test
    void whereEachMessageNamesTheFirstAlertThatIsTheTextOfTheLastSibling() {
        String tornado = "Tornado. Go to the cellar.";
        Cap first = file("threat-area").replace(polygon(1, 1), polygon(1, 2));
        String block = first.xml().replaceFirst("(?s).*(<info>.*</info>).*", "$1");
        Cap third = withBlocks(
                later(first.next("Update"), 60),
                block.replace(polygon(1, 2), polygon(1, 1)).replace(">Yes<", ">No<"),
                block.replace(polygon(1, 2), polygon(2, 2)).replace(tornado, "Third"));

        acknowledged("&profile=cap-cp", first, first.next("Update").replace(tornado, "Second"), third);

        awaitOnAir("Second", "Third", "", "");
    }

    @Test
    void anAlertThatIsPublishedAgainDoesNotUndoAnOperatorsCancel() {
        rest.call("POST", "/warnings/" + post(alert, "").expect(201).path("id").asString() + "/cancel", null)
                .expect(200);

        assertThat(outcomes("", alert.with("sent", CLOCK.instant().toString()))).containsExactly("duplicate");
    }

    @Test
    void whatOneProfileDidNotBroadcastIsNoRepeatForAnother() {
        assertThat(List.of(outcomes("&profile=cap-cp", alert), outcomes("", alert)))
                .containsExactly(List.of("ignored"), List.of("sent"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anUpdateOfOneBranchNeitherBringsBackNorLosesTheOther(boolean cancelled) {
        Cap east = sibling(1, "Leave").with("polygon", polygon(2, 2));
        String warning = "/warnings/" + post(alert, "").expect(201).path("id").asString();
        outcomes("", sibling(1, "Leave").with("polygon", polygon(1, 1)), east);
        if (cancelled) {
            rest.call("POST", warning + "/cancel?wait=30", "{'area': " + RIVERSIDE + "}")
                    .expect(200);
        } else {
            importTowns(2, 3, 4);
        }

        outcomes("", east.next("Update").with("polygon", polygon(2, 3)));

        awaitOnAir(cancelled ? "" : "Leave", "Leave", "Leave", "");
        assertThat(shownIn(2)).hasSize(1);
    }

    @Test
    void theCancelOfABranchLeavesTheOtherInCellsThatTheInventoryLacksJustThen() {
        Cap east = sibling(1, "Leave").with("polygon", polygon(2, 2));
        outcomes("", alert, sibling(1, "Leave").with("polygon", polygon(1, 1)), east);
        importTowns(2, 3, 4);

        outcomes("", east.next("Cancel"));

        awaitOnAir("Leave", "", "", "");
    }
}
