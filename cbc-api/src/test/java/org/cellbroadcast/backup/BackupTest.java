package org.cellbroadcast.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.cellbroadcast.testing.TestDatabase;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;

class BackupTest extends ServerTest {
    @TempDir
    Path folder;

    @Test
    void aRestoreHasEveryRowAsItWasAndOverwritesNothing() throws Exception {
        send(flood("'texts': [{'language': 'pl', 'text': 'Powódź\\\\N\\nteraz'}]"));
        Path file = backUp();
        JdbcTemplate copy = TestDatabase.create().jdbc();

        assertThat(restore(file, copy)).isEmpty();

        for (String table : List.of("warnings", "warning_versions", "broadcasts", "cells", "peers", "installation")) {
            String rows = "SELECT t::text FROM " + table + " t ORDER BY 1";
            assertThat(copy.queryForList(rows, String.class))
                    .as(table)
                    .isNotEmpty()
                    .isEqualTo(DATABASE.jdbc().queryForList(rows, String.class));
        }
        assertThat(copy.queryForObject(
                        "SELECT nextval('warnings_position_seq') > max(position) FROM warnings", Boolean.class))
                .isTrue();
        assertThat(copy.queryForList("SELECT FROM restores WHERE released_at IS NULL"))
                .hasSize(1);
        assertThatThrownBy(() -> restore(file, copy)).hasMessageContaining("a restore overwrites nothing");
    }

    @Test
    void aFaultyBackupIsRefusedWithItsFaultAndLeavesTheDatabaseFitForTheNext() throws Exception {
        send(flood(""));
        Path good = backUp();
        byte[] octets = Files.readAllBytes(good);
        byte[] flipped = octets.clone();
        flipped[new String(octets, StandardCharsets.ISO_8859_1).indexOf("cells.copy") + 200] ^= 0x10;
        JdbcTemplate copy = TestDatabase.create().jdbc();

        Map.of(
                        file(Arrays.copyOf(octets, octets.length - 100)), "cut short",
                        file(new byte[0]), "was not made by cbc backup",
                        file(flipped), "damaged: cells.copy",
                        edited(good, "manifest.json", it -> it.replace("\"format\":1", "\"format\":2")),
                                "later release",
                        edited(
                                        good,
                                        "manifest.json",
                                        it -> it.replace("\"tablesVersion\":\"", "\"tablesVersion\":\"9")),
                                "later release",
                        edited(good, "manifest.json", it -> "{\"format\": 1}"), "manifest.json cannot be read",
                        edited(good, "manifest.json", it -> it + " ".repeat(1 << 20)), "larger than 1 MiB",
                        edited(good, "cells.copy", it -> it.substring(it.indexOf('\n') + 1)),
                                "cells.copy has 119 rows, not 120")
                .forEach((file, fault) -> assertThatThrownBy(() -> restore(file, copy))
                        .isInstanceOf(IllegalArgumentException.class)
                        .hasMessageContaining(fault));

        restore(good, copy);
        assertThat(copy.queryForObject("SELECT count(*) FROM cells", Integer.class))
                .isEqualTo(120);
    }

    @Test
    void whileABackupWaitsForAnImportWarningsGoOutAndASecondBackupIsRefused() throws Exception {
        CompletableFuture<Path> backup;
        try (Connection importing = DATABASE.jdbc().getDataSource().getConnection()) {
            importing.setAutoCommit(false);
            importing
                    .createStatement()
                    .execute(
                            "CREATE TEMP TABLE kept ON COMMIT DROP AS TABLE cells; TRUNCATE cells; INSERT INTO cells TABLE kept");
            backup = CompletableFuture.supplyAsync(this::backUp);
            Rest.eventually(() -> assertThat(count("pg_locks WHERE NOT granted AND relation = 'cells'::regclass"))
                    .isOne());

            awaitCells(send(flood("")), "broadcasting", 30);
            rest.call("POST", "/backup", null).expectProblem(409, "backup");
            importing.commit();
        }

        try (BackupFile file = BackupFile.open(backup.join())) {
            assertThat(file.manifest().rowsOf("cells")).isEqualTo(120);
            assertThat(file.manifest().rowsOf("warnings")).isEqualTo(count("warnings"));
        }
    }

    private Path backUp() {
        try {
            HttpURLConnection request = (HttpURLConnection)
                    URI.create(rest.url() + "/api/v1/backup").toURL().openConnection();
            request.setRequestMethod("POST");
            request.setRequestProperty("Authorization", "Bearer " + KEY);
            try (InputStream answer = request.getInputStream()) {
                return file(answer.readAllBytes());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> restore(Path file, JdbcTemplate database) throws IOException, SQLException {
        try (BackupFile backup = BackupFile.open(file)) {
            return Restore.into(
                    Flyway.configure().dataSource(database.getDataSource()).load(), backup);
        }
    }

    private Path file(byte[] content) throws IOException {
        return Files.write(Files.createTempFile(folder, "backup", ".zip"), content);
    }

    private Path edited(Path backup, String entry, UnaryOperator<String> edit) throws IOException {
        Path copy = file(Files.readAllBytes(backup));
        try (FileSystem zip = FileSystems.newFileSystem(copy)) {
            Files.writeString(zip.getPath(entry), edit.apply(Files.readString(zip.getPath(entry))));
        }
        return copy;
    }
}
