package org.cellbroadcast.database;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.springframework.util.FileSystemUtils;

/** Unpacks the PostgreSQL programs that the jar carries. */
final class Binaries {
    private static final String PREFIX = "programs-";

    private Binaries() {}

    /** Returns their folder. It is named after the archive, so that a new release unpacks its own. */
    static Path unpackInto(Path parent) throws IOException {
        byte[] archive = archive(System.getProperty("os.name"), System.getProperty("os.arch"));
        CRC32 checksum = new CRC32();
        checksum.update(archive);
        Path folder = parent.resolve(PREFIX + Long.toHexString(checksum.getValue()));
        if (!Files.isDirectory(folder)) {
            Path partial = parent.resolve(PREFIX + "partial");
            FileSystemUtils.deleteRecursively(partial);
            unpack(archive, partial);
            Files.move(partial, folder, StandardCopyOption.ATOMIC_MOVE);
        }
        return folder;
    }

    static void removeOthers(Path inUse) throws IOException {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(inUse.resolveSibling("."), PREFIX + "*")) {
            for (Path folder : folders) {
                if (!Files.isSameFile(folder, inUse)) {
                    FileSystemUtils.deleteRecursively(folder);
                }
            }
        }
    }

    static byte[] archive(String system, String processor) throws IOException {
        // The archive for macOS holds universal binaries.
        String name = switch (system + " " + processor) {
            case "Linux amd64" -> "linux-x86_64";
            case "Linux aarch64" -> "linux-arm_64";
            case "Mac OS X x86_64", "Mac OS X aarch64" -> "darwin-x86_64";
            default ->
                throw new DataFolderException(
                        "There is no embedded PostgreSQL for " + system + " on " + processor + ".");
        };
        try (InputStream in = requireNonNull(Binaries.class.getResourceAsStream("/postgres-" + name + ".txz"))) {
            return in.readAllBytes();
        }
    }

    private static void unpack(byte[] archive, Path folder) throws IOException {
        try (TarArchiveInputStream tar =
                new TarArchiveInputStream(new XZCompressorInputStream(new ByteArrayInputStream(archive)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path file = entry.resolveIn(folder);
                Files.createDirectories(entry.isDirectory() ? file : requireNonNull(file.getParent()));
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
                } else if (!entry.isDirectory()) {
                    Files.copy(tar, file);
                    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
                }
            }
        }
    }
}
