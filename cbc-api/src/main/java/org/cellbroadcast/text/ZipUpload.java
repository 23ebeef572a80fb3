package org.cellbroadcast.text;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipMethod;

/**
 * An uploaded zip archive that is whole and within its limits. A zip's directory is at its end, so the upload is kept
 * in a temporary file until {@link #close()}. No name in the archive is ever used as a path.
 */
public final class ZipUpload implements Closeable {
    /** The signature of an entry in the central directory (APPNOTE 4.3.12). */
    private static final int DIRECTORY_ENTRY = 0x504b0102;

    /** Other methods let the archive say how much memory they take. */
    private static final Set<Integer> METHODS =
            Set.of(ZipMethod.STORED.getCode(), ZipMethod.DEFLATED.getCode(), ZipMethod.ENHANCED_DEFLATED.getCode());

    /** The archive is past a limit. Any other {@link IOException} means that it is damaged. */
    public static final class TooLarge extends IOException {
        private static final long serialVersionUID = 1;

        TooLarge(String message) {
            super(message);
        }
    }

    private final Path file;
    private final ZipFile zip;
    private final Map<String, ZipArchiveEntry> entries = new LinkedHashMap<>();

    private ZipUpload(Path file) throws IOException {
        this.file = file;
        try {
            zip = ZipFile.builder().setPath(file).get();
        } catch (IOException | IllegalArgumentException e) {
            // The library's message names the temporary file, which means nothing to the sender.
            throw new ZipException("the zip archive is damaged or cut short");
        }
    }

    /** Inflates every entry once, since the sizes that an archive states may be false. */
    public static ZipUpload read(InputStream body, int maxEntries, long maxInflatedBytes) throws IOException {
        Path file = Files.createTempFile("cbc-upload", ".zip");
        Closeable onFailure = () -> Files.deleteIfExists(file);
        try {
            spool(body, file, maxEntries);
            ZipUpload upload = new ZipUpload(file);
            onFailure = upload;
            upload.check(maxInflatedBytes);
            onFailure = () -> {};
            return upload;
        } finally {
            onFailure.close();
        }
    }

    /** Entries are counted by their signatures on the way, because opening an archive loads its whole directory. */
    private static void spool(InputStream body, Path file, int maxEntries) throws IOException {
        byte[] buffer = new byte[1 << 16];
        int lastFour = 0;
        int count = 0;
        try (OutputStream out = Files.newOutputStream(file)) {
            for (int read = body.read(buffer); read >= 0; read = body.read(buffer)) {
                for (int i = 0; i < read; i++) {
                    lastFour = (lastFour << 8) | (buffer[i] & 0xFF);
                    if (lastFour == DIRECTORY_ENTRY && ++count > maxEntries) {
                        throw new TooLarge("the zip archive has more than " + maxEntries + " entries");
                    }
                }
                out.write(buffer, 0, read);
            }
        }
    }

    private void check(long maxInflatedBytes) throws IOException {
        long left = maxInflatedBytes;
        byte[] buffer = new byte[1 << 16];
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            if (entry.isDirectory()) {
                continue;
            }
            if (!METHODS.contains(entry.getMethod()) || !zip.canReadEntryData(entry)) {
                throw new ZipException("the zip archive is encrypted, or packed by another method than Deflate");
            }
            if (entries.put(entry.getName().replace('\\', '/'), entry) != null) {
                throw new ZipException("the zip archive has two entries of the same name");
            }
            CRC32 checksum = new CRC32();
            try (InputStream in = zip.getInputStream(entry)) {
                for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                    left -= read;
                    if (left < 0 || entry.getSize() > maxInflatedBytes) {
                        throw new TooLarge(
                                "the zip archive holds more than " + (maxInflatedBytes >> 20) + " MiB when unzipped");
                    }
                    checksum.update(buffer, 0, read);
                }
            }
            if (checksum.getValue() != entry.getCrc()) {
                throw new ZipException("the zip archive is damaged: an entry does not match its checksum");
            }
        }
    }

    /** The names of the files in the archive's order, with a slash after each folder. */
    public List<String> names() {
        return List.copyOf(entries.keySet());
    }

    public InputStream open(String name) throws IOException {
        ZipArchiveEntry entry = entries.get(name);
        if (entry == null) {
            throw new ZipException("the zip archive lacks " + name);
        }
        return zip.getInputStream(entry);
    }

    /** For a library that opens the archive itself. */
    public Path file() {
        return file;
    }

    @Override
    public void close() throws IOException {
        try {
            zip.close();
        } finally {
            Files.deleteIfExists(file);
        }
    }
}
