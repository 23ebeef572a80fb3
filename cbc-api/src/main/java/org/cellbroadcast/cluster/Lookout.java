package org.cellbroadcast.cluster;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Watches the lease, the other servers and this server's own sessions. The times in the tables count only as signs of
 * life: what has not changed for long has lapsed. They are still written, because the earlier release compares them
 * with the database's clock.
 */
final class Lookout {
    private static final String LOOK = """
        SELECT term, until::text,
               ARRAY(SELECT name || ' ' || seen_at FROM servers WHERE name <> ?),
               ARRAY(SELECT pid || ' ' || query_start FROM pg_stat_activity WHERE application_name = ?
                     AND query_start IS NOT NULL AND (wait_event = 'SyncRep' OR wait_event_type = 'Lock')),
               EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep'), holder,
               EXISTS (SELECT FROM restores WHERE released_at IS NULL)
        FROM leader""";

    /**
     * What one look has shown.
     *
     * @param lapsedLease the lease's end as it is stored, if it has not been renewed for its length
     * @param renewedByAnother whether another server has renewed the lease since the last look
     * @param silent each server that has not shown itself for that long, as its name and the time when it last did
     * @param company whether another server has shown itself since this one started, and is not silent
     * @param abandoned the process ids of this server's sessions that still wait, although the pool has given them up
     * @param standbyAwaited whether some commit waits for a synchronous standby
     * @param paused whether a restore has yet to be released
     */
    record Sight(
            List<String> lapsedLease,
            boolean renewedByAnother,
            List<String> silent,
            boolean company,
            List<Integer> abandoned,
            boolean standbyAwaited,
            boolean paused) {}

    private final String server;
    private final Unchanged lease = new Unchanged(Lease.LENGTH);
    private final Unchanged servers = new Unchanged(Lease.LENGTH);
    private final Unchanged waits;
    private @Nullable List<String> serversAtFirst;
    private long lastTerm = -1;
    private String lastUntil = "";

    /** A pool gives a session up after its socket time-out, and with one of zero never. */
    Lookout(String server, Duration socketTimeout) {
        this.server = server;
        waits = new Unchanged(socketTimeout.isZero() ? Duration.ofNanos(Long.MAX_VALUE) : socketTimeout);
    }

    Sight look(Connection session) throws SQLException {
        try (PreparedStatement statement = session.prepareStatement(LOOK)) {
            statement.setString(1, server);
            statement.setString(2, server);
            try (ResultSet row = statement.executeQuery()) {
                row.next();
                return judge(row);
            }
        }
    }

    private Sight judge(ResultSet row) throws SQLException {
        String until = row.getString(2);
        boolean renewed = row.getLong(1) == lastTerm && !until.equals(lastUntil) && !server.equals(row.getString(6));
        lastTerm = row.getLong(1);
        lastUntil = until;
        List<String> others = List.of((String[]) row.getArray(3).getArray());
        List<String> atFirst = requireNonNullElse(serversAtFirst, others);
        serversAtFirst = atFirst;
        List<String> silent = servers.among(others);
        return new Sight(
                lease.among(List.of(until)),
                renewed,
                silent,
                others.stream().anyMatch(it -> !atFirst.contains(it) && !silent.contains(it)),
                waits.among(List.of((String[]) row.getArray(4).getArray())).stream()
                        .map(it -> Integer.valueOf(it.substring(0, it.indexOf(' '))))
                        .toList(),
                row.getBoolean(5),
                row.getBoolean(7));
    }
}
