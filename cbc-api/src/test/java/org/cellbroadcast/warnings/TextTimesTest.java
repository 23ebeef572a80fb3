package org.cellbroadcast.warnings;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbroadcast.testing.TownsTest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Texts of one warning that start and end at different times. */
class TextTimesTest extends TownsTest {
    private final Instant start = CLOCK.instant();

    private String text(String words, int town, String fields) {
        return "{'language': 'en', 'id': '%s', 'text': '%s', 'area': {'trackingAreas': ['lte-ta:310-410-%s']}, %s}"
                .formatted(words, words, town, fields);
    }

    private String at(String field, long seconds) {
        return "'%s': '%s'".formatted(field, start.plusSeconds(seconds));
    }

    private String iceThenTide(String fields) {
        return flood("'texts': [%s, %s, %s], %s"
                .formatted(
                        text("Ice", 1, at("expiresAt", 600)),
                        text("Tide", 2, at("startsAt", 1200)),
                        text("Fog", 1, at("startsAt", 1200)),
                        fields));
    }

    @Test
    void eachTextRunsInItsOwnTimeAndTheWarningSpansThemAll() {
        String warning = send(iceThenTide(at("expiresAt", 1800)));

        awaitOnAir("Ice", "", "", "");
        awaitCells(warning, "broadcasting", 3);
        JsonNode view = rest.get(warning);
        assertThat(Stream.of("/state", "/endsAt", "/messages/0/endsAt", "/messages/1/startsAt")
                        .map(it -> view.at(it).asString()))
                .containsExactly(
                        "active",
                        "" + start.plusSeconds(1800),
                        "" + start.plusSeconds(600),
                        "" + start.plusSeconds(1200));
        CLOCK.pass(600);
        awaitOnAir("", "", "", "");
        CLOCK.pass(600);
        awaitOnAir("Fog", "Tide", "", "");

        assertThat(rest.call("PUT", warning, iceThenTide(at("expiresAt", 1800)))
                        .expect(200)
                        .path("version")
                        .asInt())
                .isOne();
        CLOCK.pass(600);
        awaitOnAir("", "", "", "");
        assertThat(rest.get(warning).path("state").asString()).isEqualTo("expired");
        assertThat(shownIn(1)).containsExactly("Ice", "Fog");
    }

    @Test
    void eachTextCountsItsBroadcastsFromItsOwnStart() {
        JsonNode warning = rest.get(send(iceThenTide("'numberOfBroadcasts': 3")));

        assertThat(warning.findValuesAsString("endsAt"))
                .map(Instant::parse)
                .containsExactly(
                        start.plusSeconds(1380),
                        start.plusSeconds(180),
                        start.plusSeconds(1380),
                        start.plusSeconds(1380));
    }

    @Test
    void aCancelOfTheLaterTextsBringsTheEndForward() {
        String warning = send(iceThenTide(at("expiresAt", 1800)));

        JsonNode left = rest.call("POST", warning + "/cancel", "{'languages': ['Tide', 'Fog']}")
                .expect(200);

        assertThat(left.path("endsAt").asString()).isEqualTo("" + start.plusSeconds(600));
    }

    @Test
    void anApproverSeesTheTimesAndCanApproveAfterOneTextHasExpired() {
        String warning = send(iceThenTide("'category': 'amber'"));
        JsonNode approval = rest.get(warning).path("approval");
        assertThat(Stream.of("/messages/1/startsAt", "/request/texts/1/startsAt")
                        .map(it -> approval.at(it).asString()))
                .containsOnly("" + start.plusSeconds(1200));
        assertThat(count("warnings WHERE approval_state = 'PENDING' AND approval ~ 'startsAt|endsAt' AND id = '"
                        + warning.substring(10) + "'"))
                .as("rows that the earlier release could not read")
                .isZero();

        CLOCK.pass(600);
        key("'role': 'approver'")
                .call("POST", warning + "/approve?wait=30", "{'version': 1}")
                .expect(200);

        assertThat(onAir()).containsOnly("");
        CLOCK.pass(600);
        awaitOnAir("Fog", "Tide", "", "");
        assertThat(shownIn(1)).containsExactly("Fog");
    }

    @Test
    void timesThatMakeNoSenseAreRefusedByName() {
        Map.of(
                        at("expiresAt", -1),
                        "texts[1].expiresAt",
                        at("startsAt", 9) + ", " + at("expiresAt", 9),
                        "texts[1].expiresAt",
                        "'startsAt': 'soon'",
                        "texts[1].startsAt",
                        at("startsAt", 400_000_000),
                        "texts[1].startsAt")
                .forEach((times, field) -> rest.call(
                                "POST",
                                "/warnings",
                                flood("'texts': [%s, %s]"
                                        .formatted(text("Ice", 1, at("expiresAt", 600)), text("Tide", 2, times))))
                        .expectProblem(422, field));
    }
}
