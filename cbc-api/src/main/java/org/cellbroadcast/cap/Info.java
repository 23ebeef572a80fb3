package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.warning.Findings;
import org.springframework.web.util.HtmlUtils;

/** An {@code info} block, whose values a profile picks by name. */
record Info(Alert alert, Xml xml, int position) {
    private static final Set<String> ELEMENTS = Set.of(
            "event", "severity", "urgency", "certainty", "headline", "description", "instruction", "senderName", "web");
    private static final Pattern BREAK = Pattern.compile("(?i)<br\\s*+/?>|</(p|div|li|tr|h\\d)>");
    /** Only real tags, so that "levels <5 m and >2 m" stays as it is. */
    private static final Pattern TAG = Pattern.compile(
            "(?i)</?(p|div|span|a|b|i|u|em|strong|ul|ol|li|font|h\\d|table|tr|td|img)(\\s+[\\w-]+=[^<>]{0,2000})?\\s*/?>");

    static boolean isSource(String source) {
        return ELEMENTS.contains(source) || source.equals("status") || source.matches("(parameter|eventCode):.+");
    }

    String field() {
        return "info[" + position + "]";
    }

    /** A parameter may be repeated, so a source has any number of values. */
    List<String> values(String source) {
        String[] named = source.split(":", 2);
        if (named.length == 2) {
            return xml.pairs(named[0]).stream()
                    .filter(pair -> pair.name().equalsIgnoreCase(named[1]))
                    .map(Xml.Pair::value)
                    .toList();
        }
        return Stream.of((source.equals("status") ? alert.xml() : xml).text(source))
                .filter(value -> !value.isEmpty())
                .toList();
    }

    boolean meets(Map<String, String> conditions) {
        return conditions.entrySet().stream()
                .allMatch(it -> values(it.getKey()).stream().anyMatch(it.getValue()::equalsIgnoreCase));
    }

    /** The parts that it has, one a line. One that the next merely repeats or continues is left out. */
    String text(List<String> sources) {
        List<String> parts = sources.stream()
                .flatMap(source -> values(source).stream().limit(1))
                .map(Info::plain)
                .filter(part -> !part.isEmpty())
                .toList();
        return IntStream.range(0, parts.size())
                .filter(i -> i + 1 == parts.size() || !parts.get(i + 1).startsWith(parts.get(i)))
                .mapToObj(parts::get)
                .collect(joining("\n"));
    }

    /** Without the HTML that feeds leave in it, and the indentation of its XML. Line breaks stay. */
    private static String plain(String text) {
        String unescaped = HtmlUtils.htmlUnescape(text);
        return TAG.matcher(BREAK.matcher(unescaped).replaceAll("\n"))
                .replaceAll("")
                .lines()
                .map(String::strip)
                .collect(joining("\n"))
                .strip();
    }

    /** A tag that handsets can use: CAP's default if there is none, and "und" for one that makes no sense. */
    String language() {
        String tag = xml.text("language").replaceFirst("(?i)^sp\\b", "es");
        return tag.isEmpty() ? "en-US" : tag.matches("[a-zA-Z]{2,3}([-_][a-zA-Z0-9]{1,8}){0,4}") ? tag : "und";
    }

    String baseLanguage() {
        return language().replaceFirst("[-_].*", "").toLowerCase(Locale.ROOT);
    }

    Optional<Instant> time(String element, Findings findings) {
        String text = xml.text(element);
        if (text.isEmpty()) {
            return Optional.empty();
        }
        ZoneOffset offset = alert.sent().getOffset();
        if (!Alert.hasOffset(text)) {
            findings.notice("The time in " + element + " has no offset, and was read at " + offset + ".");
        }
        return findings.check(
                field() + "." + element, () -> Alert.time(text, offset).toInstant());
    }
}
