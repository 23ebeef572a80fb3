package org.cellbroadcast.audit;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.database.Writes;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Sha256;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Takes entries for the log. */
@Component
public class Audit {
    private static final int MAX_UNWRITTEN = 100_000;
    private static final String INSERT =
            "INSERT INTO audit_inbox (at, actor, action, subject, detail, document_sha256, document) ";

    private record Heard(
            Instant at,
            String peer,
            String action,
            @Nullable UUID broadcast,
            Record detail) {}

    /** For an entry whose action and subject say it all. */
    public record Nothing() {}

    private record Lost(long entries) {}

    /** Whether the inbox may hold something. */
    final AtomicBoolean news = new AtomicBoolean(true);

    private final BlockingQueue<Heard> unwritten = new LinkedBlockingQueue<>(MAX_UNWRITTEN);
    private final AtomicLong lost = new AtomicLong();
    private final JdbcTemplate jdbc;
    private final Clock clock;

    private final Writes writes;
    private final Redaction redaction;

    Audit(JdbcTemplate jdbc, Writes writes, Redaction redaction, Clock clock) {
        this.redaction = redaction;
        this.writes = writes;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /**
     * Records what the present caller has done. It joins the change's transaction, so that neither is committed without
     * the other. The first entry of a request holds its body.
     */
    public void record(String action, Object subject, Record detail) {
        AuditedRequest request = AuditedRequest.current();
        record(action, subject, detail, request == null ? null : request.takeDocument());
    }

    /** With a document that came by another way than a route of ours. */
    public void record(String action, Object subject, Record detail, byte @Nullable [] document) {
        AuditedRequest request = AuditedRequest.current();
        insert(
                Caller.find().orElse(Caller.SERVER).name(),
                action,
                subject.toString(),
                detail,
                document == null || document.length == 0 ? null : document);
        Runnable committed = () -> {
            news.set(true);
            if (request != null) {
                request.recorded = true;
            }
        };
        if (TransactionSynchronizationManager.isSynchronizationActive()) {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    committed.run();
                }
            });
        } else {
            committed.run();
        }
    }

    /** Notes what a peer has said, without waiting. It is written a moment later, under the warning that it concerns. */
    public void heard(String peer, String action, @Nullable UUID broadcast, Record detail) {
        if (!unwritten.offer(new Heard(clock.instant(), peer, action, broadcast, detail))) {
            lost.incrementAndGet();
        }
    }

    void insert(String actor, String action, String subject, Record detail, byte @Nullable [] original) {
        byte[] document = original == null ? null : redaction.of(original);
        writes.add(
                INSERT + "VALUES (?, ?, ?, ?, ?, ?, ?)",
                clock.instant(),
                actor,
                action,
                redaction.of(subject),
                redaction.of(detail),
                document == null ? "" : Sha256.of(document),
                document);
        news.set(true);
    }

    /** Writes what peers have said. If that fails, it stays for the next call. */
    synchronized void flush() {
        List<Object[]> rows = unwritten.stream()
                .map(it -> new Object[] {
                    it.at().atOffset(ZoneOffset.UTC),
                    "peer:" + it.peer(),
                    it.action(),
                    it.broadcast(),
                    Json.MAPPER.writeValueAsString(it.detail())
                })
                .toList();
        if (!rows.isEmpty()) {
            jdbc.batchUpdate(
                    INSERT
                            + "VALUES (?, ?, ?, coalesce((SELECT coalesce(warning_id, id)::text FROM broadcasts WHERE id = ?::uuid), ''), ?, '', NULL)",
                    rows);
            unwritten.drainTo(new ArrayList<>(), rows.size());
            news.set(true);
        }
        long count = lost.get();
        if (count > 0) {
            insert(Caller.SERVER.name(), "audit.gap", "", new Lost(count), null);
            lost.addAndGet(-count);
        }
    }
}
