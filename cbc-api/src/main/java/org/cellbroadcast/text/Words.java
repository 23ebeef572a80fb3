package org.cellbroadcast.text;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;

/** The API's words for enum constants: lower case, with dashes. */
public final class Words {
    private Words() {}

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static <E extends Enum<E>> E parse(Class<E> type, String word) {
        List<E> all = List.of(type.getEnumConstants());
        return all.stream()
                .filter(constant -> of(constant).equalsIgnoreCase(word.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "must be one of " + all.stream().map(Words::of).collect(joining(", "))));
    }
}
