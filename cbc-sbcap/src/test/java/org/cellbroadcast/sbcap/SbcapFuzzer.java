package org.cellbroadcast.sbcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellbroadcast.cbs.Octets;

/** A target for Jazzer: all that a link does with octets from a peer. No exception may come out. */
public final class SbcapFuzzer {
    private SbcapFuzzer() {}

    public static List<byte[]> seeds() {
        return Vectors.samples("sbcap");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        receive(input);
    }

    static boolean receive(byte[] input) {
        Reception reception = Reception.liberal(Octets.of(input));
        SbcapIndications.hidesOutage(reception);
        if (reception.fault() != null) {
            reception.fault().errorIndication().encode();
        }
        reception.usable().ifPresent(pdu -> {
            if (SbcapResponse.isResponse(pdu)) {
                SbcapResponse.of(pdu);
            }
            SbcapIndications.eventOf(pdu);
            if (reception.fault() == null) {
                assertThat(Sbcap.PROTOCOL
                                .decode(Sbcap.PROTOCOL.fromJson(pdu.toJson()).encode())
                                .toJson())
                        .isEqualTo(pdu.toJson());
            }
        });
        return reception.usable().isPresent();
    }
}
