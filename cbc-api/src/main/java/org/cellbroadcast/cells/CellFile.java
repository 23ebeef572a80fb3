package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.text.TextInput;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.BodyLimit;
import org.cellbroadcast.web.LimitedInput;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpStatus;

/** Reads an inventory from CSV, as spreadsheets and public databases write it. */
final class CellFile {
    static final int MAX_ROWS = 5_000_000;

    private static final int MAX_FIELD_CHARS = 1 << 20;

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
            readCsv(unzipped(body), hints, cells);
        } catch (IOException | UncheckedIOException | CsvParseException e) {
            throw unreadable(e);
        }
        return cells.contents();
    }

    private static InputStream unzipped(InputStream body) throws IOException {
        PushbackInputStream in = new PushbackInputStream(body, 2);
        byte[] magic = in.readNBytes(2);
        in.unread(magic);
        return switch (HexFormat.of().formatHex(magic)) {
            case "1f8b" -> new LimitedInput(new GZIPInputStream(in, 1 << 16), BodyLimit.INVENTORY_BYTES);
            case "504b", "d0cf" -> throw new IOException("it is a workbook or a zip archive; save the sheet as CSV");
            default -> in;
        };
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
