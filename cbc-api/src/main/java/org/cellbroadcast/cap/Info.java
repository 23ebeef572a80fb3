package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.warning.Findings;
import org.springframework.web.util.HtmlUtils;

/** An {@code info} block, whose values a profile picks by name. */
final class Info {
    /** Before a source, it takes the values from every block of the message. */
    private static final String ANY = "any:";

    private static final Set<String> ELEMENTS = Set.of(
            "event", "severity", "urgency", "certainty", "headline", "description", "instruction", "senderName", "web");
    /** A comment, or a tag of HTML. Other words in angle brackets are text, as is "levels <5 m and >2 m". */
    private static final Pattern MARKUP = Pattern.compile(
            "(?i)<!--[^<>]{0,2000}-->|<(/?)(?:(br|hr|p|div|li|tr|h[1-6]|center|blockquote|pre|d[dt])|(t[dh])|(sup)"
                    + "|span|a|b|i|u|em|strong|small|big|sub|ul|ol|dl|font|table|thead|tbody|img|html|body)(?:\\s[^<>]{0,2000})?/?>");

    private static final Map<String, String> BY_THREE_LETTERS = Arrays.stream(Locale.getISOLanguages())
            .collect(toMap(code -> Locale.forLanguageTag(code).getISO3Language(), code -> code, (one, older) -> one));

    private final Alert alert;
    private final Xml xml;
    private final int position;
    private final Function<String, List<String>> inAnyBlock;

    private Info(Alert alert, Xml xml, int position, Function<String, List<String>> inAnyBlock) {
        this.alert = alert;
        this.xml = xml;
        this.position = position;
        this.inAnyBlock = inAnyBlock;
    }

    static List<Info> allOf(Alert alert) {
        List<Info> all = new ArrayList<>();
        Map<String, List<String>> found = new HashMap<>();
        Function<String, List<String>> inAnyBlock = source -> found.computeIfAbsent(
                source,
                key -> all.stream()
                        .flatMap(info -> info.values(key).stream())
                        .distinct()
                        .toList());
        alert.xml().all("info").forEach(xml -> all.add(new Info(alert, xml, all.size(), inAnyBlock)));
        return all;
    }

    static boolean isSource(String source) {
        return ELEMENTS.contains(source)
                || source.matches("status|code|namespace|responseType|(any:)?(parameter|eventCode):.+");
    }

    Xml xml() {
        return xml;
    }

    String field() {
        return "info[" + position + "]";
    }

    /** What a notice calls it. */
    String name() {
        return field() + " (" + language() + ")";
    }

    /** A parameter may be repeated, so a source has any number of values. */
    List<String> values(String source) {
        if (source.startsWith(ANY)) {
            return inAnyBlock.apply(source.substring(ANY.length()));
        }
        Stream<String> values = switch (source) {
            case "status" -> Stream.of(alert.xml().text(source));
            case "namespace" -> Stream.of(alert.xml().namespace());
            case "code" -> alert.xml().all(source).stream().map(Xml::text);
            case "responseType" -> xml.all(source).stream().map(Xml::text);
            default -> source.contains(":") ? xml.valuesOf(source).stream() : Stream.of(xml.text(source));
        };
        return values.filter(value -> !value.isEmpty()).toList();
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

    /** The language as the sender has tagged it, in one spelling. It is empty if there is no tag. */
    String tag() {
        return xml.text("language").isEmpty()
                ? ""
                : baseLanguage()
                        + language()
                                .replaceFirst("^[a-zA-Z]+", "")
                                .replace('_', '-')
                                .toLowerCase(Locale.ROOT);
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
