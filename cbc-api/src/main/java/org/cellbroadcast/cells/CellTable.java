package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Outline;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cluster.News;
import org.cellbroadcast.cluster.Topic;
import org.cellbroadcast.warning.Refusal;
import org.postgresql.PGConnection;
import org.postgresql.PGStatement;
import org.postgresql.copy.PGCopyOutputStream;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** The inventory in PostgreSQL. It is read and written whole, and with COPY, since it may have millions of rows. */
@Component
class CellTable {
    private static final String COLUMNS =
            "key, area_key, pool, lat, lon, range_meters, azimuth, beamwidth, coverage, emergency_areas, name";
    private static final int FETCH_ROWS = 10_000;

    private final JdbcTemplate jdbc;
    private final TransactionTemplate transactions;

    private final Audit audit;
    private final News news;

    CellTable(DataSource database, TransactionTemplate transactions, Audit audit, News news) {
        this.news = news;
        this.audit = audit;
        this.jdbc = new JdbcTemplate(database);
        this.transactions = transactions;
        jdbc.setFetchSize(FETCH_ROWS);
    }

    /** It rises with each import. */
    long version() {
        return requireNonNull(jdbc.queryForObject("SELECT inventory_version FROM installation", Long.class));
    }

    List<Cell> load() {
        Map<Route, Route> routes = new HashMap<>();
        return requireNonNull(transactions.execute(status -> jdbc.query(
                "SELECT " + COLUMNS.replace("emergency_areas", "nullif(emergency_areas, '{}')") + " FROM cells",
                // This has the numbers come in binary.
                statement -> statement.unwrap(PGStatement.class).setPrepareThreshold(-1),
                (row, number) -> cell(row, routes))));
    }

    void replace(List<Cell> cells, long formerVersion, Cells.ImportReport report) {
        transactions.executeWithoutResult(status -> {
            if (jdbc.update(
                            "UPDATE installation SET inventory_version = inventory_version + 1 WHERE inventory_version = ?",
                            formerVersion)
                    == 0) {
                throw Refusal.conflict("body", "another server has imported cells meanwhile; try again");
            }
            news.announce(Topic.CELLS);
            audit.record("cells.import", "", report);
            jdbc.execute("TRUNCATE cells");
            jdbc.execute(
                    (ConnectionCallback<Integer>) connection -> copy(cells, connection.unwrap(PGConnection.class)));
        });
    }

    private static int copy(List<Cell> cells, PGConnection connection) throws SQLException {
        // In COPY's CSV an empty value is NULL.
        try (CsvWriter csv = CsvWriter.builder()
                .build(new OutputStreamWriter(
                        new PGCopyOutputStream(connection, "COPY cells (" + COLUMNS + ") FROM STDIN (FORMAT csv)"),
                        UTF_8))) {
            for (Cell cell : cells) {
                CellView view = CellView.of(cell);
                TrackingArea area = cell.route().trackingArea();
                String emergencyAreas =
                        view.emergencyAreas().stream().map(Object::toString).collect(joining(",", "{", "}"));
                csv.writeRecord(Stream.of(
                                cell.id().key(),
                                area == null ? null : area.key(),
                                view.pool(),
                                view.lat(),
                                view.lon(),
                                view.range(),
                                view.azimuth(),
                                view.beamwidth(),
                                view.coverage(),
                                emergencyAreas,
                                view.name())
                        .map(value -> Objects.toString(value, ""))
                        .toList());
            }
        } catch (IOException | UncheckedIOException e) {
            throw new DataAccessResourceFailureException("the cells could not be copied", e);
        }
        return cells.size();
    }

    private static Cell cell(ResultSet row, Map<Route, Route> routes) throws SQLException {
        Long area = row.getObject(2, Long.class);
        Route route = new Route(area == null ? null : new TrackingArea(area), row.getString(3));
        String outline = row.getString(9);
        Coverage coverage = row.getObject(4) == null
                ? null
                : new Coverage(
                        new Position(row.getDouble(4), row.getDouble(5)),
                        row.getDouble(6),
                        row.getObject(7, Double.class),
                        row.getDouble(8),
                        outline == null ? null : new Outline(outline));
        Array emergencyAreas = row.getArray(10);
        return new Cell(
                new CellId(row.getLong(1)),
                routes.computeIfAbsent(route, same -> same),
                coverage,
                emergencyAreas == null
                        ? List.of()
                        : Arrays.stream((Integer[]) emergencyAreas.getArray())
                                .map(EmergencyArea::new)
                                .toList(),
                row.getString(11));
    }
}
