package org.cellbroadcast.backup;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Reads from PostgreSQL's catalogue which tables there are, so that no new table can be forgotten in a backup. */
final class Catalog {
    /** Flyway writes its own history anew, and an unlogged table holds nothing that has to last. */
    private static final String TABLES = """
        SELECT relname FROM pg_class
        WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' AND relpersistence = 'p'
          AND relname <> ? AND pg_has_role(relowner, 'USAGE') ORDER BY relname""";

    final JdbcTemplate jdbc;
    private final String historyTable;

    Catalog(Connection session, String historyTable) {
        jdbc = new JdbcTemplate(new SingleConnectionDataSource(session, true));
        this.historyTable = historyTable;
    }

    /** Returns each table after those that its foreign keys refer to. */
    List<String> tables() {
        List<String> all = strings(TABLES, historyTable);
        Set<String> ordered = new LinkedHashSet<>();
        List<String> left = new ArrayList<>(all);
        while (!left.isEmpty()) {
            left.stream()
                    .filter(table -> referredToBy(table).stream().noneMatch(left::contains))
                    .forEach(ordered::add);
            if (!left.removeAll(ordered)) {
                throw new IllegalStateException("these tables refer to each other in a circle: " + left);
            }
        }
        return List.copyOf(ordered);
    }

    private List<String> referredToBy(String table) {
        return strings(
                "SELECT relname FROM pg_constraint JOIN pg_class ON pg_class.oid = confrelid WHERE conrelid = ?::regclass AND confrelid <> conrelid",
                quoted(table));
    }

    List<String> columnsOf(String table) {
        return strings(
                "SELECT attname FROM pg_attribute WHERE attrelid = ?::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum",
                quoted(table));
    }

    Map<String, Long> sequences() {
        Map<String, Long> values = new HashMap<>();
        jdbc.query(
                "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema() AND last_value IS NOT NULL",
                row -> {
                    values.put(row.getString(1), row.getLong(2));
                });
        return values;
    }

    String tablesVersion() {
        return requireNonNull(jdbc.queryForObject(
                "SELECT version FROM " + quoted(historyTable)
                        + " WHERE success AND version IS NOT NULL ORDER BY installed_rank DESC LIMIT 1",
                String.class));
    }

    boolean hasRows(String table) {
        return Boolean.TRUE.equals(
                jdbc.queryForObject("SELECT EXISTS (SELECT FROM " + quoted(table) + ")", Boolean.class));
    }

    /** Returns a table with its columns, as COPY takes it. */
    static String copyTarget(String table, List<String> columns) {
        return quoted(table) + columns.stream().map(Catalog::quoted).collect(joining(", ", " (", ")"));
    }

    static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    private List<String> strings(String query, String parameter) {
        return jdbc.query(query, (row, number) -> row.getString(1), parameter);
    }
}
