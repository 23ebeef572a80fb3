package org.cellbroadcast.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.database.EmbeddedPostgres;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** The data folder of a server that runs as a process of its own, and the embedded PostgreSQL in it. */
public record DataFolder(Path path) {
    /** Returns the settings with which another server reaches the database. */
    public Map<String, String> settings() {
        return Map.of(
                "SPRING_DATASOURCE_URL", url(),
                "SPRING_DATASOURCE_USERNAME", EmbeddedPostgres.USER,
                "SPRING_DATASOURCE_PASSWORD", password());
    }

    public JdbcTemplate jdbc() {
        return new JdbcTemplate(new DriverManagerDataSource(url(), EmbeddedPostgres.USER, password()));
    }

    public ProcessHandle postmaster() {
        return ProcessHandle.of(Long.parseLong(lines("data/postmaster.pid").get(0)))
                .orElseThrow();
    }

    /** The fourth line of PostgreSQL's pid file is its port. */
    private String url() {
        return "jdbc:postgresql://127.0.0.1:" + lines("data/postmaster.pid").get(3) + "/postgres";
    }

    private String password() {
        return lines("password").get(0);
    }

    private List<String> lines(String file) {
        try {
            return Files.readAllLines(path.resolve("postgres").resolve(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
