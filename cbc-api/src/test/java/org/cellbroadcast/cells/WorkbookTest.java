package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellbroadcast.cells.Inventories.LTE;
import static org.cellbroadcast.cells.Inventories.onlyCell;
import static org.cellbroadcast.cells.Inventories.onlyProblem;
import static org.cellbroadcast.cells.Inventories.read;
import static org.cellbroadcast.cells.Workbooks.row;
import static org.cellbroadcast.cells.Workbooks.workbook;
import static org.cellbroadcast.cells.Workbooks.zip;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.web.ApiException;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class WorkbookTest {
    private static final String NETWORK = "mcc=001&mnc=01";
    private static final String ONE_CELL = row("tac", "eci") + row("7", "25601");

    @Test
    void inlineTextsAreRead() {
        byte[] file = workbook("Cells", row("mcc", "mnc", "tac", "eci") + row("001", "01", "7", "25601"));

        assertThat(onlyCell(read(file, "radio=lte")).id()).hasToString("lte:001-01-25601");
    }

    @Test
    void titlesSharedTextsNumbersAndGapsAreRead() {
        String rows =
                row("Cells, March") + "<row/>" + row("mcc", "mnc", "tac", "", "eci", "lat", "lon", "range", "name")
                        + "<row r='9'><c><v>1</v></c><c><v>1.0</v></c><c><v>7</v></c><c r='E9'><v>2.5601E4</v></c>"
                        + "<c><v>50.100000000000001</v></c><c><v>10</v></c><c><v>123.456</v></c><c t='s'><v>0</v></c></row>";

        Cell cell = onlyCell(read(workbook("Cells", rows), "radio=lte"));

        assertThat(cell.id()).hasToString("lte:001-01-25601");
        assertThat(cell.coverage().position().lat()).isEqualTo(50.1);
        assertThat(cell.coverage().rangeMeters()).isEqualTo(123.456);
        assertThat(cell.name()).isEqualTo("Höhe 1");
    }

    @Test
    void aFormatWithZerosGivesTheLengthOfAnMnc() {
        byte[] file = workbook("Cells", row("mnc", "eci") + "<row><c s='2'><v>1</v></c><c><v>25601</v></c></row>");

        assertThat(onlyCell(read(file, LTE)).id()).hasToString("lte:001-001-25601");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <c><f>100*256+1</f><v>25601</v></c>
            <c><f>0.1*256010</f><v>25600.999999999996</v></c>
            <c t='str'><f>A9</f><v>100-1</v></c>
            """)
    void aFormulaGivesItsStoredResult(String cell) {
        assertThat(onlyCell(read(workbook("Cells", row("eci") + "<row>" + cell + "</row>"), LTE))
                        .id()
                        .number())
                .isEqualTo(25601);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <c><f>100*256+1</f><v/></c> | a formula with no stored result
            <c><f>A9</f><v>0</v></c>    | a formula with no stored result
            <c s='1'><v>46023</v></c>   | a date or time
            <c t='e'><v>#REF!</v></c>   | #REF!
            """)
    void whatIsNoNumberIsRefusedBySheetAndRow(String cell, String words) {
        CellFile.Contents contents = read(workbook("Cells", row("eci") + "<row r='5'>" + cell + "</row>"), LTE);

        assertThat(onlyProblem(contents)).contains(words);
        assertThat(contents.findings().problems().get(0).field()).isEqualTo("sheet Cells, row 5");
    }

    @Test
    void theSheetThatListsCellsIsFoundAndTheOthersAreNamed() {
        byte[] file = workbook("Notes", row("Read me"), "Old' state='hidden", ONE_CELL, "Cells", ONE_CELL);

        CellFile.Contents contents = read(file, LTE);

        assertThat(contents.columns())
                .extracting(CellCollector.TakenColumn::sheet)
                .containsOnly("Cells");
        assertThat(contents.findings().notices()).contains("These sheets are not used: Notes, Old.");
    }

    @Test
    void sheetsThatAreNamedAfterTechnologiesAreAllRead() {
        byte[] file = workbook("2G", row("lac", "ci") + row("7", "345"), "LTE cells", ONE_CELL);

        assertThat(read(file, NETWORK).cells())
                .extracting(cell -> cell.id().toString())
                .containsExactly("gsm:001-01-7-345", "lte:001-01-25601");
    }

    @Test
    void ofOtherListsTheImporterChooses() {
        byte[] file = workbook("Live", ONE_CELL, "Planned", ONE_CELL.replace("25601", "25602"));

        assertThatThrownBy(() -> read(file, LTE)).hasMessageContaining("several sheets list cells: Live, Planned");
        assertThatThrownBy(() -> read(file, LTE + "&sheet=Old")).hasMessageContaining("has no sheet Old");
        assertThat(onlyCell(read(file, LTE + "&sheet=planned")).id().number()).isEqualTo(25602);
        assertThat(read(file, LTE + "&sheet=*").cells()).hasSize(2);
        assertThat(read(file, LTE + "&sheet=Live/Planned").cells()).hasSize(2);
    }

    @Test
    void aZippedCsvFileIsRead() {
        assertThat(read(zip(Map.of("README.txt", "Cells", "cells.csv", "eci\n25601\n")), LTE)
                        .cells())
                .hasSize(1);
    }

    static Stream<Arguments> refused() {
        String[] sheets = Stream.generate(() -> "").limit(2 * 257).toArray(String[]::new);
        return Stream.of(
                refusal(HexFormat.of().parseHex("d0cf11e0a1b11ae1"), "Excel 97-2003 workbook (.xls)"),
                refusal(zip(Map.of("content.xml", "")), "(.ods)"),
                refusal(zip(Map.of("xl/workbook.bin", "")), "(.xlsb)"),
                refusal(zip(Map.of("a.csv", "", "b.csv", "")), "2 CSV files"),
                refusal(Arrays.copyOf(workbook("Cells", ONE_CELL), 300), "cut short"),
                refusal(workbook("Cells", ONE_CELL + "<row><c>"), "cannot be read as a workbook"),
                refusal(workbook("Cells", "<row/>".repeat(5_000_001)), "more than 5000000 rows"),
                refusal(workbook(sheets), "more than 256 sheets"),
                refusal(workbook("Cells", "<a>".repeat(70) + "</a>".repeat(70)), "nested more than 64 deep"),
                refusal(workbook("Cells", "<row><c r='ZZZZZZ1'/></row>"), "more than 16384 columns"),
                refusal(workbook("Cells", "<row><c r='XFD1'/></row>".repeat(31_000)), "500 million cells"),
                refusal(workbook("Cells", row("x".repeat(3 << 20))), "more than 2 MiB"),
                refusal(workbook("Cells", "<row><c><v>" + "1".repeat(65) + "</v></c></row>"), "64 characters"),
                refusal(
                        workbook("Cells", "<row><c t='s'><v>2000000000</v></c></row>"),
                        "text that the workbook lacks"));
    }

    private static Arguments refusal(byte[] file, String words) {
        return Arguments.of(Named.of("file", file), words);
    }

    @ParameterizedTest
    @MethodSource("refused")
    void otherFormatsDamageAndExcessAreRefusedByName(byte[] file, String words) {
        assertThatThrownBy(() -> read(file, LTE))
                .isInstanceOf(ApiException.class)
                .hasMessageContaining(words);
    }
}
