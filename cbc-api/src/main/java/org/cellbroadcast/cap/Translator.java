package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.TextEncoder;
import org.cellbroadcast.warning.Composer;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;

/** Reads the {@code info} blocks of one message by a profile. It goes as far as it can, for the sake of previews. */
final class Translator {
    private static final int MAX_BLOCKS = 1000;

    private final Alert alert;
    private final Profile profile;
    private final Areas areas;
    private final boolean plainPunctuation;
    private final Instant now;
    private final Findings findings;

    Translator(Alert alert, Profile profile, Areas areas, boolean plainPunctuation, Instant now, Findings findings) {
        this.alert = alert;
        this.profile = profile;
        this.areas = areas;
        this.plainPunctuation = plainPunctuation;
        this.now = now;
        this.findings = findings;
    }

    /** With {@code awaitCells}, blocks whose area has no cell are kept for a later import. */
    Translation translate(boolean awaitCells) {
        List<Info> all = alert.infos();
        if (all.isEmpty() || all.size() > MAX_BLOCKS) {
            throw Refusal.invalid("info", "an Alert or Update has 1 to " + MAX_BLOCKS + " info blocks");
        }
        List<Info> meant = keep(all, info -> profile.exclusion(info).isEmpty(), "it is not meant for cell broadcast");
        List<Info> current = keep(meant, info -> !hasExpired(info), "it has expired");
        List<Info> timed = keep(current, this::hasTime, "it expires before it takes effect");
        List<Info> worded = keep(timed, info -> !text(info, new Findings()).isEmpty(), "it has no text");
        Map<Info, Place> places = new LinkedHashMap<>();
        worded.forEach(info -> places.put(info, areas.of(info)));
        boolean covered = places.values().stream().anyMatch(Place::covered);
        if (!covered) {
            findings.problem("area", "no cell lies in it: " + areas.leftOut());
        } else if (!areas.leftOut().isEmpty()) {
            findings.notice("Part of the area is not alerted: " + areas.leftOut() + ".");
        }
        List<Block> blocks = new ArrayList<>();
        places.forEach((info, place) -> {
            if (place.covered() || !covered) {
                block(info, place, findings).ifPresent(blocks::add);
            }
        });
        boolean fenced = isFenced(blocks);
        List<Block> placed = List.copyOf(blocks);
        places.forEach((info, place) -> {
            if (covered && !place.covered()) {
                Optional<Block> later = awaitCells ? awaiting(info, place, placed, fenced) : Optional.empty();
                later.ifPresent(blocks::add);
                findings.notice(info.name() + " is left out: no cell lies in its area."
                        + (later.isPresent() ? " It goes out if one is imported." : ""));
            }
        });
        return new Translation(
                withinLimit(merged(blocks.stream().map(it -> it.with(fenced)).toList()), covered).stream()
                        .map(it -> it.saying(asBroadcast(it.text(), it.info()).orElse(it.text())))
                        .toList(),
                findings,
                profile,
                profile.exclusion(meant.get(0)).orElse(null),
                hasExpired(current.get(0)),
                current.stream().allMatch(profile::isAllClear),
                meant.size() == all.size() || alert.type() == Alert.Type.ALERT ? Place.NONE : continued(all));
    }

    private Place continued(List<Info> blocks) {
        return Place.union(blocks.stream()
                .filter(it -> profile.exclusion(it).isPresent() && !hasExpired(it) && !profile.isAllClear(it))
                .map(areas::of)
                .toList());
    }

    /** Those that pass. If none does they all stay, so that the refusal or the preview can speak of them. */
    private List<Info> keep(List<Info> blocks, Predicate<Info> passes, String reason) {
        Map<Boolean, List<Info>> split = blocks.stream().collect(Collectors.partitioningBy(passes));
        List<Info> kept = requireNonNull(split.get(true));
        if (kept.isEmpty()) {
            return blocks;
        }
        requireNonNull(split.get(false))
                .forEach(info -> findings.notice(info.name() + " is left out: " + reason + "."));
        return kept;
    }

