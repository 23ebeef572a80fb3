package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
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

    /** The old and the new inventory are both held during an import, and running out of memory would end the server. */
    private static final long HEAP_BYTES_PER_ROW = 700;

    private static final int MAX_FIELD_CHARS = 1 << 20;
    private static final int HEADER_WITHIN_LINES = 20;
    private static final int HEADER_WITHIN_CHARS = 1 << 16;
    /** OpenCelliD's files for single countries come without it. */
    private static final List<String> OPENCELLID = List.of(
            "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal".split(","));

    /** The findings name the first hundred rows that were left out. */
    record Contents(List<Cell> cells, int invalidRows, Findings findings) {}

    private record Heading(char separator, List<String> names, int linesBefore, int charsBefore) {}

    private record Listed(Cell cell, long line) {}

    private final Findings findings = new Findings();
    private final Map<CellId, Listed> cells = new LinkedHashMap<>();
    private final Set<CellId> contradicted = new HashSet<>();
    private int invalidRows;

    private CellFile() {}

    /** The defaults stand for columns that the file lacks, and for blank values. */
    static Contents read(
            InputStream body, @Nullable Charset charset, Map<Column, String> defaults, Set<Plmn> ownNetworks) {
        try {
            TextInput text = new TextInput(unzipped(body), charset);
            CellFile file = new CellFile();
            file.parse(new BufferedReader(text), defaults, ownNetworks);
            if (text.guessed()) {
                file.findings.notice(
                        "The file is not UTF-8 and was read as Windows-1252. If names look wrong, give the charset in Content-Type.");
            }
            file.cells.keySet().removeAll(file.contradicted);
            return new Contents(
                    file.cells.values().stream().map(Listed::cell).toList(),
                    file.invalidRows + file.contradicted.size(),
                    file.findings);
        } catch (IOException | UncheckedIOException | CsvParseException e) {
            throw unreadable(e);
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

    private void parse(BufferedReader text, Map<Column, String> defaults, Set<Plmn> ownNetworks) throws IOException {
        Heading heading = skipHeading(text);
        Header header = new Header(heading.names(), ColumnMapping.NONE, List.of());
        header.refuseIfIncomplete(defaults.keySet(), "header");
        noticeUnused(header);
        CellRows rows =
                new CellRows(new RowValues(header, defaults), new Networks(ownNetworks, findings), new Doubts());
        long most = Math.min(MAX_ROWS, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_ROW);
        int count = 0;
        for (CsvRecord row : csv(heading.separator()).ofCsvRecord(text)) {
            if (++count > most) {
                throw new ApiException(
                        HttpStatus.CONTENT_TOO_LARGE,
                        "body",
                        "has more than " + most + " rows"
                                + (most < MAX_ROWS ? ", which is all that fits this server's heap; raise -Xmx" : ""));
            }
            List<String> fields = row.getFields();
            if (fields.stream().allMatch(String::isBlank) || fields.equals(heading.names()) || isComment(fields)) {
                continue;
            }
            long line = heading.linesBefore() + row.getStartingLineNumber();
            try {
                if (fields.stream().skip(heading.names().size()).anyMatch(field -> !field.isBlank())) {
                    throw new IllegalArgumentException(
                            "has more values than the header has names; put quotes around those that hold a '"
                                    + heading.separator() + "'");
                }
                add(new Listed(rows.read(fields), line));
            } catch (IllegalArgumentException e) {
                invalid(line, String.valueOf(e.getMessage()));
            }
        }
    }

    private static boolean isComment(List<String> fields) {
        return fields.get(0).startsWith("#") && fields.stream().skip(1).allMatch(String::isBlank);
    }

    private void add(Listed listed) {
        CellId id = listed.cell().id();
        Listed first = cells.putIfAbsent(id, listed);
        if (first != null && !first.cell().equals(listed.cell())) {
            contradicted.add(id);
            invalid(listed.line(), id + " is also on line " + first.line() + ", with other data");
        }
    }

    private void invalid(long line, String message) {
        invalidRows++;
        findings.problem("line " + line, message);
    }

    private void noticeUnused(Header header) {
        String ignored =
                header.namesOtherThan(header.all().map(Header.Source::position).collect(toSet()));
        if (!ignored.isEmpty()) {
            findings.notice("These columns are not used: " + ignored + ".");
        }
    }

    /** Leaves the reader at the first row of data, past any title. */
    private static Heading skipHeading(BufferedReader text) throws IOException {
        text.mark(HEADER_WITHIN_CHARS + 1);
        char[] buffer = new char[HEADER_WITHIN_CHARS];
        int length = 0;
        for (int read = 0;
                read >= 0 && length < buffer.length;
                read = text.read(buffer, length, buffer.length - length)) {
            length += read;
        }
        text.reset();
        Heading heading = findHeading(new String(buffer, 0, length));
        for (long left = heading.charsBefore(); left > 0; ) {
            left -= text.skip(left);
        }
        return heading;
    }

    /** The line and separator that give the most known columns, the cell among them. */
    private static Heading findHeading(String start) {
        Heading best = null;
        long most = 0;
        Matcher line = Pattern.compile("([^\\r\\n]*)(\\r\\n|\\r|\\n|\\z)").matcher(start);
        for (int number = 1; number <= HEADER_WITHIN_LINES && line.find(); number++) {
            for (char separator : ",;\t|".toCharArray()) {
                List<String> names = split(line.group(1), separator);
                long known = Header.score(names, ColumnMapping.NONE);
                if (known > most) {
                    best = new Heading(separator, names, number, line.end());
                    most = known;
                } else if (number == 1
                        && names.size() == OPENCELLID.size()
                        && names.get(0).matches("GSM|UMTS|LTE|NR|CDMA")) {
                    return new Heading(separator, OPENCELLID, 0, 0);
                }
            }
        }
        if (best == null) {
            throw Refusal.invalid(
                    "header",
                    "none of the first " + HEADER_WITHIN_LINES
                            + " lines names a column cell; the header needs radio, mcc, mnc, area and cell");
        }
        return best;
    }

    private static List<String> split(String line, char separator) {
        try {
            return csv(separator).ofCsvRecord(line).stream()
                    .findFirst()
                    .map(CsvRecord::getFields)
                    .orElse(List.of());
        } catch (CsvParseException wrongSeparator) {
            return List.of();
        }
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
