package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Series that go on while cells and geocodes come and go. */
class ChangingInventoryTest extends SenderTest {
    private final Cap alert = file("fork-1-alert").with("headline", "Leave");
    private final String scheme = "S" + UUID.randomUUID().toString().substring(0, 8);

    /** Gives each of these towns a geocode, its number, and no other town. */
    private void importGeocodes(int... towns) {
        rest.call(
                        "PUT",
                        "/geocodes?scheme=" + scheme,
                        Arrays.stream(towns)
                                .mapToObj(town -> town + "," + cellIn(town) + "\n")
                                .collect(joining("", "value,cell\n", "")))
                .expect(200);
    }

    private Cap branch(Cap before, String text, Object... codes) {
        return withGeocodes(before.next("Update").with("headline", text), scheme, codes);
    }

    @ParameterizedTest
    @CsvSource({"Leave, Leave", "Storm, Leave", "Leave, Storm"})
    void aBranchWhoseGeocodeIsGoneStaysOnAirThroughTheUpdatesOfAnother(String westText, String nextEastText) {
        importGeocodes(1, 2);
        Cap west = branch(alert, westText, 1);
        Cap east = update(alert, "Leave", 2, 2);
        outcomes("", alert, west, east);
        importGeocodes(2);

        Cap next = update(east, nextEastText, 2, 3);
        outcomes("", next);
        awaitOnAir(westText, nextEastText, nextEastText, "");
        outcomes("", next.next("Cancel"));
        awaitOnAir(westText, "", "", "");
        outcomes("", west.next("Cancel"));
        awaitOnAir("", "", "", "");

        assertThat(List.of(shownIn(1), shownIn(2)))
                .allSatisfy(shown -> assertThat(shown).doesNotHaveDuplicates());
    }

    @Test
    void soDoesThePartOfABranchWhoseGeocodeIsGone() {
        importGeocodes(1, 2);
        Cap east = update(alert, "Leave", 3, 4);
        outcomes("", alert, branch(alert, "Leave", 1, 2), east);
        importGeocodes(2);

        outcomes("", update(east, "Leave", 3, 3));

        awaitOnAir("Leave", "Leave", "Leave", "");
    }

    @Test
    void aBranchWithAGeocodeThatWasNeverKnownKeepsNoCellsOfAnother() {
        importGeocodes(1);
        Cap east = update(held(alert), "Leave", 2, 3);
        approved(held(alert), branch(held(alert), "Leave", 1, "sea"), east);
        Cap smaller = update(east, "Leave", 2, 2);

        acknowledged("", smaller, smaller.next("Cancel"));

        awaitOnAir("Leave", "", "", "");
    }

    @Test
    void aTextThatTwoSerialNumbersShareGainsImportedCellsUnderOneOfThem() {
        importTowns(1, 2);
        Cap one = alert.with("polygon", polygon(1, 1));
        Cap other = alert.with("identifier", "other").with("polygon", polygon(2, 2));
        outcomes("", one, other, one.next("Update", other).with("polygon", polygon(1, 3)));

        importTowns(1, 2, 3, 4);

        awaitOnAir("Leave", "Leave", "Leave", "");
        assertThat(Stream.of(1, 2, 3).map(this::shownIn)).containsOnly(List.of("Leave"));
    }

    @Test
    void soDoesOneThatHasComeBackInAPartOfItsArea() {
        importTowns(1, 2);
        Cap west = update(alert, "Safe", 1, 1);
        outcomes("", alert, west, update(west, "Leave", 1, 3));

        importTowns(1, 2, 3, 4);

        awaitOnAir("Leave", "Leave", "Leave", "");
    }

    @Test
    void anAlertThatAFollowUpHoldsGainsTheCellsThatLieInBoth() {
        importTowns(1, 2);
        Cap continues = file("wea-2-continues");
        outcomes(
                "&profile=wea",
                file("wea-1-alert").with("polygon", polygon(1, 3)),
                continues.with("polygon", polygon(2, 4)),
                continues.with("identifier", "part").with("msgType", "Cancel"));

        importTowns(1, 2, 3, 4);

        awaitOnAir("", "Flood. Go uphill now.", "Flood. Go uphill now.", "");
    }
}
