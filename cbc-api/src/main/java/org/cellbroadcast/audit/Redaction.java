package org.cellbroadcast.audit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.text.Json;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import org.springframework.web.util.HtmlUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Blanks out a key that was pasted in the wrong place, in UTF-8 or UTF-16. */
@Component
class Redaction {
    /** A shorter text could be an ordinary word. Blanking that would spoil the record, and show what the key is. */
    private static final int SHORTEST = 8;

    /** A document may have been cut off in the middle of a key. */
    private static final Pattern MADE_KEY = Pattern.compile(
            "c\\x00?b\\x00?c\\x00?_((\\x00?\\p{XDigit}){48}|(\\x00?\\p{XDigit}){" + SHORTEST + ",47}\\x00?\\z)");

    /** The configured key as it is, and as JSON, XML and a URL would hold it. */
    private final List<String> spellings;

    Redaction(@Value("${cbc.admin-key:}") String configured) {
        String key = configured.strip();
        String quoted = Json.MAPPER.writeValueAsString(key);
        spellings = key.length() < SHORTEST
                ? List.of()
                : Stream.of(
                                key,
                                quoted.substring(1, quoted.length() - 1),
                                key.replace("/", "\\/"),
                                HtmlUtils.htmlEscape(key, "UTF-8"),
                                URLEncoder.encode(key, UTF_8))
                        .distinct()
                        .toList();
    }

    String of(String text) {
        String clean = withoutMadeKeys(text);
        for (String spelling : spellings) {
            clean = clean.replace(spelling, ".".repeat(spelling.length()));
        }
        return clean;
    }

    /** Returns it as JSON. Only its strings are changed, so that it stays JSON whatever the key looks like. */
    String of(Record detail) {
        String json = Json.MAPPER.writeValueAsString(detail);
        return of(json).equals(json) ? json : of(Json.MAPPER.readTree(json)).toString();
    }

    byte[] of(byte[] document) {
        String octets = withoutMadeKeys(new String(document, ISO_8859_1));
        for (String spelling : spellings) {
            for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
                String key = octets(spelling, charset);
                String dots = octets(".".repeat(key.length()), charset).substring(0, key.length());
                octets = withoutCutKey(
                        octets.replace(key, dots),
                        key,
                        dots,
                        octets(".".repeat(SHORTEST), charset).length());
            }
        }
        return octets.getBytes(ISO_8859_1);
    }

    private JsonNode of(JsonNode node) {
        if (node instanceof ObjectNode object) {
            ObjectNode clean = object.objectNode();
            object.forEachEntry((name, value) -> clean.set(name, of(value)));
            return clean;
        }
        if (node.isArray()) {
            return Json.MAPPER
                    .createArrayNode()
                    .addAll(node.valueStream().map(this::of).toList());
        }
        return node.isString() ? Json.MAPPER.getNodeFactory().stringNode(of(node.asString())) : node;
    }

    private static String withoutMadeKeys(String text) {
        return MADE_KEY.matcher(text).replaceAll(key -> key.group().replaceAll("(?<=_.{0,99})\\p{XDigit}", "."));
    }

    private static String withoutCutKey(String octets, String key, String dots, int shortest) {
        for (int length = key.length() - 1; length >= shortest; length--) {
            if (octets.endsWith(key.substring(0, length))) {
                return octets.substring(0, octets.length() - length) + dots.substring(0, length);
            }
        }
        return octets;
    }

    /** One character for each octet. */
    private static String octets(String text, Charset charset) {
        return new String(text.getBytes(charset), ISO_8859_1);
    }
}
