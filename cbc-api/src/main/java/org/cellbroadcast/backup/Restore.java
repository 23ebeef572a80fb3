package org.cellbroadcast.backup;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.text.Json;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationVersion;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/**
 * Fills an unused database from a backup. The tables are made as the backup had them, and the server's next start migrates
 * them like any others. The rows and the pause are committed together, so a restore that fails can simply be run again.
 */
public final class Restore {
    /** Any start of a server leaves a row in one of these. */
    private static final List<String> SIGNS_OF_USE =
            List.of("api_keys", "servers", "audit_inbox", "audit_log", "warnings");

    private record Detail(Instant backupTakenAt) {}

    private final BackupFile backup;
    private final Manifest manifest;
    private final Flyway flyway;

    private Restore(BackupFile backup, Flyway flyway) {
        this.backup = backup;
        manifest = backup.manifest();
        this.flyway = flyway;
    }

    /**
     * Returns the names of the backup's tables that are not the server's, and have been left out.
     *
     * @throws IllegalArgumentException if the database is in use or the backup does not fit; no row is changed then
     */
    public static List<String> into(Flyway flyway, BackupFile backup) throws IOException, SQLException {
        return new Restore(backup, flyway).run();
    }

    private List<String> run() throws IOException, SQLException {
        try (Connection session = flyway.getConfiguration().getDataSource().getConnection()) {
            Catalog catalog = new Catalog(session, flyway.getConfiguration().getTable());
            refuseIfUsed(catalog);
            makeTables();
            List<String> own = catalog.tables();
            session.setAutoCommit(false);
            // A server that starts meanwhile waits here, and then finds the pause.
            catalog.jdbc.execute(own.stream().map(Catalog::quoted).collect(joining(", ", "LOCK ", "")));
            refuseIfUsed(catalog);
            // One large table may take longer than a server would wait for a statement.
            session.setNetworkTimeout(Runnable::run, 0);
            fill(catalog, session.unwrap(PGConnection.class).getCopyAPI(), own);
            pause(catalog);
            session.commit();
            return manifest.tables().stream()
                    .map(Manifest.Table::name)
                    .filter(name -> !own.contains(name))
                    .toList();
        }
    }

    private static void refuseIfUsed(Catalog catalog) {
        if (catalog.tables().stream().filter(SIGNS_OF_USE::contains).anyMatch(catalog::hasRows)) {
            throw new IllegalArgumentException(
                    "a server has used this database, and a restore overwrites nothing; name a"
                            + " new data folder with --cbc.data-dir=FOLDER, or an empty database with --spring.datasource.url=URL");
        }
    }

    private void makeTables() {
        MigrationVersion version = Arrays.stream(flyway.info().all())
                .map(MigrationInfo::getVersion)
                .filter(known -> known != null && known.getVersion().equals(manifest.tablesVersion()))
                .findFirst()
                .orElseThrow(BackupFile::laterRelease);
        Flyway.configure(flyway.getConfiguration().getClassLoader())
                .configuration(flyway.getConfiguration())
                .target(version)
                .load()
                .migrate();
    }

    private void fill(Catalog catalog, CopyManager copy, List<String> own) throws IOException, SQLException {
        List<Manifest.Table> tables =
                manifest.tables().stream().filter(it -> own.contains(it.name())).toList();
        for (Manifest.Table table : tables) {
            // A migration has given some tables their first row.
            if (catalog.hasRows(table.name())) {
                catalog.jdbc.update("DELETE FROM " + Catalog.quoted(table.name()));
            }
            try (InputStream rows = backup.rowsOf(table)) {
                long copied =
                        copy.copyIn("COPY " + Catalog.copyTarget(table.name(), table.columns()) + " FROM STDIN", rows);
                if (copied != table.rows()) {
                    throw BackupFile.damaged(table.entry() + " has " + copied + " rows, not " + table.rows());
                }
            }
        }
        for (Map.Entry<String, Long> sequence : manifest.sequences().entrySet()) {
            catalog.jdbc.queryForList(
                    "SELECT setval(to_regclass(?), ?)", Catalog.quoted(sequence.getKey()), sequence.getValue());
        }
    }

    /** The servers that ran when the backup was taken are gone, so nobody waits for their lease. */
    private void pause(Catalog catalog) {
        catalog.jdbc.execute("DELETE FROM servers; UPDATE leader SET until = '-infinity'");
        catalog.jdbc.update(
                "INSERT INTO restores (backup_taken_at) VALUES (?)",
                manifest.takenAt().atOffset(ZoneOffset.UTC));
        catalog.jdbc.update(
                "INSERT INTO audit_inbox (at, actor, action, subject, detail, document_sha256) VALUES (now(), ?, 'backup.restore', '', ?, '')",
                Caller.SERVER.name(),
                Json.MAPPER.writeValueAsString(new Detail(manifest.takenAt())));
    }
}
