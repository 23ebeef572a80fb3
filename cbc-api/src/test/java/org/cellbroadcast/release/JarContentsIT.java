package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares what the released jar and the new one tell without a server: commands, settings and migrations. */
@Tag("compatibility")
class JarContentsIT {
    private static Path released;
    private static Path current;

    @BeforeAll
    static void extract(@TempDir Path folder) throws IOException {
        released = Build.RELEASED.extractInto(folder);
        current = Build.NEW.extractInto(folder);
    }

    @Test
    void everyReleasedCommandAndFlagIsKept() throws Exception {
        assertThat(Commands.of(released).breaksIn(Commands.of(current))).isEmpty();
    }

    @Test
    void everyReleasedSettingIsStillRead() throws IOException {
        Contract settings = Settings.of(files(released, ".*\\.class").values());
        assertThat(settings.offers())
                .as("the settings that were found in the released jar")
                .containsAll(Manual.names("server.md", "CBC_\\w+"));

        assertThat(settings.breaksIn(Settings.of(files(current, ".*\\.class").values())))
                .isEmpty();
    }

    @Test
    void noReleasedMigrationIsEdited() throws IOException {
        Map<String, byte[]> migrations = files(current, "db/migration/.+");

        assertThat(files(released, "db/migration/.+"))
                .isNotEmpty()
                .allSatisfy((name, bytes) -> assertThat(migrations.get(name))
                        .withFailMessage("The released %s has been edited or removed.", name)
                        .isEqualTo(bytes));
    }

    private static Map<String, byte[]> files(Path jar, String names) throws IOException {
        Map<String, byte[]> files = new TreeMap<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (entry.getName().matches(names)) {
                    files.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
                }
            }
        }
        return files;
    }
}
