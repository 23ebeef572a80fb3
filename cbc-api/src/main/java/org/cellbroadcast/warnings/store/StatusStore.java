package org.cellbroadcast.warnings.store;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.cellbroadcast.delivery.Delivery;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Stores the status of each message. Its calls join the caller's transaction. */
@Component
public class StatusStore {
    private final JdbcTemplate jdbc;

    StatusStore(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    /** Notes the messages for which a former leader may have sent a request after it had lost the lead. */
    public void doubt(Collection<UUID> broadcasts) {
        jdbc.update("INSERT INTO doubts SELECT id FROM broadcasts WHERE id = ANY (?) ON CONFLICT DO NOTHING", (Object)
                broadcasts.toArray(UUID[]::new));
    }

    /** Returns those messages once, so that the present leader can write or stop them again. */
    public List<UUID> takeDoubts() {
        return jdbc.query("DELETE FROM doubts RETURNING broadcast_id", (row, number) -> row.getObject(1, UUID.class));
    }

    /** Stores statuses, and frees the message codes of finished messages. Returns the warnings that they belong to. The status of a message that has no row is dropped. */
    public List<UUID> save(Collection<Delivery> deliveries, Instant now) {
        jdbc.batchUpdate(
                "INSERT INTO deliveries SELECT id, ? FROM broadcasts WHERE id = ? ON CONFLICT (broadcast_id) DO UPDATE SET status = excluded.status",
                deliveries.stream()
                        .map(it -> new Object[] {StoredForm.of(it), it.broadcast()})
                        .toList());
        // A row that is locked is getting a new revision, and waiting for it could deadlock.
        jdbc.batchUpdate(
                """
                UPDATE broadcasts SET released_at = CASE WHEN released_at IS NULL THEN ?::timestamptz END
                WHERE id = (SELECT id FROM broadcasts WHERE id = ? AND revision = ? AND (released_at IS NULL) = ?
                            FOR NO KEY UPDATE SKIP LOCKED)""",
                deliveries.stream()
                        .map(it ->
                                new Object[] {now.atOffset(ZoneOffset.UTC), it.broadcast(), it.revision(), it.finished()
                                })
                        .toList());
        return jdbc.query(
                "SELECT DISTINCT coalesce(warning_id, id) FROM broadcasts WHERE id = ANY (?)",
                (row, number) -> row.getObject(1, UUID.class),
                (Object) deliveries.stream().map(Delivery::broadcast).toArray(UUID[]::new));
    }
}
