package org.cellbroadcast.cells;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the separator and the header of a CSV file, past any title. */
final class CsvHeading {
    private static final int HEADER_WITHIN_CHARS = 1 << 16;
    private static final Pattern LINE = Pattern.compile("([^\\r\\n]*)(\\r\\n|\\r|\\n|\\z)");
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    /** OpenCelliD's files for single countries come without it. */
    private static final List<String> OPENCELLID = List.of(
            "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal".split(","));

    private record Heading(char separator, List<String> names, int linesBefore, int charsBefore) {}

    private CsvHeading() {}

    static SheetRows open(BufferedReader text, ColumnMapping mapping) throws IOException {
        text.mark(HEADER_WITHIN_CHARS + 1);
        char[] buffer = new char[HEADER_WITHIN_CHARS];
        int length = 0;
        for (int read = 0;
                read >= 0 && length < buffer.length;
                read = text.read(buffer, length, buffer.length - length)) {
            length += read;
        }
        text.reset();
        Heading heading = findHeading(new String(buffer, 0, length), mapping);
        for (long left = heading.charsBefore(); left > 0; ) {
            left -= text.skip(left);
        }
        Iterator<CsvRecord> records = CellFile.rows(heading.separator(), text).iterator();
        return SheetRows.of(
                null,
                heading.separator(),
                heading.names(),
                List.of(),
                SheetRows.rows(
                        records,
                        row -> new SheetRows.Row(
                                heading.linesBefore() + row.getStartingLineNumber(), row.getFields(), false)));
    }

    /** The line and separator that give the most known columns, the cell among them. */
    private static Heading findHeading(String start, ColumnMapping mapping) {
        Heading best = null;
        int most = 0;
        Heading widest = new Heading(',', List.of(), 0, 0);
        Matcher line = LINE.matcher(start);
        for (int number = 1; number <= SheetRows.HEADER_WITHIN_LINES && line.find(); number++) {
            for (char separator : SEPARATORS) {
                List<String> names = split(line.group(1), separator);
                Heading heading = new Heading(separator, names, number, line.end());
                int score = Header.score(names, mapping);
                if (score > most) {
                    best = heading;
                    most = score;
                } else if (number == 1
                        && names.size() == OPENCELLID.size()
                        && names.get(0).matches("GSM|UMTS|LTE|NR|CDMA")) {
                    return new Heading(separator, OPENCELLID, 0, 0);
                }
                if (names.size() > widest.names().size()) {
                    widest =
                            SheetRows.isData(names) ? new Heading(separator, names, number - 1, line.start()) : heading;
                }
            }
        }
        if (best != null) {
            return best;
        }
        if (!mapping.numbersTheCell()) {
            throw SheetRows.noHeader(widest.names());
        }
        return SheetRows.isData(widest.names())
                ? new Heading(
                        widest.separator(),
                        Collections.nCopies(widest.names().size(), ""),
                        widest.linesBefore(),
                        widest.charsBefore())
                : widest;
    }

    private static List<String> split(String line, char separator) {
        try {
            return CellFile.csv(separator).ofCsvRecord(line).stream()
                    .findFirst()
                    .map(CsvRecord::getFields)
                    .orElse(List.of());
        } catch (CsvParseException wrongSeparator) {
            return List.of();
        }
    }
}
