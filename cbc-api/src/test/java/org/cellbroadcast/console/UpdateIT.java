package org.cellbroadcast.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;

class UpdateIT extends InBrowser {
    private static final String GALE =
            "'texts': [{'language': 'en', 'text': 'Gale at noon.'}, {'language': 'de', 'text': 'Sturm.'}]";

    /** Sends a warning, and returns its path. */
    private static String given(String fields) {
        return "/warnings/"
                + rest.call("POST", "/warnings?wait=30", "{" + fields + "}")
                        .expect(201)
                        .path("id")
                        .asString();
    }

    private static void update(String warning, String text) {
        signIn(rest);
        open(warning);
        browser.press("Update …");
        browser.type("Text 1", text);
    }

    @Test
    void anUpdateKeepsWhatTheFormLacksAndLeavesOutWhatWasCancelled() {
        String warning = given(
                "'messageIdentifier': 4377, 'messageCode': 77, 'geographicalScope': 'area', 'area': {'trackingAreas': ['"
                        + RIVERSIDE + "', 'lte-ta:001-01-2']}, " + GALE);
        rest.call("POST", warning + "/cancel", "{'languages': ['de']}").expect(200);
        rest.call("POST", warning + "/cancel?wait=30", "{'area': {'trackingAreas': ['lte-ta:001-01-2']}}")
                .expect(200);
        update(warning, "Gale at two.");
        browser.driver.navigate().refresh();
        browser.seesIn(".bar", "Severe alert", "30 cells");
        assertThat(browser.field("Level").getText()).contains("Extreme alert").doesNotContain("Exercise");
        browser.inspect("update");
        browser.press("Review …");
        browser.seesIn("dialog", "Phones alert again for the new text in English");
        browser.press("Update LIVE alert");

        browser.seesIn("[aria-label=Versions]", "4 Update", "Gale at two.", "1 Send", "Gale at noon.");
        browser.sees("100% confirmed: 30 of 30");
        assertThat(shown()).containsOnlyOnce("Gale at two.");
        assertThat(rest.get(warning)
                        .path("messages")
                        .valueStream()
                        .filter(it -> !it.path("cancelled").asBoolean()))
                .extracting(it -> it.path("messageIdentifier") + " " + it.path("messageCode") + " "
                        + it.path("geographicalScope").asString())
                .containsExactly("4377 77 area");
    }

    @Test
    void anUpdateThatWouldBringBackCancelledCellsMustBeTyped() {
        String warning = given("'category': 'severe', 'area': {'trackingAreas': ['" + RIVERSIDE + "']}, " + GALE);
        rest.call("POST", warning + "/cancel?wait=30", "{'area': {'cells': ['lte:001-01-25601']}}")
                .expect(200);
        update(warning, "Gale at three.");
        browser.press("Remove language 2");
        browser.press("Review …");

        browser.seesIn(
                "dialog",
                "Part of its area has been cancelled",
                "meant for 29 cells",
                "The text in German stops",
                "type WIDER AREA");
        assertThat(browser.control("Update LIVE alert").isEnabled()).isFalse();
    }

    @Test
    void aTextKeepsItsOwnAreaUntilItIsGivenTheCommonOne() {
        String warning =
                given("'category': 'severe', 'texts': [{'language': 'en', 'text': 'North', 'area': {'trackingAreas': ['"
                        + RIVERSIDE + "']}},"
                        + "{'language': 'de', 'text': 'Süd', 'area': {'trackingAreas': ['lte-ta:001-01-4']}}]");
        update(warning, "North again");
        browser.sees("Each text has an area of its own");
        assertThat(browser.field("Code").isDisplayed()).isFalse();
        browser.press("Use the common area");
        pick("nr-ta:001-01-1");
        browser.press("Review …");
        browser.seesIn("dialog", "60 cells (4G: 30, 5G: 30)", "different areas");
        browser.press("Update LIVE alert");

        browser.sees("2 Update", "100% confirmed: 60 of 60");
        assertThat(shown()).doesNotContain("North again");
    }

    @Test
    void anUpdateDoesNotUndoWhatAnotherHasChangedMeanwhileAndItsTextIsKept() {
        String warning = send(rest, "exercise", "A drill.");
        update(warning, "Mine.");
        assertThat(browser.field("Level").getText()).contains("Monthly test").doesNotContain("alert");
        rest.call("POST", warning + "/cancel", "{'area': {'cells': ['lte:001-01-25601']}}")
                .expect(200);
        browser.press("Review …");
        browser.press("Update test");

        browser.seesIn("dialog", "has been changed since you opened it", "This was not carried out");
        assertThat(rest.get(warning).at("/messages/0/text").asString()).isEqualTo("A drill.");
        browser.driver.navigate().refresh();
        browser.sees("did not send: Mine.");
    }

    @Test
    void anUpdateWhoseAnswerIsLostIsNeverSaidToHaveFailed() {
        update(send(rest, "severe", STORM), "Worse.");
        browser.press("Review …");
        browser.control("Update LIVE alert");
        browser.loseNextAnswerTo("PUT");
        browser.press("Update LIVE alert");
        browser.sees("may or may not");
        browser.press("Update LIVE alert");

        browser.seesIn("dialog", "The earlier try may have been carried out");
    }

    @Test
    void anUpdateOfAnApprovedLevelSaysThatItWaitsAndSparesAColleaguesPendingOne() {
        Rest carl = caller("carl", "'role': 'approver'");
        String warning = send(rest, "presidential", "Take cover.");
        carl.call("POST", warning + "/approve", "{'version': 1}").expect(200);
        update(warning, "All is well.");
        browser.choose("Level", "Severe alert");
        browser.press("Review …");
        browser.control("Ask for approval of this LIVE alert");
        carl.call(
                        "PUT",
                        warning,
                        "{'category': 'presidential', 'area': {'trackingAreas': ['" + RIVERSIDE + "']}, " + GALE + "}")
                .expect(200);
        browser.press("Ask for approval of this LIVE alert");

        browser.seesIn("dialog", "has been changed since you opened it");
        assertThat(rest.get(warning).at("/approval/requestedBy").asString()).isEqualTo("carl");
    }
}
