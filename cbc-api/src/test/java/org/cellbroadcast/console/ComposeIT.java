package org.cellbroadcast.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.PointerInput;
import tools.jackson.databind.JsonNode;

class ComposeIT extends InBrowser {
    private static final String ARABIC = "تحذير من فيضان. انتقل إلى مكان مرتفع الآن!";

    private static JsonNode requestOfTheOneSent() {
        assertThat(active()).hasSize(1);
        return rest.get("/warnings/" + active().get(0).path("id").asString() + "/versions")
                .at("/items/0/request");
    }

    /** Once the map has moved to the network. */
    private static void awaitMap() {
        browser.eventually(
                () -> assertThat(browser.text(".leaflet-control-scale")).matches("\\d km"));
    }

    @Test
    void aWarningInTwoLanguagesGoesToADrawnPolygonOnceDespiteADoubleClick() {
        String text = "Flood warning. The dyke has broken. Move to high ground now.";
        browser.driver.get(link);
        browser.sees("Active now");
        assertThat(browser.driver.getCurrentUrl()).doesNotContain(rest.key());
        compose("Extreme alert", text);
        browser.press("Add a language");
        browser.choose("Language 2", "Arabic");
        browser.type("Text 2", ARABIC);
        browser.sees("1 page of 15, 1,335 characters left", "2 pages of 15");
        assertThat(browser.all(".phone .alert p"))
                .extracting(it -> it.getText() + " " + it.getCssValue("direction"))
                .containsExactly(text + " ltr", ARABIC + " rtl");

        awaitMap();
        browser.press("Draw a polygon");
        browser.pointAt(PointerInput.Kind.MOUSE, -250, -110, -40, -100, 10, 0, -120, 60, -255, 10);
        browser.press("Review …");
        browser.sees("Finish the shape");
        browser.press("Finish");
        browser.seesIn(".bar", "LIVE Extreme alert", "cells");
        browser.one(".sign.chosen");
        // The corner of the map is on land.
        browser.eventually(() -> assertThat(
                        browser.script(
                                "return document.querySelector('.leaflet-outline-pane canvas').getContext('2d').getImageData(9, 9, 1, 1).data[3]"))
                .isEqualTo(255L));
        browser.inspect("compose");
        String cells = browser.text(".bar").replaceFirst(".* (\\d+) cells.*", "$1");

        browser.press("Review …");
        browser.seesIn("dialog", "LIVE ALERT", text, ARABIC, "Extreme alert", cells + " cells");
        assertThat(browser.text("dialog")).doesNotContainIgnoringCase("test");
        assertThat(active()).isEmpty();
        browser.inspect("confirm-live");
        new Actions(browser.driver)
                .doubleClick(browser.control("Send LIVE alert"))
                .perform();

        browser.sees("100% confirmed: " + cells + " of " + cells + " cells");
        assertThat(Integer.parseInt(cells)).isBetween(30, 200);
        assertThat(requestOfTheOneSent().at("/area/geometry/geometries/0/coordinates/0"))
                .hasSize(6);
        assertThat(shown()).containsOnlyOnce(text, ARABIC);
        browser.press("New warning");
        assertThat(browser.field("Text 1").getDomProperty("value")).isEmpty();
    }

    @Test
    void aTestLooksAndReadsUnlikeALiveAlertAndTheWholeNetworkMustBeTyped() {
        signIn(rest);
        compose("Severe alert", "Nothing is wrong.");
        browser.press("The whole network");
        browser.press("Review …");
        String live = browser.one("dialog h2").getCssValue("background-color");
        browser.press("Go back");
        browser.choose("Level", "Exercise");
        browser.choose("Ends", "After 1 hour");
        browser.press("Review …");

        browser.seesIn("dialog", "TEST: not a real emergency", "THE WHOLE NETWORK: 240 cells (4G: 120, 5G: 120)");
        assertThat(browser.text("dialog")).doesNotContainIgnoringCase("live");
        assertThat(browser.one("dialog h2").getCssValue("background-color")).isNotEqualTo(live);
        browser.type("To confirm, type WHOLE NETWORK", "yes");
        assertThat(browser.control("Send test").isEnabled()).isFalse();
        browser.type("To confirm, type WHOLE NETWORK", "whole network");
        browser.inspect("confirm-test");
        browser.press("Send test");

        browser.sees("100% confirmed: 240 of 240");
        JsonNode warning = active().get(0);
        assertThat(warning.at("/messages/0/messageIdentifier").asInt()).isEqualTo(4381);
        assertThat(Duration.between(
                        Instant.parse(warning.path("startsAt").asString()),
                        Instant.parse(warning.path("endsAt").asString())))
                .isBetween(Duration.ofMinutes(55), Duration.ofMinutes(60));
    }

