package org.cellbroadcast.backup;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.sql.DataSource;
import org.cellbroadcast.text.Json;
import org.flywaydb.core.Flyway;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import org.springframework.stereotype.Component;

/** Writes all tables as they are at one moment. It holds up no send or cancel, and needs no program of PostgreSQL's. */
@Component
class Dump {
    private final DataSource database;
    private final String historyTable;
    private final Clock clock;

    Dump(DataSource database, Flyway flyway, Clock clock) {
        this.database = database;
        historyTable = flyway.getConfiguration().getTable();
        this.clock = clock;
    }

    /** If it fails, the zip file is left without its manifest and its directory, so that nobody takes it for a backup. */
    void writeTo(OutputStream out) throws SQLException, IOException {
        try (Connection session = database.getConnection()) {
            Catalog catalog = new Catalog(session, historyTable);
            List<String> tables = catalog.tables();
            session.setAutoCommit(false);
            catalog.jdbc.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY");
            // An import truncates its table, which an earlier snapshot would then see as empty. So the locks come
            // first.
            catalog.jdbc.execute(
                    tables.stream().map(Catalog::quoted).collect(joining(", ", "LOCK ", " IN ACCESS SHARE MODE")));
            Instant takenAt = clock.instant();
            String version = catalog.tablesVersion();

            ZipOutputStream zip = new ZipOutputStream(out);
            zip.setLevel(Deflater.BEST_SPEED);
            CopyManager copy = session.unwrap(PGConnection.class).getCopyAPI();
            List<Manifest.Table> written = new ArrayList<>();
            for (String table : tables) {
                List<String> columns = catalog.columnsOf(table);
                zip.putNextEntry(new ZipEntry(Manifest.Table.entryOf(table)));
                long rows = copy.copyOut("COPY " + Catalog.copyTarget(table, columns) + " TO STDOUT", zip);
                written.add(new Manifest.Table(table, columns, rows));
            }
            zip.putNextEntry(new ZipEntry(Manifest.ENTRY));
            zip.write(Json.MAPPER.writeValueAsBytes(
                    new Manifest(Manifest.FORMAT, takenAt, version, written, catalog.sequences())));
            zip.close();
            session.rollback();
        }
    }
}
