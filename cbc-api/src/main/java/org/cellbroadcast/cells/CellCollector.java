package org.cellbroadcast.cells;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.cells.RowFault.Cause;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** Gathers the cells of a file's sheets, and all that the import has to say about them. */
final class CellCollector {
    /** The old and the new inventory are both held during an import, and running out of memory would end the server. */
    private static final long HEAP_BYTES_PER_ROW = 700;

    /**
     * A header of the file, and what it was taken for.
     *
     * @param unit absent unless the header or the mapping names one
     * @param sheet absent for CSV
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record TakenColumn(
            String column,
            String header,
            @Nullable String unit,
            @Nullable String sheet) {}

    private record Listed(Cell cell, SheetRows sheet, int line) {}

    private final long mostRows =
            Math.min(CellFile.MAX_ROWS, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_ROW);
    private final CellHeap heap = new CellHeap(Runtime.getRuntime().maxMemory() / 2);
    private final Findings findings = new Findings();
    private final FaultCounts faults = new FaultCounts();
    private final Doubts doubts = new Doubts();
    private final Networks networks;
    private final Map<CellId, Listed> cells = new LinkedHashMap<>();
    private final Set<CellId> contradicted = new HashSet<>();
    private final Set<TakenColumn> columns = new LinkedHashSet<>();
    private int rows;
    private int invalidRows;

    CellCollector(Set<Plmn> ownNetworks) {
        networks = new Networks(ownNetworks, findings);
    }

    void notice(String message) {
        findings.notice(message);
    }

    void read(SheetRows sheet, Header header, Map<Column, String> defaults) {
        String name = sheet.name() == null ? null : Header.printable(sheet.name());
        String ofSheet = name == null ? "" : " of sheet " + name;
        header.refuseIfIncomplete(defaults.keySet(), "header" + ofSheet);
        RowValues values = new RowValues(header, defaults);
        CellRows reader = new CellRows(values, networks, doubts);
        sheet.first().forEach(row -> read(sheet, row, reader));
        sheet.rest().forEachRemaining(row -> read(sheet, row, reader));

        List<Header.Source> taken =
                values.taken().sorted(comparing(it -> it.column().family())).toList();
        for (Header.Source source : taken) {
            Column column = source.column();
            boolean local = column == Column.LOCAL_CELL || column == Column.SECTOR;
            String unit = source.unit() == Unit.UNSTATED ? null : Words.of(source.unit());
            columns.add(new TakenColumn(local ? column.title : column.family().title, source.name(), unit, name));
        }
        String ignored = header.namesOtherThan(
                taken.stream().map(Header.Source::position).collect(toSet()));
        if (!ignored.isEmpty()) {
            findings.notice("These columns" + ofSheet + " are not used: " + ignored + ".");
        }
    }

    private void read(SheetRows sheet, SheetRows.Row row, CellRows reader) {
        if (++rows > mostRows) {
            throw new ApiException(
                    HttpStatus.CONTENT_TOO_LARGE,
                    "body",
                    "has more than " + mostRows + " rows"
                            + (mostRows < CellFile.MAX_ROWS
                                    ? ", which is all that fits this server's heap; raise -Xmx"
                                    : ""));
        }
        List<String> fields = row.fields();
        if (row.isBlank() || fields.equals(sheet.header()) || isComment(fields)) {
            return;
        }
        doubts.nextRow();
        if (row.hidden()) {
            doubts.note(Doubts.Kind.HIDDEN);
        }
        try {
            if (sheet.separator() != null
                    && hasValuesFrom(fields, sheet.header().size())) {
                throw new RowFault(
                        Cause.TOO_MANY_VALUES,
                        "has more values than the header has names; put quotes around those that hold a '"
                                + sheet.separator() + "'");
            }
            add(new Listed(reader.read(fields), sheet, (int) row.line()));
        } catch (IllegalArgumentException e) {
            invalid(RowFault.of(e, null), sheet.place(row.line()), 1);
        }
    }

    /** A spreadsheet's errors, such as #REF!, begin like a comment. */
    private static boolean isComment(List<String> fields) {
        return fields.get(0).startsWith("#")
                && !hasValuesFrom(fields, 1)
                && !fields.get(0).matches("#[A-Z/0]+[!?]");
    }

    private static boolean hasValuesFrom(List<String> fields, int position) {
        return fields.size() > position && fields.stream().skip(position).anyMatch(field -> !field.isBlank());
    }

    private void add(Listed listed) {
        CellId id = listed.cell().id();
        Listed first = cells.putIfAbsent(id, listed);
        if (first == null) {
            heap.add(listed.cell());
            doubts.keep(() -> listed.sheet().place(listed.line()));
        } else if (!first.cell().equals(listed.cell())) {
            String message = id + " is also on " + first.sheet().place(first.line()) + ", with other data";
            // The earlier row is left out too.
            invalid(
                    new RowFault(Cause.DUPLICATE, message),
                    listed.sheet().place(listed.line()),
                    contradicted.add(id) ? 2 : 1);
        }
    }

    private void invalid(RowFault fault, String place, int count) {
        invalidRows += count;
        faults.add(fault, place, count);
        if (!findings.isFull()) {
            findings.problem(place, FaultCounts.printable(fault));
        }
    }

    CellFile.Contents contents() {
        List<FaultCounts.CauseCount> causes = faults.list();
        causes.forEach(this::refuseIfHexadecimal);
        doubts.report(findings);
        cells.keySet().removeAll(contradicted);
        return new CellFile.Contents(
                cells.values().stream().map(Listed::cell).toList(),
                invalidRows,
                findings,
                List.copyOf(columns),
                causes);
    }

    /** Skipping these rows would not do, since the column's other values, such as 6401, would load as decimal. */
    private void refuseIfHexadecimal(FaultCounts.CauseCount count) {
        if (!count.cause().equals(Words.of(Cause.UNMARKED_HEX)) || cells.isEmpty()) {
            return;
        }
        if (count.rows() > 1 && 10L * count.rows() >= rows) {
            throw Refusal.invalid(List.of(count.first(), count.asProblem()));
        }
        findings.notice("The column of " + count.column() + " has values that look hexadecimal, first on "
                + count.first().field() + ". Its other values were read as decimal.");
    }
}
