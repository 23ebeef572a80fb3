package org.cellbroadcast.audit;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.database.TrustedTime;
import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.PeriodUnit;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** The chain in the database: it takes in the inbox, answers queries and lets old entries go. */
@Component
class AuditLog implements DisposableBean {
    private static final int BATCH = 2000;
    private static final int MAX_PURGED = 100_000;
    private static final String LAST_TO_PURGE = """
        WITH oldest AS (SELECT id, at, hash FROM audit_log ORDER BY id LIMIT %d)
        SELECT id, hash FROM oldest WHERE at < ? AND id < coalesce((SELECT min(id) FROM oldest WHERE at BETWEEN ? AND ?), id + 1)
        ORDER BY id DESC LIMIT 1""".formatted(MAX_PURGED);
    private static final String COLUMNS = "id, at, actor, action, subject, detail, document_sha256, previous, hash";

    /** @param retention a bare number is in months */
    @ConfigurationProperties("cbc.audit")
    record Settings(
            @DefaultValue("13m") @PeriodUnit(ChronoUnit.MONTHS)
            Period retention) {
        Settings {
            if (retention.isZero() || retention.isNegative()) {
                throw new IllegalArgumentException("the retention is at least 1d");
            }
        }
    }

    /** An empty text chooses all. An action also chooses those that continue it after a dot. */
    record Query(
            String actor,
            String action,
            String subject,
            @Nullable Instant from,
            @Nullable Instant to) {}

    private record Link(long id, String hash) {}

    private final Audit audit;
    private final JdbcTemplate jdbc;
    private final TransactionTemplate transactions;
    private final Chores chores;
    private final Period retention;
    private final TrustedTime time;

    AuditLog(
            Audit audit,
            JdbcTemplate jdbc,
            TransactionTemplate transactions,
            Chores chores,
            Settings settings,
            TrustedTime time) {
        this.audit = audit;
        this.jdbc = jdbc;
        this.transactions = transactions;
        this.chores = chores;
        this.retention = settings.retention();
        this.time = time;
    }

    @Scheduled(fixedDelay = 200)
    void keepUp() {
        chores.attempt("Chaining the audit log", () -> {
            audit.flush();
            if (audit.news.getAndSet(false)) {
                seal();
            }
        });
    }

    @Override
    public void destroy() {
        keepUp();
    }

    /** Chains everything that has been committed so far. */
    void seal() {
        audit.flush();
        try {
            int sealed;
            do {
                sealed = requireNonNull(transactions.execute(status -> sealBatch()));
            } while (sealed == BATCH);
        } catch (RuntimeException e) {
            audit.news.set(true);
            throw e;
        }
    }

    private int sealBatch() {
        Link head = requireNonNull(jdbc.queryForObject(
                "SELECT id, hash FROM audit_head FOR UPDATE",
                (row, number) -> new Link(row.getLong(1), row.getString(2))));
        List<Long> sources = new ArrayList<>();
        List<String> hashes = new ArrayList<>(List.of(head.hash()));
        jdbc.query(
                "SELECT id, at, actor, action, subject, detail, document_sha256 FROM audit_inbox ORDER BY id LIMIT "
                        + BATCH,
                row -> {
                    sources.add(row.getLong(1));
                    hashes.add(AuditEntry.hash(
                            hashes.get(hashes.size() - 1),
                            head.id() + sources.size(),
                            row.getObject(2, OffsetDateTime.class).toInstant(),
                            row.getString(3),
                            row.getString(4),
                            row.getString(5),
                            row.getString(6),
                            row.getString(7)));
                });
        int count = sources.size();
        if (count > 0) {
            jdbc.update(
                    """
                    WITH link AS (SELECT * FROM unnest(?::bigint[], ?::text[], ?::text[]) WITH ORDINALITY AS it (source, previous, hash, step)),
                    taken AS (DELETE FROM audit_inbox WHERE id IN (SELECT source FROM link) RETURNING *)
                    INSERT INTO audit_log
                    SELECT ? + step, at, actor, action, subject, detail, document_sha256, document, previous, hash
                    FROM link JOIN taken ON id = source""",
                    sources.toArray(Long[]::new),
                    hashes.subList(0, count).toArray(String[]::new),
                    hashes.subList(1, count + 1).toArray(String[]::new),
                    head.id());
            jdbc.update("UPDATE audit_head SET id = ?, hash = ?", head.id() + count, hashes.get(count));
        }
        return count;
    }

    /**
     * Cuts only at the start, and says where in a new entry. An entry that is dated in the future had a wrong clock, so
     * it goes with the old entries that follow it.
     */
    @Scheduled(fixedDelay = 1, timeUnit = TimeUnit.HOURS)
    void purge() {
        OffsetDateTime trusted = time.now().atOffset(ZoneOffset.UTC);
        OffsetDateTime limit = trusted.minus(retention);
        chores.attempt(
                "Deleting old audit entries",
                () -> transactions.executeWithoutResult(status -> jdbc.query(
                                LAST_TO_PURGE,
                                (row, number) -> new Link(row.getLong(1), row.getString(2)),
                                limit,
                                limit,
                                trusted.plus(time.lag()))
                        .forEach(last -> {
                            jdbc.execute("SET LOCAL cbc.retention = 'on'");
                            jdbc.update("DELETE FROM audit_log WHERE id <= ?", last.id());
                            audit.record(AuditEntry.PURGE, "", last);
                        })));
    }

    /** Without their documents. */
    List<AuditEntry> newest(Query query, long before, int most) {
        return select(query, "id < ? ORDER BY id DESC", before, most);
    }

    List<AuditEntry> oldest(Query query, long after, int most) {
        return select(query, "id > ? ORDER BY id", after, most);
    }

    Optional<byte[]> document(long id) {
        return jdbc
                .query(
                        "SELECT document FROM audit_log WHERE id = ? AND document IS NOT NULL",
                        (row, number) -> row.getBytes(1),
                        id)
                .stream()
                .findFirst();
    }

    private List<AuditEntry> select(Query query, String order, long cursor, int most) {
        Map<String, Object> conditions = new LinkedHashMap<>();
        conditions.put("actor = ?", query.actor());
        conditions.put("starts_with(action || '.', ? || '.')", query.action());
        conditions.put("subject = ?", query.subject());
        conditions.put("at >= ?", query.from() == null ? "" : query.from().atOffset(ZoneOffset.UTC));
        conditions.put("at < ?", query.to() == null ? "" : query.to().atOffset(ZoneOffset.UTC));
        conditions.values().removeIf(""::equals);
        conditions.put(order, cursor);
        return jdbc.query(
                "SELECT " + COLUMNS + " FROM audit_log WHERE " + String.join(" AND ", conditions.keySet()) + " LIMIT "
                        + most,
                (row, number) -> new AuditEntry(
                        row.getLong(1),
                        row.getObject(2, OffsetDateTime.class).toInstant(),
                        row.getString(3),
                        row.getString(4),
                        row.getString(5),
                        detail(row.getString(6)),
                        row.getString(7),
                        row.getString(8),
                        row.getString(9),
                        null,
                        null),
                conditions.values().toArray());
    }

    /** One that has been tampered with must still be read, so that verification can name it. */
    private static JsonNode detail(String json) {
        try {
            return Json.MAPPER.readTree(json);
        } catch (JacksonException e) {
            return Json.MAPPER.valueToTree(json);
        }
    }
}
