package org.cellbroadcast.backup;

import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * What a backup holds. It is the last entry of the zip file, so a backup that was cut short has none.
 *
 * @param tablesVersion the last migration that had been applied
 * @param tables each after those that it refers to
 * @param sequences the last value of each sequence that has been used, by its name
 */
public record Manifest(
        int format, Instant takenAt, String tablesVersion, List<Table> tables, Map<String, Long> sequences) {
    static final int FORMAT = 1;
    static final String ENTRY = "manifest.json";

    /** Its rows are in an entry of their own, in the text format of PostgreSQL's COPY. */
    public record Table(String name, List<String> columns, long rows) {
        String entry() {
            return entryOf(name);
        }

        static String entryOf(String table) {
            return table + ".copy";
        }
    }

    /** Returns how many rows a table has, or 0 if there is no such table. */
    public long rowsOf(String table) {
        return tables.stream()
                .filter(it -> it.name().equals(table))
                .mapToLong(Table::rows)
                .sum();
    }
}
