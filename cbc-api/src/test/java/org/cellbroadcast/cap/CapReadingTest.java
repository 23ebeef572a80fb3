package org.cellbroadcast.cap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.server.Server;
import org.cellbroadcast.sim.Mme;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;

class CapReadingTest extends ServerTest {
    private static final String ELSEWHERE = "<polygon>10,10 10,11 11,11 10,10</polygon>";
    private static final String COUNTY = "<geocode><valueName>SAME </valueName><value> 006037 </value></geocode>";

    private final Cap alert = Cap.alert(CLOCK.instant());

    private static JsonNode preview(Cap message, String profile) {
        return message.post(rest, "/cap/preview?profile=" + profile).expect(200);
    }

    /** Each message as MI and text, or else the field of the first problem. */
    private static String result(Cap message, String profile) {
        return SenderTest.messages(preview(message, profile), "field");
    }

    private static int cells(Cap message) {
        return preview(message, "generic").at("/delivery/cells").asInt();
    }

    @Test
    void theGenericClassComesFromStatusThenFromTheTriple() {
        assertThat(Stream.of(
                                alert,
                                alert.with("severity", "Severe").with("urgency", "Expected"),
                                alert.with("urgency", "Future"),
                                alert.with("certainty", ""),
                                alert.with("status", "Exercise"),
                                alert.with("status", "Test"),
                                alert.with("status", "Draft"),
                                alert.with("scope", "Restricted"))
                        .map(it -> result(it, "generic")))
                .containsExactly(
                        "4372 Flood",
                        "4378 Flood",
                        "4396 Flood",
                        "4396 Flood",
                        "4381 Flood",
                        "4398 Flood",
                        "refused: status",
                        "refused: scope");
    }

    @Test
    void nationalProfilesHaveTheirOwnTextsAndClasses() {
        Cap described = alert.inInfo("<description>Long</description>");
        Cap wea = described.parameter("CMAMtext", "Short");
        Cap canadian = described
                .parameter("layer:SOREM:2.0:WirelessText", "Run")
                .parameter("layer:SOREM:2.0:WirelessImmediate", "yes ");
        String french = canadian.xml()
                .replaceFirst(".*(<info>.*</info>).*", "$1")
                .replace("en-GB", "fr-CA")
                .replace("Run", "Courez");

        assertThat(List.of(
                        result(wea, "wea"),
                        result(
                                wea.parameter("CMAMlongtext", "Longer").parameter("WEAHandling", "Public Safety"),
                                "wea"),
                        result(wea.parameter("BLOCKCHANNEL", "EAS").parameter("BLOCKCHANNEL", "CMAS"), "wea"),
                        result(described, "wea"),
                        result(described.with("event", "EAN"), "uk"),
                        result(described.with("event", "EAN").with("status", "Exercise"), "uk"),
                        result(described.with("event", "Alert").with("language", "cy-GB"), "uk"),
                        result(described, "uk"),
                        result(described.with("certainty", "Observed").with("language", "de"), "de-alert"),
                        result(described.parameter("it-alert-level", "1"), "it-alert"),
                        result(canadian.replace("</alert>", french + "</alert>"), "cap-cp"),
                        result(canadian.replace("yes ", "No"), "cap-cp")))
                .containsExactly(
                        "4372 Short",
                        "4396 Longer",
                        "refused: info",
                        "refused: info[0]",
                        "4370 Long",
                        "4381 Long",
                        "4378 Long",
                        "refused: info[0]",
                        "4370 Long",
                        "4370 Long",
                        "4370 Run\n\nCourez",
                        "refused: info");
        alert.post(rest, "/cap/preview?profile=mars").expectProblem(422, "profile");
    }

    @Test
    void wholePartsAreLeftOutDescriptionFirstAndTextIsNeverCut() {
        Cap whole = alert.inInfo(
                "<description>Water &lt;1 m&lt;br/&gt;&amp;amp; rising</description><instruction>Go</instruction>");
        Cap wordy = whole.with("description", "x".repeat(1390));

        assertThat(result(whole, "generic")).isEqualTo("4372 Flood\nWater <1 m\n& rising\nGo");
        assertThat(result(wordy, "generic")).isEqualTo("4372 Flood\nGo");
        assertThat(preview(wordy, "generic").path("notices").toString()).contains("without its description");
        assertThat(result(alert.with("headline", "x".repeat(1396)), "generic")).isEqualTo("refused: texts[0].text");
    }

