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

    /** A server that has frozen or been cut off would hold its locks for good, so its sessions are ended. */
    private static final String BEAT = """
        WITH me AS (INSERT INTO servers VALUES (current_setting('application_name'), now(), now())
                    ON CONFLICT (name) DO UPDATE SET seen_at = now() RETURNING name, joined_at),
             gone AS (DELETE FROM servers WHERE name IN (SELECT name FROM servers
                      WHERE seen_at < now() - %1$s AND name <> current_setting('application_name') FOR UPDATE SKIP LOCKED)
                      RETURNING name),
             company AS (SELECT count(*) > 0 AS present FROM servers, me WHERE servers.name <> me.name AND seen_at > me.joined_at),
             won AS (UPDATE leader SET term = term + (holder <> name)::int, holder = name, until = now() + %1$s, shared = shared OR present
                     FROM me, company WHERE holder = name OR until < now() RETURNING term, shared)
        SELECT won.term IS NOT NULL, coalesce(won.term, leader.term), coalesce(won.shared, true), present,
               (SELECT count(pg_terminate_backend(pid)) FROM gone JOIN pg_stat_activity ON application_name = name AND usename = user)
        FROM company, leader LEFT JOIN won ON true""".formatted(INTERVAL);

    /** The company is another server that is running now. */
    record Beat(boolean leads, long term, boolean shared, boolean company) {}

    private final Connection session;

    Lease(HikariDataSource pool, String server) throws SQLException {
        Properties settings = new Properties();
        settings.putAll(pool.getDataSourceProperties());
        Optional.ofNullable(pool.getUsername()).ifPresent(user -> settings.put("user", user));
        Optional.ofNullable(pool.getPassword()).ifPresent(password -> settings.put("password", password));
        settings.putAll(Map.of("socketTimeout", "2", "connectTimeout", "1"));
        session = new org.postgresql.Driver().connect(pool.getJdbcUrl(), settings);
        try (Statement statement = session.createStatement()) {
            session.setClientInfo("ApplicationName", server);
            statement.execute("LISTEN " + CHANNEL);
        } catch (SQLException e) {
            session.close();
            throw e;
        }
    }

    Beat beat() throws SQLException {
        try (PreparedStatement statement = session.prepareStatement(BEAT);
                ResultSet row = statement.executeQuery()) {
            row.next();
            return new Beat(row.getBoolean(1), row.getLong(2), row.getBoolean(3), row.getBoolean(4));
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
