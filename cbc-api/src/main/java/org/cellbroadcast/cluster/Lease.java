package org.cellbroadcast.cluster;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;

/**
 * A server's own session with the database, outside the pool. On it the server shows that it is alive, takes or renews
 * the leader's lease, and listens.
 *
 * <p>An advisory lock would not do: it is free the moment that a connection breaks or a standby is promoted, while its
 * holder may still be sending.
 */
final class Lease implements AutoCloseable {
    static final String CHANNEL = "cbc";
    static final Duration LENGTH = Duration.ofSeconds(3);
    private static final String INTERVAL = "interval '" + LENGTH.toMillis() + " ms'";

    /**
     * A server that has frozen or been cut off would hold its locks for good, so its sessions are ended. What has lapsed
     * is named by its value, so that a renewal since the {@link Lookout} saw it still counts.
     */
    private static final String BEAT = """
        WITH me AS (INSERT INTO servers VALUES (current_setting('application_name'), now(), now())
                    ON CONFLICT (name) DO UPDATE SET seen_at = now() RETURNING name),
             gone AS (DELETE FROM servers WHERE name IN (SELECT name FROM servers
                      WHERE name || ' ' || seen_at = ANY (?) FOR UPDATE SKIP LOCKED)
                      RETURNING name),
             won AS (UPDATE leader SET term = term + (holder <> name)::int, holder = name, until = now() + %s, shared = (shared AND ?) OR ?
                     FROM me WHERE ? AND (holder = name OR until = '-infinity' OR until::text = ANY (?)) RETURNING term, shared)
        SELECT won.term IS NOT NULL, coalesce(won.term, leader.term), coalesce(won.shared, true),
               (SELECT count(pg_terminate_backend(pid)) FROM gone JOIN pg_stat_activity ON application_name = name AND usename = user)
        FROM leader LEFT JOIN won ON true""".formatted(INTERVAL);

    record Beat(boolean leads, long term, boolean shared) {}

    private final Connection session;

    Lease(HikariDataSource pool, String server) throws SQLException {
        Properties settings = new Properties();
        settings.putAll(pool.getDataSourceProperties());
        Optional.ofNullable(pool.getUsername()).ifPresent(user -> settings.put("user", user));
        Optional.ofNullable(pool.getPassword()).ifPresent(password -> settings.put("password", password));
        settings.putAll(Map.of("socketTimeout", "2", "connectTimeout", "1"));
        session = new org.postgresql.Driver().connect(pool.getJdbcUrl(), settings);
        try (Statement statement = session.createStatement()) {
            if (pool.getConnectionInitSql() != null) {
                statement.execute(pool.getConnectionInitSql());
            }
            session.setClientInfo("ApplicationName", server);
            statement.execute("LISTEN " + CHANNEL);
        } catch (SQLException e) {
            session.close();
            throw e;
        }
    }

    Lookout.Sight look(Lookout lookout) throws SQLException {
        return lookout.look(session);
    }

    int processId() throws SQLException {
        return session.unwrap(PGConnection.class).getBackendPID();
    }

    /** Ends sessions of this server. One that waits for a standby or a lock does not notice that its client has gone. */
    void end(List<Integer> processIds) throws SQLException {
        if (!processIds.isEmpty()) {
            try (PreparedStatement statement = session.prepareStatement("""
                SELECT pg_terminate_backend(pid) FROM pg_stat_activity
                WHERE pid = ANY (?) AND pid <> pg_backend_pid() AND application_name = current_setting('application_name')""")) {
                statement.setObject(1, processIds.toArray(Integer[]::new));
                statement.execute();
            }
        }
    }

    /**
     * Shows that this server is alive, and if it stands for the lead renews the lease or takes one that is free.
     *
     * @param remote whether a network can cut one server off from the database and not the other. If so, the database
     *     stays shared for good once two servers have run at the same time
     */
    Beat beat(Lookout.Sight sight, boolean stands, boolean remote) throws SQLException {
        try (PreparedStatement statement = session.prepareStatement(BEAT)) {
            statement.setObject(1, sight.silent().toArray(String[]::new));
            statement.setBoolean(2, remote);
            statement.setBoolean(3, sight.company());
            statement.setBoolean(4, stands);
            statement.setObject(5, sight.lapsedLease().toArray(String[]::new));
            try (ResultSet row = statement.executeQuery()) {
                row.next();
                return new Beat(row.getBoolean(1), row.getLong(2), row.getBoolean(3));
            }
        }
    }

    /** Returns as soon as there is any. */
    List<String> notifications(long millis) throws SQLException {
        return Stream.ofNullable(session.unwrap(PGConnection.class).getNotifications((int) Math.max(1, millis)))
                .flatMap(Arrays::stream)
                .map(PGNotification::getParameter)
                .toList();
    }

    /** Lets a successor begin at once. */
    void release() throws SQLException {
        try (Statement statement = session.createStatement()) {
            statement.execute(
                    "UPDATE leader SET until = '-infinity' WHERE holder = current_setting('application_name');"
                            + " DELETE FROM servers WHERE name = current_setting('application_name')");
        }
    }

    @Override
    public void close() throws SQLException {
        session.close();
    }
}