    @Test
    void removingMarkupOrARepeatedHeadlineChangesNoMeaning() {
        Cap table = alert.with("headline", "Zone 1")
                .inInfo(
                        "<description><![CDATA[Zone 12<br clear=all><td nowrap>Zone 1</td><td>10<sup>3</sup> m</td><!-- x --><see map>]]></description>");

        assertThat(result(table, "generic")).isEqualTo("4372 Zone 1\nZone 12\nZone 1 10^3 m <see map>");
        assertThat(result(alert.inInfo("<description>Flood. Go.</description>"), "generic"))
                .isEqualTo("4372 Flood. Go.");
        assertThat(preview(alert.with("language", "fra"), "generic")
                        .at("/messages/0/language")
                        .asString())
                .isEqualTo("fr");
    }

    @Test
    void aPointIsNeverAGeofence() {
        JsonNode preview =
                preview(alert.parameter("CMAMtext", "x").replace(Cap.POLYGON, "<circle>52,5 0</circle>"), "wea");

        assertThat(preview.at("/messages/0").has("geofence")).isFalse();
        assertThat(preview.path("notices").toString()).contains("no geofence");
    }

    @Test
    void accentsSurviveEveryWayOfSavingTheFile() {
        String xml = alert.with("headline", "ŵ ŷ\nHöhe").xml();
        String declared = "<?xml version=\"1.0\" encoding=\"%s\"?>\r\n";
        List<byte[]> files = List.of(
                xml.getBytes(UTF_8),
                ("\uFEFF\n" + declared.formatted("UTF-8") + xml.replace("\n", "\r\n")).getBytes(UTF_8),
                (declared.formatted("UTF-8") + xml).getBytes(StandardCharsets.UTF_16),
                (declared.formatted("utf-16") + xml).getBytes(UTF_8),
                (declared.formatted("ISO-8859-1") + xml.replace("ŵ ŷ", "&#373; &#375;"))
                        .getBytes(StandardCharsets.ISO_8859_1));
        Function<byte[], Rest.Answer> post = file -> rest.send(
                "POST",
                "/cap/preview",
                "application/x-www-form-urlencoded",
                HttpRequest.BodyPublishers.ofByteArray(file));

        assertThat(files)
                .map(file -> post.apply(file).expect(200).at("/messages/0/text").asString())
                .containsOnly("ŵ ŷ\nHöhe");
        post.apply(xml.getBytes(StandardCharsets.ISO_8859_1)).expectProblem(400, "body");
    }

    @Test
    void nothingThatIsWrongWithAnAreaWidensIt() {
        rest.call("PUT", "/geocodes?scheme=SAME", "value,cell\n006037,lte-ta:310-410-3\n")
                .expect(200);
        assertThat(cells(alert.replace(Cap.POLYGON, "<polygon> </polygon>" + COUNTY)))
                .isEqualTo(30);
        assertThat(cells(alert.replace(Cap.POLYGON, Cap.POLYGON + COUNTY))).isEqualTo(3);
        assertThat(cells(alert.with("polygon", "+51.999,4.999, 51.999, 5.001\n 52.001,5.001")))
                .isEqualTo(3);
        assertThat(cells(alert.replace(Cap.POLYGON, "<circle>52,5 0</circle>"))).isEqualTo(3);

        for (String area : List.of(
                "",
                COUNTY.replace("006037", "6037"),
                ELSEWHERE + COUNTY,
                "<polygon>100,5 100,6 101,6</polygon>" + COUNTY,
                "<polygon>52,5 52,5.1 52,5</polygon>",
                "<polygon>52,5,0 52,6,0 53,6,0 52,5,0</polygon>",
                "<polygon>52,5 52,6 53,6...</polygon>",
                "<circle>52,5</circle>")) {
            alert.replace(Cap.POLYGON, area)
                    .post(rest, "/cap", "Accept", "application/json")
                    .expectProblem(422, "area");
        }
        assertThat(network.mmes()).flatMap(Mme::received).isEmpty();
    }

    @Test
    void whatResolvesIsSentAndANoticeNamesTheRest() {
        String far =
                Cap.INFO.replace(Cap.POLYGON, ELSEWHERE).replace("en-GB", "de").replace(">Flood</h", ">Flut</h");
        Cap partial = alert.replace(
                        "</area>",
                        "</area><area><areaDesc>Hills</areaDesc>" + COUNTY.replace("006037", "9") + "</area>")
                .replace("</alert>", far + "</alert>");

        JsonNode warning =
                partial.post(rest, "/cap?wait=30", "Accept", "application/json").expect(201);

        assertThat(warning.path("notices").toString())
                .contains("geocode SAME 9 of 'Hills' is not known", "info[1] (de) is left out");
        assertThat(shown()).containsExactly("Flood");
    }

