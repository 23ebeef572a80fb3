package org.cellbroadcast.database;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/**
 * A restored database may hold warnings that have been cancelled since its backup. So until an admin releases it, no server
 * leads: none connects to a peer or runs a campaign. Only a restore begins a pause, and no server runs during one.
 */
@Component
public class Pause {
    public static final String REASON =
            "the database has been restored from a backup, and nothing goes on air until an admin"
                    + " has checked its warnings with `cbc restored` and released them";

    public record Restored(
            Instant backupTakenAt,
            Instant restoredAt,
            @Nullable Instant releasedAt) {
        public boolean isPaused() {
            return releasedAt == null;
        }
    }

    private final JdbcTemplate jdbc;
    private volatile @Nullable Restored latest;

    Pause(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
        latest = read(jdbc);
    }

    /** Returns the latest restore, if there was one. During a pause it asks the database, since any server may release it. */
    public Optional<Restored> latest() {
        Restored known = latest;
        if (known != null && known.isPaused()) {
            latest = read(jdbc);
        }
        return Optional.ofNullable(latest);
    }

    /** A sender must not be told that a warning is accepted while it cannot go out. */
    public void refuseIfPaused() {
        if (latest().filter(Restored::isPaused).isPresent()) {
            throw new ApiException(HttpStatus.SERVICE_UNAVAILABLE, "server", "is paused: " + REASON);
        }
    }

    /** Joins the caller's transaction, and returns whether there was a pause to end. */
    public boolean release(Instant now) {
        return jdbc.update(
                        "UPDATE restores SET released_at = ? WHERE released_at IS NULL", now.atOffset(ZoneOffset.UTC))
                > 0;
    }

    private static @Nullable Restored read(JdbcTemplate jdbc) {
        return jdbc
                .query(
                        "SELECT backup_taken_at, restored_at, released_at FROM restores ORDER BY released_at DESC NULLS FIRST, restored_at DESC LIMIT 1",
                        (row, number) -> new Restored(
                                row.getObject(1, OffsetDateTime.class).toInstant(),
                                row.getObject(2, OffsetDateTime.class).toInstant(),
                                Optional.ofNullable(row.getObject(3, OffsetDateTime.class))
                                        .map(OffsetDateTime::toInstant)
                                        .orElse(null)))
                .stream()
                .findFirst()
                .orElse(null);
    }
}
