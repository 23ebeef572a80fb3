package org.cellbroadcast.cap;

import java.time.Clock;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** What has become of each CAP message and name. Its calls join the caller's transaction. */
@Component
class CapLog {
    /** A name leads to a warning, or has been ended, or both. */
    record Known(@Nullable UUID warning, @Nullable OffsetDateTime endedBy) {}

    private final JdbcTemplate jdbc;
    private final Clock clock;

    CapLog(JdbcTemplate jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    Optional<Known> find(Alert.Name name) {
        return jdbc
                .query(
                        "SELECT warning_id, ended_by FROM cap_names WHERE sender = ? AND identifier = ?",
                        (row, number) ->
                                new Known(row.getObject(1, UUID.class), row.getObject(2, OffsetDateTime.class)),
                        name.sender(),
                        name.identifier())
                .stream()
                .findFirst();
    }

    /** Whether a message of that name, type and time has come, and if a document is given, with those very octets. */
    boolean has(Alert alert, byte @Nullable [] document) {
        return exists(
                "sender = ? AND identifier = ? AND type = ? AND sent = ? AND document = coalesce(?::bytea, document)",
                alert.name().sender(),
                alert.name().identifier(),
                alert.type().name(),
                alert.sent(),
                document);
    }

    boolean hasNewer(UUID warning, Alert alert) {
        return exists("warning_id = ? AND sent > ?", warning, alert.sent());
    }

    /** Each of the message's names now leads to the warning. Ending them keeps a message that was overtaken from being sent. */
    void record(Alert alert, byte[] document, @Nullable UUID warning, boolean ending) {
        jdbc.update(
                "INSERT INTO cap_messages (sender, identifier, type, sent, received_at, warning_id, document) VALUES (?, ?, ?, ?, ?, ?::uuid, ?)",
                alert.name().sender(),
                alert.name().identifier(),
                alert.type().name(),
                alert.sent(),
                clock.instant().atOffset(ZoneOffset.UTC),
                warning,
                document);
        jdbc.batchUpdate(
                """
                INSERT INTO cap_names VALUES (?, ?, ?::uuid, ?::timestamptz) ON CONFLICT (sender, identifier) DO UPDATE
                SET warning_id = coalesce(excluded.warning_id, cap_names.warning_id),
                    ended_by = greatest(excluded.ended_by, cap_names.ended_by)""",
                alert.names().stream()
                        .map(name ->
                                new Object[] {name.sender(), name.identifier(), warning, ending ? alert.sent() : null})
                        .toList());
    }

    private boolean exists(String condition, @Nullable Object... values) {
        return Boolean.TRUE.equals(jdbc.queryForObject(
                "SELECT EXISTS (SELECT FROM cap_messages WHERE " + condition + ")", Boolean.class, values));
    }
}
