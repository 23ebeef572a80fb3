package org.cellbroadcast.warnings;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.OnAir;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What phones display, over REST and CAP. The network is German, and identifier 4378 needs approval. */
class HandsetsTest extends ServerTest {
    private static final String BOTH =
            "'texts': [{'language': 'en', 'text': 'Flood'}, {'language': 'fr', 'text': 'Crue'}]";
    private static final String CIRCLE =
            "'geofence': true, 'area': {'circles': [{'lat': 52, 'lon': 5, 'radiusMeters': %d}]}";

    /** The server reads these at each restart. */
    private static final List<String> SETTINGS = new ArrayList<>(List.of("--cbc.cap.parallel-broadcast=true"));

    private Plmn plmn = Plmn.parse("262-01");

    @Override
    protected List<String> settings() {
        return SETTINGS;
    }

    @Override
    protected Simulator simulate(Layout sample) {
        return super.simulate(Layout.sample(plmn));
    }

    /** Nothing may be on air. */
    private void moveTo(String other) {
        network.close();
        plmn = Plmn.parse(other);
        network = simulate(Layout.sample(plmn));
        rest.attach(network);
    }

    private String area(int... codes) {
        return Arrays.stream(codes)
                .mapToObj(code -> "'lte-ta:" + plmn + "-" + code + "'")
                .collect(joining(", ", "'area': {'trackingAreas': [", "]}"));
    }

    private String warning(String fields) {
        return flood(area(1) + ", " + fields);
    }

    private static JsonNode post(Rest caller, String request) {
        return caller.call("POST", "/warnings?wait=30", request).expect(201);
    }

    private static JsonNode post(Rest caller, Cap message, String profile) {
        Rest.Answer answer = message.post(caller, "/cap?wait=30&profile=" + profile, "Accept", "application/json");
        assertThat(answer.status()).as(answer.text()).isIn(200, 201);
        return answer.json();
    }

    private static JsonNode preview(String request) {
        return rest.call("POST", "/warnings/preview", request).expect(200);
    }

    private static String pathOf(JsonNode warning) {
        return "/warnings/" + warning.path("id").asString();
    }

    private static List<Integer> identifiersOf(JsonNode warning) {
        return warning.path("messages")
                .valueStream()
                .map(it -> it.path("messageIdentifier").asInt())
                .toList();
    }

    private static String noticesOf(JsonNode warning) {
        return warning.path("notices").toString();
    }

    private static Cap observed() {
        return Cap.alert(CLOCK.instant()).with("certainty", "Observed");
    }

    private CellId firstCell() {
        return CellId.lte(plmn, (int) FIRST_CELL.number());
    }

    private List<OnAir> onAir() {
        return network.radio().onAir(firstCell());
    }

    private void awaitOnAir(Integer... identifiers) {
        Rest.eventually(() ->
                assertThat(onAir()).map(it -> it.key().identifier().value()).containsExactlyInAnyOrder(identifiers));
    }

    @Override
    protected List<String> shown() {
        return network.radio().handsetOf(firstCell()).shown().stream()
                .map(Handset.Alert::text)
                .toList();
    }

    @Test
    void aLevelTakesTheIdentifierThatPhonesDisplayAndANumberOrFullNameGetsANotice() {
        JsonNode level = post(rest, warning("'category': 'eu-level-2', " + BOTH));
        assertThat(identifiersOf(level)).containsExactly(4372, 4385);
        assertThat(noticesOf(level)).doesNotContain("display");
        awaitOnAir(4372, 4385);

        for (String exact :
                List.of("'category': 'extreme-immediate-observed'", "'category': null, 'messageIdentifier': 4371")) {
            assertThat(List.of(preview(warning(exact)), post(rest, warning(exact))))
                    .allSatisfy(answer -> {
                        assertThat(identifiersOf(answer)).containsExactly(4371);
                        assertThat(noticesOf(answer)).contains("MCC 262 do not display identifier 4371");
                    });
        }
    }

    @Test
    void capValuesNameALevelAndAProfilesFullNameDoesNot() {
        moveTo("208-01");
        assertThat(identifiersOf(post(rest, Cap.alert(CLOCK.instant()), "generic")))
                .containsExactly(4371);
        Cap british = new Cap(observed().with("event", "Alert").xml().replace("headline", "description"));
        assertThat(identifiersOf(british.post(rest, "/cap/preview?profile=uk").expect(200)))
                .containsExactly(4378);
    }

