package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.sim.Ask.FLOOD;
import static org.cellbroadcast.sim.Ask.flood;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbsp.Cbsp;
import org.cellbroadcast.controller.Call;
import org.cellbroadcast.controller.ControllerLink;
import org.cellbroadcast.sabp.Sabp;
import org.cellbroadcast.sim.radio.Order;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What only a BSC or an RNC does. */
class ControllerScenariosTest {
    private Lab lab;

    @TempDir
    Path folder;

    private void open(Wire wire) {
        lab = new Lab(wire, Layout.sample(Lab.PLMN).with(wire.radio));
        lab.remove("north-2");
    }

    @AfterEach
    void close() {
        lab.close();
    }

    @ParameterizedTest
    @EnumSource(names = {"CBSP", "SABP"})
    void aNewTextIsOneReplaceAndNoKill(Wire wire) {
        open(wire);
        UUID warning = lab.send(flood().in(lab.riverside));

        lab.update(warning, flood().saying("Falling").in(lab.riverside));

        assertThat(lab.orders("north")).extracting(Order::kind).containsExactly(Order.Kind.WRITE, Order.Kind.WRITE);
        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactly(lab.key(warning));
        assertThat(lab.desk.live()).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"CBSP", "SABP"})
    void anUpdateThatWasLostIsNotTakenForDoneBecauseItsCodeIsInUse(Wire wire) {
        open(wire);
        UUID warning = lab.send(flood().in(lab.riverside));
        lab.impatientWith("north-1");
        lab.flush();
        lab.node("north-1").inject(Fault.SILENT);
        lab.desk.update(warning, flood().saying("Rising").in(lab.riverside));
        lab.awaitCells(warning, "uncertain: no-answer", 30);
        lab.desk.update(warning, flood().saying("Falling").in(lab.riverside));

        lab.node("north-1").inject(Fault.NONE);

        lab.eventually(() -> {
            lab.pass(1);
            assertThat(lab.desk.live()).hasSize(1);
            assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L));
        });
        assertThat(lab.carrying(lab.key(warning))).isEqualTo(lab.cellsOf(lab.riverside));
        assertThat(lab.shownIn(lab.riverside)).startsWith(FLOOD).endsWith("Falling");
    }

    @ParameterizedTest
    @EnumSource(names = {"CBSP", "SABP"})
    void aReconnectResetsNothingAndAlreadyUsedThenConfirms(Wire wire) {
        open(wire);
        UUID warning = lab.send(flood().in(lab.riverside));

        lab.node("north-1").dropLinks();
        lab.eventually(() -> assertThat(lab.orders("north")).hasSize(2));
        lab.flush();

        assertThat(lab.orders("north")).extracting(Order::kind).containsOnly(Order.Kind.WRITE);
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L));
    }

    @ParameterizedTest
    @EnumSource(names = {"CBSP", "SABP"})
    void onlyTheCellsOfARefusedPartAreSentAgain(Wire wire) {
        open(wire);
        lab.connect("north-1", Lab.PATIENT, true, 400, false);
        lab.node("north-1").inject(lab.refusal(Why.OVERLOAD).times(1));
        UUID warning = lab.send(flood().in(lab.riverside, lab.oldTown));
        List<Order> first = lab.orders("north");
        assertThat(lab.cells(warning)).containsOnlyKeys("broadcasting", "failed: " + lab.cause(Why.OVERLOAD));

        lab.pass(1);

        lab.awaitCells(warning, "broadcasting", 60);
        assertThat(lab.orders("north")).hasSize(first.size() + 1).last().isEqualTo(first.get(0));
    }

    @Test
    void anEtwsMessageThatIsRefusedInBothFormsIsNotTriedAgainAndAgain() {
        open(Wire.CBSP);
        UUID tsunami = lab.send(Ask.of("tsunami").saying("Wave").in(lab.riverside));
        lab.pass(1);
        lab.node("north-1").inject(lab.refusal(Why.INVALID).times(2));

        lab.send(Ask.of("earthquake").saying("Quake").in(lab.riverside));

        assertThat(lab.orders("north")).hasSize(4);
        assertThat(lab.cells(tsunami)).isEqualTo(Map.of("broadcasting", 30L));
    }

    @Test
    void aLocationAreaNeedsNoInventoryIn2gAndSaysThatItDoesIn3g() {
        open(Wire.CBSP);
        lab.desk.inventory = Inventory.EMPTY;
        assertThat(lab.carrying(lab.key(lab.send(flood().in(lab.riverside))))).isEqualTo(lab.cellsOf(lab.riverside));
        lab.close();

        open(Wire.SABP);
        lab.desk.inventory = Inventory.EMPTY;
        assertThat(lab.pool(lab.send(flood().in(lab.riverside)), "north"))
                .isEqualTo("failed: " + ControllerLink.NEEDS_CELLS);
    }

    @Test
    void wiresharkReadsEachKindOfCbspRequest() throws Exception {
        assertThat(dissectEachKind(
                        Wire.CBSP,
                        Cbsp.PORT,
                        "cbsp.msg_type",
                        "cbsp.message_id",
                        "cbsp.old_serial_nr",
                        "cbsp.num_of_pages",
                        "cbsp.rep_period",
                        "cbsp.lac",
                        "cbsp.ci",
                        "e212.mnc",
                        "cbsp.emergency_ind"))
                .containsExactly(
                        "1|0x1113||1|32|0x0001|0x03e9|410|",
                        "1|0x1113|0x4d40|2|32|0x0001|0x03e9|410|",
                        "10|0x1113|0x4d41|||0x0001|0x03e9|410|",
                        "7|||||0x0001|0x03e9|410|",
                        "4|0x1113|0x4d41|||0x0001|0x03e9|410|",
                        "1|0x1101||||0x0001|0x03e9|410|0x01",
                        "4|0x1101|0x7270|||0x0001|0x03e9|410|",
                        "16|||||0x0001|0x03e9|410|");
    }

    @Test
    void wiresharkReadsEachKindOfSabpRequest() throws Exception {
        assertThat(dissectEachKind(
                        Wire.SABP,
                        Sabp.PORT,
                        "sabp.procedureCode",
                        "sabp.Message_Identifier",
                        "sabp.Old_Serial_Number",
                        "sabp.no_of_pages",
                        "sabp.Repetition_Period",
                        "sabp.lac",
                        "sabp.sac",
                        "e212.sai.mnc",
                        "sabp.Warning_Type"))
                .containsExactly(
                        "0|1113||1|60|0001|03e9|410|",
                        "0|1113|4d40|2|60|0001|03e9|410|",
                        "3|1113|4d41|||0001|03e9|410|",
                        "2|||||0001|03e9|410|",
                        "1|1113|4d41|||0001|03e9|410|",
                        "0|1101||1|60|0001|03e9|410|0380",
                        "1|1101|7270|||0001|03e9|410|",
                        "5|||||0001|03e9|410|");
    }

    private List<String> dissectEachKind(Wire wire, int port, String... fields) throws Exception {
        open(wire);
        CellId cell = lab.cellIn(lab.riverside);
        UUID warning = lab.send(flood().in(cell));
        lab.update(warning, flood().saying("x".repeat(100)).in(cell));
        ControllerLink link = (ControllerLink) lab.link("north-1");
        assertThat(link.ask(Call.status(lab.key(warning), TargetSet.of(cell), false))
                        .join())
                .isPresent();
        assertThat(link.ask(Call.load(TargetSet.of(cell), false)).join()).isPresent();
        lab.cancel(warning);
        lab.send(Ask.of("tsunami").in(cell));
        lab.desk.stopAll(Area.of(cell));
        lab.flush();

        Files.write(
                folder.resolve("pdus.txt"),
                lab.requestsTo("north-1").stream()
                        .map(pdu -> "000000 " + HexFormat.ofDelimiter(" ").formatHex(pdu.toArray()))
                        .toList());
        Tools.run(folder, "text2pcap", "-q", "-T", "40000," + port, "pdus.txt", "pdus.pcap");
        assertThat(Tools.tshark(
                        folder,
                        "pdus.pcap",
                        "-Y",
                        "_ws.malformed || _ws.expert.severity >= warning || !(cbsp || sabp)"))
                .isEmpty();
        return Tools.tshark(
                        folder,
                        "pdus.pcap",
                        Stream.concat(
                                        Stream.of("-Tfields", "-Eseparator=|"),
                                        Stream.of(fields).map(field -> "-e" + field))
                                .toArray(String[]::new))
                .lines()
                .toList();
    }
}
