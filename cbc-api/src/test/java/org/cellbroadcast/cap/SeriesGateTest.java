package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** A series lends nobody the rights of another caller. */
class SeriesGateTest extends SenderTest {
    private static final String WEA = "&profile=wea";

    private final Cap held = held(file("fork-1-alert"));

    private static JsonNode postAs(Rest caller, Cap message, String query) {
        return message.post(caller, "/cap?wait=30" + query, "Accept", "application/json")
                .json();
    }

    private Cap branch(int town, String text) {
        return held.next("Update").with("polygon", polygon(town, town)).with("headline", text);
    }

    @Test
    void aFollowUpDoesNotBringBackWhatALimitedKeyHasCancelled() {
        Cap flood = file("wea-1-alert");
        Cap continues = file("wea-2-continues");
        outcomes(WEA, flood);
        postAs(key("'role': 'sender', 'categories': ['severe']"), flood.next("Cancel"), WEA);

        assertThat(outcomes(WEA, continues)).containsExactly("ignored");
    }

    @Test
    void norDoesItSendAnAlertOfAnotherCallerThatHasNeverPassedTheGate() {
        Rest other = key("'role': 'sender'");
        Cap continues = file("wea-2-continues");
        postAs(other, continues.with("identifier", "part").with("msgType", "Cancel"), WEA);
        assertThat(postAs(other, file("wea-1-alert"), WEA).path("outcome").asString())
                .isEqualTo("ignored");

        assertThat(outcomes(WEA, continues)).containsExactly("ignored");
        assertThat(postAs(other, continues.with("identifier", "own"), WEA)
                        .path("outcome")
                        .asString())
                .isEqualTo("sent");
    }

    @Test
    void nobodyComesToApproveTheirOwnBranchThroughTheMessageOfAnother() {
        Rest author = key("'role': 'approver'");
        JsonNode west = postAs(author, branch(1, "Gale"), "");
        Cap third = branch(3, "Gale");
        postAs(author, third, "");

        outcomes("", branch(2, "Gale"), third.next("Cancel"));

        decide(author, "approve", west).expect(403);
        decide(rest, "approve", west).expect(200);
        awaitOnAir("Gale", "", "", "");
    }

    @Test
    void anUnchangedTextJoinsThePendingBranchOfAnotherCallerAndThenAThirdApproves() {
        Rest author = key("'role': 'approver'");
        decide(author, "approve", postAs(rest, held.with("headline", "Gale"), ""))
                .expect(200);
        JsonNode west = postAs(author, branch(1, "Storm"), "");
        outcomes("", branch(2, "Gale"));

        decide(author, "approve", west).expect(403);
        decide(rest, "approve", west).expect(403);
        decide(key("'role': 'approver'"), "approve", west).expect(200);

        awaitOnAir("Storm", "Gale", "", "");
        assertThat(shownIn(2)).containsExactly("Gale");
    }

    @Test
    void aTextThatAnOperatorsVersionHasReplacedIsNotProposedAgainForItsAuthorToApprove() {
        Rest author = key("'role': 'approver'");
        approved(held.with("headline", "Gale"));
        JsonNode warning = postAs(author, branch(1, "Mine"), "");
        rest.call("PUT", "/warnings/" + warning.path("id").asString(), flood("'category': 'amber', " + saying("Gale")))
                .expect(200);
        decide(author, "approve", warning).expect(200);

        post(branch(2, "Gale"), "");
        decide(author, "approve", warning).expect(200);

        awaitOnAir("", "Gale", "", "");
    }

    @Test
    void aBranchThatSharesItsWarningStaysOnAirWhileItsUpdateAwaitsApproval() {
        Cap east = branch(2, "Gale");
        approved(held.with("headline", "Gale"), branch(1, "Gale"), east);
        Cap storm = update(east, "Storm", 2, 2);

        acknowledged("", storm);
        assertThat(onAir()).containsExactly("Gale", "Gale", "", "");

        approved(storm);
        awaitOnAir("Gale", "Storm", "", "");
    }

    @Test
    void theCancelOfSuchAnUpdateEndsAllTheTextsThatItWasToReplace() {
        Cap first = held(withBlocks(file("fork-1-alert"), block("en", "Leave", 1, 2), block("es", "Salga", 1, 2)));
        Cap west = held(withBlocks(first.next("Update"), block("en", "Leave", 1, 1), block("es", "Salga", 1, 1)));
        Cap east = held(withBlocks(first.next("Update"), block("en", "Leave", 2, 2), block("es", "Salga", 2, 2)));
        approved(first, west, east);
        Cap next = east.next("Update").replace("Salga", "Salga ya");

        acknowledged("", next, next.next("Cancel"));

        awaitOnAir("Leave + Salga", "", "", "");
    }

    @Test
    void aBranchExpiresOnTimeWhileAnotherAwaitsApproval() {
        Cap east = branch(2, "Gale");
        approved(
                held.with("headline", "Gale"),
                branch(1, "Gale")
                        .with("expires", CLOCK.instant().plusSeconds(600).toString()),
                east);
        Cap wider = update(east, "Gale", 2, 3);
        acknowledged("", wider);

        CLOCK.pass(600);

        awaitOnAir("", "Gale", "", "");
        approved(wider);
        awaitOnAir("", "Gale", "Gale", "");
    }

    @Test
    void aCancelGoesThroughAlthoughThePendingBranchBesideItHasOutgrownItsKey() {
        importTowns(1, 2);
        Rest regional = key("'role': 'sender', 'area': {'trackingAreas': ['lte-ta:310-410-1', 'lte-ta:310-410-2']}");
        Cap west = branch(1, "Gale");
        for (Cap message : List.of(held.with("headline", "Gale"), west)) {
            decide(rest, "approve", postAs(regional, message, "")).expect(200);
        }
        postAs(regional, update(held, "Gale", 2, 3), "");
        importTowns(1, 2, 3, 4);

        assertThat(outcomes("", west.next("Cancel"))).containsExactly("cancelled");

        awaitOnAir("", "", "", "");
    }

    @Test
    void aRejectedBranchIsNotProposedAgainWithAnother() {
        Rest approver = key("'role': 'approver'");
        decide(approver, "approve", postAs(rest, held.with("headline", "Gale"), ""))
                .expect(200);
        decide(approver, "reject", postAs(rest, branch(3, "Gale"), "")).expect(200);

        decide(approver, "approve", postAs(rest, branch(2, "Gale"), "")).expect(200);

        awaitOnAir("", "Gale", "", "");
    }

    @Test
    void theCancelOfABranchWithdrawsItsPendingVersion() {
        Rest approver = key("'role': 'approver'");
        decide(approver, "approve", postAs(rest, held.with("headline", "Gale"), ""))
                .expect(200);
        Cap west = branch(1, "West");

        assertThat(outcomes("", west, branch(2, "East"), west.next("Cancel")))
                .containsExactly("updated", "sent", "cancelled");

        assertThat(rest.items("/approvals"))
                .map(it -> it.at("/approval/messages/0/text").asString())
                .containsExactly("East");
        awaitOnAir("", "Gale", "", "");
        decide(approver, "approve", rest.items("/approvals").get(0)).expect(200);
        awaitOnAir("", "East", "", "");
    }
}
