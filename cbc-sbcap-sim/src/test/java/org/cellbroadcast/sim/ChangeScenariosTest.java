package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.cellbroadcast.sim.Ask.FLOOD;
import static org.cellbroadcast.sim.Ask.flood;
import static org.cellbroadcast.sim.radio.Order.Kind.STOP;
import static org.cellbroadcast.sim.radio.Order.Kind.WRITE;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.Transmission;
import org.cellbroadcast.warning.Timing;

class ChangeScenariosTest {
    @OnEveryProtocol
    void stop1to4ACancelStopsTheSameKeyAndLearnsTheCounts(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.pass(150);

        lab.cancel(warning);

        assertThat(lab.orders("north"))
                .extracting(Order::kind, Order::key)
                .containsExactly(tuple(WRITE, lab.key(warning)), tuple(STOP, lab.key(warning)));
        assertThat(lab.carrying(lab.key(warning))).isEmpty();
        assertThat(lab.cells(warning)).isEqualTo(Map.of("stopped", 30L));
        assertThat(lab.desk.progress(warning).statusAt(0).broadcasts()).isEqualTo(3);
        assertThat(lab.desk.live()).isEmpty();
    }

    @OnEveryProtocol
    void stop5to8AnExpiryGivesACountAndACancelComesBeforeIt(Lab lab) {
        UUID warning =
                lab.send(flood().in(lab.riverside).until(lab.clock.instant().plusSeconds(601)));

        lab.cancel(warning);

        assertThat(lab.orders("north").get(0).transmission().count()).isEqualTo(11);
        assertThat(lab.carrying(lab.key(warning))).isEmpty();
    }

