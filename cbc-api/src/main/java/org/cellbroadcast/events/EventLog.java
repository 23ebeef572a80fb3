package org.cellbroadcast.events;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.cellbroadcast.cluster.News;
import org.cellbroadcast.cluster.Topic;
import org.cellbroadcast.text.Json;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Stores events under rising ids. They are posted from anywhere without waiting, and written by the leader alone. */
@Component
public class EventLog {
    static final Duration RETENTION = Duration.ofDays(7);
    /** Tells a reader that events are missing, and that it should fetch the present state. */
    static final String GAP = "gap";

    private static final int MAX_UNWRITTEN = 10_000;
    private static final int BATCH = 500;

    record Event(long id, String type, String data) {}

    private record Posted(Instant at, String type, Record data) {}

    private final BlockingQueue<Posted> unwritten = new LinkedBlockingQueue<>(MAX_UNWRITTEN);
    private final AtomicBoolean overflowed = new AtomicBoolean();
    private final Object written = new Object();
    private final News news;
    private final JdbcTemplate jdbc;
    private final Clock clock;
    private long writes;

    EventLog(JdbcTemplate jdbc, News news, Clock clock) {
        this.news = news;
        news.listen(Topic.EVENTS, ids -> wakeReaders());
        this.jdbc = jdbc;
        this.clock = clock;
    }

    public void post(String type, Record data) {
        if (!unwritten.offer(new Posted(clock.instant(), type, data))) {
            overflowed.set(true);
        }
    }

    /** Writes what has been posted. If that fails, it stays for the next call. */
    public synchronized void flush() {
        List<Object[]> rows = unwritten.stream()
                .map(it -> row(it.at(), it.type(), Json.MAPPER.writeValueAsString(it.data())))
                .collect(Collectors.toCollection(ArrayList::new));
        int taken = rows.size();
        if (taken == 0) {
            return;
        }
        if (overflowed.get()) {
            rows.add(row(clock.instant(), GAP, "{}"));
        }
        jdbc.batchUpdate("INSERT INTO events (created_at, type, data) VALUES (?, ?, ?)", rows);
        overflowed.compareAndSet(rows.size() > taken, false);
        unwritten.drainTo(new ArrayList<>(), taken);
        wakeReaders();
        news.tell(Topic.EVENTS, List.of());
    }

    void wakeReaders() {
        synchronized (written) {
            writes++;
            written.notifyAll();
        }
    }

    /** The newest event always stays, so that a reader can tell how much it has missed. */
    public void purge() {
        jdbc.update(
                "DELETE FROM events WHERE created_at < ? AND id < ?",
                utc(clock.instant().minus(RETENTION)),
                lastId());
    }

    long firstId() {
        return requireNonNull(jdbc.queryForObject("SELECT coalesce(min(id), 0) FROM events", Long.class));
    }

    long lastId() {
        return requireNonNull(jdbc.queryForObject("SELECT coalesce(max(id), 0) FROM events", Long.class));
    }

    /** The next events. Without any it waits for some, but no longer than given. */
    List<Event> after(long id, Duration patience) throws InterruptedException {
        long seen;
        synchronized (written) {
            seen = writes;
        }
        List<Event> events = read(id);
        if (!events.isEmpty()) {
            return events;
        }
        long deadline = System.nanoTime() + patience.toNanos();
        synchronized (written) {
            while (writes == seen && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(written, deadline - System.nanoTime());
            }
        }
        return read(id);
    }

    private List<Event> read(long after) {
        return jdbc.query(
                "SELECT id, type, data FROM events WHERE id > ? ORDER BY id LIMIT ?",
                (row, number) -> new Event(row.getLong(1), row.getString(2), row.getString(3)),
                after,
                BATCH);
    }

    private static Object[] row(Instant at, String type, String data) {
        return new Object[] {utc(at), type, data};
    }

    private static OffsetDateTime utc(Instant time) {
        return time.atOffset(ZoneOffset.UTC);
    }
}
