package org.cellbroadcast.warnings;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Warning;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The tables of warnings and their versions. An empty owner or state chooses all. */
@Component
class WarningRepository {
    /** With the time as its parameter. The cases are those of {@link StoredWarning#stateAt}. */
    static final String STATE = """
        (SELECT CASE WHEN cancelled_at IS NOT NULL THEN 'cancelled'
                     WHEN held AND approval_state <> 'PENDING' THEN 'rejected'
                     WHEN least(expires_at, count_ends_at) <= now THEN 'expired'
                     WHEN held THEN 'awaiting-approval'
                     WHEN starts_at > now THEN 'scheduled' ELSE 'active' END FROM (SELECT ?::timestamptz AS now) AS clock)""";

    private static final String TO_APPROVE =
            " FROM warnings WHERE approval_state = 'PENDING' AND " + STATE + " <> 'expired'";
    private static final String PAGE = " AND position < ? AND ? IN ('', owner) ORDER BY position DESC LIMIT ?";

    private static final String CHANGING =
            "version, repetition_seconds, number_of_broadcasts, asked_starts_at, expires_at, starts_at, count_ends_at, cancelled_at,"
                    + " notices, trigger_seconds, next_trigger_at, message_identifier, last_version, held, approval_state, approval";

    private static final String MARKS = "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?";

    record Count(int identifier, String state, long warnings) {}

    private final Sql sql;

    WarningRepository(Sql sql) {
        this.sql = sql;
    }

    void save(WarningRow row) {
        List<@Nullable Object> values = new ArrayList<>(Arrays.asList(
                row.version,
                row.repetitionSeconds,
                row.numberOfBroadcasts,
                row.askedStartsAt,
                row.expiresAt,
                row.startsAt,
                row.countEndsAt,
                row.cancelledAt,
                row.notices,
                row.triggerSeconds,
                row.nextTriggerAt,
                row.messageIdentifier,
                row.lastVersion,
                row.held,
                row.approvalState,
                row.approval,
                row.id));
        if (row.stored) {
            sql.write("UPDATE warnings SET (" + CHANGING + ") = (" + MARKS + ") WHERE id = ?", values.toArray());
        } else {
            Collections.addAll(values, row.createdAt, row.owner, row.idempotencyKey, row.requestSha256);
            sql.write(
                    "INSERT INTO warnings (" + CHANGING
                            + ", id, created_at, owner, idempotency_key, request_sha256) VALUES (" + MARKS
                            + ", ?, ?, ?, ?, ?)",
                    values.toArray());
        }
        row.stored = true;
    }

    void addVersion(Warning warning, String change, Instant now, Record request, String author) {
        sql.write(
                "INSERT INTO warning_versions (warning_id, version, change, created_at, request, messages, author) VALUES (?, ?, ?, ?, ?, ?, ?)",
                warning.id(),
                warning.version(),
                change,
                now,
                Json.MAPPER.writeValueAsString(request),
                Json.MAPPER.writeValueAsString(MessageView.of(warning)),
                author);
    }

    List<VersionView> versions(UUID id, int after, int most) {
        return sql.query(
                "SELECT * FROM warning_versions WHERE warning_id = ? AND version > ? ORDER BY version LIMIT ?",
                row -> new VersionView(
                        row.getInt("version"),
                        row.getString("change"),
                        Sql.time(row, "created_at"),
                        row.getString("author"),
                        row.getString("request"),
                        row.getString("messages")),
                id,
                after,
                most);
    }

    Optional<WarningRow> findById(UUID id) {
        return where("id = ?", id).stream().findFirst();
    }

    List<WarningRow> findByIdIn(Collection<UUID> ids) {
        return where("id = ANY (?)", (Object) ids.toArray(UUID[]::new));
    }

    Optional<WarningRow> findLockedById(UUID id) {
        return where("id = ? FOR NO KEY UPDATE", id).stream().findFirst();
    }

    Optional<WarningRow> findByIdempotencyKeyAndOwner(String key, String owner) {
        return where("idempotency_key = ? AND owner = ?", key, owner).stream().findFirst();
    }

    List<WarningRow> newest(long before, String state, String owner, Instant now, int most) {
        return where("? IN ('', " + STATE + ")" + PAGE, state, now, before, owner, most);
    }

    List<WarningRow> toApprove(long before, String owner, Instant now, int most) {
        return sql.query("SELECT *" + TO_APPROVE + PAGE, WarningRow::new, now, before, owner, most);
    }

    List<UUID> live(String owner, int identifier, Instant now) {
        return sql.query(
                "SELECT id FROM warnings WHERE owner = ? AND message_identifier = ? AND " + STATE
                        + " IN ('active', 'scheduled', 'awaiting-approval') ORDER BY id",
                Sql::id,
                owner,
                identifier,
                now);
    }

    long countToApprove(Instant now) {
        return sql.query("SELECT count(*)" + TO_APPROVE, row -> row.getLong(1), now)
                .get(0);
    }

    List<Count> counts(Instant now) {
        return sql.query(
                "SELECT message_identifier, " + STATE + ", count(*) FROM warnings GROUP BY 1, 2",
                row -> new Count(row.getInt(1), row.getString(2), row.getLong(3)),
                now);
    }

    List<UUID> dueForTrigger(Instant now) {
        return sql.query("SELECT id FROM warnings WHERE next_trigger_at <= ?", Sql::id, now);
    }

    private List<WarningRow> where(String condition, Object... values) {
        return sql.query("SELECT * FROM warnings WHERE " + condition, WarningRow::new, values);
    }
}
