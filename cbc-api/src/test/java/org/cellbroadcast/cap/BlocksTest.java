package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.server.Server;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.ConfigurableApplicationContext;

/** What becomes of the {@code info} blocks of one message. */
class BlocksTest extends SenderTest {
    @Test
    void eachBlockKeepsItsTimes() {
        assertThat(outcomes("", file("block-starts-later"))).containsExactly("sent");

        awaitOnAir("Ice today", "", "", "");
        CLOCK.pass(6 * 3600);
        awaitOnAir("", "", "", "");
        assertThat(shownIn(2)).isEmpty();
        CLOCK.pass(14 * 3600);
        awaitOnAir("", "Leave the shore now", "", "");
        CLOCK.pass(6 * 3600);
        awaitOnAir("", "", "", "");
    }

    @Test
    void oneTextForHoursThatFollowEachOtherIsOneMessage() {
        Cap alert = file("block-starts-later")
                .replace("Leave the shore now", "Ice today")
                .replace(polygon(2, 2), polygon(1, 1));

        assertThat(messages(alert, "")).isEqualTo("4376 Ice today | 4376 Ice today");
        assertThat(messages(alert.with("effective", alert.get("expires")), "")).isEqualTo("4376 Ice today");
    }

    @Test
    void aTextThatMovesOnAlertsNobodyTwiceWhereItsBlocksOverlap() {
        importTowns(1, 2, 3);
        Cap first = file("block-starts-later");
        outcomes(
                "",
                first.replace("Leave the shore now", "Ice today")
                        .replace(polygon(2, 2), polygon(2, 4))
                        .with("polygon", polygon(1, 2))
                        .with("effective", first.get("expires")));
        awaitOnAir("Ice today", "Ice today", "", "");

        CLOCK.pass(6 * 3600);

        awaitOnAir("", "Ice today", "Ice today", "");
        importTowns(1, 2, 3, 4);
        awaitOnAir("", "Ice today", "Ice today", "Ice today");
        assertThat(Stream.of(2, 3, 4).map(this::shownIn)).containsOnly(List.of("Ice today"));
    }

    @Test
    void aBlockWithoutCellsIsPickedUpByALaterImport() {
        Cap alert = file("block-starts-later").with("effective", "");
        importTowns(1, 3, 4);
        assertThat(post(alert, "").expect(201).path("notices").toString()).contains("It goes out if one is imported");

        importTowns(1, 2, 3, 4);

        awaitOnAir("Ice today", "Leave the shore now", "", "");
    }

    @Test
    void aFaultyBlockWithoutCellsDoesNotHoldUpTheRest() {
        importTowns(1, 3, 4);

        assertThat(messages(file("block-starts-later").replace("Leave the shore now", "x".repeat(2000)), ""))
                .isEqualTo("4376 Ice today");
    }

    @ParameterizedTest
    @CsvSource({
        "de, de-LS, Verlassen",
        "de-DE, de_ls, Verlassen",
        "sr-Latn, sr, Gehen",
        "de, de, Verlassen Gehen",
        "de, en, Verlassen Gehen"
    })
    void thereIsOneAlarmForEachLanguageThatAHandsetTellsApart(String first, String second, String starts) {
        Cap alert = file("two-wordings").replace(">de<", ">%1$s<").replace(">de-LS<", ">%2$s<");

        assertThat(preview(new Cap(alert.xml().formatted(first, second)), "?profile=de-alert")
                        .path("messages")
                        .valueStream()
                        .map(it -> it.path("text").asString().split(" ")[0]))
                .containsExactly(starts.split(" "));
    }

    @Test
    void aSecondWordingStaysWhereTheFirstDoesNotGo() {
        Cap alert = file("two-wordings");

        assertThat(preview(alert.with("polygon", polygon(2, 2)), "?profile=de-alert")
                        .path("messages"))
                .hasSize(2);
        assertThat(preview(alert.with("polygon", polygon(1, 2)), "?profile=de-alert")
                        .path("messages"))
                .hasSize(1);
        assertThat(preview(alert.with("event", "Dam").replace("de-LS", "de-AT"), "?profile=de-alert")
                        .path("messages"))
                .as("of two events")
                .hasSize(2);

        outcomes(
                "&profile=de-alert", alert.replace(polygon(1, 1), polygon(1, 2)).with("polygon", polygon(1, 1)));
        awaitOnAir("Verlassen Sie das Ufergebiet.", "Gehen Sie weg vom Fluss.", "", "");
    }

    @Test
    void plainPunctuationLetsADescriptionFit() {
        assertThat(messages(file("curly-quote"), "")).isEqualTo("4376 Flood warning");

        try (ConfigurableApplicationContext server = startServer("--cbc.plain-punctuation=true")) {
            assertThat(file("curly-quote")
                            .post(new Rest(Server.urlOf(server), KEY), "/cap/preview")
                            .expect(200)
                            .at("/messages/0/text")
                            .asString())
                    .startsWith("Flood warning\nDon't cross the bridge.")
                    .endsWith("Go to the school.");
        }
    }
}