    /** A block that reaches nobody today must not stand in the way of those that do, so it waits only if it is sound. */
    private Optional<Block> awaiting(Info info, Place place, List<Block> placed, boolean fenced) {
        Findings own = new Findings();
        return block(info, place, own)
                .filter(it ->
                        own.problems().isEmpty() && !place.isEmpty() && fits(it) && (!fenced || place.canBeFenced()))
                .filter(it -> placed.stream().allMatch(other -> other.isTest() == it.isTest()));
    }

    private List<Block> withinLimit(List<Block> blocks, boolean covered) {
        List<Block> placed =
                blocks.stream().filter(it -> it.place().covered() || !covered).toList();
        List<Block> all = Stream.concat(
                        placed.stream(),
                        blocks.stream()
                                .filter(it -> covered && !it.place().covered() && fits(it))
                                .limit(Math.max(0, Composer.MAX_TEXTS - placed.size())))
                .toList();
        if (all.size() < blocks.size()) {
            findings.notice("The warning has no room for " + (blocks.size() - all.size())
                    + " of the texts without cells, so those will not go out after an import.");
        }
        return all;
    }

    private boolean isFenced(List<Block> blocks) {
        boolean wanted = !blocks.isEmpty() && blocks.stream().allMatch(block -> profile.wantsGeofence(block.info()));
        boolean possible = blocks.stream().allMatch(block -> block.place().canBeFenced());
        if (wanted && !possible) {
            findings.notice(
                    "Part of the area is a geocode or a point, so no geofence is sent and whole cells are alerted.");
        }
        return wanted && possible;
    }

    private Optional<Block> block(Info info, Place place, Findings notes) {
        String text = text(info, notes);
        Optional<String> category = profile.categoryOf(info);
        if (text.isEmpty()) {
            notes.problem(
                    info.field(),
                    "has no text in "
                            + profile.textChoices().stream()
                                    .flatMap(List::stream)
                                    .distinct()
                                    .collect(joining(", ")));
        } else if (category.isEmpty()) {
            notes.problem(
                    info.field(),
                    "the profile has no class for its event, severity, urgency, certainty and parameters");
        } else if (alert.isDrill()
                && !Catalogue.named(category.get()).orElseThrow().isTest()) {
            notes.problem(
                    "status",
                    "a test or exercise is never sent as the live category " + category.get()
                            + ", which the profile gives it");
        } else {
            Instant start = info.time("effective", notes).filter(now::isBefore).orElse(null);
            return Optional.of(new Block(
                    info, text, category.get(), place, start, endOf(info, notes).orElse(null), false));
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
                .filter(parts -> asBroadcast(info.text(parts), info).isPresent())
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

    private boolean fits(Block block) {
        return asBroadcast(block.text(), block.info()).isPresent();
    }

    /** The text as handsets would show it, if it fits one message. */
    private Optional<String> asBroadcast(String text, Info info) {
        return text.length() > Content.MAX_PAGES * 200
                ? Optional.empty()
                : new Findings()
                        .check(
                                "text",
                                () -> new TextEncoder(info.baseLanguage(), true, plainPunctuation, null)
                                        .encode(text)
                                        .text());
    }

    private List<Block> merged(List<Block> blocks) {
        List<Block> distinct = Merging.ofTextsThatSpread(
                Merging.ofRepeatedTexts(Merging.oneWordingForEachLanguage(blocks, areas.inventory(), findings)),
                areas.inventory());
        if (!Boolean.TRUE.equals(profile.joinLanguages())) {
            return distinct;
        }
        List<Block> joined = Merging.ofLanguages(distinct);
        if (joined.size() < distinct.size()
                && !joined.stream().allMatch(it -> !it.place().covered() || fits(it))) {
            findings.notice("The languages do not fit one message together, so each has its own.");
            return distinct;
        }
        return joined;
    }

    private boolean hasExpired(Info info) {
        return endOf(info, new Findings()).filter(end -> !end.isAfter(now)).isPresent();
    }

    private boolean hasTime(Info info) {
        Findings unused = new Findings();
        return endOf(info, unused)
                .flatMap(end -> info.time("effective", unused).map(end::isAfter))
                .orElse(true);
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
}