    @Test
    void whereNoIdentifierOfItsLevelIsDisplayedAnAlertGetsANotice() {
        moveTo("222-01");
        Cap minor = observed().with("severity", "Minor");
        assertThat(List.of(minor.post(rest, "/cap/preview").expect(200), post(rest, minor, "generic")))
                .allSatisfy(answer -> assertThat(noticesOf(answer)).contains("MCC 222 do not display identifier 4396"));
    }

    @Test
    void anApprovalThatNamesTheFormerOrThePresentIdentifierApplies() {
        assertThat(preview(warning("'category': 'eu-level-3'")).path("state").asString())
                .isEqualTo("awaiting-approval");

        moveTo("208-01");
        Cap expected = observed()
                .with("severity", "Severe")
                .with("urgency", "Expected")
                .with("certainty", "Likely");
        JsonNode pending =
                expected.post(rest, "/cap", "Accept", "application/json").json();
        assertThat(pending.path("state").asString()).isEqualTo("awaiting-approval");
        String approve = pathOf(pending) + "/approve?wait=30";
        key("'role': 'approver', 'messageIdentifiers': [4375]")
                .call("POST", approve, "{'version': 1}")
                .expect(403);
        key("'role': 'approver', 'messageIdentifiers': [4378]")
                .call("POST", approve, "{'version': 1}")
                .expect(200);
        awaitOnAir(4375);

        JsonNode replaced = rest.call("PUT", pathOf(pending), warning("'category': 'public-safety'"))
                .json();
        assertThat(replaced.at("/approval/state").asString()).isEqualTo("pending");
        assertThat(post(rest, warning("'category': 'severe'")).path("state").asString())
                .isEqualTo("active");
    }

    @Test
    void noKeyGainsOrLosesARight() {
        Rest former = key("'role': 'sender', 'messageIdentifiers': [4371]");
        Rest present = key("'role': 'sender', 'messageIdentifiers': [4372]");
        String level = warning("'category': 'eu-level-2'");

        present.call("POST", "/warnings", level).expectProblem(403, "category");
        former.call("POST", "/warnings", warning("'category': 'extreme-immediate-likely'"))
                .expectProblem(403, "category");
        JsonNode limited = post(former, level);
        assertThat(identifiersOf(limited)).containsExactly(4371);
        assertThat(noticesOf(limited)).contains("may not use identifier 4372", "do not display identifier 4371");

        JsonNode moved = post(key("'role': 'sender', 'categories': ['eu-level-2']"), level);
        assertThat(identifiersOf(moved)).containsExactly(4372);
        present.call("POST", pathOf(moved) + "/cancel", null).expect(403);
        former.call("POST", pathOf(moved) + "/cancel", null).expect(200);
    }

    @Test
    void aRunningTextKeepsItsIdentifierAndSerialWhenTheTableChanges() {
        JsonNode warning = post(rest, warning(saying("Gale")));
        Cap alert = observed().with("headline", "Storm");
        post(rest, alert, "generic");
        List<MessageKey> running = onAir().stream().map(OnAir::key).toList();

        SETTINGS.add("--cbc.displayed-identifiers=262: 4370 4371");
        try {
            restart(0);
            String texts = "'texts': [{'language': 'en', 'text': 'Gale'}, {'language': 'fr', 'text': 'Vent'}]";
            JsonNode updated = rest.call(
                            "PUT",
                            pathOf(warning) + "?wait=30",
                            warning(area(1, 2) + ", 'repetitionSeconds': 30, " + texts))
                    .expect(200);
            Cap longer =
                    alert.next("Update").inInfo("<expires>" + CLOCK.instant().plusSeconds(7200) + "</expires>");
            assertThat(post(rest, longer, "generic").path("outcome").asString()).isEqualTo("updated");

            assertThat(noticesOf(updated)).contains("do not display identifier 4372");
            awaitOnAir(4372, 4372, 4384);
            assertThat(onAir()).map(OnAir::key).containsAll(running);
            assertThat(shown()).containsExactly("Gale", "Storm", "Vent");

            post(rest, longer.next("Update").with("headline", "Hurricane"), "generic");
            awaitOnAir(4372, 4371, 4384);

            String gale = "{'language': 'en', 'text': 'Gale', 'id': '%s', %s}";
            String apart = "'texts': [" + gale.formatted("old", area(1)) + ", " + gale.formatted("new", area(3)) + "]";
            JsonNode two = rest.call("PUT", pathOf(warning), warning(apart)).expect(200);
            JsonNode joined = rest.call("PUT", pathOf(warning), warning(area(1, 3) + ", " + saying("Gale")))
                    .expect(200);
            assertThat(identifiersOf(joined)).containsExactlyInAnyOrder(4372, 4371);
            assertThat(joined.findValues("serialNumber"))
                    .containsExactlyInAnyOrderElementsOf(two.findValues("serialNumber"));
        } finally {
            SETTINGS.remove(1);
            restart(0);
        }
    }