    @Test
    void blocksHaveTheirOwnAreasAndClassesAndOneTextIsOneMessage() {
        String next = Cap.INFO.replace("4.999", "5.028").replace("5.001", "5.030");
        Cap three = alert.replace(
                "</alert>", next + next.replace("Extreme", "Minor").replace(">Flood</h", ">Wet</h") + "</alert>");

        assertThat(result(three, "generic")).isEqualTo("4372 Flood | 4396 Wet");
        assertThat(cells(three)).isEqualTo(6);
    }

    @Test
    void effectiveAndExpiresAreKeptAndAnOldAlertIsOnlyPreviewed() {
        Instant now = CLOCK.instant();
        Cap timed = alert.inInfo("<effective>" + now.plusSeconds(60) + "</effective><expires>"
                + now.plusSeconds(90).atOffset(ZoneOffset.ofHours(2)) + "</expires>");
        Cap old = alert.with("sent", now.minusSeconds(86_400).toString());

        assertThat(Stream.of("state", "startsAt", "endsAt")
                        .map(preview(timed, "generic")::path)
                        .map(JsonNode::asString))
                .containsExactly(
                        "scheduled",
                        now.plusSeconds(60).toString(),
                        now.plusSeconds(90).toString());
        assertThat(preview(alert, "generic").path("endsAt").asString())
                .isEqualTo(now.plusSeconds(86_400).toString());
        assertThat(preview(alert, "generic").path("notices").toString()).contains("has no expires");
        assertThat(result(old, "generic")).isEqualTo("refused: expiresAt");
        assertThat(preview(old, "generic").at("/messages/0/text").asString()).isEqualTo("Flood");
    }

    @Test
    void aDtdIsRefusedAndSoIsEverythingPastALimit() {
        BiFunction<Cap, Integer, String> refusal =
                (message, status) -> message.post(rest, "/cap", "Accept", "application/json")
                        .expect(status)
                        .path("detail")
                        .asString();

        assertThat(refusal.apply(
                        new Cap("<!DOCTYPE alert [<!ENTITY x \"y\">]>"
                                + alert.with("headline", "&x;").xml()),
                        400))
                .contains("DTD");
        assertThat(refusal.apply(alert.with("headline", "<!DOCTYPE html>"), 400))
                .contains("DTD");
        assertThat(refusal.apply(alert.with("headline", "<a>".repeat(62) + "</a>".repeat(62)), 422))
                .contains("64 deep");
        assertThat(refusal.apply(alert.with("polygon", "1,1 ".repeat(250_001)), 422))
                .contains("250000 points");
        assertThat(refusal.apply(alert.with("headline", "x".repeat(16 << 20)), 413))
                .contains("16 MiB");
        String scribble = new Random(1)
                .doubles(2000)
                .mapToObj(n -> (52 + n) + "," + (5 + n * 997 % 1))
                .collect(joining(" "));
        assertThat(refusal.apply(alert.with("polygon", scribble), 422)).contains("crosses itself more than 500");
        assertThat(refusal.apply(alert.replace("</status>", "</status><status>Test</status>"), 422))
                .contains("twice");
    }

    @Test
    void anOperatorsProfileIsLoadedButCannotMakeADrillLiveAndAFaultyOneIsNamed(@TempDir Path folder)
            throws IOException {
        Files.writeString(
                folder.resolve("norway.yaml"),
                "text: [[event]]\nlocalLanguages: [no]\nlifetime: until-cancelled\nclasses: [{category: presidential}]\n");
        try (ConfigurableApplicationContext server =
                startServer("--cbc.cap.profiles-dir=" + folder, "--cbc.cap.profile=norway")) {
            Rest own = new Rest(Server.urlOf(server), KEY);

            JsonNode preview =
                    alert.with("language", "no").post(own, "/cap/preview").expect(200);
            assertThat(preview.at("/messages/0/messageIdentifier").asInt()).isEqualTo(4370);
            assertThat(preview.path("endsAt").isNull()).isTrue();
            alert.with("status", "Exercise")
                    .post(own, "/cap", "Accept", "application/json")
                    .expectProblem(422, "status");
        }
        Files.writeString(folder.resolve("norway.yaml"), "text: [[headlin]]\nclasses: [{category: presidential}]\n");
        assertThatThrownBy(() -> new Profiles(new CapSettings("generic", folder.toString(), null, "cbc")))
                .hasMessageContainingAll("norway.yaml", "headlin");
    }
}
