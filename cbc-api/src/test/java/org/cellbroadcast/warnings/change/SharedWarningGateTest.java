package org.cellbroadcast.warnings.change;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What a regional key may do to a warning once a national key has had a hand in it. */
class SharedWarningGateTest extends GateScenario {
    private static final String NATIONAL_AMBER = "'category': 'amber', 'area': {'wholeNetwork': true}";

    private Rest regional;

    @BeforeEach
    void makeKey() {
        regional = sender(area(1));
    }

    private static String withPendingNationalUpdate(String warning) {
        rest.call("PUT", warning, flood(NATIONAL_AMBER)).expect(200);
        assertThat(at(warning, "/approval/state")).isEqualTo("pending");
        return warning;
    }

    @Test
    void theOwnersLimitsHoldOnceAnotherKeyHasChangedTheWarning() {
        String warning = withPendingNationalUpdate(sendAs(regional, area(1)));
        approve(warning);

        regional.call("POST", warning + "/cancel", null).expectProblem(403, "area");
        regional.call("POST", warning + "/cancel", "{'languages': ['en']}").expectProblem(403, "area");
        regional.call("PUT", warning, flood(area(1))).expectProblem(403, "area");
        regional.call("POST", warning + "/cancel?wait=30", "{" + area(1) + "}").expect(200);

        assertOnAir("", "4379", "4379", "4379");
    }

    @Test
    void theyHoldForAWarningThatAwaitsItsFirstApprovalToo() {
        String warning = withPendingNationalUpdate(sendAs(regional, "'category': 'amber'"));

        regional.call("POST", warning + "/cancel", null).expectProblem(403, "area");
        regional.call("PUT", warning, flood("'category': 'amber'")).expectProblem(403, "area");
    }

    @Test
    void aKeyCanStopItsOwnWarningAfterItsAreaHasShrunk() {
        String warning = sendAs(regional, area(1));
        String national = sendAs(rest, area(1, 2));
        rest.putCells("?force=true", network.layout().csv().replace("LTE,310,410,1,", "LTE,310,410,9,"))
                .expect(200);
        Rest neighbour = sender(area(2));

        regional.call("POST", warning + "/cancel?wait=30", null).expect(200);
        rest.putCells("?force=true", network.layout().csv().replaceAll("LTE,310,410,1,.*\n", ""))
                .expect(200);

        // Cells that have left the inventory are still somebody else's.
        neighbour
                .call("POST", national + "/cancel", "{'area': {'cells': ['" + cellIn(1) + "']}}")
                .expectProblem(403, "area");
        assertOnAir("4371", "4371", "", "");
    }

    @Test
    void aPendingUpdateOutlastsARegionalCancelLessThatPartAlsoAcrossARestart() {
        String warning = withPendingNationalUpdate(sendAs(rest, area(1, 2)));

        for (int attempt = 0; attempt < 2; attempt++) {
            JsonNode answer = regional.call("POST", warning + "/cancel?wait=30", "{" + area(1) + "}")
                    .expect(200);
            assertThat(Stream.of("/version", "/approval/state", "/approval/version", "/approval/cells")
                            .map(at -> answer.at(at).asString()))
                    .containsExactly("3", "pending", "2", "9");
        }
        assertThat(rest.get(warning).at("/approval/notices").toString()).contains(nameOf(regional), "left out");
        restart(1);

        assertThat(approve(warning).path("version").asInt()).isEqualTo(4);
        assertOnAir("", "4379", "4379", "4379");
        assertThat(network.radio().handsetOf(cellIn(1)).shown()).hasSize(1);
        Rest.eventually(() -> assertThat(audited(warning, "warning.exclude")).hasSize(1));
    }

