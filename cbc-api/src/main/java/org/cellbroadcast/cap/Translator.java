package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.TextEncoder;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningRequest;
import org.jspecify.annotations.Nullable;

/** Reads the {@code info} blocks of one message by a profile. */
record Translator(Alert alert, Profile profile, Areas areas, Instant now, Findings findings) {
    private static final int MAX_BLOCKS = 1000;

    private record Block(Info info, String text, String category, Place area) {}

    Translation translate() {
        List<Info> all = alert.infos();
        if (all.isEmpty() || all.size() > MAX_BLOCKS) {
            throw Refusal.invalid("info", "an Alert or Update has 1 to " + MAX_BLOCKS + " info blocks");
        }

        List<Info> meant = keep(all, info -> profile.exclusion(info).isEmpty(), "it is not meant for cell broadcast");
        List<Info> current = keep(meant, info -> !hasExpired(info), "it has expired");
        List<Info> worded = keep(current, info -> !text(info, new Findings()).isEmpty(), "it has no text");
        Map<Info, Place> places = new LinkedHashMap<>();
        worded.forEach(info -> places.put(info, areas.of(info)));
        List<Info> placed =
                keep(worded, info -> requireNonNull(places.get(info)).covered(), "no cell lies in its area");
        reportAreas(places.values().stream().anyMatch(Place::covered));

        List<Block> blocks = merged(placed.stream()
                .flatMap(info -> block(info, requireNonNull(places.get(info))).stream())
                .toList());
        WarningRequest request = WarningRequest.of(texts(blocks), isFenced(blocks), start(placed), end(placed));
        return new Translation(
                new Submission(request, findings, profile.languages()),
                profile.exclusion(meant.get(0)).orElse(null),
                hasExpired(current.get(0)));
    }

    /** Those that pass. If none does they all stay, so that the refusal or the preview can speak of them. */
    private List<Info> keep(List<Info> blocks, Predicate<Info> passes, String reason) {
        Map<Boolean, List<Info>> split = blocks.stream().collect(Collectors.partitioningBy(passes));
        List<Info> kept = requireNonNull(split.get(true));
        if (kept.isEmpty()) {
            return blocks;
        }
        requireNonNull(split.get(false))
                .forEach(info ->
                        findings.notice(info.field() + " (" + info.language() + ") is left out: " + reason + "."));
        return kept;
    }

    private boolean isFenced(List<Block> blocks) {
        boolean possible = blocks.stream().allMatch(block -> block.area.canBeFenced());
        boolean wanted = blocks.stream().allMatch(block -> profile.wantsGeofence(block.info));
        if (wanted && !possible) {
            findings.notice(
                    "Part of the area is a geocode or a point, so no geofence is sent and whole cells are alerted.");
        }
        return wanted && possible;
    }

    private void reportAreas(boolean covered) {
        if (!covered) {
            findings.problem("area", "no cell lies in it: " + areas.leftOut());
        } else if (!areas.leftOut().isEmpty()) {
            findings.notice("Part of the area is not alerted: " + areas.leftOut() + ".");
        }
    }

    private Optional<Block> block(Info info, Place area) {
        String text = text(info, findings);
        Optional<String> category = profile.categoryOf(info);
        if (text.isEmpty()) {
            findings.problem(
                    info.field(),
                    "has no text in "
                            + profile.textChoices().stream()
                                    .flatMap(List::stream)
                                    .distinct()
                                    .collect(joining(", ")));
        } else if (category.isEmpty()) {
            findings.problem(
                    info.field(),
                    "the profile has no class for its event, severity, urgency, certainty and parameters");
        } else if (alert.isDrill()
                && !Catalogue.named(category.get()).orElseThrow().isTest()) {
            findings.problem(
                    "status",
                    "a test or exercise is never sent as the live category " + category.get()
                            + ", which the profile gives it");
        } else {
            return Optional.of(new Block(info, text, category.get(), area));
        }
        return Optional.empty();
    }