    @Test
    void aCircleAroundEveryCellMustBeTypedToo() {
        signIn(rest);
        compose("Severe alert", STORM);
        awaitMap();
        browser.press("Draw a circle");
        browser.pointAt(PointerInput.Kind.MOUSE, 0, 0, 40, 0);
        browser.one(".parts input").sendKeys(Keys.END, "00");
        browser.press("Review …");

        browser.seesIn("dialog", "THE WHOLE NETWORK: 240 cells");
        assertThat(browser.control("Send LIVE alert").isEnabled()).isFalse();
    }

    @Test
    void whatIsMissingOrRefusedIsNamedAtItsFieldAndNothingIsLostOrSent() {
        signIn(rest);
        browser.press("New warning");
        browser.press("Review …");
        browser.sees("Choose a level.", "Write the text.", "Draw or pick an area.");

        browser.type("Text 1", "ж".repeat(700));
        browser.seesIn(".text .note", "700");
        assertThat(browser.field("Text 1").getDomAttribute("aria-invalid")).isEqualTo("true");
        pick("riverside");
        browser.sees("'riverside' is not a tracking area");
        browser.choose("Level", "Severe alert");
        browser.press("Review …");
        browser.seesIn(".bar", "2 things to correct");
        browser.inspect("compose-refused");

        assertThat(browser.all("dialog")).isEmpty();
        assertThat(active()).isEmpty();
        browser.driver.navigate().refresh();
        assertThat(browser.field("Text 1").getDomProperty("value")).hasSize(700);
    }

    @Test
    void anInvisibleCharacterThatShortensThePagesIsNamed() {
        signIn(rest);
        compose("Severe alert", "Stay 10\u00a0km away.");

        browser.sees("Pages hold less than half, because of U+00A0");
    }

    @Test
    void markupInATextStaysText() {
        String text = "<script>window.hacked=1</script><img src=x onerror=window.hacked=1> &amp;";
        rest.send(
                        "PUT",
                        "/geocodes?scheme=town",
                        "text/csv",
                        HttpRequest.BodyPublishers.ofString("value,name,cell\n<b>dyke</b>,<i>Écluse</i>," + RIVERSIDE))
                .expect(200);
        signIn(rest);
        compose("Severe alert", text);
        browser.choose("Or pick by", "Geocode TOWN");
        browser.type("Code", "eclu");
        assertThat(browser.one("datalist option[value*=DYKE]").getDomProperty("label"))
                .isEqualTo("<i>Écluse</i> (eclu)");
        pick(browser.one("datalist option[value*=DYKE]").getDomAttribute("value"));
        browser.seesIn(".phone", text);
        browser.sees("TOWN <B>DYKE</B>");
        browser.press("Review …");
        browser.seesIn("dialog", text, "30 cells", "phones on 5G are not alerted");
        browser.press("Send LIVE alert");

        browser.seesIn("[aria-label=Messages]", text);
        browser.seesIn(".phone", text);
        for (String page : List.of("Warnings", "Audit log")) {
            browser.press(page);
            browser.eventually(() -> assertThat(browser.text("main"))
                    .containsIgnoringCase("newest first")
                    .contains(text));
            assertThat(browser.all("main script, main img")).isEmpty();
        }
        assertThat(browser.script("return window.hacked")).isNull();
        assertThatThrownBy(() -> browser.script("document.body.innerHTML = arguments[0]", text))
                .hasMessageContaining("TrustedHTML");
        assertThat(browser.complaints()).isNotEmpty().allMatch(it -> it.contains("TrustedHTML"));
    }

    @Test
    void aSendWhoseAnswerIsLostCanBeRepeatedAndIsMadeOnce() {
        sendAndLoseTheAnswer();
        browser.press("Send LIVE alert");

        browser.sees("100% confirmed");
        assertThat(active()).hasSize(1);
    }

    @Test
    void aSendWhoseAnswerIsLostIsFoundAfterAReloadEvenIfTheFormChanges() {
        sendAndLoseTheAnswer();
        browser.driver.navigate().refresh();
        browser.sees("Your last send, whose answer was lost, went through");
        pick("nr-ta:001-01-1");
        browser.press("Review …");

        browser.seesIn("dialog", "makes a second warning", "type SECOND WARNING");
        assertThat(browser.control("Send LIVE alert").isEnabled()).isFalse();
        assertThat(active()).hasSize(1);
    }

    @Test
    void aDraftOutlastsARotationButIsNotShownToTheNextPerson() {
        signIn(caller("early shift", "'role': 'sender'"));
        compose("Severe alert", STORM);
        String rotated = rest.call("POST", "/keys/early%20shift/rotate", null)
                .expect(200)
                .path("key")
                .asString();
        assertThat(draftAfterSigningInWith(rotated)).isEqualTo(STORM);

        rest.call("DELETE", "/keys/early%20shift", null);
        assertThat(draftAfterSigningInWith(
                        caller("late shift", "'role': 'sender'").key()))
                .isEmpty();
        assertThat(browser.script("return JSON.stringify(sessionStorage)").toString())
                .doesNotContain(STORM);
    }

