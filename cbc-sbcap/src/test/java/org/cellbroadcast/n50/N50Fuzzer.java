package org.cellbroadcast.n50;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.URI;
import java.util.List;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.sbcap.Vectors;

/** Targets for Jazzer: a notification from an AMF. Only IllegalArgumentException may come out of reading one. */
public final class N50Fuzzer {
    private static final String HEAD = """
            --b\r
            Content-Type: application/json\r
            \r
            {"n2NotifySubscriptionId": "1", "ranNodeId": {"plmnId": {"mcc": "001", "mnc": "01"}, "ngeNbId": "MacroNGeNB-00064"},
             "n2InfoContainer": {"n2InformationClass": "PWS-BCAL", "pwsInfo": {"messageIdentifier": 4370, "serialNumber": 16,
              "bcEmptyAreaList": [{"plmnId": {"mcc": "001", "mnc": "01"}, "gNbId": {"bitLength": 22, "gNBValue": "000064"}}],
              "pwsContainer": {"ngapData": {"contentId": "n2"}}}}}\r
            --b\r
            Content-Type: application/vnd.3gpp.ngap\r
            Content-Id: <n2>\r
            \r
            """;

    private N50Fuzzer() {}

    /** The input is the whole multipart body. */
    public static final class Notification {
        private Notification() {}

        public static List<byte[]> seeds() {
            return Ngap.seeds().stream().map(N50Fuzzer::around).toList();
        }

        public static void fuzzerTestOneInput(byte[] input) {
            isActedOn(input);
        }
    }

    /** The input is the NGAP PDU of a body that is otherwise sound. */
    public static final class Ngap {
        private Ngap() {}

        public static List<byte[]> seeds() {
            return Vectors.samples("ngap");
        }

        public static void fuzzerTestOneInput(byte[] input) {
            isActedOn(around(input));
            try {
                org.cellbroadcast.ngap.Ngap.read(Octets.of(input)).toJson();
            } catch (IllegalArgumentException declared) {
                // This is how cbc decode refuses a PDU.
            }
        }
    }

    static byte[] around(byte[] pdu) {
        return (HEAD + new String(pdu, ISO_8859_1) + "\r\n--b--\r\n").getBytes(ISO_8859_1);
    }

    static boolean isActedOn(byte[] body) {
        HttpMessage request = HttpMessage.request("POST", URI.create("http://127.0.0.1/"))
                .withBody("multipart/related; boundary=b", Octets.of(body));
        try {
            N50Notification.of(request);
            return true;
        } catch (IllegalArgumentException declared) {
            N50Notification.mayBeRestartOrFailure(request);
            return false;
        }
    }
}