    @OnEveryProtocol
    void stop9CancellingPartOfTheAreaTouchesOnlyItsCellsAndPools(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside, lab.oldTown, lab.harbour));

        lab.desk.cancel(warning, List.of(), Area.of(lab.oldTown));
        lab.settled(warning);

        assertThat(lab.orders("south")).extracting(Order::kind).containsExactly(WRITE);
        assertThat(lab.carrying(lab.key(warning))).isEqualTo(lab.cellsOf(lab.riverside, lab.harbour));
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 60L, "stopped", 30L));
    }

    @OnEveryProtocol
    void aNetworkWideWarningCancelledBeforeItsStartIsNeverWrittenThere(Lab lab) {
        UUID warning = lab.send(flood().in(Area.WHOLE_NETWORK)
                .timed(new Timing(60, 0, lab.clock.instant().plusSeconds(60), null)));
        lab.desk.cancel(warning, List.of(), Area.of(lab.riverside, lab.oldTown, lab.harbour));

        lab.pass(60);
        lab.settled(warning);

        assertThat(lab.orders("north")).isEmpty();
        assertThat(lab.shownIn(lab.harbour)).isEmpty();
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L, "stopped", 90L));
    }

    @OnEveryProtocol
    void update1to4ANewTextTakesTheNextNumberAndIsShown(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        MessageKey old = lab.key(warning);

        lab.update(warning, flood().saying("The water is falling.").in(lab.riverside));

        assertThat(lab.onAir(lab.cellIn(lab.riverside)))
                .containsExactly(MessageKey.of(4371, old.serial().value() + 1));
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD, "The water is falling.");
    }

    @OnEveryProtocol
    void update5to8AnAreaUpdateAlertsNobodyTwice(Lab lab) {
        Ask flood = flood().until(lab.clock.instant().plusSeconds(600));
        UUID warning = lab.send(flood.in(lab.riverside, lab.oldTown));
        MessageKey key = lab.key(warning);
        Handset traveller = lab.network.radio().handsetOf(lab.cellIn(lab.oldTown));
        lab.pass(180);

        lab.update(warning, flood.in(lab.riverside, lab.harbour));
        lab.network.radio().move(traveller, lab.cellIn(lab.harbour), null);

        assertThat(lab.carrying(key)).isEqualTo(lab.cellsOf(lab.riverside, lab.harbour));
        assertThat(lab.orders("south"))
                .extracting(order -> order.transmission().count())
                .containsExactly(7);
        assertThat(List.of(lab.shownIn(lab.riverside), lab.shownIn(lab.harbour), Lab.shownBy(traveller)))
                .containsOnly(List.of(FLOOD));
    }

    @OnEveryProtocol
    void update9to12ANewPeriodIsAStopThenAWriteOfTheSameKey(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        MessageKey key = lab.key(warning);

        // Beyond 4,095 s it takes another element in 4G, and more than 3G can repeat.
        int period = lab.wire.isController() ? 3766 : 5000;
        lab.update(warning, flood().in(lab.riverside).every(period));

        assertThat(lab.orders("north"))
                .extracting(Order::kind, Order::key)
                .containsExactly(tuple(WRITE, key), tuple(STOP, key), tuple(WRITE, key));
        assertThat(lab.network
                        .radio()
                        .onAir(lab.cellIn(lab.riverside))
                        .get(0)
                        .transmission()
                        .periodSeconds())
                .isEqualTo(period);
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
    }

    @OnEveryProtocol
    void aNewCategoryIsANewMessage(Lab lab) {
        UUID warning = lab.send(flood().as("severe").in(lab.riverside));

        lab.update(warning, flood().in(lab.riverside));

        assertThat(lab.onAir(lab.cellIn(lab.riverside)))
                .extracting(key -> key.identifier().value())
                .containsExactly(4371);
    }

    @OnEveryProtocol
    void oneLanguagesNewTextLeavesTheOthersAlone(Lab lab) {
        UUID warning = lab.send(flood().and("de", "Hochwasser").in(lab.riverside));
        MessageKey english = lab.key(warning);

        lab.update(warning, flood().and("de", "Hochwasser!").in(lab.riverside));

        assertThat(lab.orders("north"))
                .filteredOn(order -> order.key().equals(english))
                .hasSize(1);
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD, "Hochwasser", "Hochwasser!");
    }

    @OnEveryProtocol
    void everyOneOfSeventeenUpdatesIsShown(Lab lab) {
        List<String> texts =
                IntStream.rangeClosed(0, 17).mapToObj(i -> "Level " + i).toList();
        UUID warning = lab.desk.send(flood().saying(texts.get(0)).in(lab.cellIn(lab.riverside)));
        for (String text : texts) {
            lab.desk.update(warning, flood().saying(text).in(lab.cellIn(lab.riverside)));
        }
        lab.settled(warning);

        assertThat(lab.shownIn(lab.riverside)).isEqualTo(texts);
        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactly(lab.key(warning));
    }

    @OnEveryProtocol
    void concurrency1and2CancellingOneOfTwoAlertsLeavesTheOther(Lab lab) {
        UUID first = lab.send(flood().as("presidential").in(lab.riverside));
        UUID second = lab.send(flood().in(lab.riverside));
        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactly(lab.key(first), lab.key(second));

        lab.cancel(first);

        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactly(lab.key(second));
        assertThat(lab.cells(second)).isEqualTo(Map.of("broadcasting", 30L));
    }

    @OnEveryProtocol
    void concurrency3to6EachLanguageIsAMessageWithItsOwnAreaAndEnd(Lab lab) {
        UUID warning = lab.send(flood().and("de", "Hochwasser")
                .and("fr", "Inondation", Area.of(lab.riverside, lab.harbour))
                .in(lab.riverside));
        List<MessageKey> keys = lab.keys(warning);
        assertThat(keys).extracting(key -> key.identifier().value()).containsExactly(4371, 4384, 4384);
        assertThat(keys.get(1).serial().messageCode())
                .isNotEqualTo(keys.get(2).serial().messageCode());
        assertThat(lab.shownIn(lab.harbour)).containsExactly("Inondation");

        lab.cancel(warning, "de");
        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactly(keys.get(0), keys.get(2));
        lab.cancel(warning);

        assertThat(keys).flatMap(lab::carrying).isEmpty();
    }

    @OnEveryProtocol
    void aCancelBeforeTheWriteIsAnsweredLeavesNothingOnAir(Lab lab) {
        lab.node("north-1").hold(true);
        UUID warning = lab.desk.send(flood().in(lab.riverside));
        lab.desk.cancel(warning, List.of(), null);

        lab.node("north-1").hold(false);
        lab.settled(warning);

        assertThat(lab.carrying(lab.key(warning))).isEmpty();
    }

    @OnEveryProtocol
    void aWriteThatLandsAfterItsStopThroughAnotherMemberIsStoppedAgain(Lab lab) {
        lab.impatientWith("north-1").hold(true);
        UUID warning = lab.desk.send(flood().in(lab.riverside));
        lab.awaitCells(warning, "broadcasting", 30);
        lab.desk.cancel(warning, List.of(), null);
        lab.eventually(() -> assertThat(lab.carrying(lab.key(warning))).isEmpty());

        lab.node("north-1").hold(false);

        lab.eventually(() -> {
            lab.pass(1);
            assertThat(lab.desk.live()).isEmpty();
        });
        assertThat(lab.carrying(lab.key(warning))).isEmpty();
    }

    @OnEveryProtocol
    void aStopAllEndsForeignMessagesAndOursThere(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside, lab.oldTown));
        Transmission transmission = lab.orders("north").get(0).transmission();
        MessageKey foreign = MessageKey.of(4379, 1);
        lab.network.radio().carryOut("north", new Order(WRITE, foreign, List.of(), List.of(), null, transmission));

        lab.desk.stopAll(Area.of(lab.riverside));
        lab.settled(warning);

        assertThat(lab.carrying(foreign)).isEqualTo(lab.cellsOf(lab.oldTown));
        assertThat(lab.carrying(lab.key(warning))).isEqualTo(lab.cellsOf(lab.oldTown));
    }

    @OnEveryProtocol
    void etwsReplacesEtwsAndOtherWarningsAreWrittenAgainAfterIt(Lab lab) {
        UUID flood = lab.send(flood().in(lab.riverside));
        UUID quake = lab.send(Ask.of("earthquake").saying("Quake").in(lab.riverside, lab.oldTown));
        lab.pass(1);

        UUID tsunami = lab.send(Ask.of("tsunami").saying("Wave").in(lab.riverside));

        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactlyInAnyOrder(lab.key(tsunami), lab.key(flood));
        assertThat(lab.cells(quake)).isEqualTo(Map.of("replaced", 30L, "broadcasting", 30L));
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD, "earthquake", "Quake", "tsunami", "Wave");
    }

    @OnEveryProtocol
    void etwsWithNoEndIsRenewedBeforeItsCountRunsOut(Lab lab) {
        UUID warning = lab.send(Ask.of("tsunami").saying("Wave").every(1).in(lab.riverside));

        lab.pass(65_000);
        lab.flush();
        lab.pass(1000);

        assertThat(lab.carrying(lab.key(warning))).isEqualTo(lab.cellsOf(lab.riverside));
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = "2G and 3G carry no shapes")
    void aHandsetOutsideThePolygonStaysSilentUntilItMovesInAndIsTriggered(Lab lab) {
        Shape square = new Shape.Polygon(List.of(
                new Position(52.005, 4.99),
                new Position(52.005, 5.01),
                new Position(52.01, 5.01),
                new Position(52.01, 4.99),
                new Position(52.005, 4.99)));
        UUID warning = lab.send(flood().in(Area.of(square)).geofenced());
        CellId cell = lab.cellIn(lab.riverside);
        assertThat(lab.onAir(cell)).containsExactly(lab.key(warning));

        lab.network.radio().move(lab.network.radio().handsetOf(cell), cell, new Position(52.007, 5));
        assertThat(lab.shownIn(lab.riverside)).isEmpty();
        lab.desk.trigger(warning);
        lab.flush();

        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
    }
}
