package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CodeListTest {
    private static final String ONE = "lte:001-01-1";
    private static final String TWO = "lte:001-01-2";

    private static String filled(String list) {
        return list.replace("@1", ONE).replace("@2", TWO);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "value,name,cell\n007,Évry,@1\n007,,@2\n",
                "sep=;\r\nCell;Geocode;Name\r\n@1;007;Évry\r\n;;\r\n\r\n@2;007;Évry",
                "Towns, as of 1 May: 5\" grid\n\nCode\tTown name\tCell IDs\n007\tÉvry\t@1, @2\n",
                "[Draft]\nZone code|Name|Cells\r 007 |Évry|\"@1;\n@2\"\r",
                "town,name,cells,,\n=\"007\",Évry,@1,@2,\n# the end\n",
                "code,name,cell 1,cell 2\n\"007\",Évry,@1,@2\ncode,name,cell 1,cell 2\n",
                "value,name,trackingArea,cell\n007,Évry,lte-ta:001-01-9,@1 @2\n"
            })
    void aListIsReadHoweverItWasSaved(String list) {
        for (byte[] saved : List.of(
                ("\uFEFF" + filled(list)).getBytes(UTF_8),
                filled(list).getBytes(UTF_16),
                filled(list).getBytes(ISO_8859_1))) {
            Imported file = Imported.from(saved);

            assertThat(file.geocodes()).containsExactly("007 Évry");
            assertThat(file.contents().rows().get(0).targets())
                    .isEqualTo(TargetSet.of(CellId.parse(ONE), CellId.parse(TWO)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"value,cell\nA,@1,25602", "value,cell,neighbour\nA,@1,@2"})
    void whatMayBeACellIsNotPassedOverInSilence(String list) {
        assertThat(Imported.from(filled(list)).notices()).contains("They were not used");
    }

    @Test
    void theSenderMayNameTheColumns() {
        Imported file = Imported.from(
                "Kreis,Ort,Tracking area\nA,Ely,lte-ta:001-01-9",
                new GeocodeFile.Options("X", "kreis", "ort", null, null));

        assertThat(file.geocodes()).containsExactly("A Ely");
        assertThat(file.contents().property()).isEqualTo("Kreis");
        assertThat(file.contents().rows().get(0).targets())
                .isEqualTo(TargetSet.of(TrackingArea.parse("lte-ta:001-01-9")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Title/value,cell/A,@1/B,25601    | line 4: '25601' is not a cell
            value,cell/A,@1/,@2              | line 3: a geocode's scheme or value
            value,cell/A,                    | line 2: names no cell
            value,cell/1.05E+08,@1           | line 2: a spreadsheet has rounded
            value,cell,name/A,@1,@2,Ely      | line 2: has more values than the header
            value,cell,name/A,@1,@2          | line 2: has more values than the header
            state code,county code,cell      | ?property=, one of state code, county code, cell
            value,cell                       | holds no geocode
            A,@1                             | CSV with the columns value and cell
            """)
    void whatWouldLoseOrMisplaceACellIsRefused(String list, String reason) {
        assertThatThrownBy(() -> Imported.from(filled(list).replace('/', '\n'))).hasMessageContaining(reason);
    }
}
