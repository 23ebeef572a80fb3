package org.cellbroadcast.cells;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Problem;
import org.jspecify.annotations.Nullable;

/** Counts the faulty rows of an inventory by cause, since the hundred that are listed may all have the same one. */
final class FaultCounts {
    private static final int MAX_MESSAGE = 300;

    /**
     * The rows that were left out for one cause.
     *
     * @param column absent if the fault is not that of one column
     * @param first the first of these rows
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record CauseCount(String cause, @Nullable String column, int rows, Problem first) {

        /** For a refusal, which has only a list of problems to tell it in. */
        Problem asProblem() {
            return new Problem(
                    "causes",
                    rows + (rows == 1 ? " row: " : " rows: ") + (column == null ? "" : column + " ") + cause
                            + ", first on " + first.field());
        }
    }

    private record Key(RowFault.Cause cause, @Nullable Column column) {}

    private final Map<Key, CauseCount> counts = new LinkedHashMap<>();

    void add(RowFault fault, String place, int rows) {
        counts.compute(
                new Key(fault.kind, fault.column),
                (key, old) -> old != null
                        ? new CauseCount(old.cause(), old.column(), old.rows() + rows, old.first())
                        : new CauseCount(
                                Words.of(fault.kind),
                                fault.column == null ? null : fault.column.title,
                                rows,
                                new Problem(place, printable(fault))));
    }

    /** A message quotes the file, and goes on to terminals and into the audit log. */
    static String printable(RowFault fault) {
        String message = String.valueOf(fault.getMessage());
        return (message.length() > MAX_MESSAGE ? message.substring(0, MAX_MESSAGE) + "..." : message)
                .replaceAll("\\p{C}", "?");
    }

    /** The most frequent cause comes first. */
    List<CauseCount> list() {
        return counts.values().stream()
                .sorted(Comparator.comparingInt(CauseCount::rows).reversed())
                .toList();
    }
}
