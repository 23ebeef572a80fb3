package org.cellbroadcast.sbcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.LongStream;
import org.cellbroadcast.aper.Criticality;
import org.cellbroadcast.aper.Field;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.aper.Protocol;
import org.cellbroadcast.aper.Salvage;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.ngap.Ngap;
import org.cellbroadcast.sabp.SabpMessages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the CBC takes from a peer although the letter of the specification would reject it. */
class SalvageTest {
    private static final Plmn PLMN = Plmn.parse("310-410");
    private static final MessageKey KEY = MessageKey.of(0x1112, 0x4010);
    private static final String MI = "0005 00 02 1112";
    private static final String SN = "000b 00 02 4010";
    private static final String ACCEPTED = "0001 00 01 00";
    private static final String ENB = "001c 00 08 00 134001 00 000640";
    private static final String CELL_1 = "001e 00 09 00 00 134001 00064010";
    private static final String CELL_2 = "001e 00 09 00 00 134001 00064020";
    private static final String TAI = "001f 00 08 0000 00 134001 0001";
    private static final RadioNode NODE = new RadioNode(Technology.LTE, PLMN, 100, 20);
    private static final TargetSet AREA = TargetSet.of(TrackingArea.of(Technology.LTE, PLMN, 1));

    private static Reception receive(String header, String... ies) {
        String body = "0000%02x".formatted(ies.length) + String.join("", ies);
        return Reception.liberal(
                Octets.fromHex(header + "%02x".formatted(Octets.fromHex(body).length()) + body));
    }

    private static Reception restart(String... ies) {
        return receive("000540", ies);
    }

    private static Optional<LinkEvent> event(Reception reception) {
        return reception.usable().flatMap(SbcapIndications::eventOf);
    }

    private static TargetSet cells(int count) {
        return TargetSet.ofKeys(LongStream.rangeClosed(1, count)
                .map(cell -> CellId.lte(PLMN, 100 << 8 | cell).key()));
    }

    @Test
    void theRestartOfVectorcoreIsActedOnAndNotedAndNotObjectedTo() {
        Reception reception =
                Reception.liberal(Octets.fromHex("00054036000003001c00080013400100000640001e0017020013400100"
                        + "0640101340010006402013400100064030001f00080000001340010001"));

        assertThat(event(reception)).contains(new LinkEvent.CellsRestarted(NODE, cells(3), AREA));
        assertThat(reception.fault().detail()).contains("out of order");
        assertThat(reception.fault().reportable()).isFalse();
        assertThat(SbcapIndications.hidesOutage(reception)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"sbcap", "ngap", "sabp"})
    void everyVectorMeansTheSameWithItsIesShuffledRepeatedAndMislabelledBesideAStranger(String name) {
        Protocol protocol =
                name.equals("sbcap") ? Sbcap.PROTOCOL : name.equals("ngap") ? Ngap.PROTOCOL : SabpMessages.PROTOCOL;
        Random random = new Random(17);
        List<Vectors.Vector> vectors = Vectors.all(name).stream()
                .filter(it -> it.line().has("hex") && !it.line().has("decodeOnly"))
                .toList();

        assertThat(vectors).hasSizeGreaterThan(30).allSatisfy(vector -> {
            Pdu sound = protocol.decode(vector.octets());
            List<Field> ies = new ArrayList<>(List.of(new Field.Raw(999, Criticality.REJECT, Octets.fromHex("00"))));
            sound.ies()
                    .forEach(ie -> ies.add(new Field.Raw(
                            ie.id(), Criticality.NOTIFY, ie.encoded().octets())));
            ies.addAll(sound.ies());
            Collections.shuffle(ies, random);
            Octets odd = new Pdu(sound.header(), sound.type(), ies, sound.extensions()).encode();

            Salvage salvage = Salvage.of(protocol, odd, (pdu, ie) -> false).orElseThrow();

            assertThat(sound.type().ies())
                    .allSatisfy(slot -> assertThat(salvage.pdu().all(slot.ie())).isEqualTo(sound.all(slot.ie())));
            assertThat(salvage.faults()).contains("unknown IE 999");
            assertThat(Salvage.of(protocol, vector.octets(), (pdu, ie) -> false)
                            .orElseThrow()
                            .faults())
                    .isEmpty();
        });
    }

