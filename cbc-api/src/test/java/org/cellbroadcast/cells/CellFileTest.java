package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.web.ApiException;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CellFileTest {
    private static final String CLEAN = """
            radio,mcc,mnc,area,cell,lat,lon,range,pool,name
            LTE,001,01,1,25601,52.5,-5.25,1500,Süd,Höhe – 1
            NR,310,026,2,25602,,,,,
            """;

    private static CellFile.Contents read(byte[] file, Plmn... own) {
        return CellFile.read(new ByteArrayInputStream(file), Inventories.hints(""), Set.of(own));
    }

    private static CellFile.Contents read(String file, Plmn... own) {
        return read(file.getBytes(UTF_8), own);
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
            out.write(text.getBytes(UTF_8));
        }
        return zipped.toByteArray();
    }

    static Stream<Named<byte[]>> asPeopleSaveIt() throws IOException {
        Stream<Named<String>> texts = Stream.of(
                Named.of("clean", CLEAN),
                Named.of("byte order mark", "\uFEFF" + CLEAN),
                Named.of("CRLF", CLEAN.replace("\n", "\r\n")),
                Named.of("CR", CLEAN.replace("\n", "\r")),
                Named.of("tabs", CLEAN.replace(',', '\t')),
                Named.of(
                        "semicolons and decimal commas",
                        "sep=;\n" + CLEAN.replace(',', ';').replace('.', ',')),
                Named.of("a title and blank rows", "Cells, \"March\n\n" + CLEAN.replace("\n", "\n,,,\n\n")),
                Named.of("spaces", CLEAN.replace(",", " , ")),
                Named.of("quotes", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
                Named.of(
                        "other names",
                        CLEAN.replace(
                                "radio,mcc,mnc,area,cell,lat,lon", "RAT,MCC,net,TAC,Cell ID,Latitude (deg),longitude")),
                Named.of("an extra column", CLEAN.replaceAll("(?m)^(?=.)", "vendor,")),
                Named.of("lost zeros", CLEAN.replace("001,01", "1,1").replace("026", "26")),
                Named.of("numbers kept as text", CLEAN.replace("001,01", "=\"001\",'01")),
                Named.of("whole numbers as floats", CLEAN.replace("25601", "25601.0")),
                Named.of("full-width digits", CLEAN.replace("25601", "２５６０１")),
                Named.of("two files joined", CLEAN + CLEAN),
                Named.of("decomposed accents", Normalizer.normalize(CLEAN, Normalizer.Form.NFD)));
        return Stream.concat(
                texts.map(text -> Named.of(text.getName(), text.getPayload().getBytes(UTF_8))),
                Stream.of(
                        Named.of("UTF-16", CLEAN.getBytes(StandardCharsets.UTF_16)),
                        Named.of("UTF-16LE with no mark", CLEAN.getBytes(StandardCharsets.UTF_16LE)),
                        Named.of("Windows-1252", CLEAN.getBytes(Charset.forName("windows-1252"))),
                        Named.of("gzip", gzip(CLEAN))));
    }

    @ParameterizedTest
    @MethodSource("asPeopleSaveIt")
    void givesTheSameCells(byte[] file) {
        CellFile.Contents contents = read(file);

        assertThat(contents.findings().problems()).isEmpty();
        assertThat(contents.cells())
                .containsExactlyInAnyOrder(
                        new Cell(
                                CellId.parse("lte:001-01-25601"),
                                new Route(TrackingArea.parse("lte-ta:001-01-1"), "Süd"),
                                new Coverage(new Position(52.5, -5.25), 1500, null, 360, null),
                                List.of(),
                                "Höhe – 1"),
                        new Cell(CellId.parse("nr:310-026-25602"), TrackingArea.parse("nr-ta:310-026-2"), null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            LTE,001,01,1,268435456            | cell: LTE cell 268435456 is outside 0-268435455
            LTE,001,01,1,2.56E+07             | not a whole number
            LTE,001,01,1,25.000               | not a whole number
            LTE,001,01,,7                     | area: missing
            GSM,001,01,none,7                 | area: 'none' is not a whole number
            LTE,001,01,1,7,52                 | lon: missing
            LTE,001,01,1,7,91,5               | lat: latitude 91.0 is outside
            LTE,001,01,1,7,52,5,"1,500"       | thousands separator
            LTE,001,01,1,7,52,5,5,5,1500,a,b  | more values than the header
            LTE,001,01,9,25601                | also on line 2, with other data
            """)
    void aDoubtfulRowIsNamedByItsLine(String row, String words) {
        CellFile.Contents contents = read(CLEAN + row);

        assertThat(contents.findings().problems()).singleElement().satisfies(problem -> {
            assertThat(problem.field()).isEqualTo("line 4");
            assertThat(problem.message()).contains(words);
        });
        assertThat(contents.cells()).hasSize(3 - contents.invalidRows());
    }

    @Test
    void theOperatorsOwnNetworksDecideTheLengthOfAnMnc() {
        String file = "radio,mcc,mnc,area,cell\nLTE,405,5,1,1\nLTE,310,26,1,1\n";

        assertThat(read(file, Plmn.parse("405-005"), Plmn.parse("310-26")).cells())
                .extracting(cell -> cell.id().plmn().toString())
                .containsExactlyInAnyOrder("405-005", "310-26");
        assertThat(read(file, Plmn.parse("405-005"), Plmn.parse("405-05"))
                        .findings()
                        .problems())
                .singleElement()
                .matches(it -> it.message().contains("leading zeros"));
    }

    @Test
    void missingColumnsAreNamedOrTakenFromTheDefaults() {
        byte[] file = "ECellID,Azimuth\n7,90\n".getBytes(UTF_8);

        assertThatThrownBy(() -> read(file)).hasMessageContaining("lacks radio, mcc, mnc, area;");
        assertThat(Inventories.read(file, "radio=lte&mcc=234&mnc=30&area=none").cells())
                .containsExactly(new Cell(CellId.parse("lte:234-30-7"), Route.ANY, null, List.of(), null));
    }

    @Test
    void anOpenCellidFileNeedsNoHeader() {
        assertThat(read("LTE,270,1,10,7,0,6.1,49.5,1000,1,1,0,0,0\n").cells())
                .singleElement()
                .matches(cell -> cell.coverage().position().equals(new Position(49.5, 6.1)));
    }

    @Test
    void aFileThatIsCutShortOrIsNoCsvIsRefused() throws IOException {
        byte[] zipped = gzip(CLEAN);

        for (byte[] file : List.of(
                Arrays.copyOf(zipped, zipped.length - 4),
                (CLEAN + "LTE,001,01,1,7,,,,,\"open").getBytes(UTF_8),
                "PK..".getBytes(UTF_8),
                (CLEAN + "x".repeat(3 << 20)).getBytes(UTF_8))) {
            assertThatThrownBy(() -> read(file))
                    .isInstanceOf(ApiException.class)
                    .hasMessageContaining("cannot be read as CSV");
        }
    }
}
