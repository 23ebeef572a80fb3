package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages that get an Ack and no broadcast of their own, and those that must not. */
class AcksTest extends SenderTest {
    private static final String WEA = "&profile=wea";
    private static final String FLOOD_TEXT = "Flood. Go uphill now.";
    private static final String LEAVE = "Fire is close. Leave now.";

    private final Cap flood = file("wea-1-alert");
    private final Cap continues = file("wea-2-continues");

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFollowUpThatIsNotForBroadcastLeavesTheAlertAsItIsAndStillLeadsToIt(boolean comesFirst) {
        outcomes(WEA, comesFirst ? continues : flood, comesFirst ? flood : continues);
        awaitOnAir(FLOOD_TEXT, "", "", "");

        assertThat(outcomes(WEA, continues.next("Cancel"))).containsExactly("cancelled");

        awaitOnAir("", "", "", "");
        assertThat(shownIn(1)).hasSize(1);
    }

    @Test
    void soDoesOneThatIsNotForWirelessInCanada() {
        Cap tornado = file("threat-area");

        assertThat(outcomes("&profile=cap-cp", tornado, tornado.next("Update").replace(">Yes<", ">No<")))
                .containsExactly("sent", "ignored");

        assertThat(onAir()).containsExactly("Tornado. Go to the cellar.", "", "", "");
    }

    @ParameterizedTest
    @CsvSource({
        "responseType, AllClear, cancelled",
        "urgency, Past, cancelled",
        "expires, 2027-01-01T00:00:00Z, cancelled",
        "VTEC, /O.CAN.KEWX.FF.W.0108.000000T0000Z-270115T1600Z/, cancelled",
        "VTEC, /O.EXP.KEWX.FF.W.0108.000000T0000Z-270115T1600Z/, cancelled",
        "VTEC, /O.CON.KCAN.FF.W.0108.000000T0000Z-270115T1600Z/, ignored"
    })
    void anAllClearEndsIt(String element, String value, String outcome) {
        Cap last = switch (element) {
            case "VTEC" -> continues.parameter(element, value);
            case "responseType" ->
                continues.inInfo("<responseType>Monitor</responseType><responseType>" + value + "</responseType>");
            default -> continues.with(element, value);
        };

        assertThat(outcomes(WEA, flood, last)).containsExactly("sent", outcome);
    }

