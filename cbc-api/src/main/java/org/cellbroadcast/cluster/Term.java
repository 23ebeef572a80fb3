package org.cellbroadcast.cluster;

import org.springframework.dao.CannotAcquireLockException;
import org.springframework.jdbc.core.JdbcTemplate;

/** One spell of this server as the leader. Once it has lapsed it never holds again. */
public final class Term {
    final long number;
    private final JdbcTemplate jdbc;
    private long untilNanos;
    private boolean shared;
    private boolean ended;

    Term(long number, JdbcTemplate jdbc, long untilNanos, boolean shared) {
        this.number = number;
        this.jdbc = jdbc;
        this.untilNanos = untilNanos;
        this.shared = shared;
    }

    /** A server that has never had company has no rival, and so goes on while the database is away. */
    public synchronized boolean holds() {
        ended |= shared && System.nanoTime() - untilNanos >= 0;
        return !ended;
    }

    /**
     * Fails unless the database agrees. It joins the caller's transaction, which a successor ends before it reads
     * anything.
     */
    public void confirm() {
        if (!Long.valueOf(number).equals(jdbc.queryForObject("SELECT term FROM leader", Long.class))) {
            end();
            throw new CannotAcquireLockException("another server leads");
        }
    }

    /** Returns whether it still holds. */
    synchronized boolean extend(long nanos, boolean nowShared) {
        boolean held = holds();
        untilNanos = nanos;
        shared = nowShared;
        return held;
    }

    synchronized void end() {
        ended = true;
    }
}
