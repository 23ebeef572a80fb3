package org.cellbroadcast.release;

import java.util.List;
import org.cellbroadcast.testing.DataFolder;

/** The embedded PostgreSQL of a running server, for the few things that no route tells or does. */
record Database(DataFolder folder) {
    List<String> emptyTables() {
        return folder
                .jdbc()
                .queryForList("SELECT tablename FROM pg_tables WHERE schemaname = 'public'", String.class)
                .stream()
                .filter(table ->
                        !folder.jdbc().queryForObject("SELECT EXISTS (SELECT FROM " + table + ")", Boolean.class))
                .toList();
    }

    /** A server that knows only these columns must be able to read them, and to insert a row without any other. */
    Contract columns() {
        Contract contract = new Contract();
        folder.jdbc()
                .query(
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
        return folder.jdbc().queryForObject("SELECT max(id) FROM events", Long.class);
    }

    /** Brings the next run of each recurring campaign forward to now, which spares a wait for the next full minute. */
    void makeCampaignsDue() {
        folder.jdbc()
                .update("UPDATE campaigns SET next_run_at = date_trunc('second', now()) WHERE next_run_at IS NOT NULL");
    }
}
