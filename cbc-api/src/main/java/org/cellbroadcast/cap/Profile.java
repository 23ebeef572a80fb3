package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.warning.Draft;
import org.jspecify.annotations.Nullable;

/**
 * How one country's CAP becomes a broadcast. docs/cap.md describes the file.
 *
 * @param text choices of parts, of which the first that has any text and fits is taken
 * @param classes of which the first that applies is taken
 * @param lifetime of an alert without {@code expires}
 * @param recognise any of which shows that a message follows this profile
 * @param parallel by category, an identifier that its texts are also sent under
 */
record Profile(
        @Nullable List<List<String>> text,
        @Nullable List<Rule> classes,
        @Nullable Condition onlyWhen,
        @Nullable Condition notWhen,
        @Nullable Set<String> localLanguages,
        @Nullable Boolean joinLanguages,
        @Nullable Boolean geofence,
        @Nullable String lifetime,
        @Nullable List<Condition> recognise,
        @Nullable Condition noGeofenceWhen,
        @Nullable AreaRules areas,
        @Nullable List<Condition> allClear,
        @Nullable Map<String, Integer> parallel) {

    private static final String BY_SEVERITY = "by-severity";
    private static final String UNTIL_CANCELLED = "until-cancelled";

    private static final List<Condition> ALL_CLEAR = List.of(
            new Condition(Map.of("responseType", List.of("AllClear"))),
            new Condition(Map.of("urgency", List.of("Past"))));

    record Rule(@Nullable Condition when, String category) {
        Rule {
            Condition.check(Stream.of(when), Info::isSource);
            if (!BY_SEVERITY.equals(category)
                    && Catalogue.named(String.valueOf(category)).isEmpty()) {
                throw new IllegalArgumentException("the category '" + category + "' is not known");
            }
        }

        Optional<String> categoryOf(Info info) {
            if (when != null && !when.holds(info::values)) {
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
        text.stream().flatMap(List::stream).forEach(source -> Condition.checkSource(source, Info::isSource));
        Condition.check(Stream.of(onlyWhen, notWhen, noGeofenceWhen), Info::isSource);
        Condition.check(Stream.concat(each(recognise), each(allClear)), Info::isSource);
        if (parallel != null) {
            parallel.forEach(Profile::checkParallel);
        }
        if (lifetime != null && !lifetime.matches(UNTIL_CANCELLED + "|[1-9]\\d{0,3}[hm]")) {
            throw new IllegalArgumentException(
                    "the lifetime is " + UNTIL_CANCELLED + ", or hours or minutes as in 24h or 90m");
        }
    }

    private static void checkParallel(String category, @Nullable Integer identifier) {
        if (identifier == null
                || Catalogue.named(category)
                        .filter(it -> Draft.Text.mayRunParallel(identifier, it))
                        .isEmpty()) {
            throw new IllegalArgumentException(
                    "parallel gives an identifier of 0-999 to a live category other than ETWS, not " + identifier
                            + " to '" + category + "'");
        }
    }

    private static Stream<Condition> each(@Nullable List<Condition> conditions) {
        return Stream.ofNullable(conditions).flatMap(List::stream);
    }

    boolean recognises(Alert alert) {
        return alert.infos().stream()
                .limit(1)
                .anyMatch(info -> each(recognise).anyMatch(it -> Condition.isMet(it, info::values)));
    }

    /** CAP has two ways of saying so, and a profile may know more. */
    boolean isAllClear(Info info) {
        return Stream.concat(ALL_CLEAR.stream(), each(allClear)).anyMatch(it -> Condition.isMet(it, info::values));
    }

    AreaRules areaRules() {
        return requireNonNullElse(areas, AreaRules.NONE);
    }

    boolean wantsGeofence(Info info) {
        return Boolean.TRUE.equals(geofence) && !Condition.isMet(noGeofenceWhen, info::values);
    }

    List<List<String>> textChoices() {
        return requireNonNull(text);
    }

    Set<String> languages() {
        return requireNonNullElse(localLanguages, Set.of());
    }

    /** Why a block is not meant for broadcast, if it is not. */
    Optional<String> exclusion(Info info) {
        if (Condition.isMet(notWhen, info::values)) {
            return Optional.of("it has " + notWhen);
        }
        return onlyWhen == null || onlyWhen.holds(info::values)
                ? Optional.empty()
                : Optional.of("it lacks " + onlyWhen);
    }

    Optional<String> categoryOf(Info info) {
        return requireNonNull(classes).stream()
                .flatMap(rule -> rule.categoryOf(info).stream())
                .findFirst();
    }

    /** Whether a block has its category from CAP's values, which name a level and leave the identifier open. */
    boolean givesLevel(Block block) {
        return requireNonNull(classes).stream()
                .filter(rule -> rule.categoryOf(block.info()).isPresent())
                .limit(1)
                .anyMatch(rule -> rule.category().equals(BY_SEVERITY));
    }

    @Nullable
    Integer parallelOf(Block block) {
        MessageIdentifier identifier = Catalogue.named(block.category()).orElseThrow();
        return Stream.ofNullable(parallel)
                .flatMap(all -> all.entrySet().stream())
                .filter(it -> Catalogue.isOfCategory(identifier, it.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    /** Empty for until cancelled. */
    Optional<Duration> defaultLifetime() {
        return UNTIL_CANCELLED.equals(lifetime)
                ? Optional.empty()
                : Optional.of(Duration.parse("PT" + requireNonNullElse(lifetime, "24h")));
    }
}
