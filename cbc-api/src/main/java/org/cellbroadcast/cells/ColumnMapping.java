package org.cellbroadcast.cells;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What an importer says that the headers of a file mean, such as {@code cell:Zelle,range:Reach (km),area:}. */
record ColumnMapping(List<Entry> entries) {
    static final ColumnMapping NONE = new ColumnMapping(List.of());

    private static final int MAX_ENTRIES = 100;
    /** A comma that no column's name follows is part of a header. */
    private static final Pattern NEXT_ENTRY = Pattern.compile(",(?= *\\w+ *[:=])");

    private static final Pattern ENTRY = Pattern.compile(" *(\\w+) *[:=](.*)");
    private static final Pattern NUMBERED = Pattern.compile("#([1-9]\\d{0,4})");
    private static final Pattern BRACKETS = Pattern.compile(" *[(\\[]([^(\\[]*)[)\\]]$");

    /** @param header a name, or #3 for the third column; empty if the file is to have no such column */
    record Entry(Column column, String header) {

        /** Where the header stands. A unit in brackets need not be part of the file's own header. */
        List<Integer> positionsIn(List<String> names) {
            Matcher numbered = NUMBERED.matcher(withoutUnit());
            if (numbered.matches()) {
                int position = Integer.parseInt(numbered.group(1)) - 1;
                return position < names.size() ? List.of(position) : List.of();
            }
            List<Integer> asWritten = positionsOf(header, names);
            return asWritten.isEmpty() ? positionsOf(withoutUnit(), names) : asWritten;
        }

        boolean isNumbered() {
            return NUMBERED.matcher(withoutUnit()).matches();
        }

        /** The unit in the mapping's brackets counts for more than one in the file's header. */
        Unit unit(String name) {
            return ColumnNames.unitIn(header.substring(withoutUnit().length()), column)
                    .or(() -> ColumnNames.unitIn(name, column))
                    .orElse(Unit.UNSTATED);
        }

        private String withoutUnit() {
            Matcher brackets = BRACKETS.matcher(header);
            return brackets.find()
                            && ColumnNames.unitIn(brackets.group(1), column).isPresent()
                    ? header.substring(0, brackets.start())
                    : header;
        }

        private static List<Integer> positionsOf(String header, List<String> names) {
            String letters = ColumnNames.letters(header);
            List<Integer> alike = IntStream.range(0, names.size())
                    .filter(i -> !letters.isEmpty() && letters.equals(ColumnNames.letters(names.get(i))))
                    .boxed()
                    .toList();
            List<Integer> same = alike.stream()
                    .filter(i -> names.get(i).strip().equals(header))
                    .toList();
            return same.isEmpty() ? alike : same;
        }
    }

    static ColumnMapping parse(String text) {
        List<Entry> entries = new ArrayList<>();
        for (String part : NEXT_ENTRY.split(text, -1)) {
            Matcher entry = ENTRY.matcher(part);
            if (!entry.matches() || entries.size() == MAX_ENTRIES) {
                throw new IllegalArgumentException("write up to " + MAX_ENTRIES
                        + " of COLUMN:HEADER with commas between them, as in cell:Zelle,range:Reach (km)");
            }
            Column column = column(entry.group(1));
            if (entries.stream().anyMatch(earlier -> earlier.column() == column)) {
                throw new IllegalArgumentException(column.title + " is given twice");
            }
            entries.add(new Entry(column, entry.group(2).strip()));
        }
        return new ColumnMapping(List.copyOf(entries));
    }

    private static Column column(String name) {
        return ColumnNames.meanings(name).stream()
                .filter(meaning -> meaning.unit() == Unit.UNSTATED)
                .map(ColumnNames.Meaning::column)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + name + "' is not one of "
                        + Arrays.stream(Column.values()).map(it -> it.title).collect(joining(", "))));
    }

    /** A file needs no header that we know, or none at all, if the cell's column is given by its number. */
    boolean numbersTheCell() {
        return entries.stream().anyMatch(entry -> entry.column().family() == Column.CELL && entry.isNumbered());
    }

    /** Whether the mapping has settled a column, so that no header is taken for it by its name. */
    boolean settles(Column column) {
        return entries.stream().anyMatch(entry -> {
            Column mapped = entry.column();
            if (mapped == column || entry.header().isEmpty()) {
                return mapped == column || mapped == column.family();
            }
            return switch (mapped) {
                case AREA -> column.family() == Column.AREA;
                case CELL, CELL_ID, CGI, LOCAL_CELL, SECTOR -> column.family() == Column.CELL;
                case PLMN -> column == Column.MCC || column == Column.MNC;
                case LAT_LON, LON_LAT, POSITION ->
                    column == Column.LAT || column == Column.LON || column.family() == Column.POSITION;
                default -> false;
            };
        });
    }
}
