package org.cellbroadcast.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.cellbroadcast.testing.Cable;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.PointerInput;

class WatchIT extends InBrowser {
    @Test
    void aSiteThatFailsAndRestartsShowsOnTheMapAndAmongTheCauses() {
        String warning = "/warnings/"
                + rest.call(
                                "POST",
                                "/warnings",
                                "{'category': 'extreme', 'area': {'circles': [{'lat': 51.98, 'lon': 5.07, 'radiusMeters': 5000}]},"
                                        + "'texts': [{'language': 'en', 'text': 'Flood warning. Move to high ground now.'}, {'language': 'nl', 'text': 'Overstroming. Ga nu naar hoger gelegen gebied.'}]}")
                        .expect(201)
                        .path("id")
                        .asString();
        signIn(rest);
        browser.sees("100% confirmed");
        browser.inspect("warnings");
        browser.press("Flood warning. Move to high ground now.");
        browser.seesIn("[aria-label=Messages]", "4371 " + rest.get(warning).at("/messages/0/serialNumber"), "4384");
        browser.one(".map .sign.broadcasting");
        browser.seesIn(".phone", "Overstroming");

        browser.choose("Site", "Site 13,");
        browser.eventually(() -> assertThat(browser.control("Fail this site").getDomAttribute("data-key"))
                .contains("/13/"));
        browser.press("Fail this site");
        browser.seesIn("[aria-label='Cells by cause']", "The cell has reported a failure (pws-failure) 6");
        browser.seesIn(".map .sign.failed", "✕");
        assertThat(browser.text(".large")).doesNotContain("100%");
        browser.inspect("watch");
        browser.press("Network");
        browser.sees("6 cells cannot broadcast", "lte:001-01-28673");
        browser.one(".map .sign.failed");
        browser.inspect("network");

        browser.press("Simulator");
        browser.control("Restart this site");
        browser.inspect("simulator");
        browser.press("Restart this site");
        open(warning);
        browser.sees("100% confirmed");
        assertThat(browser.all(".sign.failed")).isEmpty();
    }

    @Test
    void aCancelTakesTwoClicks() {
        String warning = send(rest, "severe", STORM);
        signIn(rest);
        browser.press("Cancel …");
        browser.seesIn("dialog", "Cancel this LIVE alert?", STORM);
        browser.inspect("cancel");
        browser.press("Stop broadcasting");

        browser.sees("No warning is active");
        assertThat(browser.driver.switchTo().activeElement().getTagName()).isEqualTo("h1");
        open(warning);
        browser.sees("Cancelled", "100% stopped: 30 of 30");
        assertThat(browser.has("Update …")).isFalse();
    }

    @Test
    void aSecondPersonApprovesOnlyTheVersionThatWasShown() {
        Rest anna = caller("anna", "'role': 'approver'");
        Rest ben = caller("ben", "'role': 'approver'");
        signIn(anna);
        compose("National alert", "Evacuate the coast.");
        assertThat(browser.has("The whole network")).isFalse();
        pick(RIVERSIDE);
        browser.press("Review …");
        browser.press("Ask for approval of this LIVE alert");
        browser.press("Version 1 awaits approval, and is not on air.");
        browser.sees("someone else must approve it");
        assertThat(browser.has("Approve …")).isFalse();
        String warning = "/warnings/" + rest.get("/approvals").at("/items/0/id").asString();

        signIn(ben);
        browser.press("Approvals (1)");
        browser.sees("30 cells", "anna");
        browser.inspect("approvals");
        browser.press("Evacuate the coast.");
        browser.press("Approve …");
        String request =
                "{'category': 'presidential', 'texts': [{'language': 'en', 'text': 'Evacuate the %s.'}], 'area': {'trackingAreas': ['"
                        + RIVERSIDE + "']}}";
        anna.call("PUT", warning, request.formatted("harbour")).expect(200);
        browser.press("Approve and send LIVE alert");
        browser.seesIn("dialog", "version 2 awaits approval, not 1");
        assertThat(active()).isEmpty();
        browser.press("Go back");
        browser.sees("Evacuate the harbour.");
        browser.inspect("approval");
        browser.press("Approve …");
        browser.press("Approve and send LIVE alert");
        browser.sees("100% confirmed", "approved by ben");
        assertThat(shown()).contains("Evacuate the harbour.").doesNotContain("Evacuate the coast.");

        anna.call("PUT", warning, request.formatted("moon")).expect(200);
        browser.press("Version 3 awaits approval, and is not on air.");
        browser.press("Reject …");
        browser.type("Reason, for its sender", "Too far");
        browser.press("Reject it");
        browser.sees("rejected by ben: Too far", "Evacuate the harbour.");
    }

