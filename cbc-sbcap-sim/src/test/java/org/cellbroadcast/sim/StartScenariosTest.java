package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.cellbroadcast.sim.Ask.FLOOD;
import static org.cellbroadcast.sim.Ask.flood;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.Transmission;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;

/** Scenarios that begin with a case's id follow the public CBC test plan (github.com/raquelnoguera/cbctest). */
class StartScenariosTest {
    private static final Map<String, Integer> CATEGORIES = Map.of(
            "presidential",
            4370,
            "extreme",
            4371,
            "severe",
            4375,
            "amber",
            4379,
            "monthly-test",
            4380,
            "exercise",
            4381,
            "operator",
            4382,
            "public-safety",
            4396,
            "local-test",
            4398);

    @OnEveryProtocol
    void start1to4OneTrackingAreaGetsOneWriteThroughItsOwnPool(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));

        assertThat(lab.orders("south")).isEmpty();
        assertThat(lab.orders("north")).singleElement().satisfies(write -> {
            assertThat(write.routing()).isEqualTo(lab.wire.isController() ? List.of() : List.of(lab.riverside));
            assertThat(write.area()).containsExactlyElementsOf(lab.cellsOf(lab.riverside));
            assertThat(write.node()).isNull();
            assertThat(write.transmission())
                    .extracting(
                            Transmission::periodSeconds,
                            Transmission::count,
                            Transmission::concurrent,
                            Transmission::warningType)
                    .containsExactly(60, 0, true, null);
        });
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L));
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
        assertThat(lab.shownIn(lab.oldTown)).isEmpty();
    }

    @OnEveryProtocol
    void start1to4ForEveryCategoryLanguageAndLengthWithAndWithoutIndications(Lab lab) {
        lab.connect("south-1", Lab.PATIENT, false, 16_000, false);
        CellId confirmed = lab.cellIn(lab.riverside);
        CellId unconfirmed = lab.cellIn(lab.harbour);
        Map<UUID, Integer> identifiers = new HashMap<>();
        List<String> texts = new ArrayList<>();
        CATEGORIES.forEach((category, identifier) -> IntStream.of(1, 4, 15).forEach(pages -> {
            String english = (category + " ").repeat(300).substring(0, 93 * pages);
            String german = (category + " ü").repeat(300).substring(0, 93 * pages);
            identifiers.put(
                    lab.desk.send(
                            Ask.of(category).saying(english).and("de", german).in(confirmed, unconfirmed)),
                    identifier);
            texts.addAll(List.of(english, german));
        }));
        lab.flush();

        identifiers.forEach((warning, identifier) -> {
            assertThat(lab.keys(warning))
                    .extracting(key -> key.identifier().value())
                    .containsExactly(identifier, identifier + (identifier < 4396 ? 13 : 1));
            assertThat(lab.cells(warning))
                    .isEqualTo(
                            lab.wire.isController()
                                    ? Map.of("broadcasting", 2L)
                                    : Map.of("broadcasting", 1L, "accepted", 1L));
        });
        assertThat(lab.shownIn(lab.riverside)).containsExactlyInAnyOrderElementsOf(texts);
        assertThat(lab.shownIn(lab.harbour)).containsExactlyInAnyOrderElementsOf(texts);
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = Wire.OWN_CELLS)
    void aNodeThatSendsNoIndicationsThoughAskedLeavesItsCellsAccepted(Lab lab) {
        lab.node("north-1").relayIndications(false);

        UUID warning = lab.send(flood().in(lab.riverside));
        assertThat(lab.cells(warning)).isEqualTo(Map.of("accepted", 30L));
        lab.cancel(warning);

        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 30L));
    }

    @OnEveryProtocol
    void start5TwoLikeAlertsGetDifferentCodesAndAreBothOnAir(Lab lab) {
        MessageKey first = lab.key(lab.send(flood().in(lab.riverside)));
        MessageKey second = lab.key(lab.send(flood().in(lab.riverside)));

        assertThat(second.serial().messageCode()).isNotEqualTo(first.serial().messageCode());
        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactly(first, second);
    }

    @OnEveryProtocol(except = Wire.SABP, because = Wire.ONLY_CELLS)
    void start6and7TheWholeNetworkIsOneWriteWithNoListsToEachPool(Lab lab) {
        UUID warning = lab.send(flood().in(Area.WHOLE_NETWORK));

        for (String pool : List.of("north", "south")) {
            assertThat(lab.orders(pool))
                    .extracting(Order::routing, Order::area)
                    .containsExactly(tuple(List.of(), List.of()));
        }
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 120L));
    }

    @OnEveryProtocol
    void start8TheOnlyTrackingAreaIsUnknown(Lab lab) {
        UUID warning = lab.send(flood().in(addGhostTown(lab)));

        assertThat(lab.cells(warning)).isEqualTo(Map.of("failed: " + lab.cause(Why.UNKNOWN_AREA), 1L));
        assertThat(lab.carrying(lab.key(warning))).isEmpty();
    }

    @OnEveryProtocol
    void start9SomeTrackingAreasAreUnknown(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside, addGhostTown(lab)));

        assertThat(lab.cells(warning))
                .isEqualTo(Map.of("broadcasting", 30L, "failed: " + lab.cause(Why.UNKNOWN_AREA), 1L));
    }

    private static TrackingArea addGhostTown(Lab lab) {
        Cell ghost = new Cell(CellId.of(lab.wire.technology, Lab.PLMN, 99, 1), lab.trackingArea(99), "north");
        lab.desk.inventory = new Inventory(Stream.concat(lab.desk.inventory.cells().stream(), Stream.of(ghost))
                .toList());
        return ghost.route().trackingArea();
    }

    @OnEveryProtocol
    void start10and11TheCellsOfANodeThatSchedulesNothingHaveFailed(Lab lab) {
        lab.cellsOf(lab.riverside)
                .subList(0, 6)
                .forEach(cell -> lab.network.radio().setFailed(cell, true));

        UUID warning = lab.send(flood().in(lab.riverside));

        String cause = lab.wire.isController() ? lab.cause(Why.NOT_OPERATIONAL) : "not-scheduled-by-radio-node";
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 24L, "failed: " + cause, 6L));
    }

    @OnEveryProtocol
    void start12NoAnswerIsUncertainUntilALateOneCorrectsIt(Lab lab) {
        lab.remove("north-2");
        lab.impatientWith("north-1").hold(true);
        UUID warning = lab.desk.send(flood().in(lab.riverside));
        lab.awaitCells(warning, "uncertain: no-answer", 30);

        lab.node("north-1").hold(false);

        lab.awaitCells(warning, "broadcasting", 30);
    }

    @OnEveryProtocol
    void timeout1AnUnansweredWriteIsRetriedAndACancelStillGoesThere(Lab lab) {
        lab.remove("north-2");
        lab.impatientWith("north-1").inject(Fault.ANSWERS_LOST.times(2));
        UUID warning = lab.desk.send(flood().in(lab.riverside));
        lab.awaitCells(warning, "uncertain: no-answer", 30);
        lab.pass(1);
        lab.eventually(() -> assertThat(lab.orders("north")).hasSize(2));

        lab.cancel(warning);

        assertThat(lab.carrying(lab.key(warning))).isEmpty();
        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 30L));
    }

    @OnEveryProtocol
    void start13AnotherMemberGetsTheSameWriteAndALateAnswerDoesNoHarm(Lab lab) {
        lab.impatientWith("north-1").hold(true);
        UUID warning = lab.desk.send(flood().in(lab.riverside));
        lab.awaitCells(warning, "broadcasting", 30);

        lab.node("north-1").hold(false);
        lab.flush();

        assertThat(lab.node("north-2").orders())
                .hasSize(1)
                .isEqualTo(lab.node("north-1").orders());
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L));
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
    }

    @OnEveryProtocol
    void cellsStayPendingUntilEveryMemberHasHadItsTurn(Lab lab) {
        lab.node("north-1").inject(lab.refusal(Why.OVERLOAD));
        lab.node("north-2").hold(true);

        UUID warning = lab.desk.send(flood().in(lab.riverside));

        lab.awaitCells(warning, "pending: " + lab.cause(Why.OVERLOAD), 30);
        assertThat(lab.desk.progress(warning).isSettled()).isFalse();
    }

    @OnEveryProtocol
    void aPoolCanBeAskedThroughAllItsMembersAtOnce(Lab lab) {
        lab.connect("north-1", Lab.PATIENT, true, 16_000, true);
        lab.node("north-1").hold(true);

        UUID warning = lab.desk.send(flood().in(lab.riverside));

        lab.awaitCells(warning, "broadcasting", 30);
        lab.eventually(() -> assertThat(lab.orders("north")).hasSize(2));
    }

    @OnEveryProtocol
    void aSplitAreaIsConfirmedThoughNodesReportEmptyOnPartsThatAreNotTheirs(Lab lab) {
        lab.connect("north-1", Lab.PATIENT, true, 512, false);

        UUID warning = lab.send(flood().saying("x".repeat(93 * 4)).in(lab.riverside, lab.oldTown));

        assertThat(lab.orders("north")).hasSizeGreaterThan(2);
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 60L));
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = "their responses name each cell; ControllerScenariosTest has a refused part")
    void aRefusedPartIsSentAgainAndWhereResponsesDoNotTellWhichAllGoOneByOne(Lab lab) {
        lab.connect("north-1", Lab.PATIENT, true, 512, false);
        lab.node("north-1").inject(lab.refusal(Why.OVERLOAD).times(1));
        UUID warning = lab.send(flood().in(lab.riverside, lab.oldTown));
        List<List<TrackingArea>> parts = List.of(List.of(lab.riverside), List.of(lab.oldTown));

        assertThat(lab.node("north-1").orders())
                .extracting(Order::routing)
                .isEqualTo(Collections.nCopies(lab.wire == Wire.N50 ? 1 : 2, parts).stream()
                        .flatMap(List::stream)
                        .toList());
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 60L));
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = "2G and 3G have no emergency areas; ControllerScenariosTest has a location area")
    void trackingAndEmergencyAreasNeedNoInventory(Lab lab) {
        lab.desk.inventory = Inventory.EMPTY;

        UUID warning = lab.send(flood().in(lab.riverside, new EmergencyArea(1)));

        assertThat(lab.carrying(lab.key(warning))).hasSize(30 + 3 * 3);
        assertThat(lab.pool(warning, "north")).isEqualTo("accepted");
        lab.cancel(warning);
        assertThat(lab.carrying(lab.key(warning))).isEmpty();
    }

    @OnEveryProtocol
    void aScheduledWarningStartsAndEndsByTheClock(Lab lab) {
        Instant now = lab.clock.instant();
        UUID warning = lab.send(flood().in(lab.riverside).timed(new Timing(60, 3, now.plusSeconds(600), null)));
        assertThat(lab.orders("north")).isEmpty();

        lab.pass(600);
        lab.awaitCells(warning, "broadcasting", 30);
        lab.pass(180);

        lab.awaitCells(warning, "stopped", 30);
        assertThat(lab.orders("north").get(0).transmission().count()).isEqualTo(3);
        assertThat(lab.desk.warnings.get(warning).stateAt(lab.clock.instant())).isEqualTo(Warning.State.EXPIRED);
    }

    @OnEveryProtocol
    void underABacklogUrgentAlertsGoFirstThenStopsThenTheRestInOrder(Lab lab) {
        lab.remove("north-2");
        UUID cancelled = lab.send(flood().in(lab.oldTown));
        lab.remove("north-1");
        UUID first = lab.desk.send(flood().as("amber").in(lab.oldTown));
        UUID second = lab.desk.send(flood().as("severe").in(lab.oldTown));
        lab.desk.cancel(cancelled, List.of(), null);
        UUID presidential = lab.desk.send(flood().as("presidential").in(lab.oldTown));
        UUID tsunami = lab.desk.send(flood().as("tsunami").in(lab.riverside));

        lab.connect("north-2", Lab.PATIENT, true, 16_000, false);

        // On CBSP the tsunami's text is a second message, which waits for the answer to its primary notification.
        assertThat(lab.node("north-2").orders().stream().map(Order::key).distinct())
                .containsExactlyElementsOf(Stream.of(presidential, tsunami, cancelled, first, second)
                        .map(lab::key)
                        .toList());
    }
}
