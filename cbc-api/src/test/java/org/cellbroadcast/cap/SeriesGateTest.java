package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** A series lends nobody the rights of another caller. */
class SeriesGateTest extends SenderTest {
    private static final String WEA = "&profile=wea";

    /** Its category needs approval. */
    private final Cap held = file("fork-1-alert").with("urgency", "Expected");

    private static JsonNode postAs(Rest caller, Cap message, String query) {
        return message.post(caller, "/cap?wait=30" + query, "Accept", "application/json")
                .json();
    }

    private static Rest.Answer decide(Rest approver, String verb, JsonNode warning) {
        String path = "/warnings/" + warning.path("id").asString();
        return approver.call(
                "POST",
                path + "/" + verb + "?wait=30",
                "{'version': " + rest.get(path).at("/approval/version") + "}");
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
        decide(key("'role': 'approver'"), "approve", postAs(rest, held, "")).expect(200);
        Cap west = branch(1, "West");

        assertThat(outcomes("", west, branch(2, "East"), west.next("Cancel")))
                .containsExactly("updated", "sent", "cancelled");

        assertThat(rest.items("/approvals"))
                .map(it -> it.at("/approval/messages/0/text").asString())
                .containsExactly("East");
    }
}
