package org.cellbroadcast.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Files of JSON or YAML, as people save them. Faults are {@link IllegalArgumentException}s or Jackson's own. */
public final class Documents {
    static final int COPIES = 2;

    private Documents() {}

    /** A warning's text is never guessed at, so a file in a legacy code page is refused. */
    public static String text(byte[] octets, @Nullable Charset declared) {
        StringWriter text = new StringWriter();
        try (TextInput in = new TextInput(new ByteArrayInputStream(octets), declared)) {
            in.transferTo(text);
            if (in.guessed()) {
                throw new IllegalArgumentException("it is neither UTF-8 nor UTF-16; save it as UTF-8");
            }
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        return text.toString();
    }

    public static boolean isJson(String text) {
        return text.stripLeading().matches("(?s)\\{\\s*[\"}].*|\\[.*|/[/*].*");
    }

    /** The request is charged for the tree and for the records that are made of it. */
    public static JsonNode read(String text) {
        if (!isJson(text)) {
            return Yaml.read(text);
        }
        HeapUse.charge(COPIES * Json.heapOf(text));
        return Json.MAPPER.readTree(text);
    }
}