    @Test
    void aListThatComesTwiceIsAddedUp() {
        assertThat(event(restart(CELL_1, ENB, CELL_2, TAI)))
                .contains(new LinkEvent.CellsRestarted(NODE, cells(2), AREA));
    }

    @Test
    void soIsAnAreaReport() {
        assertThat(event(receive(
                        "000340",
                        MI,
                        SN,
                        "0017 00 0b 40 0000 00 134001 00064010",
                        "0017 00 0b 40 0000 00 134001 00064020")))
                .contains(new LinkEvent.Scheduled(KEY, cells(2), List.of()));
    }

    @ParameterizedTest
    @CsvSource({
        "missing, 03e7 40 01 00",
        "unreadable, 001c 00 01 00",
        "given twice and differently, " + ENB + "|001c 00 08 00 134001 00 000650"
    })
    void aRestartDoesWithoutItsNode(String what, String node) {
        Reception reception = restart((CELL_1 + "|" + node + "|" + TAI).split("[|]"));

        assertThat(event(reception)).as(what).contains(new LinkEvent.CellsRestarted(null, cells(1), AREA));
        assertThat(reception.fault().detail()).contains("no usable Global-ENB-ID");
        assertThat(SbcapIndications.hidesOutage(reception)).isFalse();
    }

    @Test
    void aRestartWithoutItsAreasIsActedOnButMayHideMore() {
        Reception reception = restart(CELL_1, ENB);

        assertThat(event(reception)).contains(new LinkEvent.CellsRestarted(NODE, cells(1), TargetSet.EMPTY));
        assertThat(SbcapIndications.hidesOutage(reception)).isTrue();
        assertThat(reception.fault().errorIndication().get(Ies.CAUSE)).isEqualTo(new Cause(17));
    }

    @Test
    void aRestartOrFailureWithoutReadableCellsHidesAnOutage() {
        assertThat(List.of(
                        restart(ENB, TAI),
                        restart("001e 00 01 00", ENB, TAI),
                        receive("000640", ENB),
                        Reception.liberal(Octets.fromHex("000540 7f 00"))))
                .allMatch(it -> it.usable().isEmpty() && SbcapIndications.hidesOutage(it));
        assertThat(SbcapIndications.hidesOutage(receive("000340", MI))).isFalse();
    }

    @Test
    void nrCellsOfALaterReleaseHideAnOutageAlthoughTheirIeMayBeIgnored() {
        Reception reception = restart(CELL_1, ENB, TAI, "002b 40 11 0000 40 134001 0000640010 0000 0063 00 00");

        assertThat(reception.usable()).isPresent();
        assertThat(SbcapIndications.hidesOutage(reception)).isTrue();
    }

    @Test
    void aRefusalCountsAlthoughItsDiagnosticsAreUnreadable() {
        Reception reception = receive("200100", MI, SN, "0001 00 01 0e", "0002 40 01 ff");

        assertThat(reception.usable().map(SbcapResponse::of).map(SbcapResponse::cause))
                .contains(new Cause(14));
    }

    @Test
    void aResponseThatIsInDoubtIsNoAcceptance() {
        assertThat(List.of(
                        receive("200000", MI, SN, ACCEPTED, "0001 00 01 07"),
                        receive("200000", MI, SN, "000b 00 02 4011", ACCEPTED),
                        receive("200000", MI, SN, ACCEPTED, "0016 40 01 00"),
                        receive("200000", MI, SN)))
                .allMatch(it -> it.usable().isEmpty());
    }

    @Test
    void aWrongCriticalityIsNoted() {
        assertThat(receive("200000", MI, SN, "0001 40 01 00").fault().detail()).endsWith("wrong criticality of Cause");
    }

    @Test
    void theEmptyAreaListsOfAStopReachTheEvent() {
        RadioNode gnb = new RadioNode(Technology.NR, PLMN, 7, 24);
        Octets pdu = Sbcap.about(KEY, Sbcap.STOP_INDICATION)
                .set(Ies.EMPTY_AREA, List.of(NODE))
                .set(Ies.EMPTY_AREA_5GS, List.of(gnb))
                .build()
                .encode();

        assertThat(event(Reception.liberal(pdu))).contains(new LinkEvent.Cancelled(KEY, Map.of(), List.of(NODE, gnb)));
    }
}
