package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.PatternMatchUtils;
import tools.jackson.databind.JsonNode;

/**
 * A test in a profile. It holds if every source has one of the values that are listed for it. Letter case does not count,
 * a * stands for any text, and the empty value matches a source that is absent.
 */
record Condition(Map<String, List<String>> wanted) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Condition of(JsonNode yaml) {
        if (!yaml.isObject()) {
            throw new IllegalArgumentException("a condition is a mapping, such as {status: Test}");
        }
        Map<String, List<String>> wanted = new LinkedHashMap<>();
        yaml.forEachEntry((source, given) -> {
            List<JsonNode> values = given.isArray() ? given.valueStream().toList() : List.of(given);
            if (values.isEmpty() || values.stream().anyMatch(it -> it.isNull() || it.isContainer())) {
                throw new IllegalArgumentException("'" + source + "' needs a value, or a list of values");
            }
            wanted.put(source, values.stream().map(JsonNode::asString).toList());
        });
        return new Condition(wanted);
    }

    boolean holds(Function<String, List<String>> values) {
        return wanted.entrySet().stream().allMatch(it -> {
            List<String> found = values.apply(it.getKey());
            return found.isEmpty()
                    ? it.getValue().contains("")
                    : found.stream()
                            .anyMatch(value -> it.getValue().stream().anyMatch(pattern -> matches(pattern, value)));
        });
    }

    static boolean matches(String pattern, String text) {
        return PatternMatchUtils.simpleMatch(pattern.strip().toLowerCase(Locale.ROOT), text.toLowerCase(Locale.ROOT));
    }

    /** False for a condition that is absent or empty. */
    static boolean isMet(@Nullable Condition condition, Function<String, List<String>> values) {
        return condition != null && !condition.wanted.isEmpty() && condition.holds(values);
    }

    static void check(Stream<@Nullable Condition> conditions, Predicate<String> isSource) {
        conditions
                .filter(Objects::nonNull)
                .flatMap(it -> it.wanted.keySet().stream())
                .forEach(source -> checkSource(source, isSource));
    }

    static void checkSource(String source, Predicate<String> isSource) {
        if (!isSource.test(source)) {
            throw new IllegalArgumentException("'" + source + "' is nothing that a profile can read there");
        }
    }

    @Override
    public String toString() {
        return wanted.entrySet().stream()
                .map(it -> it.getKey() + " = "
                        + it.getValue().stream()
                                .map(value -> value.isEmpty() ? "nothing" : value)
                                .collect(joining(" or ")))
                .collect(joining(" and "));
    }
}
