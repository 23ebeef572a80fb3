package org.cellbroadcast.cbs;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Alphabet, language and class of a message (TS 23.038 clause 5). */
public record DataCodingScheme(int value) {
    public static final DataCodingScheme EIGHT_BIT = new DataCodingScheme(0x44);

    static final DataCodingScheme GSM7_PLAIN = new DataCodingScheme(0x0F);
    static final DataCodingScheme GSM7_PREFIXED = new DataCodingScheme(0x10);
    static final DataCodingScheme UCS2_PREFIXED = new DataCodingScheme(0x11);
    static final DataCodingScheme UCS2_PLAIN = new DataCodingScheme(0x48);

    private static final List<String> GROUP_0 =
            List.of("de", "en", "it", "fr", "es", "nl", "sv", "da", "pt", "fi", "no", "el", "tr", "hu", "pl");
    private static final List<String> GROUP_2 = List.of("cs", "he", "ar", "ru", "is");

    public enum Alphabet {
        GSM7,
        UCS2,
        DATA
    }

    public DataCodingScheme {
        if (value < 0 || value > 0xFF) {
            throw new IllegalArgumentException("a Data Coding Scheme is 0-255, not " + value);
        }
    }

    /** The value that names a GSM7 language. Hebrew, Arabic and Russian are left out: handsets disagree on them. */
    static Optional<DataCodingScheme> gsm7In(String language) {
        int value = switch (language) {
            case "cs", "is" -> 0x20 + GROUP_2.indexOf(language);
            case "nb" -> GROUP_0.indexOf("no");
            default -> GROUP_0.indexOf(language);
        };
        return value < 0 ? Optional.empty() : Optional.of(new DataCodingScheme(value));
    }

    static DataCodingScheme withClass(Alphabet alphabet, int messageClass) {
        return new DataCodingScheme((alphabet == Alphabet.UCS2 ? 0x58 : 0x50) | Objects.checkIndex(messageClass, 4));
    }

    /** The message class, in the codings that we send one in. */
    public OptionalInt messageClass() {
        return value >> 4 == 0x5 ? OptionalInt.of(value & 0x03) : OptionalInt.empty();
    }

    /** Compressed text, and the codings that start with a header of their own, count as data. */
    public Alphabet alphabet() {
        return switch (value >> 4) {
            case 0x1 -> equals(UCS2_PREFIXED) ? Alphabet.UCS2 : Alphabet.GSM7;
            case 0x2 -> value >= 0x21 && value <= 0x23 ? Alphabet.UCS2 : Alphabet.GSM7;
            case 0x4, 0x5 ->
                switch (value & 0x0C) {
                    case 0x04 -> Alphabet.DATA;
                    case 0x08 -> Alphabet.UCS2;
                    default -> Alphabet.GSM7;
                };
            case 0x6, 0x7, 0x9, 0xD, 0xE -> Alphabet.DATA;
            case 0xF -> (value & 0x04) != 0 ? Alphabet.DATA : Alphabet.GSM7;
            default -> Alphabet.GSM7;
        };
    }

    boolean hasLanguagePrefix() {
        return equals(GSM7_PREFIXED) || equals(UCS2_PREFIXED);
    }

    @Nullable
    String language() {
        if (value < GROUP_0.size()) {
            return GROUP_0.get(value);
        }
        return value >= 0x20 && value < 0x20 + GROUP_2.size() ? GROUP_2.get(value - 0x20) : null;
    }

    /** Whether a handset can tell the language, which it needs to filter additional languages. */
    public boolean namesLanguage() {
        return hasLanguagePrefix() || language() != null;
    }
}
