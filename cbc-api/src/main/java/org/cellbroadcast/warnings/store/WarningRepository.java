package org.cellbroadcast.warnings.store;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Limits;
import org.cellbroadcast.access.Role;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.MessageView;
import org.cellbroadcast.warnings.VersionView;
import org.cellbroadcast.warnings.approval.Approval;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The tables of warnings and their versions. In a query, an empty owner or state matches every one. */
@Component
class WarningRepository {
    /** With the time as its parameter. The cases are those of {@link StoredWarning#stateAt}. */
    static final String STATE = """
        (SELECT CASE WHEN cancelled_at IS NOT NULL AND approval_state IS DISTINCT FROM 'PENDING' THEN 'cancelled'
                     WHEN held AND approval_state <> 'PENDING' THEN 'rejected'
                     WHEN least(expires_at, count_ends_at) <= now THEN 'expired'
                     WHEN held OR cancelled_at IS NOT NULL THEN 'awaiting-approval'
                     WHEN starts_at > now THEN 'scheduled' ELSE 'active' END FROM (SELECT ?::timestamptz AS now) AS clock)""";

    private static final String TO_APPROVE =
            " FROM warnings WHERE approval_state = 'PENDING' AND " + STATE + " <> 'expired'";
    private static final String PAGE = " AND position < ? AND ? IN ('', owner) ORDER BY position DESC LIMIT ?";

    private static final String CHANGING =
            "version, repetition_seconds, number_of_broadcasts, asked_starts_at, expires_at, starts_at, count_ends_at, cancelled_at,"
                    + " notices, trigger_seconds, next_trigger_at, message_identifier, last_version, held, approval_state, approval";

    private static final String MARKS = "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?";

    private final Sql sql;

    WarningRepository(Sql sql) {
        this.sql = sql;
    }

    void insert(StoredWarning stored) {
        StoredWarning.Origin origin = stored.origin();
        List<@Nullable Object> values = changingValues(stored);
        Collections.addAll(
                values,
                stored.id(),
                origin.createdAt(),
                origin.owner(),
                origin.idempotencyKey(),
                origin.requestSha256());
        sql.write(
                "INSERT INTO warnings (" + CHANGING
                        + ", id, created_at, owner, idempotency_key, request_sha256) VALUES (" + MARKS
                        + ", ?, ?, ?, ?, ?)",
                values.toArray());
    }

    void update(StoredWarning stored) {
        List<@Nullable Object> values = changingValues(stored);
        values.add(stored.id());
        sql.write("UPDATE warnings SET (" + CHANGING + ") = (" + MARKS + ") WHERE id = ?", values.toArray());
    }

    /** The values of the columns in {@link #CHANGING}. */
    private static List<@Nullable Object> changingValues(StoredWarning stored) {
        Warning warning = stored.warning();
        Timing asked = warning.term().asked();
        Approval approval = stored.approval();
        return new ArrayList<>(Arrays.asList(
                warning.version(),
                asked.repetitionSeconds(),
                asked.numberOfBroadcasts(),
                asked.startsAt(),
                asked.expiresAt(),
                warning.term().startsAt(),
                warning.term().countEndsAt(),
                warning.cancelledAt(),
                stored.notices().toArray(String[]::new),
                stored.triggers().seconds(),
                stored.triggers().nextAt(),
                stored.firstIdentifier(),
                stored.lastVersion(),
                stored.hasNoMessages(),
                approval == null ? null : approval.state().name(),
                approval == null ? null : ApprovalRepository.toJson(approval, stored.lastVersion())));
    }

    Caller latestAuthor(UUID id) {
        return sql.query(
                        "SELECT author, coalesce(limits, '{}') FROM warning_versions LEFT JOIN author_limits USING (warning_id, version)"
                                + " WHERE warning_id = ? AND change IN ('send', 'update') ORDER BY version DESC LIMIT 1",
                        row -> new Caller(
                                row.getString(1),
                                Role.SENDER,
                                Json.MAPPER.readValue(row.getString(2), Limits.class),
                                null),
                        id)
                .get(0);
    }

    void addVersion(Warning warning, String change, Record request, Caller author, Instant now) {
        sql.write(
                "INSERT INTO warning_versions (warning_id, version, change, created_at, request, messages, author) VALUES (?, ?, ?, ?, ?, ?, ?)",
                warning.id(),
                warning.version(),
                change,
                now,
                Json.MAPPER.writeValueAsString(request),
                Json.MAPPER.writeValueAsString(MessageView.of(warning)),
                author.name());
        if (author.limits().narrows()) {
            sql.write(
                    "INSERT INTO author_limits VALUES (?, ?, ?)",
                    warning.id(),
                    warning.version(),
                    Json.MAPPER.writeValueAsString(author.limits()));
        }
    }

    /** The octets that each of the next versions takes. */
    List<Long> versionSizes(UUID id, int after, int most) {
        return sql.query(
                "SELECT octet_length(request)::bigint + octet_length(messages) FROM warning_versions"
                        + " WHERE warning_id = ? AND version > ? ORDER BY version LIMIT ?",
                row -> row.getLong(1),
                id,
                after,
                most);
    }

    /** Those whose cells and shapes take more than so many octets in all. */
    Set<UUID> largerThan(int octets, Collection<UUID> ids) {
        return Set.copyOf(sql.query(
                "SELECT warning_id AS id FROM broadcasts WHERE warning_id = ANY (?) GROUP BY warning_id"
                        + " HAVING sum(octet_length(extent)::bigint + octet_length(catchment)) > ?",
                Sql::id,
                ids.toArray(UUID[]::new),
                octets));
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

    /** The warning that was sent with this key, if retention has removed it. */
    Optional<UUID> removedWith(String key, String owner) {
        return sql
                .query(
                        "SELECT warning_id AS id FROM removed_keys WHERE idempotency_key = ? AND owner = ?",
                        Sql::id,
                        key,
                        owner)
                .stream()
                .findFirst();
    }

    List<WarningRow> newest(long before, String state, String owner, Instant now, int most) {
        return where("? IN ('', " + STATE + ")" + PAGE, state, now, before, owner, most);
    }

    List<WarningRow> activeOrScheduled(Instant now) {
        return where(STATE + " IN ('active', 'scheduled') ORDER BY position", now);
    }

    List<WarningRow> toApprove(long before, String owner, Instant now, int most) {
        return sql.query("SELECT *" + TO_APPROVE + PAGE, WarningRow::read, now, before, owner, most);
    }

    List<UUID> live(String owner, int identifier, Instant now) {
        return sql.query(
                "SELECT id FROM warnings WHERE owner = ? AND message_identifier = ? AND cancelled_at IS NULL AND "
                        + STATE + " IN ('active', 'scheduled', 'awaiting-approval') ORDER BY id",
                Sql::id,
                owner,
                identifier,
                now);
    }

    long countToApprove(Instant now) {
        return sql.query("SELECT count(*)" + TO_APPROVE, row -> row.getLong(1), now)
                .get(0);
    }

    List<WarningQueries.Count> counts(Instant now) {
        return sql.query(
                "SELECT message_identifier, " + STATE + ", count(*) FROM warnings GROUP BY 1, 2",
                row -> new WarningQueries.Count(row.getInt(1), row.getString(2), row.getLong(3)),
                now);
    }

    List<UUID> dueForTrigger(Instant now) {
        return sql.query("SELECT id FROM warnings WHERE next_trigger_at <= ?", Sql::id, now);
    }

    private List<WarningRow> where(String condition, Object... values) {
        return sql.query("SELECT * FROM warnings WHERE " + condition, WarningRow::read, values);
    }
}
