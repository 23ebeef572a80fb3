package org.cellbroadcast.cli;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.text.Documents;

/** Files that a user names. A dash is standard input. */
final class Input {
    private static final int MAX_BYTES = 16 << 20;

    private Input() {}

    /** A request in JSON or YAML, as JSON. */
    static String json(String name) throws IOException {
        return json(name, octets(name));
    }

    static String json(String name, byte[] octets) {
        if (isXml(octets)) {
            throw new IllegalArgumentException(
                    name + " is XML; CAP, also an Update or a Cancel, goes through cbc send");
        }
        String text = text(name, octets);
        return Documents.isJson(text) ? text : Documents.read(text).toString();
    }

    static String text(String name) throws IOException {
        return text(name, octets(name));
    }

    static byte[] octets(String name) throws IOException {
        byte[] octets;
        try (InputStream in = open(name)) {
            octets = in.readNBytes(MAX_BYTES + 1);
        }
        if (octets.length > MAX_BYTES) {
            throw new IOException(name + " is larger than the limit of 16 MiB");
        }
        return octets;
    }

    static boolean isXml(byte[] octets) {
        return new String(octets, 0, Math.min(1000, octets.length), StandardCharsets.ISO_8859_1)
                .matches("(?s)[\\s\\x00\\x80-\\xFF]*<.*");
    }

    private static String text(String name, byte[] octets) {
        try {
            return Documents.text(octets, null);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
    }

    /** Tells every few seconds how much of the file has been read. */
    static InputStream open(String name, PrintWriter progress) throws IOException {
        String total = name.equals("-") ? "" : " of " + (Files.size(Path.of(name)) >> 20);
        return new FilterInputStream(open(name)) {
            private long count;
            private long toldAt = System.nanoTime();

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int read = in.read(buffer, offset, length);
                count += Math.max(0, read);
                if (read < 0 ? count >= 1 << 20 : System.nanoTime() - toldAt > TimeUnit.SECONDS.toNanos(1)) {
                    toldAt = System.nanoTime();
                    progress.println(
                            "Sent " + (count >> 20) + total + " MiB" + (read < 0 ? "; the server is storing it" : ""));
                }
                return read;
            }
        };
    }

    static InputStream open(String name) throws IOException {
        return name.equals("-") ? System.in : Files.newInputStream(Path.of(name));
    }
}