    @Test
    void aGermanLevelOneWarningRunsOn919TooUntilItIsCancelled() {
        String german =
                Cap.INFO.replace("en-GB", "de").replace("Likely", "Observed").replace("headline", "description");
        Cap alert = Cap.alert(CLOCK.instant())
                .replace(Cap.INFO, german.replace(">Flood</d", ">Flut</d") + german.replace(">de<", ">en<"));
        post(rest, alert, "de-alert");
        awaitOnAir(4370, 4383, 919);

        Cap update = alert.next("Update").with("description", "Es steigt");
        post(rest, update, "de-alert");
        awaitOnAir(4370, 4383, 919);
        assertThat(shown()).containsExactlyInAnyOrder("Flut", "Flut", "Flood", "Es steigt", "Es steigt");

        Cap lowered = update.next("Update").replace("Observed", "Likely");
        post(rest, lowered, "de-alert");
        awaitOnAir(4372, 4385);
        Cap raised = lowered.next("Update").replace("Likely", "Observed");
        post(rest, raised, "de-alert");
        awaitOnAir(4370, 4383, 919);
        post(rest, raised.next("Cancel"), "de-alert");
        awaitOnAir();
    }

    @Test
    void aParallelBroadcastPassesTheGate() {
        String text = "'texts': [{'language': 'en', 'text': 'Flood', 'parallel': %d}]";
        Rest limited = key("'role': 'sender', 'categories': ['extreme']");

        JsonNode alone = post(limited, warning(text.formatted(919)));
        assertThat(identifiersOf(alone)).containsExactly(4372);
        assertThat(noticesOf(alone)).contains("may not use identifier 919");
        limited.call("POST", pathOf(post(rest, warning(text.formatted(919)))) + "/cancel", null)
                .expect(403);
        assertThat(preview(warning(text.formatted(998))).path("state").asString())
                .isEqualTo("awaiting-approval");
        rest.call("POST", "/warnings", warning(text.formatted(4370))).expectProblem(422, "texts[0].parallel");
        rest.call("POST", "/warnings", warning("'category': 'exercise', " + text.formatted(919)))
                .expectProblem(422, "texts[0].parallel");
    }

    @Test
    void norwegianIsSentAsBokmalAndTagalogWithNoLanguageAndAnEmojiGetsANotice() {
        JsonNode warning = post(
                rest, warning("'texts': [{'language': 'no', 'text': 'Flom 🌊'}, {'language': 'tl', 'text': 'Baha'}]"));

        assertThat(network.radio().handsetOf(firstCell()).shown())
                .extracting(Handset.Alert::text, Handset.Alert::language)
                .containsExactlyInAnyOrder(tuple("Flom 🌊", "nb"), tuple("Baha", null));
        assertThat(noticesOf(warning)).contains("U+1F30A");
    }

    @Test
    void aGeofenceOfHalfTheEarthIsRefused() {
        String polygon = "'geofence': true, 'area': {'geometry': {'type': 'Polygon', 'coordinates':"
                + " [[[-91, 40], [0, 40], [91, 40], [91, 60], [0, 60], [-91, 60], [-91, 40]]]}}";

        assertThat(rest.call("POST", "/warnings", warning(polygon)).expectProblem(422, "geofence"))
                .contains("inside out");
    }

    @Test
    void anEtwsGeofenceRestrictsNobodyAndSaysSo() {
        String tsunami = "'category': 'tsunami', " + CIRCLE;
        network.radio().move(network.radio().handsetOf(firstCell()), firstCell(), new Position(52.005, 5));

        JsonNode preview = preview(warning(tsunami.formatted(100)));
        assertThat(preview.at("/messages/0/geofence/overshootPercent").asDouble())
                .isGreaterThan(1000);
        JsonNode sent = post(rest, warning(tsunami.formatted(100)));
        assertThat(List.of(preview, sent))
                .allSatisfy(it -> assertThat(noticesOf(it)).contains("alerted wherever they are"));
        assertThat(shown()).contains(FLOOD);

        JsonNode wider = rest.call("PUT", pathOf(sent) + "?wait=30", warning(tsunami.formatted(200)))
                .expect(200);
        assertThat(serial(wider)).isEqualTo(serial(sent));
    }
}
