package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.cellbroadcast.sim.Ask.FLOOD;
import static org.cellbroadcast.sim.Ask.flood;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Criticality;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Field;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbsp.CbspMessage;
import org.cellbroadcast.cbsp.Element;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.sabp.SabpIes;
import org.cellbroadcast.sabp.SabpMessages;
import org.cellbroadcast.sbcap.Cause;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;

class FaultScenariosTest {
    @OnEveryProtocol
    void failRestart1to3and5AFailureShowsOnEachAlertWhetherItCameBeforeOrAfter(Lab lab) {
        UUID earlier = lab.send(flood().in(lab.riverside));
        lab.network.fail(lab.cellsOf(lab.riverside).subList(0, 2));
        lab.flush();

        UUID later = lab.send(flood().as("severe").in(lab.riverside));

        assertThat(List.of(lab.cells(earlier), lab.cells(later)))
                .containsOnly(Map.of("broadcasting", 28L, "failed: pws-failure", 2L));
    }

    @OnEveryProtocol
    void failRestart4ACellThatCarriesNothingOfOursIsOnlyNoted(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));

        lab.network.fail(List.of(lab.cellIn(lab.oldTown)));
        lab.network.restart(List.of(lab.cellIn(lab.oldTown)));
        lab.flush();

        assertThat(lab.events).contains(new LinkEvent.CellsFailed(TargetSet.of(lab.cellIn(lab.oldTown))));
        assertThat(lab.orders("north")).hasSize(1);
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L));
    }

    @OnEveryProtocol
    void aRestartReportedThroughTwoMembersIsOneReloadOfThoseCells(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        List<CellId> cells = lab.cellsOf(lab.riverside).subList(0, 2);
        lab.network.fail(cells);
        lab.flush();

        lab.network.restart(cells);
        lab.flush();

        assertThat(lab.orders("north"))
                .extracting(Order::key, Order::node, Order::area)
                .hasSize(2)
                .contains(tuple(
                        lab.key(warning), lab.wire.isController() ? null : RadioNetwork.nodeOf(cells.get(0)), cells));
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L));
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
    }

    @OnEveryProtocol(except = Wire.SABP, because = Wire.ONLY_CELLS)
    void aRestartedCellGetsEtwsAndTheOtherWarningsEvenWithNoInventory(Lab lab) {
        lab.desk.inventory = Inventory.EMPTY;
        UUID flood = lab.send(flood().in(Area.WHOLE_NETWORK));
        UUID tsunami = lab.send(Ask.of("tsunami").in(lab.riverside));

        lab.network.restart(List.of(lab.cellIn(lab.riverside)));
        lab.flush();

        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactlyInAnyOrder(lab.key(tsunami), lab.key(flood));
    }

    @OnEveryProtocol
    void aSecondRestartSoonAfterTheFirstIsReloadedToo(Lab lab) {
        lab.remove("north-2");
        UUID warning = lab.send(flood().in(lab.riverside));
        for (int restart = 0; restart < 2; restart++) {
            lab.network.restart(List.of(lab.cellIn(lab.riverside)));
            lab.flush();
            lab.pass(2);
        }

        assertThat(lab.carrying(lab.key(warning))).isEqualTo(lab.cellsOf(lab.riverside));
    }

    @OnEveryProtocol
    void aRefusedEtwsMessageLeavesTheOneBeforeItOnAir(Lab lab) {
        UUID tsunami = lab.send(Ask.of("tsunami").in(lab.riverside));
        lab.pass(1);
        lab.refuseIn("north", Why.INVALID);

        lab.send(Ask.of("earthquake").in(lab.riverside));

        assertThat(lab.carrying(lab.key(tsunami))).isEqualTo(lab.cellsOf(lab.riverside));
        assertThat(lab.cells(tsunami)).isEqualTo(Map.of("broadcasting", 30L));
    }

    @OnEveryProtocol
    void anOldTextThatCannotBeStoppedShowsInTheCells(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside, lab.harbour));
        List.of("south-1", "south-2").forEach(name -> lab.node(name).inject(lab.refusal(Why.NOT_OPERATIONAL)));

        lab.desk.update(warning, flood().saying("Falling").in(lab.riverside));

        lab.eventually(() -> assertThat(lab.cells(warning))
                .isEqualTo(Map.of("broadcasting", 30L, "stopping: " + lab.cause(Why.NOT_OPERATIONAL), 30L)));
    }

    @OnEveryProtocol
    void error1ARefusedWriteIsReportedOnceEveryMemberHasRefusedIt(Lab lab) {
        lab.refuseIn("north", Why.INVALID);
        UUID warning = lab.send(flood().in(lab.riverside));

        assertThat(lab.cells(warning)).isEqualTo(Map.of("failed: " + lab.cause(Why.INVALID), 30L));
        assertThat(lab.orders("north")).hasSize(2);
        assertThat(lab.shownIn(lab.riverside)).isEmpty();
    }

    @OnEveryProtocol(
            except = {Wire.N50, Wire.CBSP, Wire.SABP},
            because =
                    "an AMF refuses in JSON and CBSP has no diagnostics; N50LinkTest and ControllerLinkTest have their own")
    void error1TheDiagnosticsOfARefusalAreReported(Lab lab) {
        lab.remove("north-2");
        lab.node("north-1").inject(Fault.SILENT);
        UUID warning = lab.desk.send(flood().in(lab.riverside));
        lab.flush();

        lab.node("north-1")
                .send(Sbcap.about(lab.key(warning), Sbcap.WRITE_RESPONSE)
                        .set(Ies.CAUSE, new Cause(16))
                        .set(
                                Ies.DIAGNOSTICS,
                                Diagnostics.of(
                                        Sbcap.WRITE_REQUEST.header(),
                                        List.of(new Diagnostics.Item(Criticality.REJECT, 20, false))))
                        .build()
                        .encode());

        lab.awaitCells(warning, "failed: abstract-syntax-error-reject (16): procedure 0, IE 20 not understood", 30);
    }

    @OnEveryProtocol
    void aRefusalThatCanPassIsAFailureUntilARetrySucceeds(Lab lab) {
        lab.node("north-1").inject(lab.refusal(Why.NOT_OPERATIONAL).times(1));
        lab.node("north-2").inject(lab.refusal(Why.NOT_OPERATIONAL).times(1));
        UUID warning = lab.send(flood().in(lab.riverside));
        assertThat(lab.cells(warning)).isEqualTo(Map.of("failed: " + lab.cause(Why.NOT_OPERATIONAL), 30L));
        assertThat(lab.orders("north")).hasSize(2);

        lab.pass(1);

        lab.awaitCells(warning, "broadcasting", 30);
    }

    @OnEveryProtocol
    void error2ARefusedStopIsNotCountedAsStoppedAndIsRetried(Lab lab) {
        lab.remove("north-2");
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.node("north-1").inject(lab.refusal(Why.INVALID).times(1));
        lab.desk.cancel(warning, List.of(), null);
        lab.awaitCells(warning, "stopping: " + lab.cause(Why.INVALID), 30);
        assertThat(lab.carriedBy("north-1")).containsExactly(lab.key(warning));

        lab.pass(1);

        lab.awaitCells(warning, "stopped", 30);
        assertThat(lab.carrying(lab.key(warning))).isEmpty();
    }

    @OnEveryProtocol
    void timeout2AnUnansweredStopIsNotCountedAsStoppedAndIsRetried(Lab lab) {
        lab.remove("north-2");
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.impatientWith("north-1");
        lab.flush();
        lab.node("north-1").inject(Fault.SILENT.times(1));
        lab.desk.cancel(warning, List.of(), null);
        lab.awaitCells(warning, "stopping: no-answer", 30);

        lab.pass(30);

        lab.awaitCells(warning, "stopped", 30);
        assertThat(lab.carrying(lab.key(warning))).isEmpty();
    }

    @OnEveryProtocol
    void error2AndTimeout2HoldForStopAllToo(Lab lab) {
        lab.node("north-1").inject(lab.refusal(Why.OVERLOAD).times(1));
        lab.impatientWith("north-2").inject(Fault.SILENT.times(1));
        UUID order = lab.desk.stopAll(Area.of(lab.riverside));
        lab.eventually(
                () -> assertThat(Lab.describe(lab.desk.standing(order).pools().get("north")))
                        .isEqualTo("stopping: no-answer"));

        lab.pass(1);

        lab.eventually(
                () -> assertThat(Lab.describe(lab.desk.standing(order).pools().get("north")))
                        .isEqualTo("stopped"));
    }

    @OnEveryProtocol
    void error3and4AnUnreadableMessageIsReportedAndChangesNothing(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.node("north-1").send(Octets.fromHex(lab.wire == Wire.CBSP ? "13000004deadbeef" : "00034004deadbeef"));
        lab.flush();

        assertThat(lab.events)
                .anyMatch(event -> event instanceof LinkEvent.Trouble trouble
                        && trouble.cause()
                                .matches("(transfer-syntax-error|parameter-not-recognised).*|faulty-notification"));
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L));
        assertThat(lab.events).doesNotContain(new LinkEvent.Down());
    }

    @OnEveryProtocol(
            except = {Wire.N50, Wire.CBSP, Wire.SABP},
            because = "a faulty notification gets an HTTP status, and 2G and 3G have no such indication")
    void error3and4AnUnintelligibleIndicationGetsAnErrorIndicationAndChangesNothing(Lab lab) {
        UUID warning = lab.send(flood().in(lab.riverside));
        Pdu sound = Sbcap.about(lab.key(warning), Sbcap.WRITE_INDICATION).build();
        Field identifier = sound.ies().get(0);
        Field serial = sound.ies().get(1);

        for (List<Field> ies : List.of(
                List.of(broken(5), serial), List.of(identifier, broken(11)), List.of(identifier, serial, broken(23)))) {
            lab.node("north-1").send(new Pdu(sound.header(), sound.type(), ies, List.of()).encode());
        }
        lab.flush();

        assertThat(lab.objectionsTo("north-1"))
                .containsExactly(
                        "procedure 3, IE 5 not understood",
                        "procedure 3, IE 11 not understood",
                        "procedure 3, IE 23 not understood");
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L));
        assertThat(lab.events).doesNotContain(new LinkEvent.Down());
    }

    private static Field broken(int id) {
        return new Field.Raw(id, Criticality.REJECT, Octets.fromHex("40"));
    }

    @OnEveryProtocol(
            except = {Wire.N50, Wire.CBSP, Wire.SABP},
            because = "N50LinkTest scripts it, since a response belongs to its stream; 2G and 3G have no such list")
    void error6and7AnUnknownTaiThatWeNeverSentIsIgnoredAndReported(Lab lab) {
        lab.node("north-1").inject(Fault.ANSWERS_LOST);
        UUID warning = lab.desk.send(flood().in(lab.riverside));
        lab.flush();

        lab.node("north-1")
                .send(Sbcap.about(lab.key(warning), Sbcap.WRITE_RESPONSE)
                        .set(Ies.CAUSE, Cause.ACCEPTED)
                        .set(
                                lab.wire == Wire.IWF ? Ies.UNKNOWN_TAIS_5GS : Ies.UNKNOWN_TAIS,
                                List.of(lab.trackingArea(99)))
                        .build()
                        .encode());

        lab.awaitCells(warning, "accepted", 30);
        assertThat(lab.pool(warning, "north")).isEqualTo("accepted: unknown-tai-never-sent");
    }

    @OnEveryProtocol(except = Wire.N50, because = "it has no Error Indication")
    void anErrorIndicationIsReportedAndNeverAnswered(Lab lab) {
        Octets indication = switch (lab.wire) {
            case CBSP ->
                CbspMessage.of(CbspMessage.Type.ERROR_INDICATION)
                        .with(Element.CAUSE, lab.wire.code(Why.INVALID))
                        .encode();
            case SABP ->
                SabpMessages.ERROR_INDICATION
                        .builder()
                        .set(SabpIes.CAUSE, lab.wire.code(Why.INVALID))
                        .build()
                        .encode();
            default ->
                Sbcap.ERROR_INDICATION
                        .builder()
                        .set(Ies.CAUSE, new Cause(lab.wire.code(Why.INVALID)))
                        .build()
                        .encode();
        };
        lab.node("north-1").send(indication);
        lab.flush();

        assertThat(lab.events).contains(new LinkEvent.Trouble(null, "error-indication", lab.cause(Why.INVALID)));
        assertThat(lab.objectionsTo("north-1")).isEmpty();
    }

    @OnEveryProtocol
    void aSilentPoolDoesNotHoldUpAnother(Lab lab) {
        lab.node("north-1").inject(Fault.SILENT);

        UUID warning = lab.desk.send(flood().in(lab.riverside, lab.harbour));

        lab.eventually(() -> assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L, "pending", 30L)));
    }

    @OnEveryProtocol
    void aRetryAndAFailoverKeepOneSerialNumberSoNobodyIsAlertedAgainAtTheNextMast(Lab lab) {
        lab.impatientWith("north-1").inject(Fault.ANSWERS_LOST);
        lab.node("south-1").inject(lab.refusal(Why.OVERLOAD).times(1));
        UUID warning = lab.desk.send(flood().in(lab.riverside, lab.harbour));
        lab.awaitCells(warning, "broadcasting", 60);

        Handset traveller = lab.network.radio().handsetOf(lab.cellIn(lab.riverside));
        lab.network.radio().move(traveller, lab.cellIn(lab.harbour), null);

        assertThat(Stream.of("north", "south")
                        .map(lab::orders)
                        .flatMap(List::stream)
                        .map(Order::key))
                .hasSize(4)
                .containsOnly(lab.key(warning));
        assertThat(Lab.shownBy(traveller)).containsExactly(FLOOD);
    }

    @OnEveryProtocol
    void aLostLinkFailsOverAtOnce(Lab lab) {
        lab.node("north-1").inject(Fault.SILENT);
        UUID warning = lab.desk.send(flood().in(lab.riverside));

        lab.node("north-1").dropLinks();

        lab.awaitCells(warning, "broadcasting", 30);
    }

    @OnEveryProtocol
    void aPeerThatComesBackGetsWhatShouldBeOnAirAndTheStopsThatItMissed(Lab lab) {
        lab.remove("north-2");
        UUID cancelled = lab.send(flood().in(lab.riverside));
        UUID running = lab.send(flood().in(lab.riverside));
        lab.cutOff("north-1");
        lab.desk.cancel(cancelled, List.of(), null);
        UUID fresh = lab.desk.send(flood().in(lab.riverside));
        lab.network.radio().setFailed(lab.cellIn(lab.riverside), false);

        lab.node("north-1").setReachable(true);

        lab.eventually(() -> assertThat(lab.cellsOf(lab.riverside))
                .allSatisfy(cell ->
                        assertThat(lab.onAir(cell)).containsExactlyInAnyOrder(lab.key(running), lab.key(fresh))));
    }
}
