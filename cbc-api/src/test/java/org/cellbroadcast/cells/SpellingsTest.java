package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Set;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.warning.Findings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            LTE  | FDD-LTE, LTE TDD, lte_fdd, TD-LTE, LTE-A, 4G (LTE), LTE1800, LTE B20, E-UTRAN, EUtranCellFDD, 4G+
            NR   | 5G NR, NR-SA, 5G NSA, NR n78, NG-RAN, NR 3500 MHz, NR 5G
            UMTS | WCDMA, W-CDMA, UMTS FDD, HSPA+, 3G, UMTS2100
            GSM  | GSM 900, DCS1800, 2G, GSM/EDGE, GERAN
            """)
    void technologies(Technology technology, String names) {
        assertThat(names.split(", ")).extracting(Radios::technology).containsOnly(technology);
    }

    @ParameterizedTest
    @ValueSource(strings = {"CDMA", "NB-IoT", "LTE-M", "LTE NB-IoT", "4G/5G", "FDD", "GSM-R", "1800"})
    void otherOrMixedTechnologiesAreRefused(String name) {
        assertThatIllegalArgumentException().isThrownBy(() -> Radios.technology(name));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            001-01  | 00101, 001-01, 001/01, 001 01, 001_01, 1-1, 101, 00F110, MCC=001 MNC=01
            001-001 | 001001, 001-001
            262-02  | 26202, 262-2, 26202.0, 62F220
            310-410 | 310410, 310:410
            """)
    void networks(String plmn, String spellings) {
        Networks networks = new Networks(Set.of(), new Findings());

        assertThat(spellings.split(", "))
                .extracting(it -> networks.of(it).toString())
                .containsOnly(plmn);
    }

    @ParameterizedTest
    @ValueSource(strings = {"25601", "25601.0", "0x6401", "0X00006401", "H'6401", "6401h", "2.5601E4", "2,5601e+04"})
    void wholeNumbers(String value) {
        assertThat(Numbers.whole(value, Unit.UNSTATED)).isEqualTo(25601);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.56E+07", "1A2B", "12E0", "25.601", "0x", "-1"})
    void doubtfulWholeNumbersAreRefused(String value) {
        assertThatIllegalArgumentException().isThrownBy(() -> Numbers.whole(value, Unit.UNSTATED));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1500   | UNSTATED   | 1500
            1 500  | UNSTATED   | 1500
            1.1    | KILOMETRES | 1100
            1,500  | KILOMETRES | 1500
            2 km   | METRES     | 2000
            800m   | KILOMETRES | 800
            1      | MILES      | 1609.344
            """)
    void ranges(String value, Unit unit, double metres) {
        assertThat(Numbers.metres(value, unit)).isEqualTo(metres);
    }
}
