package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.GeographicalScope;
import org.cellbroadcast.cbs.GsmPage;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cbs.TextEncoder;
import org.cellbroadcast.cbs.UmtsMessage;
import org.cellbroadcast.cbs.WarningAreaCoordinates;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HandsetTest {
    private static final Plmn HOME = Plmn.parse("001-01");
    private static final Instant NOW = Instant.parse("2027-01-15T10:00:00Z");
    private static final Cell CELL = cell(HOME, 1, 1);

    private Handset handset = new Handset(Handset.Preferences.of(HOME));

    private static Cell cell(Plmn plmn, int tac, int eci) {
        return new Cell(CellId.lte(plmn, eci), TrackingArea.of(Technology.LTE, plmn, tac), null);
    }

    private static Octets message(int identifier, int serial, String language, String text) {
        return new UmtsMessage(
                        MessageKey.of(identifier, serial),
                        TextEncoder.of(language).encode(text).content())
                .encode();
    }

    private void receive(int identifier, String language, Cell cell) {
        handset.receive(
                message(identifier, 0x4010 + 16 * language.charAt(0), language, identifier + language),
                null,
                cell,
                NOW);
    }

    @ParameterizedTest
    @CsvSource({"PLMN, 2", "AREA, 3", "CELL, 4", "CELL_IMMEDIATE, 4"})
    void theScopeDecidesWhereARepeatIsNew(GeographicalScope scope, int shown) {
        Octets frame = message(4371, SerialNumber.of(scope, 5, 0).value(), "en", "Flood");

        for (Cell cell : List.of(CELL, CELL, cell(HOME, 1, 2), cell(HOME, 2, 3), cell(Plmn.parse("001-001"), 1, 1))) {
            handset.receive(frame, null, cell, NOW);
        }

        assertThat(handset.shown()).hasSize(shown);
    }

    @Test
    void anotherTextUnderAKnownKeyIsDroppedFor24Hours() {
        handset.receive(message(4371, 0x4010, "en", "first"), null, CELL, NOW);
        handset.receive(message(4371, 0x4010, "en", "lost"), null, CELL, NOW.plusSeconds(86_399));
        handset.receive(message(4371, 0x4010, "en", "next day"), null, CELL, NOW.plusSeconds(86_400));

        assertThat(Lab.shownBy(handset)).containsExactly("first", "next day");
    }

    @Test
    void theSearchListAndOptOutsApplyToAllButPresidentialAlerts() {
        handset = new Handset(new Handset.Preferences(HOME, Set.of(4371, 4379), Set.of(4370, 4379), null, false));

        IntStream.of(4370, 4371, 4375, 4379).forEach(identifier -> receive(identifier, "en", CELL));

        assertThat(Lab.shownBy(handset)).containsExactly("4370en", "4371en");
    }

    @Test
    void onlyAdditionalLanguagesAreFiltered() {
        handset = new Handset(new Handset.Preferences(HOME, null, Set.of(), Set.of("cy"), false));

        receive(4371, "de", CELL);
        receive(4384, "fr", CELL);
        receive(4384, "cy", CELL);
        receive(4384, "tl", CELL);

        assertThat(Lab.shownBy(handset)).containsExactly("4371de", "4384cy", "4384tl");
    }

    @Test
    void theOperatorRangeIsReceivedOnlyAtHomeAndSimDataIsNeverShown() {
        receive(40_960, "en", cell(Plmn.parse("310-410"), 1, 1));
        receive(40_961, "en", CELL);
        receive(4096, "en", CELL);

        assertThat(Lab.shownBy(handset)).containsExactly("40961en");
    }

    @Test
    void anEtwsTestIsSilentExceptOnATestDevice() {
        Handset tester = new Handset(new Handset.Preferences(HOME, null, Set.of(), null, true));

        List.of(handset, tester).forEach(it -> it.receive(Octets.fromHex("7010 1103 0780"), null, CELL, NOW));

        assertThat(handset.shown()).isEmpty();
        assertThat(tester.shown())
                .extracting(Handset.Alert::text, Handset.Alert::flags)
                .containsExactly(tuple("test", new EtwsFlags(true, true)));
    }

    @Test
    void shapesRestrictNoEtwsMessage() {
        Cell placed = new Cell(
                CELL.id(), CELL.route(), new Coverage(new Position(52, 5), 1000, null, 360, null), List.of(), null);
        handset = new RadioNetwork(List.of(placed), Clock.systemUTC()).handsetOf(placed.id());
        Octets elsewhere =
                new WarningAreaCoordinates(List.of(new Shape.Circle(new Position(53, 5), 500)), null).encode();

        handset.receive(message(4371, 0x4010, "en", "Flood"), elsewhere, placed, NOW);
        handset.receive(message(4353, 0x4010, "en", "Tsunami"), elsewhere, placed, NOW);

        assertThat(Lab.shownBy(handset)).containsExactly("Tsunami");
    }

    @Test
    void gsmPagesAreShownOnceAllHaveArrivedInAnyOrder() {
        String text = "x".repeat(93) + "y";
        List<GsmPage> pages = GsmPage.of(
                MessageKey.of(4371, 0x4010), TextEncoder.of("en").encode(text).content());

        handset.receive(pages.get(1).encode(), null, CELL, NOW);
        assertThat(handset.shown()).isEmpty();
        handset.receive(pages.get(0).encode(), null, CELL, NOW);

        assertThat(Lab.shownBy(handset)).containsExactly(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"00", "03", "20"})
    void aPageParameterOf0000MeansOnePage(String parameter) {
        handset.receive(Octets.fromHex("4010 1113 48" + parameter + "00480069" + "000d".repeat(39)), null, CELL, NOW);

        assertThat(Lab.shownBy(handset)).containsExactly("Hi");
    }

    @Test
    void aMessageWithFewerPagesThanAnnouncedIsDropped() {
        handset.receive(Octets.fromHex("01 1113 4010 48 02" + "0048".repeat(41) + "52"), null, CELL, NOW);

        assertThat(handset.shown()).isEmpty();
    }
}
