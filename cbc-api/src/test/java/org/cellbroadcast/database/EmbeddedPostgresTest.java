package org.cellbroadcast.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class EmbeddedPostgresTest {
    @Test
    void isDurableAsksForItsPasswordAndCopesWithAPidFileThatNamesAnotherProcess(
            @TempDir(factory = Folders.class) Path folder) throws IOException {
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start(folder)) {
            JdbcTemplate jdbc = connect(postgres, postgres.password());
            assertThat(Stream.of(
                                    "fsync",
                                    "synchronous_commit",
                                    "full_page_writes",
                                    "listen_addresses",
                                    "unix_socket_directories")
                            .map(name -> jdbc.queryForObject("SHOW " + name, String.class)))
                    .containsExactly("on", "on", "on", "127.0.0.1", "");
            assertThat(jdbc.queryForObject("SHOW server_version", String.class)).startsWith("17.");
            assertThatThrownBy(() -> connect(postgres, "guess").execute("SELECT 1"))
                    .hasStackTraceContaining("password authentication failed");
            assertThat(PosixFilePermissions.toString(
                            Files.getPosixFilePermissions(folder.resolve("postgres/password"))))
                    .isEqualTo("rw-------");
            jdbc.execute("CREATE TABLE kept AS SELECT 7 AS n");
        }
        Files.writeString(
                folder.resolve("postgres/data/postmaster.pid"),
                ProcessHandle.current().pid() + "\n");

        try (EmbeddedPostgres postgres = EmbeddedPostgres.start(folder)) {
            assertThat(connect(postgres, postgres.password()).queryForObject("SELECT n FROM kept", Integer.class))
                    .isEqualTo(7);
        }
    }

    @ParameterizedTest
    @CsvSource({"Linux, amd64", "Linux, aarch64", "Mac OS X, x86_64", "Mac OS X, aarch64"})
    void carriesProgramsFor(String system, String processor) throws IOException {
        assertThat(Binaries.archive(system, processor)).startsWith(0xFD, '7', 'z', 'X', 'Z');
    }

    @Test
    void saysWhenItHasNone() {
        assertThatThrownBy(() -> Binaries.archive("Windows 11", "amd64"))
                .hasMessageContaining("no embedded PostgreSQL for Windows 11");
    }

    private static JdbcTemplate connect(EmbeddedPostgres postgres, String password) {
        return new JdbcTemplate(new DriverManagerDataSource(postgres.url(), EmbeddedPostgres.USER, password));
    }
}
