package org.cellbroadcast.testing;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.cellbroadcast.database.EmbeddedPostgres;
import org.cellbroadcast.server.Server;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.util.FileSystemUtils;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** A database of its own in a real PostgreSQL: a container where a Docker engine answers, else the embedded one. */
public final class TestDatabase {
    private static final Cluster CLUSTER = startCluster();

    private record Cluster(String url, String user, String password) {}

    private final String name = "test_" + Long.toHexString(System.nanoTime());

    /** Every test looks into the database, and a new connection costs more than most of its queries. */
    private final HikariDataSource connections = new HikariDataSource();

    private TestDatabase() {
        connections.setJdbcUrl(url());
        connections.setUsername(CLUSTER.user);
        connections.setPassword(CLUSTER.password);
        connections.setMinimumIdle(0);
    }

    public static TestDatabase create() {
        TestDatabase database = new TestDatabase();
        administer("CREATE DATABASE " + database.name);
        return database;
    }

    /** Starts a server on it, in this process. */
    public ConfigurableApplicationContext serve(String key, Clock clock, String... more) {
        List<String> settings = new ArrayList<>(List.of(more));
        settings.addAll(List.of(
                "--spring.datasource.url=" + url(),
                "--spring.datasource.username=" + CLUSTER.user,
                "--spring.datasource.password=" + CLUSTER.password,
                "--server.port=0",
                "--cbc.warm-up-seconds=0",
                "--cbc.admin-key=" + key,
                "--logging.level.root=warn"));
        return Server.start(settings, clock);
    }

    public JdbcTemplate jdbc() {
        return new JdbcTemplate(connections);
    }

    /** Taking it down also cuts the connections that it has. */
    public void setUp(boolean up) {
        administer("ALTER DATABASE " + name + " ALLOW_CONNECTIONS " + up);
        if (!up) {
            connections.getHikariPoolMXBean().softEvictConnections();
            administer("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '" + name + "'");
        }
    }

    private String url() {
        return CLUSTER.url.replaceFirst("/\\w+(\\?.*)?$", "/" + name);
    }

    private static void administer(String sql) {
        new JdbcTemplate(new DriverManagerDataSource(CLUSTER.url, CLUSTER.user, CLUSTER.password)).execute(sql);
    }

    private static Cluster startCluster() {
        if (DockerClientFactory.instance().isDockerAvailable()) {
            PostgreSQLContainer container =
                    new PostgreSQLContainer(System.getProperty("cbc.postgres.image", "postgres:17-alpine"));
            container.start();
            return new Cluster(container.getJdbcUrl(), container.getUsername(), container.getPassword());
        }
        Path folder = Folders.create();
        EmbeddedPostgres postgres = EmbeddedPostgres.start(folder);
        SpringApplication.getShutdownHandlers().add(() -> {
            try {
                postgres.close();
                FileSystemUtils.deleteRecursively(folder);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        return new Cluster(postgres.url(), EmbeddedPostgres.USER, postgres.password());
    }
}
