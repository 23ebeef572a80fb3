package org.cellbroadcast.backup;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.cellbroadcast.text.Json;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;

/** A backup on disk that has been read through and found whole. */
public final class BackupFile implements AutoCloseable {
    private static final int MAX_MANIFEST_BYTES = 1 << 20;

    private final ZipFile zip;
    private final Manifest manifest;

    private BackupFile(ZipFile zip) throws IOException {
        this.zip = zip;
        manifest = readManifest();
        for (Manifest.Table table : manifest.tables()) {
            verify(table.entry());
        }
    }

    /**
     * Opens a backup and checks each of its tables.
     *
     * @throws IllegalArgumentException if the file is no backup, is damaged or has a later format
     */
    public static BackupFile open(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new NoSuchFileException(file.toString());
        }
        ZipFile zip;
        try {
            zip = new ZipFile(file.toFile());
        } catch (ZipException | EOFException e) {
            throw new IllegalArgumentException("the file was cut short, or was not made by cbc backup", e);
        }
        try {
            return new BackupFile(zip);
        } catch (IOException | RuntimeException e) {
            zip.close();
            throw e;
        }
    }

    public Manifest manifest() {
        return manifest;
    }

    InputStream rowsOf(Manifest.Table table) throws IOException {
        return zip.getInputStream(entry(table.entry()));
    }

    private Manifest readManifest() throws IOException {
        if (zip.getEntry(Manifest.ENTRY) == null) {
            throw new IllegalArgumentException(
                    "the file has no " + Manifest.ENTRY + ", so it was not made by cbc backup");
        }
        if (verify(Manifest.ENTRY) > MAX_MANIFEST_BYTES) {
            throw damaged(Manifest.ENTRY + " is larger than 1 MiB");
        }
        try (InputStream in = zip.getInputStream(entry(Manifest.ENTRY))) {
            JsonNode tree = Json.MAPPER.readTree(in);
            if (tree.path("format").asInt(0) > Manifest.FORMAT) {
                throw laterRelease();
            }
            return Json.MAPPER
                    .readerFor(Manifest.class)
                    .withFeatures(
                            DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                            DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
                    .readValue(tree);
        } catch (JacksonException e) {
            throw damaged(Manifest.ENTRY + " cannot be read");
        }
    }

    /** Returns the entry's length. {@link ZipFile} itself compares no checksum. */
    private long verify(String name) throws IOException {
        ZipEntry entry = entry(name);
        try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            long length = in.transferTo(OutputStream.nullOutputStream());
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw damaged(name + " does not match its checksum");
            }
            return length;
        } catch (ZipException | EOFException e) {
            throw damaged(name + " cannot be unpacked");
        }
    }

    private ZipEntry entry(String name) {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw damaged(name + " is missing");
        }
        return entry;
    }

    static IllegalArgumentException damaged(String detail) {
        return new IllegalArgumentException("the backup is damaged: " + detail);
    }

    static IllegalArgumentException laterRelease() {
        return new IllegalArgumentException("the backup comes from a later release; restore it with that one");
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
