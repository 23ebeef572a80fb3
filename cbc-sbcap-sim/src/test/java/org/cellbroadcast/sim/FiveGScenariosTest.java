package org.cellbroadcast.sim;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.cellbroadcast.sim.Ask.FLOOD;
import static org.cellbroadcast.sim.Ask.flood;
import static org.cellbroadcast.sim.Layout.Radio.LTE;
import static org.cellbroadcast.sim.Layout.Radio.NG_ENB;
import static org.cellbroadcast.sim.Layout.Radio.NR;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.sbcap.LinkTest;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What only a 5G core has. */
class FiveGScenariosTest {
    private static final TrackingArea LTE_AREA = TrackingArea.of(Technology.LTE, Lab.PLMN, 1);

    private static Lab lab(Wire wire, Layout.Radio... radios) {
        return new Lab(wire, Layout.sample(Lab.PLMN).with(radios));
    }

    @ParameterizedTest
    @EnumSource(names = {"N50", "IWF"})
    void oneWarningHasOneKeyOnLteAndNrAndAHandsetThatMovesShowsItOnce(Wire wire) {
        try (Lab lab = lab(wire, LTE, NR)) {
            UUID warning = lab.send(flood().in(LTE_AREA, lab.riverside));
            Handset traveller = lab.network.radio().handsetOf(lab.cellIn(LTE_AREA));
            lab.network.radio().move(traveller, lab.cellIn(lab.riverside), null);

            assertThat(lab.carrying(lab.key(warning))).isEqualTo(lab.cellsOf(LTE_AREA, lab.riverside));
            assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 60L));
            assertThat(Lab.shownBy(traveller)).containsExactly(FLOOD);
        }
    }

    @ParameterizedTest
    @CsvSource({"N50, broadcasting", "IWF, accepted"})
    void ngEnbCellsGoInRequestsOfTheirOwnAndAreReloaded(Wire wire, String state) {
        try (Lab lab = lab(wire, NR, NG_ENB)) {
            UUID warning = lab.send(flood().in(LTE_AREA, lab.riverside));
            CellId cell = lab.cellIn(LTE_AREA);
            lab.network.restart(List.of(cell));
            lab.flush();

            assertThat(lab.orders("north"))
                    .extracting(Order::radio, order -> order.area().size(), Order::node)
                    .containsExactlyInAnyOrder(
                            tuple(Technology.NR, 30, null),
                            tuple(Technology.LTE, 30, null),
                            tuple(Technology.LTE, 1, RadioNode.macroEnbOf(cell)));
            assertThat(lab.carrying(lab.key(warning))).hasSize(60);
            assertThat(Lab.describe(lab.desk.progress(warning).statusAt(0))).isEqualTo(state);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"N50", "IWF"})
    void theWholeNetworkIncludesTheNgEnbsThatTheInventoryNames(Wire wire) {
        try (Lab lab = lab(wire, NR, NG_ENB)) {
            UUID warning = lab.send(flood().in(Area.WHOLE_NETWORK));
            assertThat(lab.carrying(lab.key(warning))).hasSize(240);

            lab.desk.cancel(warning, List.of(), Area.of(LTE_AREA));
            lab.settled(warning);
            assertThat(lab.carrying(lab.key(warning))).hasSize(210).doesNotContain(lab.cellIn(LTE_AREA));

            lab.desk.inventory = Inventory.EMPTY;
            lab.cancel(warning);
            assertThat(lab.carrying(lab.key(warning))).isEmpty();
        }
    }

    @Test
    void theWholeNetworkIsNotAcceptedWhileOneKindOfNodeHasRefusedIt() {
        try (Lab lab = lab(Wire.N50, NR, NG_ENB)) {
            lab.remove("north-2");
            lab.node("north-1").relayIndications(false);
            lab.node("north-1").inject(lab.refusal(Why.OVERLOAD).times(1));
            UUID warning = lab.send(flood().in(Area.WHOLE_NETWORK));
            assertThat(lab.pool(warning, "north")).isEqualTo("failed: " + lab.cause(Why.OVERLOAD));

            lab.cancel(warning);
            assertThat(lab.carrying(lab.key(warning))).isEmpty();
        }
    }

    @Test
    void lteCellsWithNoPoolAreNotOfferedToAnAmf() {
        try (Lab lab = lab(Wire.N50, LTE, NR)) {
            lab.desk.inventory = new Inventory(List.of(new Cell(lab.cellIn(LTE_AREA), LTE_AREA, null)));
            lab.send(flood().in(LTE_AREA));

            assertThat(lab.orders("north")).hasSize(1);
            assertThat(lab.orders("north-5g")).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"N50", "IWF"})
    void aGnbOfEveryIdLengthIsReloadedByName(Wire wire) {
        try (Lab lab = lab(wire, NR)) {
            UUID warning = lab.send(flood().in(lab.riverside, lab.oldTown));
            lab.network.restart(lab.cellsOf(lab.riverside, lab.oldTown));
            lab.flush();

            assertThat(lab.orders("north").stream()
                            .filter(order -> order.node() != null)
                            .map(order -> order.node().bits())
                            .collect(toSet()))
                    .isEqualTo(IntStream.rangeClosed(22, 32).boxed().collect(toSet()));
            assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 60L));
        }
    }

    @Test
    void anAmfThatHasLostItsSubscriptionsIsSubscribedToAgainAndItsCellsAreConfirmed() {
        try (Lab lab = lab(Wire.N50, NR)) {
            lab.remove("north-2");
            ((Amf) lab.node("north-1")).forgetSubscriptions();
            UUID warning = lab.send(flood().in(lab.riverside));

            lab.awaitCells(warning, "broadcasting", 30);
            assertThat(((Amf) lab.node("north-1")).callbacks()).containsOnlyKeys("PWS-BCAL", "PWS-RF");
            assertThat(((Amf) lab.node("north-2")).callbacks()).isEmpty();
        }
    }

    @Test
    void aLinkTestThroughAnIwfGoesToOneTrackingAreaAndBroadcastsNothing() {
        try (Lab lab = lab(Wire.IWF, NR)) {
            lab.cellsOf(lab.riverside)
                    .subList(0, 3)
                    .forEach(cell -> lab.network.radio().setFailed(cell, true));
            lab.connect("north-1", Duration.ofSeconds(Lab.SCTP ? 10 : 1), true, 16_000, false);

            SbcapLink link = (SbcapLink) lab.link("north-1");

            assertThat(link.test(List.of(), Footprint.of(TargetSet.of(lab.riverside)))
                            .join())
                    .isEqualTo(new LinkTest.Result(true, null, 27, 1));
            assertThatThrownBy(() -> link.test(List.of(), Footprint.of(TargetSet.of(new WholeNetwork()))))
                    .hasMessageContaining("one LTE or NR cell");
            assertThat(lab.orders("north")).extracting(Order::area).containsExactly(List.of(lab.riverside));
            assertThat(lab.cellsOf(lab.riverside)).flatMap(lab::onAir).isEmpty();
            assertThat(lab.events).noneMatch(LinkEvent.Scheduled.class::isInstance);
        }
    }
}
