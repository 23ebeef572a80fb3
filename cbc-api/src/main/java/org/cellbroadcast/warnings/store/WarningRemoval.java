package org.cellbroadcast.warnings.store;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.warnings.EndedWarnings;
import org.springframework.stereotype.Component;

/** Removes a warning with all its rows. Its Idempotency-Key stays, so that a retry can never alert again. */
@Component
class WarningRemoval extends EndedWarnings {
    /** Each of its four parameters is the cut-off. A message is released once no cell can carry it. */
    private static final String ENDED = WarningRepository.STATE + """
         IN ('cancelled', 'rejected', 'expired') AND coalesce(cancelled_at, created_at) < ?
        AND NOT EXISTS (SELECT FROM warning_versions WHERE warning_id = warnings.id AND created_at >= ?)
        AND NOT EXISTS (SELECT FROM broadcasts WHERE warning_id = warnings.id
            AND (coalesce(released_at, 'infinity') >= ? OR id IN (SELECT broadcast_id FROM doubts)))""";

    private static final List<String> PARTS =
            List.of("broadcasts", "warning_versions", "author_limits", "approval_details", "campaign_warnings");

    private record Stored(UUID id, long position) {}

    private final Sql sql;
    private final Transactions transactions;
    private final Audit audit;

    WarningRemoval(Sql sql, Transactions transactions, Audit audit) {
        this.sql = sql;
        this.transactions = transactions;
        this.audit = audit;
    }

    @Override
    public boolean haveEnded(Set<UUID> warnings, Instant before) {
        return ended(warnings, before).size() == warnings.size();
    }

    @Override
    public long remove(Instant before, long cursor, int most) {
        List<Stored> next = sql.query(
                "SELECT id, position FROM warnings WHERE position > ? AND created_at < ? ORDER BY position LIMIT ?",
                row -> new Stored(Sql.id(row), row.getLong(2)),
                cursor,
                before,
                most);
        ended(next.stream().map(Stored::id).collect(toSet()), before)
                .forEach(id -> transactions.write(() -> removeIfEnded(id, before)));
        return next.size() < most ? 0 : next.get(most - 1).position();
    }

    private List<UUID> ended(Set<UUID> warnings, Instant before) {
        return sql.query(
                "SELECT id FROM warnings WHERE id = ANY (?) AND " + ENDED,
                Sql::id,
                warnings.toArray(UUID[]::new),
                before,
                before,
                before,
                before);
    }

    /** It is judged again under its lock, since a change may have come in between. */
    private boolean removeIfEnded(UUID id, Instant before) {
        List<UUID> locked = sql.query("""
            SELECT id FROM warnings WHERE id = ?
            AND NOT EXISTS (SELECT FROM cap_messages WHERE warning_id = warnings.id)
            AND NOT EXISTS (SELECT FROM cap_placements WHERE warning_id = warnings.id) FOR UPDATE SKIP LOCKED""", Sql::id, id);
        if (locked.isEmpty() || !haveEnded(Set.of(id), before)) {
            return false;
        }
        sql.write(
                "INSERT INTO removed_keys SELECT idempotency_key, owner, id FROM warnings WHERE id = ? AND idempotency_key IS NOT NULL ON CONFLICT DO NOTHING",
                id);
        sql.write("DELETE FROM deliveries WHERE broadcast_id IN (SELECT id FROM broadcasts WHERE warning_id = ?)", id);
        PARTS.forEach(table -> sql.write("DELETE FROM " + table + " WHERE warning_id = ?", id));
        sql.write("DELETE FROM warnings WHERE id = ?", id);
        audit.record("retention.warning", id, new Audit.Nothing());
        return true;
    }
}