    private static String draftAfterSigningInWith(String key) {
        browser.sees("That key is wrong, expired or revoked");
        browser.type("Key", key);
        browser.press("Sign in");
        return browser.field("Text 1").getDomProperty("value");
    }

    private static void sendAndLoseTheAnswer() {
        signIn(rest);
        compose("Severe alert", STORM);
        pick(RIVERSIDE);
        browser.choose("Ends", "After 3 hours");
        browser.press("Review …");
        browser.control("Send LIVE alert");
        browser.loseNextAnswerTo("POST");
        browser.press("Send LIVE alert");
        browser.seesIn("dialog", "It may or may not have been carried out");
    }

    @Test
    void theKeyboardAloneSignsInDrawsAndSends() {
        browser.field("Key");
        browser.inspect("sign-in");
        browser.keys("wrong", Keys.ENTER);
        browser.sees("That key is wrong");
        browser.keys(rest.key(), Keys.ENTER);
        browser.sees("Active now");
        browser.tabTo("New warning");
        browser.keys(Keys.ENTER);
        awaitMap();
        browser.tabTo("Level");
        browser.keys("Sev");
        browser.tabTo("Text 1");
        browser.keys(STORM);
        browser.tabTo("Draw a circle");
        browser.keys(Keys.ENTER, Keys.ENTER, Keys.ARROW_LEFT);
        browser.eventually(() -> assertThat(browser.all(".leaflet-pan-anim")).isEmpty());
        browser.keys(Keys.ENTER);
        browser.sees("Circle 1");
        browser.tabTo("Review");
        browser.keys(Keys.ENTER);
        browser.one("dialog");
        browser.keys(Keys.ENTER);
        browser.tabTo("Send LIVE alert");
        assertThat(active()).isEmpty();
        browser.keys(Keys.ENTER);

        browser.sees("100% confirmed");
        assertThat(requestOfTheOneSent().at("/area/circles/0/lat").asDouble()).isBetween(51.96, 51.99);
    }

    @Test
    void aFingerDrawsOnATablet() {
        browser.screen(800, 1180, true);
        signIn(rest);
        compose("Public safety alert", "Boil tap water before you drink it.");
        awaitMap();
        browser.press("Draw a polygon");
        browser.pointAt(PointerInput.Kind.TOUCH, -100, -80, 100, -80, 0, 80, -100, -80);
        browser.seesIn(".bar", "cells");
        browser.inspect("tablet-compose");
        browser.press("Review …");
        browser.press("Send LIVE alert");

        browser.sees("100% confirmed");
        browser.inspect("tablet-watch");
        assertThat(requestOfTheOneSent().at("/area/geometry/geometries/0/coordinates/0"))
                .hasSize(4);
        browser.press("Warnings");
        browser.sees("Boil tap water");
        browser.inspect("tablet-warnings");
    }

    @Test
    void aDroppedCapFileIsPreviewedSentAndKnownAgain() throws IOException {
        String cap = Files.readString(Path.of("../examples/flood.xml"))
                .replace(
                        "2027-01-15T10:00:00",
                        LocalDateTime.now(ZoneOffset.UTC).format(DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss")));
        signIn(rest);
        browser.press("New warning");
        browser.script(
                "const dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([arguments[1]], 'flood.xml'));"
                        + "arguments[0].dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true}))",
                browser.field("Text 1"),
                cap);
        browser.sees("flood.xml", "höheres Gelände", "Extreme alert");
        browser.one(".sign.chosen");
        browser.inspect("cap");
        browser.press("Review …");
        browser.press("Send LIVE alert");
        browser.sees("100% confirmed", "4372", "4385");

        open("/cap");
        browser.upload(file("broken.xml", "<alert"));
        browser.seesIn(".problem", "XML");
        assertThat(browser.has("Review …")).isFalse();
        browser.upload(file("again.xml", cap));
        browser.sees("received before");
        assertThat(browser.has("Review …")).isFalse();

        String references = "</scope><references>authority.example,flood-1,"
                + cap.replaceFirst("(?s).*<sent>(.*)</sent>.*", "$1") + "</references>";
        String next = cap.replace("</scope>", references);
        browser.upload(file(
                "update.xml",
                next.replace("flood-1<", "flood-2<")
                        .replace(">Alert<", ">Update<")
                        .replace("high ground", "the roof")));
        browser.sees("It replaces: Flood warning Move to high ground now.");
        browser.upload(file("cancel.xml", next.replace("flood-1<", "flood-3<").replace(">Alert<", ">Cancel<")));
        browser.sees("It cancels: LIVE Extreme alert");
        browser.press("Review …");
        browser.seesIn("dialog", "Cancel 1 warning?", "Move to high ground now.");
        assertThat(active()).hasSize(1);
        browser.press("Stop broadcasting");
        browser.sees("100% stopped");
    }
}
