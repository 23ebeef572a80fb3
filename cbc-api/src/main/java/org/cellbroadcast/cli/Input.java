package org.cellbroadcast.cli;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.text.TextInput;

/** Files that a user names. A dash is standard input. */
final class Input {
    private static final int MAX_BYTES = 16 << 20;

    private Input() {}

    /** A warning's text is never guessed at, so a file in a legacy code page is refused. */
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

    static String text(String name, byte[] octets) throws IOException {
        StringWriter text = new StringWriter();
        try (TextInput in = new TextInput(new ByteArrayInputStream(octets), null)) {
            in.transferTo(text);
            if (in.guessed()) {
                throw new IOException(name + " is neither UTF-8 nor UTF-16; save it as UTF-8");
            }
        }
        return text.toString();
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
