package org.cellbroadcast.warnings.change;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.sim.Mme;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An ETWS warning is judged by its Warning Type, and by the warnings that it replaces. */
class EtwsGateTest extends GateScenario {
    private static final String OTHER = "'category': 'etws-other'";
    private static final String OTHER_AS_TSUNAMI = OTHER + ", 'texts': null, 'etws': {'warningType': 1}";
    private static final String ONLY_OTHER = "'categories': ['etws-other']";

    private static String approvedTsunami(String fields) {
        String warning = sendAs(rest, "'category': 'tsunami', " + fields);
        approve(warning);
        return warning;
    }

    private static String startingIn(int seconds) {
        return "'startsAt': '" + CLOCK.instant().plusSeconds(seconds) + "'";
    }

    @Test
    void aKeyThatMayNotSendATsunamiWarningCannotSendItsTypeByAnyWay() {
        Rest limited = sender(ONLY_OTHER);
        String own = sendAs(limited, OTHER);
        String request = flood(OTHER_AS_TSUNAMI);

        assertThat(limited.call("POST", "/warnings", request).expectProblem(403, "etws.warningType"))
                .contains("tsunami");
        limited.call("PUT", own, request).expectProblem(403, "etws.warningType");
        limited.call("POST", "/campaigns", "{'name': 'typed', 'warnings': [" + request + "]}")
                .expectProblem(403, "warnings[0].etws.warningType");
        assertThat(limited.call("POST", "/warnings/preview", request)
                        .expect(200)
                        .findValuesAsString("field"))
                .containsExactly("etws.warningType");
        assertThat(shown()).doesNotContain("tsunami");
    }

    @Test
    void theTypeNeedsApprovalAndIsShownToTheApproverAndInTheLog() {
        String warning = sendAs(rest, OTHER_AS_TSUNAMI);

        assertThat(at(warning, "/state")).isEqualTo("awaiting-approval");
        assertThat(at(warning, "/approval/messages/0/warningTypeName")).isEqualTo("tsunami");
        assertThat(shown()).isEmpty();
        assertThat(approve(warning).at("/messages/0/warningType").asInt()).isEqualTo(1);
        assertThat(shown()).containsExactly("tsunami");
        Rest.eventually(() -> assertThat(audited(warning, "warning.send"))
                .singleElement()
                .satisfies(it ->
                        assertThat(it.findValuesAsString("warningTypeName")).containsExactly("tsunami")));
        // What it is now counts as much as what it becomes.
        assertThat(rest.call("PUT", warning, flood(OTHER))
                        .expect(200)
                        .at("/approval/state")
                        .asString())
                .isEqualTo("pending");
    }

    @Test
    void aWarningThatIsExtendedReplacesALaterOneInItsNewCellsIfItsKeyMay() {
        Rest limited = sender(ONLY_OTHER);
        String other = sendAs(limited, OTHER + ", " + area(3));
        String tsunami = approvedTsunami(area(1));
        sendAs(rest, OTHER + ", " + area(2));

        CLOCK.pass(1);
        rest.call("PUT", tsunami, flood("'category': 'tsunami', " + area(1, 2))).expect(200);
        approve(tsunami);
        assertOnAir("4353", "4353", "4356", "");

        CLOCK.pass(1);
        limited.call("PUT", other, flood(OTHER + ", " + area(2, 3))).expect(403);
        restart(5);
        assertOnAir("4353", "4353", "4356", "");
    }

    @Test
    void soDoesOneThatReturnsToCellsWhichItHadLost() {
        String first = sendAs(rest, OTHER + ", " + area(1, 2));
        approvedTsunami(area(2));
        assertOnAir("4356", "4353", "", "");

        rest.call("PUT", first + "?wait=30", flood(OTHER + ", " + area(1))).expect(200);
        CLOCK.pass(1);
        rest.call("PUT", first + "?wait=30", flood(OTHER + ", " + area(1, 2))).expect(200);

        assertOnAir("4356", "4356", "", "");
    }

