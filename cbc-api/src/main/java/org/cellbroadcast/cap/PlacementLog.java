package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import org.cellbroadcast.warning.Serials;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Stores each {@link Placement}. Its calls join the caller's transaction. */
@Component
class PlacementLog {
    private static final String WITH_MESSAGES =
            " FROM cap_placements p JOIN cap_messages m ON m.id = p.message_id WHERE ";

    record InSeries(UUID series, Placement placement) {}

    private final JdbcTemplate jdbc;

    PlacementLog(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    /** The oldest first. */
    List<Placement> of(UUID series) {
        return jdbc.query("SELECT p.*" + WITH_MESSAGES + "series = ? ORDER BY p.id", PlacementLog::read, series);
    }

    Placement add(Placement placement) {
        Instant end = placement.endsAt();
        return requireNonNull(jdbc.queryForObject(
                "INSERT INTO cap_placements (message_id, digest, warning_id, starts_at, ends_at, state, aired, watched) VALUES (?, ?, ?, ?, ?::timestamptz, ?, ?, true) RETURNING *",
                PlacementLog::read,
                placement.message(),
                placement.digest(),
                placement.warning(),
                placement.startsAt().atOffset(ZoneOffset.UTC),
                end == null ? null : end.atOffset(ZoneOffset.UTC),
                placement.state().name(),
                placement.aired()));
    }

    void change(Placement placement) {
        jdbc.update(
                "UPDATE cap_placements SET state = ?, aired = ?, watched = watched AND ? WHERE id = ?",
                placement.state().name(),
                placement.aired(),
                placement.isInForce(),
                placement.id());
    }

    /** The series in which the time of a text is up. */
    List<UUID> seriesDue(Instant now) {
        return jdbc.queryForList(
                "SELECT DISTINCT series" + WITH_MESSAGES + "watched AND ends_at <= ?",
                UUID.class,
                now.atOffset(ZoneOffset.UTC));
    }

    /** Returns the texts of a warning whose time is up, each of them once. */
    List<Placement> takeDue(UUID warning, Instant now) {
        return jdbc.query(
                "UPDATE cap_placements SET watched = false WHERE watched AND ends_at <= ? AND warning_id = ? RETURNING *",
                PlacementLog::read,
                now.atOffset(ZoneOffset.UTC),
                warning);
    }

    /**
     * Where the same sender has had one of these texts in another series, and its time is not up.
     *
     * @param onlyWithGaps leaves out the series whose Alert and references have all arrived
     */
    List<InSeries> lookalikes(
            UUID series, Entry message, String sender, List<String> digests, boolean onlyWithGaps, Instant now) {
        return jdbc.query(
                "SELECT series, p.*" + WITH_MESSAGES + """
                series <> ? AND digest = ANY (?) AND starts_with(names[1], ?) AND drill = ? AND limited_sender IS NOT DISTINCT FROM ?::text
                AND state <> 'OVER' AND coalesce(ends_at > ?, watched OR sent > ?)
                AND (NOT ? OR NOT EXISTS (SELECT FROM cap_messages WHERE series = m.series AND type = 'ALERT')
                    OR EXISTS (SELECT unnest(names) FROM cap_messages WHERE series = m.series
                        EXCEPT SELECT names[1] FROM cap_messages WHERE series = m.series))""",
                (row, number) -> new InSeries(row.getObject("series", UUID.class), read(row, number)),
                series,
                digests.toArray(String[]::new),
                sender + ",",
                message.drill(),
                message.limitedSender(),
                now.atOffset(ZoneOffset.UTC),
                now.minus(Serials.HANDSET_MEMORY).atOffset(ZoneOffset.UTC),
                onlyWithGaps);
    }

    private static Placement read(ResultSet row, int number) throws SQLException {
        OffsetDateTime end = row.getObject("ends_at", OffsetDateTime.class);
        return new Placement(
                row.getLong("id"),
                row.getLong("message_id"),
                row.getString("digest"),
                row.getObject("warning_id", UUID.class),
                row.getObject("starts_at", OffsetDateTime.class).toInstant(),
                end == null ? null : end.toInstant(),
                Placement.State.valueOf(row.getString("state")),
                row.getBoolean("aired"));
    }
}
