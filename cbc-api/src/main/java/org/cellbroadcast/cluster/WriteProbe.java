package org.cellbroadcast.cluster;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Tries again and again what a send needs beyond the lease's renewal: a session from the pool, and room on the disk. The
 * renewal rewrites a row in its page, and so still commits when no table can grow.
 */
@Component
class WriteProbe {
    /**
     * The rows take some 250 KiB, none of which a temporary table logs. The table must not outlive the transaction: a
     * session that drops one as it ends waits for a synchronous standby, and cannot be ended meanwhile.
     */
    private static final String GROW_A_TABLE = """
        DO $$ BEGIN
            IF has_database_privilege(current_database(), 'TEMPORARY') THEN
                CREATE TEMPORARY TABLE write_probe WITH (fillfactor = 10) AS SELECT ''::name AS filler FROM generate_series(1, 256);
                ROLLBACK;
            END IF;
        END $$""";

    private final JdbcTemplate jdbc;
    private volatile @Nullable Obstacle failure;
    private volatile @Nullable Long begunNanos;

    WriteProbe(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    @Scheduled(fixedDelay = 2000)
    void probe() {
        begunNanos = System.nanoTime();
        try {
            jdbc.execute(GROW_A_TABLE);
            failure = null;
        } catch (DataAccessException e) {
            failure = Obstacle.ofFailedWrite(e);
        } finally {
            begunNanos = null;
        }
    }

    Optional<Obstacle> obstacle() {
        Long begun = begunNanos;
        return Optional.ofNullable(failure)
                .or(() -> begun != null && Leadership.isLongAgo(begun)
                        ? Optional.of(new Obstacle(Obstacle.Cause.DATABASE, "a write gets no answer"))
                        : Optional.empty());
    }
}
