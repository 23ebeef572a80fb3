package org.cellbroadcast.cap;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.UUID;
import org.cellbroadcast.text.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.HtmlUtils;

/** A CAP Ack or Error. */
final class Reply {
    private static final String CAP_11 = "urn:oasis:names:tc:emergency:cap:1.1";
    private static final String CAP_12 = "urn:oasis:names:tc:emergency:cap:1.2";
    /** CAP 1.2 allows neither Z nor fractions of a second, and writes UTC as -00:00. */
    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .appendPattern("uuuu-MM-dd'T'HH:mm:ss")
            .appendOffset("+HH:MM", "-00:00")
            .toFormatter(Locale.ROOT);

    private Reply() {}

    /** The original is absent when it could not be read. */
    static String of(@Nullable Alert original, boolean accepted, String note, String sender, Instant now) {
        String references = original == null
                ? ""
                : "  <references>%s</references>\n"
                        .formatted(escape(original.name() + "," + TIME.format(original.sent())));
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <alert xmlns="%s">
                  <identifier>%s</identifier>
                  <sender>%s</sender>
                  <sent>%s</sent>
                  <status>%s</status>
                  <msgType>%s</msgType>
                  <scope>Public</scope>
                  <note>%s</note>
                %s</alert>
                """.formatted(
                        original != null && original.xml().namespace().equals(CAP_11) ? CAP_11 : CAP_12,
                        UUID.randomUUID(),
                        escape(sender),
                        TIME.format(now.atOffset(ZoneOffset.UTC)),
                        original == null
                                ? "System"
                                : org.springframework.util.StringUtils.capitalize(Words.of(original.status())),
                        accepted ? "Ack" : "Error",
                        escape(note),
                        references);
    }

    /** For UTF-8 this escapes just XML's five characters. XML cannot hold control characters at all. */
    private static String escape(String text) {
        return HtmlUtils.htmlEscape(text.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " "), "UTF-8");
    }
}
