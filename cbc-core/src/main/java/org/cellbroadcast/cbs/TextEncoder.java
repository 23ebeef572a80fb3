package org.cellbroadcast.cbs;

import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.cellbroadcast.cbs.DataCodingScheme.Alphabet;
import org.jspecify.annotations.Nullable;

/**
 * Turns a text into pages that every handset reads back exactly. It never shortens a text.
 *
 * @param language an ISO 639 code in lower case; only one of two letters can be put on the air
 * @param languageNeeded whether handsets filter by language, so that it may not be left out to gain room
 * @param plainPunctuation whether to replace typographic punctuation when that alone keeps the text in GSM7
 * @param messageClass 0-3; the codings that carry a class cannot name a language
 */
public record TextEncoder(
        String language,
        boolean languageNeeded,
        boolean plainPunctuation,
        @Nullable Integer messageClass) {

    private static final int SEPTETS_PER_PAGE = 93;
    private static final int UNITS_PER_PAGE = 41;
    private static final Pattern VISIBLE = Pattern.compile("[^\\p{Z}\\p{Cc}\\p{Cf}]");

    public static TextEncoder of(String language) {
        return new TextEncoder(LanguageCodes.onAir(language, false), false, false, null);
    }

    public EncodedText encode(String input) {
        String text = normalise(input);
        if (plainPunctuation && plain(text).codePoints().allMatch(Gsm7::has)) {
            text = plain(text);
        }
        List<String> foreign = text.codePoints()
                .filter(c -> !Gsm7.has(c))
                .distinct()
                .mapToObj(Character::toString)
                .toList();
        List<DataCodingScheme> codings = codings(foreign.isEmpty() ? Alphabet.GSM7 : Alphabet.UCS2);
        for (DataCodingScheme coding : codings) {
            List<String> pages = paginate(text, coding);
            if (pages.size() <= Content.MAX_PAGES) {
                int left = capacity(coding) - width(pages.get(pages.size() - 1), coding);
                Content content = new Content(
                        coding, pages.stream().map(page -> page(page, coding)).toList());
                return new EncodedText(
                        text, content, left, left + (Content.MAX_PAGES - pages.size()) * capacity(coding), foreign);
            }
        }
        throw tooLong(text, codings.get(codings.size() - 1), foreign);
    }

    /** CR is the fill that handsets strip from a page's end, and they swallow a byte order mark at its start. */
    private static String normalise(String input) {
        String text = Normalizer.normalize(
                input.replace("\uFEFF", "").replace("\r\n", "\n").replace('\r', '\n'), Normalizer.Form.NFC);
        if (!VISIBLE.matcher(text).find()) {
            throw new IllegalArgumentException("the text is empty");
        }
        text.codePoints().filter(TextEncoder::cannotBeShown).findFirst().ifPresent(c -> {
            throw new IllegalArgumentException("the text holds U+%04X, which a handset cannot show".formatted(c));
        });
        return text;
    }

    private static boolean cannotBeShown(int c) {
        return (Character.isISOControl(c) && "\n\t\f".indexOf(c) < 0)
                || Character.getType(c) == Character.SURROGATE
                || c == 0xFFFE
                || c == 0xFFFF;
    }

    private static String plain(String text) {
        return text.replaceAll("[\\u2018-\\u201B\\u2032]", "'")
                .replaceAll("[\\u201C-\\u201F\\u2033\\u00AB\\u00BB]", "\"")
                .replaceAll("[\\u2010-\\u2015\\u2212]", "-")
                .replaceAll("[\\u00A0\\u2007\\u2009\\u202F\\t]", " ")
                .replace("\u2026", "...");
    }

    /** In order of preference. */
    private List<DataCodingScheme> codings(Alphabet alphabet) {
        if (messageClass != null) {
            return List.of(DataCodingScheme.withClass(alphabet, messageClass));
        }
        boolean gsm7 = alphabet == Alphabet.GSM7;
        Optional<DataCodingScheme> named = gsm7 ? DataCodingScheme.gsm7In(language) : Optional.empty();
        DataCodingScheme plain = gsm7 ? DataCodingScheme.GSM7_PLAIN : DataCodingScheme.UCS2_PLAIN;
        if (named.isPresent() || !language.matches("[a-z]{2}")) {
            return List.of(named.orElse(plain));
        }
        DataCodingScheme prefixed = gsm7 ? DataCodingScheme.GSM7_PREFIXED : DataCodingScheme.UCS2_PREFIXED;
        return languageNeeded ? List.of(prefixed) : List.of(prefixed, plain);
    }

    private static int capacity(DataCodingScheme coding) {
        boolean prefixed = coding.hasLanguagePrefix();
        return coding.alphabet() == Alphabet.GSM7
                ? SEPTETS_PER_PAGE - (prefixed ? 3 : 0)
                : UNITS_PER_PAGE - (prefixed ? 1 : 0);
    }

    private static int width(String text, DataCodingScheme coding) {
        return coding.alphabet() == Alphabet.GSM7
                ? text.chars().map(Gsm7::width).sum()
                : text.length();
    }

    /** Handsets decode pages one by one, so a character stays whole. Gives up one page past the limit. */
    private static List<String> paginate(String text, DataCodingScheme coding) {
        List<String> pages = new ArrayList<>();
        int start = 0;
        int filled = 0;
        for (int at = 0; at < text.length() && pages.size() < Content.MAX_PAGES; at = text.offsetByCodePoints(at, 1)) {
            int width = width(Character.toString(text.codePointAt(at)), coding);
            if (filled + width > capacity(coding)) {
                pages.add(text.substring(start, at));
                start = at;
                filled = 0;
            }
            filled += width;
        }
        pages.add(text.substring(start));
        return pages;
    }

    /** Every page carries the prefix, because handsets remove one from every page. */
    private Page page(String text, DataCodingScheme coding) {
        if (coding.alphabet() == Alphabet.GSM7) {
            int[] septets = Gsm7.septets(coding.hasLanguagePrefix() ? language + "\r" + text : text);
            int[] filled = Arrays.copyOf(septets, SEPTETS_PER_PAGE);
            Arrays.fill(filled, septets.length, filled.length, Gsm7.CR);
            return new Page(Octets.of(Gsm7.pack(filled)), (septets.length * 7 + 7) / 8);
        }
        ByteBuffer page = ByteBuffer.allocate(Page.SIZE);
        if (coding.hasLanguagePrefix()) {
            page.put(Gsm7.pack(Gsm7.septets(language)));
        }
        int used = page.put(text.getBytes(StandardCharsets.UTF_16BE)).position();
        while (page.hasRemaining()) {
            page.putChar('\r');
        }
        return new Page(Octets.of(page.array()), used);
    }

    private static IllegalArgumentException tooLong(String text, DataCodingScheme coding, List<String> foreign) {
        String fitting = String.join("", paginate(text, coding).subList(0, Content.MAX_PAGES));
        String why = foreign.isEmpty()
                ? "in GSM7"
                : "in UCS-2, which it needs for "
                        + foreign.stream().limit(10).map(TextEncoder::visible).collect(joining(" "));
        return new IllegalArgumentException(String.format(
                Locale.ROOT,
                "the text has %d characters, but only %d fit the %d pages of a message (%s); shorten it",
                text.codePointCount(0, text.length()),
                fitting.codePointCount(0, fitting.length()),
                Content.MAX_PAGES,
                why));
    }

    /** A no-break space or a soft hyphen from a word processor could not be seen in a message. */
    private static String visible(String character) {
        return character.matches("[\\p{Z}\\p{C}\\p{M}]")
                ? String.format(Locale.ROOT, "U+%04X", character.codePointAt(0))
                : character;
    }
}