    @Test
    void itOutlastsTheCancelOfAllThatWasOnAirAndAnUnchangedTextKeepsItsSerialNumber() {
        String warning = sendAs(regional, "'category': 'amber', " + area(1));
        int serial = serial(approve(warning));
        withPendingNationalUpdate(warning);

        JsonNode answer =
                regional.call("POST", warning + "/cancel?wait=30", null).expect(200);

        assertOnAir("", "", "", "");
        assertThat(answer.path("state").asString()).isEqualTo("awaiting-approval");
        assertThat(rest.items("/warnings?state=awaiting-approval")).containsExactly(rest.get(warning));
        assertThat(regional.call("POST", warning + "/cancel", null).expect(200).path("version"))
                .isEqualTo(answer.path("version"));
        JsonNode approved = approve(warning);
        assertThat(approved.path("state").asString()).isEqualTo("active");
        assertThat(serial(approved)).isEqualTo(serial);
        assertOnAir("", "4379", "4379", "4379");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/reject", "/cancel"})
    void suchAWarningIsCancelledOnceItsUpdateIsRejectedOrWithdrawn(String route) {
        String warning = withPendingNationalUpdate(sendAs(regional, area(1)));
        regional.call("POST", warning + "/cancel", null).expect(200);

        rest.call("POST", warning + route, route.equals("/reject") ? "{'version': 2}" : null)
                .expect(200);

        assertThat(at(warning, "/state")).isEqualTo("cancelled");
        assertThat(rest.items("/approvals")).isEmpty();
    }

    @Test
    void theAuthorOfWhatIsOnAirTakesOnlyItsOwnAreaOutOfAnothersUpdate() {
        String warning = withPendingNationalUpdate(sendAs(regional, area(1)));

        regional.call("PUT", warning, flood(saying("Mine"))).expectProblem(403, "area");
        regional.call("POST", warning + "/cancel", "{" + area(1, 2, 3) + "}").expect(200);

        approve(warning);
        assertOnAir("", "4379", "4379", "4379");
    }

    @Test
    void aCancelOfOneLanguageLeavesTheOthersInTheUpdate() {
        String texts = "'texts': [{'language': 'en', 'text': 'Flood'}, {'language': 'de', 'text': 'Flut'}]";
        String warning = sendAs(rest, texts + ", " + area(1, 2));
        rest.call("PUT", warning, flood(NATIONAL_AMBER + ", " + texts)).expect(200);

        regional.call("POST", warning + "/cancel", "{'languages': ['de'], " + area(1) + "}")
                .expect(200);

        approve(warning);
        assertOnAir("4379", "4379 4392", "4379 4392", "4379 4392");
    }

    @Test
    void aKeyThatMayNotUseItsCategoryCannotTakeAllOfAnUpdateAway() {
        String warning = sendAs(rest, area(1));
        rest.call("PUT", warning, flood("'category': 'amber'")).expect(200);

        sender("'categories': ['extreme']")
                .call("POST", warning + "/cancel?wait=30", null)
                .expect(200);

        assertThat(at(warning, "/approval/cells")).isEqualTo("3");
        approve(warning);
        assertOnAir("4379", "", "", "");
    }

    @Test
    void norMoreOfItThanTheCellsThatTheWarningHad() {
        String warning = withPendingNationalUpdate(sendAs(rest, area(1)));

        sender("'categories': ['extreme']")
                .call("POST", warning + "/cancel", "{" + area(1, 2, 3) + "}")
                .expect(200);

        approve(warning);
        assertOnAir("", "4379", "4379", "4379");
    }

    @Test
    void theCancelOfACampaignWithdrawsAnUpdateThatHasOutlastedARegionalCancel() {
        JsonNode campaign = rest.call("POST", "/campaigns", "{'name': 'outlasted', 'warnings': [" + flood("") + "]}")
                .expect(201);
        String warning = withPendingNationalUpdate(
                "/warnings/" + campaign.at("/warnings/0/id").asString());
        regional.call("POST", warning + "/cancel", null).expect(200);

        rest.call("POST", "/campaigns/" + campaign.path("id").asString() + "/cancel", null)
                .expect(200);

        assertThat(at(warning, "/approval/state")).isEqualTo("withdrawn");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/reject", "/cancel"})
    void aRegionCanStillEndWhatAwaitsApprovalAfterOneOfItsCellsHasLeftTheInventory(String route) {
        String warning =
                sendAs(rest, "'category': 'amber', 'area': {'cells': ['lte:310-410-25601', 'lte:310-410-25602']}");
        rest.putCells("?force=true", network.layout().csv().replaceAll(".*,25602,.*\n", ""))
                .expect(200);

        key("'role': 'approver', " + area(1))
                .call("POST", warning + route, route.equals("/reject") ? "{'version': 1}" : null)
                .expect(200);

        assertThat(rest.items("/approvals")).isEmpty();
    }

    @Test
    void aWideShapeInARegionalCancelKeepsNoLaterCellOutsideItsAreaSilent() {
        String all = network.layout().csv();
        rest.putCells("?force=true", all.replaceAll("LTE,310,410,2,.*\n", "")).expect(200);
        String warning = sendAs(rest, "'area': {'circles': [{'lat': 52, 'lon': 5, 'radiusMeters': 50000}]}");

        regional.call(
                        "POST",
                        warning + "/cancel",
                        "{'area': {'circles': [{'lat': 52, 'lon': 5, 'radiusMeters': 1500}]}}")
                .expect(200);
        rest.putCells("", all).expect(200);

        assertOnAir("", "4371", "4371", "4371");
    }

    @Test
    void anApproverIsHeldToItsLimitsInTheAlertsThatACapUpdateEnds() {
        Cap elsewhere = Cap.alert(CLOCK.instant()).replace(Cap.POLYGON, "<circle>51.946,5 0.1</circle>");
        Cap here = Cap.alert(CLOCK.instant());
        Stream.of(elsewhere, here).forEach(it -> it.post(rest, "/cap?wait=30"));
        here.next("Update", elsewhere)
                .with("severity", "Severe")
                .with("urgency", "Expected")
                .post(rest, "/cap");
        String warning =
                "/warnings/" + rest.items("/approvals").get(0).path("id").asString();

        key("'role': 'approver', " + area(1))
                .call("POST", warning + "/approve", "{'version': 2}")
                .expectProblem(403, "area");

        assertOnAir("4372", "", "", "4372");
    }
}
