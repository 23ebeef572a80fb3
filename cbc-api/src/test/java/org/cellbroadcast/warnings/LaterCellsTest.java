package org.cellbroadcast.warnings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.TownsTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cells that the inventory gains while a warning runs. */
class LaterCellsTest extends TownsTest {
    private static final String HERE_AND_THERE = flood("""
            'texts': [{'language': 'de', 'text': 'Hier'}, {'language': 'en', 'text': 'There', 'awaitCells': true,
                       'area': {'circles': [{'lat': 50, 'lon': 10.4, 'radiusMeters': 500}]}}]""");

    @BeforeEach
    void loseTwoTowns() {
        importTowns(1, 2);
    }

    @Test
    void aTextWithoutCellsGoesOutWhenOneIsImportedEvenAfterARestart() {
        String warning = send(HERE_AND_THERE);
        assertThat(rest.get(warning).findValuesAsString("messageIdentifier")).containsExactly("4371", "4371");
        assertThat(rest.get(warning).findValuesAsString("cancelled")).containsOnly("false");

        restart(5);
        importTowns(1, 2, 3, 4);

        awaitOnAir("Hier", "", "There", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{'languages': ['en']}", "{'area': {'trackingAreas': ['lte-ta:310-410-3']}}"})
    void butNotOnceItIsCancelled(String cancel) {
        rest.call("POST", send(HERE_AND_THERE) + "/cancel?wait=30", cancel).expect(200);
        String witness = send(flood("'area': {'circles': [{'lat': 50, 'lon': 10.3, 'radiusMeters': 9000}]}"));

        importTowns(1, 2, 3, 4);

        awaitCells(witness, "broadcasting", 6);
        assertThat(shownIn(3)).containsExactly(FLOOD);
    }

    @Test
    void norIfTheEarlierReleaseHasCancelledTheWarning() {
        String warning = send(HERE_AND_THERE);
        DATABASE.jdbc()
                .update(
                        "UPDATE warnings SET cancelled_at = created_at WHERE id = ?::uuid",
                        warning.substring("/warnings/".length()));

        importTowns(1, 2, 3, 4);

        Rest.eventually(
                () -> assertThat(rest.get(warning).at("/messages/1/cancelled").asBoolean())
                        .isTrue());
        assertThat(shownIn(3)).isEmpty();
        DATABASE.jdbc()
                .update(
                        "UPDATE warnings SET cancelled_at = NULL WHERE id = ?::uuid",
                        warning.substring("/warnings/".length()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'wholeNetwork': true}", "{'circles': [{'lat': 50, 'lon': 10.3, 'radiusMeters': 30000}]}"})
    void aCellThatATextExceptsStaysOutWhetherOrNotTheInventoryHasIt(String area) {
        send(flood("'texts': [{'language': 'en', 'text': 'Go', 'area': %s, 'exceptCells': ['%s', '%s']}]"
                .formatted(area, cellIn(2), cellIn(4))));
        awaitOnAir("Go", "", "", "");

        importTowns(1, 2, 3, 4);

        awaitOnAir("Go", "", "Go", "");
        assertThat(Stream.of(2, 4).flatMap(town -> shownIn(town).stream())).isEmpty();
    }

    @Test
    void exceptionsNeedAnAreaOfTheirOwnAndSoundCells() {
        String text = "'texts': [{'language': 'en', 'text': 'Go', %s 'exceptCells': ['%s']}]";

        rest.call("POST", "/warnings", flood(text.formatted("", cellIn(2)))).expectProblem(422, "texts[0].exceptCells");
        rest.call("POST", "/warnings", flood(text.formatted("'area': {'wholeNetwork': true},", "seven")))
                .expectProblem(422, "texts[0].exceptCells[0]");
    }

    @Test
    void theWholeNetworkLessACellStillNeedsTheRightToIt() {
        key("'role': 'sender', 'wholeNetwork': false")
                .call(
                        "POST",
                        "/warnings",
                        flood(
                                "'texts': [{'language': 'en', 'text': 'Go', 'area': {'wholeNetwork': true}, 'exceptCells': ['%s']}]"
                                        .formatted(cellIn(2))))
                .expectProblem(403, "area.wholeNetwork");
    }

    @Test
    void anExceptionThatTheInventoryLacksGetsANoticeOrIsRefusedWhereTheNetworkWouldFindIt() {
        String text =
                "'texts': [{'language': 'en', 'text': 'Go', 'area': {'trackingAreas': ['lte-ta:310-410-%d']}, 'exceptCells': ['%s']}]";

        assertThat(rest.get(send(flood(text.formatted(1, cellIn(3)))))
                        .path("notices")
                        .toString())
                .contains(cellIn(3).toString());
        rest.call("POST", "/warnings", flood(text.formatted(3, cellIn(3)))).expectProblem(422, "texts[0].area");
    }

    @Test
    void someTextMustHaveCells() {
        rest.call("POST", "/warnings", HERE_AND_THERE.replaceFirst("\\{\"language\":\"de\".*?},", ""))
                .expectProblem(422, "area");
        rest.call("POST", "/warnings", HERE_AND_THERE.replace("\"awaitCells\":true,", ""))
                .expectProblem(422, "texts[1].area");
    }

    @Test
    void theCellsThatAGeocodeListsArePickedUpUnlessTheyWereCancelled() {
        rest.call(
                        "PUT",
                        "/geocodes?scheme=LATER",
                        "value,cell\nA,%s\nA,%s\nB,%s\nB,%s\n".formatted(cellIn(1), cellIn(3), cellIn(2), cellIn(4)))
                .expect(200);
        String code = "{'scheme': 'LATER', 'value': '%s'}";
        String warning =
                send(flood("'area': {'geocodes': [%s, %s]}".formatted(code.formatted("A"), code.formatted("B"))));
        rest.call("POST", warning + "/cancel", "{'area': {'geocodes': [%s]}}".formatted(code.formatted("B")))
                .expect(200);

        importTowns(1, 2, 3, 4);

        awaitOnAir(FLOOD, "", FLOOD, "");
    }
}
