package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellbroadcast.cells.Imported.collection;
import static org.cellbroadcast.cells.Imported.feature;
import static org.cellbroadcast.cells.Imported.polygon;
import static org.cellbroadcast.cells.Imported.square;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeocodePropertiesTest {
    /** Two features, whose properties are written as name=first/second, or as name=both. */
    private static Imported read(String scheme, String properties, String property, String nameProperty) {
        String[] features = IntStream.range(0, 2)
                .mapToObj(i -> feature(
                        Arrays.stream(properties.split(" "))
                                .map(it -> it.split("[=/]"))
                                .map(it -> "'" + it[0] + "':'" + it[Math.min(i + 1, it.length - 1)] + "'")
                                .collect(Collectors.joining(",")),
                        polygon(square(i, 0, 1))))
                .toArray(String[]::new);
        return Imported.from(collection(features), new GeocodeFile.Options(scheme, property, nameProperty, null, null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SAME | STATEFP=01 COUNTYFP=001/003 AFFGEOID=US1/US3 GEOID=01001/01003 NAME=Ash/Elm STATE_NAME=X | GEOID | 01001 Ash
            SAME | STATE=AL COUNTYNAME=Ash/Elm FIPS=01001/01003                                  | FIPS       | 01001 Ash
            UGC  | STATE=AL COUNTYNAME=Ash/Elm FIPS=01001/01003                                  | UGC        | ALC001 Ash
            UGC  | STATE=AL ZONE=001/002 NAME=Ash/Elm STATE_ZONE=AL001/AL002 SHORTNAME=A/E       | UGC        | ALZ001 Ash
            NUTS3| CNTR_CODE=NL LEVL_CODE=3 NUTS_ID=NL1/NL2 NAME_LATN=A/E NUTS_NAME=Ash/Elm      | NUTS_ID    | NL1 Ash
            X    | ISO_A2=-99/DE ADM0_A3=FRA/DEU NAME_DE=F/D NAME=France/Germany                 | ADM0_A3    | FRA France
            ISO 3166-2 | adm1_code=X-1/X-2 iso_3166_2=DE-BY/DE-BE name=Bayern/Berlin             | iso_3166_2 | DE-BY Bayern
            X    | GID_0=D GID_1=D.1/D.2 NAME_1=A/B GID_2=D.1.1/D.2.1 NAME_2=Ash/Elm             | GID_2      | D.1.1 Ash
            X    | id=1/2 FID=1/2 LAD23CD=E01/E02 LAD23NMW=Onnen/Llwyfen LAD23NM=Ash/Elm         | LAD23CD    | E01 Ash
            X    | SA2_CODE21=101/102 SA2_NAME21=Ash/Elm SA3_CODE21=1/2 SA3_NAME21=A/B           | SA2_CODE21 | 101 Ash
            DWD  | id=Kreise.1/Kreise.2 WARNCELLID=105/106 KURZNAME=A/E NAME=Ash/Elm             | WARNCELLID | 105 Ash
            X    | id=004/008 name=Ash/Elm postcode=1/2                                          | id         | 004 Ash
            X    | GEOID=1/2 code=A/B value=C/D                                                  | value      | C
            """)
    void thePublishersCodeAndNameAreFound(String scheme, String properties, String property, String first) {
        Imported file = read(scheme, properties, null, null);

        assertThat(file.contents().property()).isEqualTo(property);
        assertThat(file.geocodes()).hasSize(2).startsWith(first);
    }

    @Test
    void theCodeOfALargerAreaIsNeverGuessed() {
        assertThatThrownBy(() -> read("X", "state_code=01 kreis=A/B name=Ash/Elm", null, null))
                .hasMessageContaining("?property=, one of state_code, kreis, name");
    }

    @Test
    void aDoubtfulChoiceGetsANotice() {
        assertThat(read("X", "value=1/2 code=A/B", null, null).notices()).contains("If senders use code");
        assertThat(read("X", "AGS=01/02 ARS=010/020", null, null).notices())
                .contains("taken from AGS. If senders use ARS");
        assertThat(read("X", "id=1/2 kreis=A/B", null, null).notices()).contains("so id was taken");
        assertThat(read("X", "code=6037/12001", null, null).notices()).contains("leading zeros");
    }

    @Test
    void theSenderMayNameBoth() {
        assertThat(read("X", "code=1/2 Kreis=A/B name=x/y ort=Ash/Elm", "kreis", "ORT")
                        .geocodes())
                .containsExactly("A Ash", "B Elm");
        assertThatThrownBy(() -> read("X", "code=1/2", null, "ort")).hasMessage("nameProperty: must be one of code");
    }

    @Test
    void aFeatureWithoutTheCodeIsLeftOutAndDoesNotTakeAnother() {
        String shape = polygon(square(0, 0, 1));
        Imported file =
                Imported.from(collection(feature("'code':'A','id':7", shape), feature("'code':null,'id':8", shape)));

        assertThat(file.geocodes()).containsExactly("A");
        assertThat(file.causes()).isEqualTo(Map.of("no-code", 1));
    }
}
