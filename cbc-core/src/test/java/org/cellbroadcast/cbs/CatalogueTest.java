package org.cellbroadcast.cbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One line for each row of the table in TS 23.041 9.4.1.2.2, in its own hex. */
class CatalogueTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            # first, last, sendable, opt-out, a word of its meaning
            0000, 03E7, true,  true,  GSMA
            03E8, 03E8, true,  true,  E-OTD
            03E9, 03E9, true,  true,  DGPS
            03EA, 03EA, true,  true,  ephemeris
            03EB, 03EB, true,  true,  almanac
            03EC, 0FFF, false, true,  future
            1000, 107F, true,  false, clear
            1080, 10FF, true,  false, secured
            1100, 1100, true,  true,  earthquake warning
            1101, 1101, true,  true,  ETWS tsunami
            1102, 1102, true,  true,  earthquake and tsunami
            1103, 1103, true,  true,  test
            1104, 1104, true,  true,  another
            1105, 1107, false, true,  extension
            1108, 1111, false, true,  future
            1130, 1130, true,  true,  trigger
            1147, 18FF, false, true,  public warning
            1900, 1900, true,  true,  EU-Info
            1901, 9FFF, false, true,  future
            A000, AFFF, true,  true,  home network
            B000, EFFF, false, true,  future operator
            F000, FFFE, false, false, future operator
            FFFF, FFFF, false, false, SIM
            """)
    void ranges(String first, String last, boolean sendable, boolean optOut, String word) {
        for (int value = hex(first); value <= hex(last); value++) {
            MessageIdentifier identifier = new MessageIdentifier(value);
            Catalogue.Entry entry = Catalogue.entryOf(identifier);
            assertThat(List.of(entry.first(), entry.last(), entry.sendable(), entry.optOut()))
                    .isEqualTo(List.of(hex(first), hex(last), sendable, optOut));
            assertThat(entry.meaning()).contains(word);
            assertThat(identifier.twin()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # local, additional, WEA, EU-Alert, KPAS, test
            1112, 111F, Presidential,          Level 1,  Class 0 (Extreme Emergency), false
            1113, 1120, Extreme,               Level 2,  Class 1 (Emergency),         false
            1114, 1121, Extreme,               Level 2,  Class 1 (Public Safety),     false
            1115, 1122, Severe,                Level 3,  Class 1,                     false
            1116, 1123, Severe,                Level 3,  Class 1,                     false
            1117, 1124, Severe,                Level 3,  Class 1,                     false
            1118, 1125, Severe,                Level 3,  Class 1,                     false
            1119, 1126, Severe,                Level 3,  Class 1,                     false
            111A, 1127, Severe,                Level 3,  Class 1,                     false
            111B, 1128, AMBER,                 EU-Amber, Class 1 (Amber),             false
            111C, 1129, Required Monthly Test, ,         ,                            true
            111D, 112A, Exercise,              ,         ,                            true
            111E, 112B, Operator Defined,      ,         ,                            true
            112C, 112D, Public Safety,         Level 4,  ,                            false
            112E, 112F, State/Local Test,      ,         ,                            true
            """)
    void alertsAndTheirTwins(String local, String additional, String wea, String euAlert, String kpas, boolean test) {
        MessageIdentifier main = new MessageIdentifier(hex(local));
        MessageIdentifier twin = new MessageIdentifier(hex(additional));

        assertThat(List.of(main.twin().orElseThrow(), twin.twin().orElseThrow()))
                .containsExactly(twin, main);
        assertThat(List.of(main.isAdditionalLanguage(), twin.isAdditionalLanguage()))
                .containsExactly(false, true);
        assertThat(List.of(main, twin))
                .allMatch(it -> it.isTest() == test && !it.isEtws())
                .map(Catalogue::entryOf)
                .extracting(
                        Catalogue.Entry::wea,
                        Catalogue.Entry::euAlert,
                        Catalogue.Entry::kpas,
                        Catalogue.Entry::optOut,
                        Catalogue.Entry::sendable)
                .containsOnly(tuple(wea, euAlert, kpas, !local.equals("1112"), true));
    }

    @ParameterizedTest
    @CsvSource({
        "'', 1131, 113C",
        "-earthquake, 1132, 113D",
        "-volcano, 1133, 113E",
        "-water, 1134, 113F",
        "-fire, 1135, 1140",
        "-pressure, 1136, 1141",
        "-wind, 1137, 1142",
        "-dust, 1138, 1143",
        "-chemical, 1139, 1144",
        "-epidemic, 113A, 1145",
        "-test, 113B, 1146"
    })
    void ePws(String hazard, String plain, String etws) {
        assertThat(Stream.of("epws", "epws-etws")
                        .map(name -> Catalogue.named(name + hazard).orElseThrow()))
                .allMatch(it -> Catalogue.entryOf(it).sendable() && it.isTest() == hazard.equals("-test"))
                .extracting(MessageIdentifier::value, MessageIdentifier::isEtws)
                .containsExactly(tuple(hex(plain), false), tuple(hex(etws), true));
    }

    @Test
    void theRowsLeaveNoGapAndShareNoName() {
        int next = 0;
        for (Catalogue.Entry entry : Catalogue.entries()) {
            assertThat(entry.first()).isEqualTo(next);
            next = entry.last() + 1;
        }
        assertThat(next).isEqualTo(65_536);
        assertThat(Catalogue.entries()).flatMap(Catalogue.Entry::names).doesNotHaveDuplicates();
    }

    private static int hex(String digits) {
        return Integer.parseInt(digits, 16);
    }
}
