package org.cellbroadcast.release;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.database.EmbeddedPostgres;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** The embedded PostgreSQL of a running server, for the few things that no route tells or does. */
record Database(Path dataFolder) {
    /** Returns the settings with which another server reaches it. */
    Map<String, String> settings() {
        return Map.of(
                "SPRING_DATASOURCE_URL", url(),
                "SPRING_DATASOURCE_USERNAME", EmbeddedPostgres.USER,
                "SPRING_DATASOURCE_PASSWORD", password());
    }

    List<String> emptyTables() {
        return jdbc().queryForList("SELECT tablename FROM pg_tables WHERE schemaname = 'public'", String.class).stream()
                .filter(table -> !jdbc().queryForObject("SELECT EXISTS (SELECT FROM " + table + ")", Boolean.class))
                .toList();
    }

    /** A server that knows only these columns must be able to read them, and to insert a row without any other. */
    Contract columns() {
        Contract contract = new Contract();
        jdbc().query(
                        "SELECT table_name, column_name, udt_name, is_nullable = 'YES' AS nullable,"
                                + " column_default IS NULL AND is_identity = 'NO' AND is_generated = 'NEVER' AS unfilled"
                                + " FROM information_schema.columns WHERE table_schema = 'public'",
                        row -> {
                            String table = row.getString("table_name");
                            String column = table + "." + row.getString("column_name");
                            contract.offer(table);
                            contract.offer(column + " is " + row.getString("udt_name"));
                            if (row.getBoolean("nullable")) {
                                contract.offer(column + " may be null");
                            } else if (row.getBoolean("unfilled")) {
                                contract.demand(column + " is required", table);
                            }
                        });
        return contract;
    }

    long lastEvent() {
        return jdbc().queryForObject("SELECT max(id) FROM events", Long.class);
    }

    /** Brings the next run of each recurring campaign forward to now, which spares a wait for the next full minute. */
    void makeCampaignsDue() {
        jdbc().update("UPDATE campaigns SET next_run_at = date_trunc('second', now()) WHERE next_run_at IS NOT NULL");
    }

    private JdbcTemplate jdbc() {
        return new JdbcTemplate(new DriverManagerDataSource(url(), EmbeddedPostgres.USER, password()));
    }

    /** The fourth line of PostgreSQL's pid file is its port. */
    private String url() {
        return "jdbc:postgresql://127.0.0.1:" + lines("data/postmaster.pid").get(3) + "/postgres";
    }

    private String password() {
        return lines("password").get(0);
    }

    private List<String> lines(String file) {
        try {
            return Files.readAllLines(dataFolder.resolve("postgres").resolve(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
