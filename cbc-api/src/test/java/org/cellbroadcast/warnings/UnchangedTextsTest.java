package org.cellbroadcast.warnings;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.TownsTest;
import org.junit.jupiter.api.Test;

/** Updates that move a text between the entries of {@code texts}, and must alert nobody again. */
class UnchangedTextsTest extends TownsTest {
    private static String text(String id, String words, String fields, int... towns) {
        return "{'language': 'en', 'id': '%s', 'text': '%s', %s 'area': {'trackingAreas': [%s]}}"
                .formatted(
                        id,
                        words,
                        fields,
                        Arrays.stream(towns)
                                .mapToObj(town -> "'lte-ta:310-410-" + town + "'")
                                .collect(joining(", ")));
    }

    private static String request(String... texts) {
        return flood("'texts': [" + String.join(", ", texts) + "]");
    }

    private static int update(String warning, String... texts) {
        return rest.call("PUT", warning + "?wait=30", request(texts))
                .expect(200)
                .path("version")
                .asInt();
    }

    @Test
    void aResumedTextTakesItsOldSerialNumberAndAnyOtherIsShownAgain() {
        String warning = send(request(text("a", "Gale", "", 1, 2)));
        update(warning, text("a", "Storm", "", 1));
        Rest.eventually(
                () -> assertThat(count("broadcasts WHERE released_at IS NULL")).isOne());

        update(warning, text("a", "Storm", "", 1), text("b", "Gale", "'resume': true,", 2));
        awaitOnAir("Storm", "Gale", "", "");
        assertThat(shownIn(2)).containsExactly("Gale");

        update(warning, text("a", "Calm", "", 1));
        update(warning, text("a", "Storm", "", 1));
        assertThat(shownIn(1)).containsExactly("Gale", "Storm", "Calm", "Storm");
    }

    @Test
    void twoMessagesWithOneTextKeepTheirOwnCellsWhenTheyAreRenamedOrJoined() {
        String warning = send(request(text("a", "Gale", "", 1), text("b", "Gale", "", 2)));

        update(warning, text("b", "Gale", "", 1), text("a", "Gale", "", 2));
        int joined = update(warning, text("a", "Gale", "", 1, 2, 3));
        assertThat(update(warning, text("a", "Gale", "", 1, 2, 3))).isEqualTo(joined);
        awaitOnAir("Gale", "Gale", "Gale", "");
        update(warning, text("a", "Gale", "", 1));

        awaitOnAir("Gale", "", "", "");
        assertThat(Stream.of(1, 2, 3).map(this::shownIn)).containsOnly(List.of("Gale"));
    }
}
