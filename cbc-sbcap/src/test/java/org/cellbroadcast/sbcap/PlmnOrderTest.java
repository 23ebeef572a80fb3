package org.cellbroadcast.sbcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class PlmnOrderTest {
    /** Each vector is given the PLMN 310-410 throughout, which the NAS order must turn into 13 00 14 throughout. */
    @Test
    void everyIeWithAPlmnIsConvertedBothWays() {
        Set<Integer> converted = new TreeSet<>();
        for (Vectors.Vector vector : Vectors.all("sbcap")) {
            if (vector.line().has("hex") && !vector.line().has("decodeOnly")) {
                Pdu pdu = Sbcap.PROTOCOL.fromJson(new JsonMapper()
                        .readTree(vector.value().toString().replaceAll("\"[0-9]{3}-[0-9]{2,3}\"", "\"310-410\"")));
                Octets nas = PlmnOrder.NAS.toWire(pdu).encode();

                assertThat(nas)
                        .as(vector.name())
                        .hasToString(pdu.encode().toString().replace("134001", "130014"));
                assertThat(PlmnOrder.NAS.fromWire(Sbcap.PROTOCOL.decode(nas)).encode())
                        .isEqualTo(pdu.encode());
                Stream.concat(pdu.ies().stream(), pdu.extensions().stream())
                        .filter(field -> field.encoded().octets().toString().contains("134001"))
                        .forEach(field -> converted.add(field.id()));
            }
        }
        assertThat(converted)
                .containsExactly(14, 15, 22, 23, 25, 28, 29, 30, 31, 33, 34, 35, 36, 37, 39, 40, 41, 42, 43, 44, 45);
    }

    @Test
    void aTwoDigitMncIsTheSameInBothOrders() {
        Pdu pdu = Sbcap.about(MessageKey.of(4370, 1), Sbcap.STOP_REQUEST)
                .set(Ies.TAIS, List.of(TrackingArea.of(Technology.LTE, Plmn.parse("262-01"), 1)))
                .build();

        assertThat(PlmnOrder.NAS.toWire(pdu).encode().toString()).contains("62f210");
    }
}
