package org.cellbroadcast.cap;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.warnings.EndedWarnings;
import org.cellbroadcast.warnings.Intake;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Removes a CAP series whole, once nothing in it can bear on the air any more. */
@Component
public class EndedSeries {
    private record Stored(long id, UUID series) {}

    record Removed(int messages, Set<UUID> warnings) {}

    private final JdbcTemplate jdbc;
    private final CapLog log;
    private final RemovedNames names;
    private final EndedWarnings warnings;
    private final Intake intake;
    private final Audit audit;

    EndedSeries(JdbcTemplate jdbc, CapLog log, RemovedNames names, EndedWarnings warnings, Intake intake, Audit audit) {
        this.jdbc = jdbc;
        this.log = log;
        this.names = names;
        this.warnings = warnings;
        this.intake = intake;
        this.audit = audit;
    }

    /**
     * Looks at the series of so many messages after the cursor.
     *
     * @return the cursor for the next call, which is 0 after the last message
     */
    public long remove(Instant before, long cursor, int most) {
        List<Stored> next = jdbc.query(
                "SELECT id, series FROM cap_messages WHERE id > ? AND received_at < ? ORDER BY id LIMIT ?",
                (row, number) -> new Stored(row.getLong(1), row.getObject(2, UUID.class)),
                cursor,
                before.atOffset(ZoneOffset.UTC),
                most);
        for (UUID series : next.stream().map(Stored::series).distinct().toList()) {
            if (hasEnded(series, before)) {
                List<Entry> entries = log.entries(series);
                List<RemovedNames.Name> kept = namesOf(entries);
                // Arriving messages wait for this lock, so the documents have been read before it is taken.
                intake.atomically("cap", () -> removeIfUnchanged(series, entries, kept, before));
            }
        }
        return next.size() < most ? 0 : next.get(most - 1).id();
    }

    private boolean hasEnded(UUID series, Instant before) {
        Boolean isOld = jdbc.queryForObject("""
                SELECT max(greatest(received_at, sent, lapses_at, ends_at)) < ? AND bool_or(lapse_watched) IS NOT TRUE
                FROM cap_messages m LEFT JOIN cap_placements p ON p.message_id = m.id WHERE series = ?""", Boolean.class, before.atOffset(ZoneOffset.UTC), series);
        return Boolean.TRUE.equals(isOld) && warnings.haveEnded(warningsOf(series), before);
    }

    private Set<UUID> warningsOf(UUID series) {
        return Set.copyOf(jdbc.queryForList("""
                SELECT warning_id FROM cap_messages WHERE series = ? AND warning_id IS NOT NULL
                UNION SELECT p.warning_id FROM cap_placements p JOIN cap_messages m ON m.id = p.message_id WHERE series = ?""", UUID.class, series, series));
    }

    /** A series of nothing but refusals has alerted nobody and ended nothing, so its messages may come again. */
    private List<RemovedNames.Name> namesOf(List<Entry> entries) {
        if (entries.stream().allMatch(it -> it.kind() == Entry.Kind.REFUSED)) {
            return List.of();
        }
        Map<String, String> cancelled = entries.stream()
                .filter(Entry::replacesWhatItNames)
                .max(Entry.AS_SENT)
                .filter(last -> last.type() == Alert.Type.ALERT && isCancelled(last.warning()))
                .map(last -> Map.of(last.name(), Sha256.of(log.alertOf(last).content())))
                .orElse(Map.of());
        return entries.stream()
                .flatMap(it -> it.names().stream())
                .distinct()
                .map(name -> new RemovedNames.Name(name, cancelled.get(name)))
                .toList();
    }

    private boolean isCancelled(@Nullable UUID warning) {
        return warning != null
                && Caller.SERVER.act(() -> intake.get(warning)).state().equals("cancelled");
    }

    private boolean removeIfUnchanged(UUID series, List<Entry> entries, List<RemovedNames.Name> kept, Instant before) {
        if (!log.entries(series).equals(entries) || !hasEnded(series, before)) {
            return false;
        }
        names.add(kept, before);
        audit.record("retention.cap", series, new Removed(entries.size(), warningsOf(series)));
        jdbc.update(
                "DELETE FROM cap_placements WHERE message_id IN (SELECT id FROM cap_messages WHERE series = ?)",
                series);
        jdbc.update("DELETE FROM cap_messages WHERE series = ?", series);
        return true;
    }
}
