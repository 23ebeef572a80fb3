package org.cellbroadcast.controller;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbsp.CellRef;
import org.cellbroadcast.cbsp.RepetitionCoding;
import org.cellbroadcast.sbcap.Vectors;

/** Targets for Jazzer: all that a link does with a PDU from a BSC or RNC. No exception may come out. */
public final class ControllerFuzzer {
    private static final TargetSet KNOWN = TargetSet.of(
            CellId.parse("gsm:001-01-23-42"), CellId.parse("gsm:001-01-23-43"), CellId.parse("umts:001-01-23-42"));

    private ControllerFuzzer() {}

    public static final class Cbsp {
        static final Dialect DIALECT =
                new org.cellbroadcast.cbsp.Cbsp(RepetitionCoding.STANDARD, CellRef.Kind.CGI, null);

        private Cbsp() {}

        public static List<byte[]> seeds() {
            return Stream.of(
                            "03000017 0e1113 034010 09 0006 01 0017 002b 0a 04 0005 01 0017 002a",
                            "05000014 0e1113 024010 08 000b 00 00f110 0017 002a 0003 00",
                            "13000008 04 0001 06 1600 0d01",
                            "0800000a 0a 0005 02 002a 1000 1200",
                            "1400000e 09 0009 00 00f110 0007 0001 0a 1601")
                    .map(hex -> Octets.fromHex(hex).toArray())
                    .toList();
        }

        public static void fuzzerTestOneInput(byte[] input) {
            isSound(DIALECT, input);
        }
    }

    public static final class Sabp {
        static final Dialect DIALECT = new org.cellbroadcast.sabp.Sabp();

        private Sabp() {}

        public static List<byte[]> seeds() {
            return Vectors.samples("sabp");
        }

        public static void fuzzerTestOneInput(byte[] input) {
            isSound(DIALECT, input);
        }
    }

    static boolean isSound(Dialect dialect, byte[] input) {
        List<Dialect.Heard> heard = dialect.read(Octets.of(input), KNOWN);
        for (Dialect.Heard part : heard) {
            if (part instanceof Dialect.Heard.Answer answer) {
                assertThat(answer.reply().apply(KNOWN)).isNotNull();
            }
        }
        return heard.stream().noneMatch(Dialect.Heard.Trouble.class::isInstance);
    }
}
