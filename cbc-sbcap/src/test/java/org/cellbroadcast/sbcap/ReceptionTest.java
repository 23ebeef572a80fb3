package org.cellbroadcast.sbcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.cellbroadcast.aper.Criticality;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.LinkEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReceptionTest {
    private static final String MI = "0005 00 02 1112";
    private static final String SN = "000b 00 02 4010";

    @ParameterizedTest
    @CsvSource({
        "nothing at all, '', 13",
        "a length beyond the end, 000340 7f 00, 13",
        "a length of 64K that is only claimed, 000340 c4 00, 13",
        "a fragment of no blocks, 000340 c0 00, 13",
        "65535 IEs that are only claimed, 000340 03 00ffff, 13",
        "a fourth criticality, 0003c0 03 000000, 13",
        "octets after the end, 000340 0f 000002" + MI + SN + "00, 13",
        "an MI of one octet, 000340 0e 000002 0005 00 01 11" + SN + ", 13",
        "an MI of three octets, 000340 10 000002 0005 00 03 111200" + SN + ", 13",
        "no SN, 000340 09 000001" + MI + ", 16",
        "the SN before the MI, 000340 0f 000002" + SN + MI + ", 18",
        "the MI twice, 000340 15 000003" + MI + MI + SN + ", 18",
        "an unknown procedure to notify, 006380 03 000000, 17",
        "an outcome that does not exist, 400000 03 000000, 16"
    })
    void aFaultyPduIsDroppedAndItsSenderTold(String what, String hex, int cause) {
        Reception reception = Reception.of(Octets.fromHex(hex));

        assertThat(reception.usable()).as(what).isEmpty();
        assertThat(reception.fault().reportable()).isTrue();
        assertThat(Sbcap.PROTOCOL
                        .decode(reception.fault().errorIndication().encode())
                        .get(Ies.CAUSE))
                .isEqualTo(new Cause(cause));
    }

    @ParameterizedTest
    @CsvSource({
        "a cut Error Indication, 000240 7f 00",
        "an Error Indication with a critical stranger, 000240 08 000001 03e7 00 01 00",
        "an unknown procedure to ignore, 006340 03 000000",
        "a response with no cause, 200000 0f 000002" + MI + SN
    })
    void someFaultsAreNeverAnswered(String what, String hex) {
        Reception reception = Reception.of(Octets.fromHex(hex));

        assertThat(reception.usable()).as(what).isEmpty();
        assertThat(reception.fault().reportable()).isFalse();
    }

    @Test
    void theDiagnosticsNameTheProcedureAndTheMissingIe() {
        Pdu error =
                Reception.of(Octets.fromHex("000340 09 000001" + MI)).fault().errorIndication();

        assertThat(error.get(Ies.DIAGNOSTICS))
                .isEqualTo(new Diagnostics(
                        Optional.of(3),
                        Optional.of("initiating-message"),
                        Optional.of(Criticality.IGNORE),
                        List.of(new Diagnostics.Item(Criticality.REJECT, 11, true))));
    }

    @Test
    void theEmptyAreaListIsAlsoTakenAmongTheOrdinaryIes() {
        Octets pdu = Octets.fromHex("000340 1c 000003" + MI + SN + "001d 40 09 00 00 00f110 00 000640");

        assertThat(Reception.of(pdu).usable().flatMap(SbcapIndications::eventOf))
                .contains(new LinkEvent.Scheduled(
                        MessageKey.of(0x1112, 0x4010),
                        TargetSet.EMPTY,
                        List.of(new RadioNode(Technology.LTE, Plmn.parse("001-01"), 100, 20))));
    }

    @Test
    void noDamageToAVectorGetsPastTheDeclaredErrors() {
        long usable = Vectors.damaged(SbcapFuzzer.seeds(), 10_000)
                .filter(SbcapFuzzer::receive)
                .count();

        assertThat(usable).as("damaged PDUs that were still valid").isBetween(1_000L, 9_000L);
    }
}