    @ParameterizedTest
    @ValueSource(strings = {"123", "132", "231"})
    void anAlertThatIsCancelledInOneCountyAndContinuedInAnotherStaysOnAir(String order) {
        Cap[] messages = {
            flood.with("polygon", polygon(1, 2)),
            continues.with("identifier", "part").with("msgType", "Cancel"),
            continues
        };

        order.chars().forEach(digit -> post(messages[digit - '1'], WEA));

        awaitOnAir(FLOOD_TEXT, "", "", "");
        assertThat(shownIn(1)).hasSize(1);
        assertThat(outcomes(WEA, continues.next("Cancel"))).containsExactly("cancelled");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1234", "1342", "1324", "2341"})
    void andSoItDoesInEachOfTwoCountiesThatGoOn(String order) {
        Cap[] messages = {
            flood.with("polygon", polygon(1, 3)),
            continues.with("identifier", "part").with("msgType", "Cancel"),
            continues,
            continues.with("identifier", "third").with("polygon", polygon(3, 3))
        };

        order.chars().forEach(digit -> post(messages[digit - '1'], WEA));

        awaitOnAir(FLOOD_TEXT, "", FLOOD_TEXT, "");
        assertThat(shownIn(3)).hasSize(1);
        assertThat(shownIn(2)).hasSize(order.startsWith("1") ? 1 : 0);
    }

    @Test
    void aFollowUpThatExpiresEndsTheAlertInItsOwnBranch() {
        Cap brief = continues.with("expires", CLOCK.instant().plusSeconds(600).toString());
        Cap other = continues
                .with("identifier", "other")
                .with("polygon", polygon(2, 2))
                .with("expires", CLOCK.instant().plusSeconds(1200).toString());
        outcomes(WEA, flood.with("polygon", polygon(1, 2)), brief, other);
        awaitOnAir(FLOOD_TEXT, FLOOD_TEXT, "", "");

        CLOCK.pass(600);
        awaitOnAir("", FLOOD_TEXT, "", "");
        CLOCK.pass(600);
        awaitOnAir("", "", "", "");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void unlessAnotherFollowsItEvenIfThatComesLate(boolean late) {
        Cap brief = continues.with("expires", CLOCK.instant().plusSeconds(600).toString());
        Cap next = brief.next("Update")
                .with("expires", CLOCK.instant().plusSeconds(3600).toString());
        outcomes(WEA, flood, brief, late ? brief : next);
        passLapses(600);
        awaitOnAir(late ? "" : FLOOD_TEXT, "", "", "");

        outcomes(WEA, next);
        awaitOnAir(FLOOD_TEXT, "", "", "");
        assertThat(shownIn(1)).hasSize(1);
    }

    @Test
    void orALaterOneInItsAreaNamesTheAlertToo() {
        Cap worse = flood.next("Update").replace(FLOOD_TEXT, "Worse");
        Cap brief = continues.with("expires", CLOCK.instant().plusSeconds(600).toString());
        acknowledged(WEA, flood, worse, brief, later(continues.with("identifier", "next"), 60));

        passLapses(600);

        assertThat(rest.items("/warnings?state=active")).hasSize(1);
    }

    /** Returns when the server has acted on the follow-ups that have expired meanwhile. */
    private void passLapses(int seconds) {
        CLOCK.pass(seconds);
        Rest.eventually(
                () -> assertThat(count("cap_messages WHERE lapse_watched AND lapses_at < '" + CLOCK.instant() + "'"))
                        .isZero());
    }

    @Test
    void aLaterFollowUpDoesNotBringBackWhatWasCancelledOrUpdated() {
        Cap update = flood.next("Update").replace(FLOOD_TEXT, "Higher");

        assertThat(outcomes(WEA, flood, update, continues)).containsExactly("sent", "updated", "ignored");
        assertThat(onAir()).containsExactly("Higher", "", "", "");
        assertThat(outcomes(WEA, update.next("Cancel"), continues.next("Update")))
                .containsExactly("cancelled", "ignored");
        assertThat(onAir()).containsOnly("");
    }

    @Test
    void whereEachMessageNamesTheFirstAlertTheEndOfTheLastFollowUpEndsAll() {
        Cap update = flood.next("Update").replace(FLOOD_TEXT, "Higher");
        Cap last = continues
                .with("identifier", "last")
                .with("sent", CLOCK.instant().toString());

        assertThat(outcomes(WEA, flood, update, continues, last, last.next("Cancel", flood)))
                .containsExactly("sent", "updated", "ignored", "ignored", "cancelled");
    }

    @Test
    void aLongChainOfFollowUpsStillLeadsToItsAlert() {
        List<Entry> chain = IntStream.rangeClosed(0, 3000)
                .mapToObj(i -> new Entry(
                        i,
                        i == 0 ? List.of("0") : List.of("" + i, "" + (i - 1)),
                        Map.of(),
                        i == 3000 ? Alert.Type.CANCEL : Alert.Type.UPDATE,
                        Instant.ofEpochSecond(i),
                        false,
                        "",
                        i == 0 ? Entry.Kind.BROADCAST : i == 3000 ? Entry.Kind.ENDING : Entry.Kind.FOLLOW_UP,
                        null,
                        null,
                        "wea",
                        "admin",
                        null))
                .toList();

        assertThat(new SeriesGraph(chain.subList(0, 3000), null, null, Instant.EPOCH).isSuperseded(chain.get(0)))
                .isFalse();
        assertThat(new SeriesGraph(chain, null, null, Instant.EPOCH).isSuperseded(chain.get(0)))
                .isTrue();
    }

    @Test
    void aLaterAlertUnderTheSameIdentifierIsAnUpdate() {
        Cap leave = file("same-id-2-leave");
        Cap again = leave.with("sent", CLOCK.instant().toString());

        assertThat(outcomes(
                        "",
                        file("same-id-1-advice"),
                        leave,
                        file("same-id-1-advice"),
                        new Cap(leave.xml().replace("\n  ", "\r\n")),
                        again))
                .containsExactly("sent", "updated", "duplicate", "duplicate", "duplicate");

        awaitOnAir(LEAVE, "", "", "");
        assertThat(shownIn(1)).containsExactly("Fire nearby. Stay informed.", LEAVE);
    }

    @Test
    void oneThatIsNotLaterGetsAnErrorEachTime() {
        Cap leave = file("same-id-2-leave");
        outcomes("", leave);

        for (Cap other :
                List.of(leave.with("headline", "Stay"), leave.with("headline", "Stay"), file("same-id-1-advice"))) {
            post(other, "").expectProblem(409, "identifier");
            assertThat(other.post(rest, "/cap").text()).contains("<msgType>Error</msgType>");
        }
        assertThat(onAir()).containsExactly(LEAVE, "", "", "");
    }

    @Test
    void anExpiredUpdateWithNothingToEndGetsAnErrorAndStillEndsWhatComesLate() {
        Cap alert = file("fork-1-alert");
        Cap expired = alert.next("Update").with("expires", CLOCK.instant().toString());

        post(expired, "").expectProblem(422, "expiresAt");
        post(expired, "").expectProblem(422, "expiresAt");

        assertThat(outcomes("", alert)).containsExactly("ignored");
    }
}
