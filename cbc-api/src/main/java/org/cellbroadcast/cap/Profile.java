package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Catalogue;
import org.jspecify.annotations.Nullable;

/**
 * How one country's CAP becomes a broadcast. docs/cap.md describes the file.
 *
 * @param text choices of parts, of which the first that has any text and fits is taken
 * @param classes of which the first that applies is taken
 * @param lifetime of an alert without {@code expires}
 */
record Profile(
        @Nullable List<List<String>> text,
        @Nullable List<Rule> classes,
        @Nullable Map<String, String> onlyWhen,
        @Nullable Map<String, String> notWhen,
        @Nullable Set<String> localLanguages,
        @Nullable Boolean joinLanguages,
        @Nullable Boolean geofence,
        @Nullable String lifetime) {

    private static final String BY_SEVERITY = "by-severity";
    private static final String UNTIL_CANCELLED = "until-cancelled";

    record Rule(@Nullable Map<String, String> when, String category) {
        Rule {
            checkSources(requireNonNullElse(when, Map.<String, String>of()).keySet().stream());
            if (!BY_SEVERITY.equals(category)
                    && Catalogue.named(String.valueOf(category)).isEmpty()) {
                throw new IllegalArgumentException("the category '" + category + "' is not known");
            }
        }

        Optional<String> categoryOf(Info info) {
            if (when != null && !info.meets(when)) {
                return Optional.empty();
            }
            String triple = Stream.of("severity", "urgency", "certainty")
                    .map(info.xml()::text)
                    .collect(joining("-"))
                    .toLowerCase(Locale.ROOT);
            return category.equals(BY_SEVERITY)
                    ? Optional.of(triple)
                            .filter(name -> name.matches("(extreme|severe)-(immediate|expected)-(observed|likely)"))
                    : Optional.of(category);
        }
    }

    Profile {
        if (text == null || text.isEmpty() || classes == null || classes.isEmpty()) {
            throw new IllegalArgumentException("a profile needs text and classes");
        }
        checkSources(text.stream().flatMap(List::stream));
        checkSources(Stream.of(onlyWhen, notWhen)
                .filter(Objects::nonNull)
                .flatMap(conditions -> conditions.keySet().stream()));
        if (lifetime != null && !lifetime.matches(UNTIL_CANCELLED + "|[1-9]\\d{0,3}[hm]")) {
            throw new IllegalArgumentException(
                    "the lifetime is " + UNTIL_CANCELLED + ", or hours or minutes as in 24h or 90m");
        }
    }

    private static void checkSources(Stream<String> sources) {
        sources.filter(source -> !Info.isSource(source)).findFirst().ifPresent(source -> {
            throw new IllegalArgumentException("'" + source + "' is nothing that a profile can read");
        });
    }

    List<List<String>> textChoices() {
        return requireNonNull(text);
    }

    Set<String> languages() {
        return requireNonNullElse(localLanguages, Set.of());
    }

    /** Why a block is not meant for broadcast, if it is not. */
    Optional<String> exclusion(Info info) {
        if (notWhen != null && !notWhen.isEmpty() && info.meets(notWhen)) {
            return Optional.of("it has " + describe(notWhen));
        }
        return onlyWhen == null || info.meets(onlyWhen)
                ? Optional.empty()
                : Optional.of("it lacks " + describe(onlyWhen));
    }

    Optional<String> categoryOf(Info info) {
        return requireNonNull(classes).stream()
                .flatMap(rule -> rule.categoryOf(info).stream())
                .findFirst();
    }

    /** Empty for until cancelled. */
    Optional<Duration> defaultLifetime() {
        return UNTIL_CANCELLED.equals(lifetime)
                ? Optional.empty()
                : Optional.of(Duration.parse("PT" + requireNonNullElse(lifetime, "24h")));
    }

    private static String describe(Map<String, String> conditions) {
        return conditions.entrySet().stream()
                .map(it -> it.getKey() + " = " + it.getValue())
                .collect(joining(" and "));
    }
}