    @Test
    void theTypeOfARejectedVersionIsStillKnown() {
        String warning = sendAs(rest, OTHER_AS_TSUNAMI);

        rest.call("POST", warning + "/reject", "{'version': 1}").expect(200);

        assertThat(at(warning, "/messages/0/warningTypeName")).isEqualTo("tsunami");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {OTHER_AS_TSUNAMI + " | tsunami", "'category': 'earthquake' | earthquake"})
    void aVersionThatTheEarlierReleaseStoredShowsTheTypeOfItsRequest(String fields, String type) {
        String warning = sendAs(rest, fields);

        DATABASE.jdbc().update("DELETE FROM approval_details");

        assertThat(at(warning, "/approval/messages/0/warningTypeName")).isEqualTo(type);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'category': 'earthquake-tsunami'",
                "'category': 'epws-etws-earthquake'",
                OTHER + ", 'texts': null, 'etws': {'warningType': 2}"
            })
    void whatPhonesShowAsAnEarthquakeOrTsunamiWaits(String fields) {
        assertThat(rest.call("POST", "/warnings/preview", flood(fields))
                        .expect(200)
                        .path("state")
                        .asString())
                .isEqualTo("awaiting-approval");
        assertThat(at(sendAs(rest, fields), "/state")).isEqualTo("awaiting-approval");
        assertThat(network.mmes()).flatMap(Mme::orders).isEmpty();
    }

    @Test
    void aKeyCannotReplaceWhatItMayNotChange() {
        approvedTsunami(area(1, 2));
        Rest limited = sender(ONLY_OTHER);
        String beside = sendAs(limited, OTHER + ", " + area(3));

        assertThat(limited.call("POST", "/warnings", flood(OTHER)).expectProblem(403, "category"))
                .contains("would replace", "tsunami");
        limited.call("POST", "/warnings", flood(OTHER + ", " + startingIn(60))).expectProblem(403, "category");
        limited.call("PUT", beside, flood(OTHER + ", " + area(2, 3))).expectProblem(403, "category");
        sender("'ownWarningsOnly': true")
                .call("POST", "/warnings", flood(OTHER))
                .expectProblem(403, "Authorization");
        assertOnAir("4353", "4353", "4356", "");
    }

    @Test
    void aReplacementIsAuditedUnderBothWarnings() {
        String tsunami = approvedTsunami(area(1, 2));
        Rest regional = sender("'categories': ['etws-other', 'tsunami'], " + area(1));

        String other = sendAs(regional, OTHER);

        assertOnAir("4356", "4353", "", "");
        Rest.eventually(() -> assertThat(Stream.concat(
                        audited(other, "warning.replace").stream(), audited(tsunami, "warning.replaced").stream()))
                .hasSize(2)
                .allSatisfy(entry -> {
                    assertThat(entry.path("actor").asString()).isEqualTo(nameOf(regional));
                    assertThat(tsunami)
                            .endsWith("/" + entry.at("/detail/replaced").asString());
                    assertThat(other).endsWith("/" + entry.at("/detail/by").asString());
                    assertThat(entry.at("/detail/cells").asInt()).isEqualTo(3);
                }));
    }

    @Test
    void whatHasComeOnAirSinceTheProposalCountsAtTheApproval() {
        String waiting = sendAs(sender("'categories': ['earthquake']"), "'category': 'earthquake'");
        approvedTsunami(area(1));

        key("'role': 'approver'")
                .call("POST", waiting + "/approve", "{'version': 1}")
                .expectProblem(403, "category");
        assertOnAir("4353", "", "", "");
    }

    @Test
    void aTestOrAWarningThatIsOverByThenStandsInNobodysWay() {
        sendAs(rest, "'category': 'etws-test', " + area(1));
        approvedTsunami(area(2) + ", 'expiresAt': '" + CLOCK.instant().plusSeconds(30) + "'");
        Rest limited = sender(ONLY_OTHER);

        sendAs(limited, OTHER + ", " + area(1));
        sendAs(limited, OTHER + ", " + area(2) + ", " + startingIn(40));

        assertOnAir("4356", "4353", "", "");
    }

    @Test
    void norDoesAWarningInThePartOfItsAreaThatIsCancelled() {
        String national = approvedTsunami("'area': {'wholeNetwork': true}");
        rest.call("POST", national + "/cancel?wait=30", "{" + area(1) + "}").expect(200);

        sendAs(sender(ONLY_OTHER), OTHER);

        assertOnAir("4356", "4353", "4353", "4353");
    }

    @Test
    void schedulingItBeforehandIsNoWayRound() {
        String scheduled = sendAs(sender(ONLY_OTHER), OTHER + ", " + area(1, 2) + ", " + startingIn(60));
        String tsunami = sendAs(sender("'categories': ['tsunami']"), "'category': 'tsunami'");
        assertThat(at(scheduled, "/version")).isEqualTo("1");

        key("'role': 'approver', 'categories': ['tsunami']")
                .call("POST", tsunami + "/approve?wait=30", "{'version': 1}")
                .expect(200);
        CLOCK.pass(60);

        assertOnAir("4353", "4356", "", "");
        assertThat(rest.get(scheduled).path("notices").toString()).contains("graver ETWS warning");
        Rest.eventually(() -> assertThat(audited(scheduled, "warning.cancel"))
                .extracting(it -> it.path("actor").asString())
                .containsExactly("(server)"));
    }

    @Test
    void norIsAnAreaOfWhichNoPartCanBeLeftOut() {
        String scheduled = sendAs(sender(ONLY_OTHER), OTHER + ", 'area': {'emergencyAreas': [9]}, " + startingIn(60));

        approvedTsunami(area(1));

        assertThat(at(scheduled, "/state")).isEqualTo("cancelled");
    }

    @Test
    void aScheduledTsunamiWarningStandsAgainstAnyLesserOneWhoseSenderIsTold() {
        String tsunami = sendAs(sender("'categories': ['tsunami']"), "'category': 'tsunami', " + startingIn(60));
        approve(tsunami);

        String other = sendAs(rest, OTHER);

        assertThat(rest.get(other).path("notices").toString()).contains("due to replace this one");
        assertOnAir("4356", "", "", "");
        CLOCK.pass(60);
        assertOnAir("4353", "", "", "");
        Rest.eventually(() -> assertThat(List.of(
                        audited(tsunami, "warning.replace").size(),
                        audited(other, "warning.replaced").size()))
                .containsExactly(1, 1));
    }
}
