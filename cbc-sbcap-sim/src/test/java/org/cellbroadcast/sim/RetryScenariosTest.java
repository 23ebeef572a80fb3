package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.sim.Ask.FLOOD;
import static org.cellbroadcast.sim.Ask.flood;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.sim.radio.Gaps;
import org.cellbroadcast.sim.radio.Order;

/** No cell is given up: neither one that a member refuses, nor one that its reports leave out. */
class RetryScenariosTest {
    private static final String NO_SILENT_GAPS = "a BSC or RNC answers for each cell, so none goes unreported";

    @OnEveryProtocol
    void whatOneMemberRefusesIsOfferedToTheOtherAtOnceWhichIsAskedFirstNextTime(Lab lab) {
        lab.node("north-1").inject(lab.refusal(Why.INVALID));

        UUID first = lab.send(flood().as("presidential").in(lab.riverside));
        UUID second = lab.send(flood().in(lab.riverside));

        assertThat(List.of(lab.cells(first), lab.cells(second))).containsOnly(Map.of("broadcasting", 30L));
        assertThat(lab.node("north-1").orders()).hasSize(1);
    }

    @OnEveryProtocol
    void onlyTheAreaThatAMemberDoesNotKnowGoesToTheOtherAndSoDoesItsStop(Lab lab) {
        lab.node("north-1").setGaps(Gaps.notKnowing(lab.oldTown));
        lab.node("north-2").setGaps(Gaps.notKnowing(lab.riverside));

        UUID warning = lab.send(flood().in(lab.riverside, lab.oldTown));

        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 60L));
        assertThat(lab.node("north-2").orders())
                .extracting(Order::area)
                .containsExactly(List.copyOf(lab.cellsOf(lab.oldTown)));

        lab.cancel(warning);

        assertThat(lab.carrying(lab.key(warning))).isEmpty();
        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 60L));
    }

    @OnEveryProtocol
    void aCellThatEveryMemberRefusesHasTheCauseAndGoesOnAirHoursLater(Lab lab) {
        lab.refuseIn("north", Why.UNKNOWN_AREA);
        UUID warning = lab.send(flood().in(lab.riverside));
        for (int hour = 0; hour < 3; hour++) {
            lab.passAndFlush(3600);
            assertThat(lab.cells(warning)).isEqualTo(Map.of("failed: " + lab.cause(Why.UNKNOWN_AREA), 30L));
        }

        lab.node("north-2").inject(Fault.NONE);
        lab.passAndFlush(120);

        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L));
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
    }

    @OnEveryProtocol
    void aLinkThatComesUpDuringARetryHasItsRewriteFollowAtOnce(Lab lab) {
        lab.refuseIn("north", Why.UNKNOWN_AREA);
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.membersOf("north").forEach(node -> node.inject(Fault.NONE));

        lab.cutOff("north-2");
        lab.node("north-1").hold(true);
        lab.pass(1);

        lab.node("north-2").setReachable(true);
        lab.connect("north-2", Lab.PATIENT, true, 16_000, false);
        lab.node("north-1").hold(false);

        lab.awaitCells(warning, "broadcasting", 30);
    }

    @OnEveryProtocol
    void anAreaThatThePoolKeepsRefusingDoesNotHoldUpTheReloadOfAnother(Lab lab) {
        lab.membersOf("north").forEach(node -> node.setGaps(Gaps.notKnowing(lab.oldTown)));
        UUID warning = lab.send(flood().in(lab.riverside, lab.oldTown));

        lab.network.restart(List.of(lab.cellIn(lab.riverside)));
        lab.flush();

        assertThat(lab.carrying(lab.key(warning))).isEqualTo(lab.cellsOf(lab.riverside));
    }

    @OnEveryProtocol
    void aStopIsNotDoneBecauseAMemberThatNeverHadTheWriteDoesNotKnowTheArea(Lab lab) {
        lab.node("north-2").setGaps(Gaps.notKnowing(lab.riverside));
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.node("north-1").inject(lab.refusal(Why.NOT_OPERATIONAL));

        lab.desk.cancel(warning, List.of(), null);
        lab.flush();

        assertThat(lab.cells(warning).keySet()).singleElement().asString().startsWith("stopping: ");

        lab.node("north-1").inject(Fault.NONE);
        lab.passAndFlush(1);

        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 30L));
        assertThat(lab.carrying(lab.key(warning))).isEmpty();
    }

    @OnEveryProtocol
    void anEtwsMessageReplacesTheOneBeforeItAlsoWhenOnlyItsRetryIsAnswered(Lab lab) {
        lab.impatientWith("north-1");
        UUID tsunami = lab.send(Ask.of("tsunami").saying("Tsunami").in(lab.riverside));
        lab.pass(1);
        lab.node("north-1").inject(Fault.ANSWERS_LOST.times(1));

        UUID earthquake = lab.send(Ask.of("earthquake").saying("Earthquake").in(lab.riverside));
        lab.passAndFlush(30);

        lab.awaitCells(tsunami, "replaced", 30);
        lab.eventually(() -> assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactly(lab.key(earthquake)));
    }

    @OnEveryProtocol
    void aPoolIsNotAskedAgainForCellsThatAnotherPoolHasConfirmed(Lab lab) {
        lab.desk.inventory = new Inventory(lab.network.radio().layout().stream()
                .map(cell -> new Cell(cell.id(), cell.route().trackingArea(), null))
                .toList());
        UUID warning = lab.send(flood().in(lab.riverside));
        int asked = lab.orders("south").size();

        lab.passAndFlush(3600);

        assertThat(asked).isBetween(1, 2);
        assertThat(lab.orders("south")).hasSize(asked);
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L));
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = NO_SILENT_GAPS)
    void aCellThatNoReportNamesGetsACauseAndIsWrittenThroughTheOtherMember(Lab lab) {
        lab.node("north-1").setGaps(Gaps.cutOffFrom(lab.cellIn(lab.riverside)));
        UUID warning = lab.send(flood().in(lab.riverside));
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 27L, "accepted", 3L));
        lab.node("north-2").hold(true);

        lab.passAndFlush(10);

        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 27L, "uncertain: no-report", 3L));
        assertThat(lab.pool(warning, "north")).isEqualTo("accepted: no-report");

        lab.node("north-2").hold(false);

        lab.awaitCells(warning, "broadcasting", 30);
        assertThat(lab.node("north-2").orders())
                .singleElement()
                .satisfies(write -> assertThat(write.area()).hasSize(3));
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = NO_SILENT_GAPS)
    void aStopThatNoReportNamesIsNotDoneAndGoesThroughTheOtherMember(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.node("north-1").setGaps(Gaps.cutOffFrom(lab.cellIn(lab.riverside)));

        lab.desk.cancel(warning, List.of(), null);
        lab.flush();

        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 27L, "stopping", 3L));

        lab.passAndFlush(10);

        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 30L));
        assertThat(lab.carrying(lab.key(warning))).isEmpty();
        assertThat(lab.desk.live()).isEmpty();
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = NO_SILENT_GAPS)
    void aStopAllThatNoReportNamesGoesThroughTheOtherMember(Lab lab) {
        lab.send(flood().in(lab.oldTown));
        lab.node("north-1").setGaps(Gaps.cutOffFrom(lab.cellIn(lab.riverside)));

        UUID order = lab.desk.stopAll(Area.of(lab.riverside));
        lab.flush();
        assertThat(Lab.describe(lab.desk.standing(order).pools().get("north"))).isEqualTo("stopping");
        lab.passAndFlush(10);

        assertThat(lab.node("north-2").orders())
                .singleElement()
                .satisfies(stop -> assertThat(stop.area()).hasSize(3));
        assertThat(Lab.describe(lab.desk.standing(order).pools().get("north"))).isEqualTo("stopped");
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = NO_SILENT_GAPS)
    void aNodeInTheEmptyAreaListOfAStopHasStopped(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.cellsOf(lab.riverside)
                .subList(0, 3)
                .forEach(cell -> lab.network.radio().setFailed(cell, false));

        lab.cancel(warning);

        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 30L));
        assertThat(lab.orders("north")).hasSize(2);
    }

    @OnEveryProtocol
    void aFailedCellDoesNotHoldUpTheStopOfItsRadioNode(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.network.fail(List.of(lab.cellIn(lab.riverside)));
        lab.flush();

        lab.cancel(warning);

        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 30L));
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = NO_SILENT_GAPS)
    void aNodeThatMissedTheStopOfAnEarlierTimingGetsBothTheStopAndTheWriteAgain(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.node("north-1").setGaps(Gaps.cutOffFrom(lab.cellIn(lab.riverside)));

        lab.update(warning, flood().in(lab.riverside).every(20));
        lab.passAndFlush(10);

        assertThat(lab.network.radio().onAir(lab.cellIn(lab.riverside)))
                .extracting(it -> it.transmission().periodSeconds())
                .containsExactly(20);
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = NO_SILENT_GAPS)
    void theStopForANodeThatHasVanishedIsTriedForADayAndThenFreesTheCodeWithoutSayingStopped(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.membersOf("north").forEach(node -> node.setGaps(Gaps.cutOffFrom(lab.cellIn(lab.riverside))));
        lab.desk.cancel(warning, List.of(), null);
        lab.flush();

        lab.passAndFlush(23 * 3600);

        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 27L, "stopping: no-report", 3L));
        assertThat(lab.desk.live()).hasSize(1);

        lab.passAndFlush(3600);

        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 27L, "uncertain: stop-unconfirmed", 3L));
        assertThat(lab.desk.live()).isEmpty();
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = NO_SILENT_GAPS)
    void aNodeThatWasDeadAllAlongHoldsTheCodeForAnHour(Lab lab) {
        lab.membersOf("north").forEach(node -> node.setGaps(Gaps.cutOffFrom(lab.cellIn(lab.riverside))));
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.desk.cancel(warning, List.of(), null);
        lab.flush();

        lab.passAndFlush(3600);

        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 27L, "uncertain: stop-unconfirmed", 3L));
        assertThat(lab.desk.live()).isEmpty();
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = NO_SILENT_GAPS)
    void aTextRunsOutInANodeThatNoStopReachesButAnEtwsPrimaryNotificationDoesNot(Lab lab) {
        Instant expiry = lab.clock.instant().plusSeconds(120);
        UUID text = lab.send(flood().in(lab.riverside).until(expiry));
        UUID etws = lab.send(Ask.of("tsunami").saying("Tsunami").in(lab.harbour).until(expiry));
        lab.membersOf("north").forEach(node -> node.setGaps(Gaps.cutOffFrom(lab.cellIn(lab.riverside))));
        lab.membersOf("south").forEach(node -> node.setGaps(Gaps.cutOffFrom(lab.cellIn(lab.harbour))));

        lab.passAndFlush(120);
        lab.passAndFlush(10);

        assertThat(lab.carrying(lab.key(text))).isEmpty();
        assertThat(lab.cells(text)).isEqualTo(Map.of("stopped", 30L));
        assertThat(lab.network.radio().onAir(lab.cellIn(lab.harbour)))
                .singleElement()
                .satisfies(
                        primary -> assertThat(primary.transmission().cbData()).isNull());
        assertThat(lab.cells(etws)).isEqualTo(Map.of("stopped", 27L, "stopping: no-report", 3L));
    }
}
