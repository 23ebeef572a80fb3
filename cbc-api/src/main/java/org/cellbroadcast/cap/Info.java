package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.warning.Findings;
import org.springframework.web.util.HtmlUtils;

/** An {@code info} block, whose values a profile picks by name. */
record Info(Alert alert, Xml xml, int position) {
    private static final Set<String> ELEMENTS = Set.of(
            "event", "severity", "urgency", "certainty", "headline", "description", "instruction", "senderName", "web");
    /** A comment, or a tag of HTML. Other words in angle brackets are text, as is "levels <5 m and >2 m". */
    private static final Pattern MARKUP = Pattern.compile(
            "(?i)<!--[^<>]{0,2000}-->|<(/?)(?:(br|hr|p|div|li|tr|h[1-6]|center|blockquote|pre|d[dt])|(t[dh])|(sup)"
                    + "|span|a|b|i|u|em|strong|small|big|sub|ul|ol|dl|font|table|thead|tbody|img|html|body)(?:\\s[^<>]{0,2000})?/?>");

    private static final Map<String, String> BY_THREE_LETTERS = Arrays.stream(Locale.getISOLanguages())
            .collect(toMap(code -> Locale.forLanguageTag(code).getISO3Language(), code -> code, (one, older) -> one));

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
                .filter(i -> i + 1 == parts.size() || !continues(parts.get(i + 1), parts.get(i)))
                .mapToObj(parts::get)
                .collect(joining("\n"));
    }

    private static boolean continues(String text, String start) {
        return text.startsWith(start)
                && (text.length() == start.length()
                        || text.substring(start.length()).matches("(?s)[.:!]?(\\s.*)?"));
    }

    /** Without the HTML that feeds leave in it, and the indentation of its XML. Line breaks stay. */
    private static String plain(String text) {
        return MARKUP.matcher(HtmlUtils.htmlUnescape(text))
                .replaceAll(Info::withoutMarkup)
                .lines()
                .map(String::strip)
                .collect(joining("\n"))
                .strip();
    }

    /** What a tag kept apart stays apart: two table cells, or a number and its power. */
    private static String withoutMarkup(MatchResult tag) {
        boolean closing = "/".equals(tag.group(1));
        if (tag.group(2) != null) {
            return closing || tag.group(2).matches("(?i)[bh]r") ? "\n" : " ";
        }
        return tag.group(3) != null && closing ? " " : tag.group(4) != null && !closing ? "^" : "";
    }

    /** A tag that handsets can use: CAP's default if there is none, and "und" for one that makes no sense. */
    String language() {
        String tag = xml.text("language").replaceFirst("(?i)^sp\\b", "es");
        return tag.isEmpty() ? "en-US" : tag.matches("[a-zA-Z]{2,3}([-_][a-zA-Z0-9]{1,8}){0,4}") ? tag : "und";
    }

    String baseLanguage() {
        String code = language().replaceFirst("[-_].*", "").toLowerCase(Locale.ROOT);
        return BY_THREE_LETTERS.getOrDefault(code, code);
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