    /** The first choice that fits; if none does the first of all, which is then refused with its length. */
    private String text(Info info, Findings notes) {
        List<List<String>> choices = profile.textChoices().stream()
                .filter(parts -> !info.text(parts).isEmpty())
                .toList();
        if (choices.isEmpty()) {
            return "";
        }
        List<String> first = choices.get(0);
        List<String> chosen = choices.stream()
                .filter(parts -> fits(info.text(parts), info))
                .findFirst()
                .orElse(first);
        if (!chosen.equals(first)) {
            String dropped = first.stream()
                    .filter(part -> !chosen.contains(part) && !info.values(part).isEmpty())
                    .collect(joining(" and "));
            notes.notice("The '" + info.language() + "' text is too long for one message, and goes without its "
                    + dropped + ".");
        }
        return info.text(chosen);
    }

    private static boolean fits(String text, Info info) {
        return text.length() <= Content.MAX_PAGES * 200
                && new Findings()
                        .check("text", () -> new TextEncoder(info.baseLanguage(), true, false, null).encode(text))
                        .isPresent();
    }

    /** Nobody is to be shown one text twice: not where blocks repeat it for other areas, nor under another language. */
    private List<Block> merged(List<Block> blocks) {
        List<Block> byText = combine(
                blocks,
                block -> List.of(block.text, block.category, block.info.baseLanguage()),
                (one, other) ->
                        new Block(one.info, one.text, one.category, Place.union(List.of(one.area, other.area))));
        List<Block> distinct =
                combine(byText, block -> List.of(block.text, block.category, block.area), (one, other) -> one);
        if (!Boolean.TRUE.equals(profile.joinLanguages())) {
            return distinct;
        }
        // In a fixed order, so that an Update which lists them in another is no new text.
        List<Block> joined = combine(
                distinct.stream()
                        .sorted(Comparator.comparing(block -> block.info.baseLanguage()))
                        .toList(),
                block -> List.of(block.category, block.area),
                (one, other) -> new Block(one.info, one.text + "\n\n" + other.text, one.category, one.area));
        if (joined.size() < distinct.size() && !joined.stream().allMatch(block -> fits(block.text, block.info))) {
            findings.notice("The languages do not fit one message together, so each has its own.");
            return distinct;
        }
        return joined;
    }

    private static List<Block> combine(List<Block> blocks, Function<Block, List<?>> key, BinaryOperator<Block> both) {
        return List.copyOf(blocks.stream()
                .collect(toMap(key, block -> block, both, LinkedHashMap::new))
                .values());
    }

    private static List<WarningRequest.Text> texts(List<Block> blocks) {
        Map<String, Integer> seen = new HashMap<>();
        List<WarningRequest.Text> texts = new ArrayList<>();
        for (Block block : blocks) {
            String language = block.info.baseLanguage();
            int number = seen.merge(language, 1, Integer::sum);
            texts.add(new WarningRequest.Text(
                    language,
                    block.text,
                    number == 1 ? language : language + " " + number,
                    block.area.request(),
                    block.category,
                    null));
        }
        return texts;
    }

    private boolean hasExpired(Info info) {
        return endOf(info, new Findings()).filter(end -> !end.isAfter(now)).isPresent();
    }

    /** The default runs from when the alert was made, so that an old one that is posted again is not sent afresh. */
    private Optional<Instant> endOf(Info info, Findings notes) {
        return info.time("expires", notes).or(() -> {
            Optional<Instant> end = profile.defaultLifetime()
                    .map(info.time("effective", notes).orElse(alert.sent().toInstant())::plus);
            notes.notice("The alert has no expires, so it lasts until "
                    + end.map(Instant::toString).orElse("it is cancelled") + ".");
            return end;
        });
    }

    private @Nullable Instant start(List<Info> blocks) {
        Instant start = Collections.min(oneTime(
                blocks,
                info -> info.time("effective", findings).filter(now::isBefore).orElse(now)));
        return start.isAfter(now) ? start : null;
    }

    private @Nullable Instant end(List<Info> blocks) {
        Instant end =
                Collections.max(oneTime(blocks, info -> endOf(info, findings).orElse(Instant.MAX)));
        return end.equals(Instant.MAX) ? null : end;
    }

    private Set<Instant> oneTime(List<Info> blocks, Function<Info, Instant> time) {
        Set<Instant> times = blocks.stream().map(time).collect(toSet());
        if (times.size() > 1) {
            findings.notice(
                    "The info blocks differ in their times; all run from the earliest start to the latest end.");
        }
        return times;
    }
}
