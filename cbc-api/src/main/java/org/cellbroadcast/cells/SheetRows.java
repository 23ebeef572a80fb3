package org.cellbroadcast.cells;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.cellbroadcast.warning.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file or a worksheet, read as far as the rows after its header. The rest is read as it is used.
 *
 * @param name absent for CSV
 * @param separator absent for a worksheet, where no value can spill into the next column
 * @param first the first rows of data, whose values tell what a vague header means
 */
record SheetRows(
        @Nullable String name,
        @Nullable Character separator,
        List<String> header,
        List<Row> first,
        Iterator<Row> rest) {
    static final int HEADER_WITHIN_LINES = 20;
    private static final int FIRST_ROWS = 200;
    private static final int FIRST_CHARS = 1 << 20;

    record Row(long line, List<String> fields, boolean hidden) {
        boolean isBlank() {
            for (String field : fields) {
                if (!field.isBlank()) {
                    return false;
                }
            }
            return true;
        }
    }

    /** @param read the rows after the header that have been read already */
    static SheetRows of(
            @Nullable String name,
            @Nullable Character separator,
            List<String> header,
            List<Row> read,
            Iterator<Row> rest) {
        List<Row> first = new ArrayList<>(read);
        for (long chars = 0; first.size() < FIRST_ROWS && chars < FIRST_CHARS && rest.hasNext(); ) {
            Row row = rest.next();
            first.add(row);
            chars +=
                    row.fields().stream().mapToLong(field -> field.length() + 1).sum();
        }
        // Network managers write a second header, with other names for the same columns.
        if (!first.isEmpty() && isHeader(first.get(0).fields())) {
            first.remove(0);
        }
        return new SheetRows(name, separator, header, first, rest);
    }

    private static boolean isHeader(List<String> fields) {
        return !isData(fields) && Header.score(fields, ColumnMapping.NONE) > 1;
    }

    /** No header is a bare number. */
    static boolean isData(List<String> fields) {
        return fields.stream().anyMatch(field -> Numbers.isDigits(field.strip()));
    }

    /** @param likeliest the line that looks most like a header */
    static Refusal noHeader(List<String> likeliest) {
        String names = Header.list(likeliest);
        return Refusal.invalid(
                "header",
                "none of the first " + HEADER_WITHIN_LINES
                        + " lines names a column cell; the header needs radio, mcc, mnc, area and cell, or say what"
                        + " its names mean, as in ?columns=cell:HEADER,area:HEADER"
                        + (names.isEmpty() ? "" : ". The file has " + names));
    }

    static <T> Iterator<Row> rows(Iterator<T> records, Function<T, Row> reader) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return records.hasNext();
            }

            @Override
            public Row next() {
                return reader.apply(records.next());
            }
        };
    }

    List<List<String>> firstValues() {
        return first.stream().map(Row::fields).toList();
    }

    String place(long line) {
        return name == null ? "line " + line : "sheet " + Header.printable(name) + ", row " + line;
    }
}