    @Test
    void controlsFollowTheRoleAndTheLimitsAndARevokedKeyIsSignedOut() {
        String warning = send(rest, "severe", STORM);
        signIn(caller("drills", "'role': 'sender', 'categories': ['exercise']"));
        browser.press("New warning");
        assertThat(browser.field("Level").findElements(By.tagName("option")))
                .extracting(WebElement::getText)
                .containsExactly("Choose …", "Exercise");
        browser.press("Sign out");
        browser.field("Key");
        assertThat(browser.script("return sessionStorage.length")).isEqualTo(0L);

        signIn(caller("press", "'role': 'viewer'"));
        open(warning);
        browser.sees("100% confirmed", "Working");
        assertThat(List.of("New warning", "Update …", "Cancel …", "Audit log", "Fail this site"))
                .noneMatch(browser::has);
        open("/new");
        browser.sees("It needs the role sender");
        rest.call("DELETE", "/keys/press", null);
        browser.sees("That key is wrong, expired or revoked");
    }

    @Test
    void aConnectionThatFallsSilentIsShownUntilTheFiguresAreFreshAgain() throws IOException {
        String warning = send(rest, "severe", STORM);
        try (Cable cable = new Cable(URI.create(rest.url()).getPort())) {
            signIn(new Rest("http://127.0.0.1:" + cable.port(), rest.key()));
            open(warning);
            browser.sees("100% confirmed", "All links up");

            cable.cut();
            rest.call("POST", warning + "/cancel?wait=30", null).expect(200);
            browser.seesIn("#connection", "Connection lost", "may be wrong");
            assertThat(browser.script(
                            "return getComputedStyle(document.querySelector('.large').parentNode, '::before').content"))
                    .isEqualTo("\"OUT OF DATE\"");
            assertThat(browser.text("body")).doesNotContain("All links up");
            browser.inspect("connection-lost");

            cable.mend();
            browser.sees("100% stopped");
            browser.eventually(() -> assertThat(browser.text("#connection")).isEmpty());
        }
    }

    @Test
    void anInventoryIsCheckedBeforeItIsImportedAndItsNamesStayText() throws IOException {
        String name = "<img src=x onerror=alert(1)>";
        String original = rest.call("GET", "/cells.csv", null).text();
        signIn(rest);
        browser.press("Network");
        browser.sees("240 cells (4G: 120, 5G: 120)", "north-5g-1");
        browser.upload(file(
                "cells.csv",
                "radio,mcc,mnc,area,cell,lat,lon,name\nLTE,001,01,9,7,-17.7,179.9," + name
                        + "\nLTE,001,01,9,8,95,5,\n"));
        browser.sees("not imported", "line 3");
        browser.press("Skip faulty rows");
        browser.sees("not yet imported", "Added 1", "Removed 240", "Rows skipped 1");
        browser.sees("Taken for", "lat: out of range");
        assertThat(rest.get("/map").path("cells").asInt()).isEqualTo(240);
        try {
            browser.press("Import …");
            browser.type("To confirm, type REMOVE", "REMOVE");
            browser.press("Import it");
            browser.sees("cells.csv: imported", "1 cell (4G: 1)");
            browser.eventually(() -> {
                browser.pointAt(PointerInput.Kind.MOUSE, 0, 0);
                assertThat(browser.text("body")).contains(name);
            });
            browser.inspect("inventory");
        } finally {
            rest.putCells("?force=true", original).expect(200);
        }
    }

    @Test
    void aCampaignIsCheckedSentCancelledAndFoundInTheAuditLog() throws IOException {
        signIn(rest);
        browser.press("Campaigns");
        browser.upload(file(
                "faulty.yaml", "name: Faulty\nwarnings: [{category: exercise, texts: [{language: en, text: Hi}]}]"));
        browser.sees("warnings[0].area");
        browser.upload(Path.of("../examples/monthly-test.yaml"));
        browser.seesIn("dialog", "TESTS", "Monthly test", "Europe/Amsterdam");
        browser.press("Go back");
        browser.upload(Path.of("../examples/drill.yaml"));
        browser.type("To confirm, type CAMPAIGN", "campaign");
        browser.inspect("campaign-confirm");
        browser.press("Send tests");
        browser.sees("Campaign Flood drill", "The drill is over.", "100% confirmed");
        browser.inspect("campaign");
        browser.press("Cancel the campaign …");
        browser.press("Stop the campaign");
        browser.press("Campaigns");
        browser.sees("Flood drill Cancelled 2 cancelled");
        browser.inspect("campaigns");

        browser.press("Audit log");
        browser.sees("campaign.cancel", "network.answer");
        browser.inspect("audit");
        browser.press("Next");
        browser.sees("Page 2");
        browser.type("Action", "campaign.cancel");
        browser.press("Search");
        browser.eventually(() -> assertThat(browser.all("tbody tr"))
                .singleElement()
                .extracting(WebElement::getText)
                .asString()
                .contains("admin", "Flood drill"));
    }
}
