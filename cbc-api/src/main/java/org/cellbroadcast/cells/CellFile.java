package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.text.TextInput;
import org.cellbroadcast.text.ZipUpload;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.BodyLimit;
import org.cellbroadcast.web.LimitedInput;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpStatus;

/** Reads an inventory from CSV or a workbook, as spreadsheets and public databases write it. */
final class CellFile {
    static final int MAX_ROWS = 5_000_000;

    private static final int MAX_FIELD_CHARS = 1 << 20;
    private static final int MAX_ROW_CHARS = 4 << 20;
    private static final int MAX_ZIP_ENTRIES = 1000;

    /**
     * What an importer says about a file.
     *
     * @param defaults these stand for columns that the file lacks, and for blank values
     * @param sheet the sheets of a workbook to read, with a slash between their names, or a star for all
     */
    record Hints(
            @Nullable Charset charset,
            Map<Column, String> defaults,
            ColumnMapping mapping,
            @Nullable String sheet) {}

    /** The findings name the first hundred rows that were left out. */
    record Contents(
            List<Cell> cells,
            int invalidRows,
            Findings findings,
            List<CellCollector.TakenColumn> columns,
            List<FaultCounts.CauseCount> causes) {}

    private CellFile() {}

    static Contents read(InputStream body, Hints hints, Set<Plmn> ownNetworks) {
        CellCollector cells = new CellCollector(ownNetworks);
        try {
            PushbackInputStream in = new PushbackInputStream(body, 2);
            byte[] magic = in.readNBytes(2);
            in.unread(magic);
            switch (HexFormat.of().formatHex(magic)) {
                case "1f8b" ->
                    readCsv(
                            new LimitedInput(new GZIPInputStream(in, 1 << 16), BodyLimit.INVENTORY_BYTES),
                            hints,
                            cells);
                case "504b" -> readZip(in, hints, cells);
                case "d0cf" -> throw otherFormat("an Excel 97-2003 workbook (.xls), or one with a password");
                default -> readCsv(in, hints, cells);
            }
        } catch (ZipUpload.TooLarge e) {
            throw new ApiException(HttpStatus.CONTENT_TOO_LARGE, "body", String.valueOf(e.getMessage()));
        } catch (IOException | UncheckedIOException | CsvParseException e) {
            throw unreadable(e);
        }
        return cells.contents();
    }

    private static void readZip(InputStream in, Hints hints, CellCollector cells) throws IOException {
        try (ZipUpload zip = ZipUpload.read(in, MAX_ZIP_ENTRIES, BodyLimit.INVENTORY_BYTES)) {
            List<String> names = zip.names();
            List<String> texts = names.stream()
                    .filter(name -> name.matches("(?i)(?!__MACOSX/).*\\.(csv|tsv|txt)")
                            && !name.matches("(?i).*(readme|licen[sc]e)[^/]*"))
                    .toList();
            if (names.contains("xl/workbook.bin")) {
                throw otherFormat("a binary Excel workbook (.xlsb)");
            } else if (names.contains("content.xml")) {
                throw otherFormat("an OpenDocument spreadsheet (.ods)");
            } else if (names.contains("[Content_Types].xml")) {
                Workbook.read(zip, hints, cells);
            } else if (texts.size() == 1) {
                try (InputStream text = zip.open(texts.get(0))) {
                    readCsv(text, hints, cells);
                }
            } else {
                throw otherFormat("a zip archive with " + texts.size() + " CSV files, where one is expected");
            }
        } catch (ZipException e) {
            throw new ApiException(
                    HttpStatus.BAD_REQUEST, "body", "cannot be read as CSV or a workbook: " + e.getMessage());
        }
    }

    private static ApiException otherFormat(String what) {
        return new ApiException(HttpStatus.BAD_REQUEST, "body", "is " + what + "; save the cells as .xlsx or as CSV");
    }

    private static void readCsv(InputStream in, Hints hints, CellCollector cells) throws IOException {
        if (hints.sheet() != null) {
            throw Refusal.invalid("sheet", "the file is CSV, which has no sheets");
        }
        TextInput text = new TextInput(in, hints.charset());
        SheetRows sheet = CsvHeading.open(new BufferedReader(text), hints.mapping());
        cells.read(sheet, new Header(sheet.header(), hints.mapping(), sheet.firstValues()), hints.defaults());
        if (text.guessed()) {
            cells.notice(
                    "The file is not UTF-8 and was read as Windows-1252. If names look wrong, give the charset in Content-Type.");
        }
    }

    static ApiException unreadable(Exception error) {
        Throwable cause = NestedExceptionUtils.getMostSpecificCause(error);
        return cause instanceof ApiException limit
                ? limit
                : new ApiException(
                        HttpStatus.BAD_REQUEST,
                        "body",
                        "cannot be read as CSV: " + requireNonNullElse(cause.getMessage(), "it ends too early"));
    }

    /** The library's own limit would let one row take 128 MiB. */
    static CsvReader<CsvRecord> rows(char separator, Reader text) {
        CsvRecordHandler limited =
                CsvRecordHandler.of(row -> row.maxFieldSize(MAX_FIELD_CHARS).maxRecordSize(MAX_ROW_CHARS));
        return csv(separator).build(limited, text);
    }

    static CsvReader.CsvReaderBuilder csv(char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .trimWhitespacesAroundQuotes(true)
                .maxBufferSize(MAX_FIELD_CHARS);
    }
}
