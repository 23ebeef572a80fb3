package org.cellbroadcast.warnings.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.cellbroadcast.database.Writes;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Runs plain SQL for the tables that a send writes. Through JPA, a send takes twice the processor time. */
@Component
class Sql {
    private final JdbcTemplate jdbc;
    private final Writes writes;

    interface Reading<T> {
        T from(ResultSet row) throws SQLException;
    }

    Sql(JdbcTemplate jdbc, Writes writes) {
        this.jdbc = jdbc;
        this.writes = writes;
    }

    <T> List<T> query(String sql, Reading<T> reading, Object... values) {
        writes.flush();
        return jdbc.query(
                sql,
                (row, number) -> reading.from(row),
                Arrays.stream(values)
                        .map(value -> value instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : value)
                        .toArray());
    }

    void write(String sql, @Nullable Object... values) {
        writes.add(sql, values);
    }

    static Instant time(ResultSet row, String column) throws SQLException {
        return row.getObject(column, OffsetDateTime.class).toInstant();
    }

    static @Nullable Instant timeOrNull(ResultSet row, String column) throws SQLException {
        OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
        return time == null ? null : time.toInstant();
    }

    static UUID id(ResultSet row) throws SQLException {
        return row.getObject("id", UUID.class);
    }
}
