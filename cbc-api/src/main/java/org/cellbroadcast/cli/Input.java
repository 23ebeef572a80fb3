package org.cellbroadcast.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cellbroadcast.text.TextInput;

/** Files that a user names. A dash is standard input. */
final class Input {
    private static final int MAX_BYTES = 16 << 20;

    private Input() {}

    /** A warning's text is never guessed at, so a file in a legacy code page is refused. */
    static String text(String name) throws IOException {
        byte[] octets;
        try (InputStream in = open(name)) {
            octets = in.readNBytes(MAX_BYTES + 1);
        }
        if (octets.length > MAX_BYTES) {
            throw new IOException(name + " is larger than the limit of 16 MiB");
        }
        StringWriter text = new StringWriter();
        try (TextInput in = new TextInput(new ByteArrayInputStream(octets), null)) {
            in.transferTo(text);
            if (in.guessed()) {
                throw new IOException(name + " is neither UTF-8 nor UTF-16; save it as UTF-8");
            }
        }
        return text.toString();
    }

    static InputStream open(String name) throws IOException {
        return name.equals("-") ? System.in : Files.newInputStream(Path.of(name));
    }
}
