package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cellbroadcast.testing.Jar;

/** The two builds of the jar that are compared. */
enum Build {
    RELEASED,
    NEW;

    /** The checkout of the released commit, which {@code .ci/build-release} has built. */
    static Path releasedTree() {
        String folder = System.getProperty("cbc.released");
        assertThat(folder)
                .withFailMessage("These tests need a build of the release. Run them with .ci/compatibility.")
                .isNotBlank();
        return Path.of(folder);
    }

    /** Copies the jar into a new folder below the given one. */
    Jar copyInto(Path parent) throws IOException {
        Path jar = this == NEW ? Jar.BUILT : releasedTree().resolve("cbc-api").resolve(Jar.BUILT);
        return new Jar(Files.createTempDirectory(parent, name()), jar);
    }

    /** Returns a plain jar of the server's own classes and files, whose manifest names the libraries beside it. */
    Path extractInto(Path parent) throws IOException {
        try (Jar jar = copyInto(parent)) {
            jar.start(
                            "",
                            List.of(
                                    Jar.java(),
                                    "-Djarmode=tools",
                                    "-jar",
                                    "cbc.jar",
                                    "extract",
                                    "--destination",
                                    "plain"))
                    .expect(0);
            return jar.folder.resolve("plain/cbc.jar");
        }
    }
}
