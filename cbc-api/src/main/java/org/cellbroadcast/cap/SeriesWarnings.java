package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningView;

/**
 * Brings the warnings of one series to what its messages say, within one transaction. What adds to a warning is an update,
 * which may wait for approval. What only takes away is a cancel, which never does.
 */
final class SeriesWarnings {
    /**
     * What has been done.
     *
     * @param written the warnings that were sent or updated, as they are now
     * @param ended those that were cancelled wholly or in part, as they are now
     * @param affected the live warnings that are changed, or will be on an approval, as they were
     */
    record Changes(List<WarningView> written, List<WarningView> ended, List<WarningView> affected) {}

    private final SeriesGraph series;
    private final Placements placements;
    private final Readings.Stored readings;
    private final WarningTexts texts;
    private final CapLog log;
    private final Intake intake;
    private final Instant now;
    private final Map<UUID, WarningView> written = new LinkedHashMap<>();

    SeriesWarnings(
            SeriesGraph series,
            Placements placements,
            Readings.Stored readings,
            CapLog log,
            Intake intake,
            Instant now) {
        this.series = series;
        this.placements = placements;
        this.readings = readings;
        this.texts = new WarningTexts(series, placements, readings, intake, now);
        this.log = log;
        this.intake = intake;
        this.now = now;
    }

    Changes follow(Entry arrived) {
        List<Placement> lost = placements.inForce().stream()
                .collect(groupingBy(placements::messageOf, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .filter(it -> series.isSuperseded(it.getKey()))
                .flatMap(it -> it.getValue().stream())
                .toList();
        lost.forEach(it -> placements.change(it, Placement.State.SUPERSEDED));
        starting(arrived).forEach(message -> putOnAir(message, lost));
        if (arrived.kind() == Entry.Kind.FOLLOW_UP) {
            restoreFor(arrived);
        }
        List<WarningView> ended = new ArrayList<>();
        List<WarningView> affected = new ArrayList<>();
        Map<UUID, List<UUID>> onApproval = new HashMap<>();
        for (WarningView warning : placements.live()) {
            UUID id = warning.id();
            List<Placement> gone =
                    lost.stream().filter(it -> it.warning().equals(id)).toList();
            boolean vacated = placements.inForceIn(id).isEmpty();
            if (vacated || !gone.isEmpty() || written.containsKey(id)) {
                affected.add(warning);
            }
            if (vacated) {
                // Its own pending version has been superseded too, and must not be left for an approver.
                pendingSuccessorOf(id)
                        .filter(successor -> !warning.awaitsApproval())
                        .ifPresentOrElse(
                                successor -> onApproval
                                        .computeIfAbsent(successor, key -> new ArrayList<>())
                                        .add(id),
                                () -> ended.add(intake.cancel(id)));
            } else if (!gone.isEmpty() && !written.containsKey(id)) {
                ended.add(narrow(warning, gone));
            }
        }
        for (UUID id :
                placements.inForce().stream().map(Placement::warning).distinct().toList()) {
            narrowToFollowUps(id).ifPresent(it -> {
                if (written.replace(id, it) == null) {
                    ended.add(it);
                    affected.add(placements.view(id));
                }
            });
        }
        // An earlier list may name a warning that another branch has taken over since.
        Stream.concat(written.values().stream(), placements.live().stream())
                .filter(WarningView::awaitsApproval)
                .map(WarningView::id)
                .distinct()
                .filter(id -> intake.get(id).awaitsApproval())
                .forEach(id -> intake.cancelOnApprovalOf(id, onApproval.getOrDefault(id, List.of())));
        return new Changes(List.copyOf(written.values()), ended, affected);
    }

    /** Of two branches that continue a message, the second finds it narrowed to the first. */
    private void restoreFor(Entry followUp) {
        for (Placement placement : placements.inForce()) {
            Entry message = placements.messageOf(placement);
            List<Entry> branches = series.continuing(message);
            if (branches.size() > 1
                    && branches.contains(followUp)
                    && !written.containsKey(placement.warning())
                    && texts.isMissingFor(followUp, placement)) {
                update(placements.view(placement.warning()), readings.translationOf(message), Set.of());
            }
        }
    }

    /** Returns the warning if that has changed it. */
    private Optional<WarningView> narrowToFollowUps(UUID id) {
        List<Placement> partlyEnded = placements.inForceIn(id).stream()
                .filter(it -> !series.continuing(placements.messageOf(it)).isEmpty())
                .toList();
        if (partlyEnded.isEmpty()) {
            return Optional.empty();
        }
        WarningView before = intake.get(id);
        return before.awaitsApproval()
                ? Optional.empty()
                : Optional.of(intake.narrow(id, texts.without(partlyEnded, before)))
                        .filter(after -> after.version() != before.version());
    }

    /** Branches that share a text share its Serial Number, and so its end. Here the one that expires sooner leaves the air. */
    void expire() {
        for (WarningView warning : placements.live()) {
            if (warning.awaitsApproval()) {
                continue;
            }
            List<Placement> early = placements.takeDue(warning.id(), now).stream()
                    .filter(it -> isOutlasted(it, warning) && !series.isSuperseded(placements.messageOf(it)))
                    .toList();
            if (!early.isEmpty()) {
                intake.narrow(warning.id(), texts.without(early, warning));
            }
        }
    }

    /** Whether its text runs on because of another placement, and not because somebody has extended the warning by hand. */
    private boolean isOutlasted(Placement expired, WarningView warning) {
        return warning.messages().stream()
                .filter(message -> expired.isOf(String.valueOf(message.text())))
                .map(message -> requireNonNullElse(
                        message.startsAt() == null ? warning.endsAt() : message.endsAt(), Instant.MAX))
                .filter(now::isBefore)
                .anyMatch(end -> placements.all().stream()
                        .anyMatch(it -> it.warning().equals(warning.id())
                                && it.digest().equals(expired.digest())
                                && end.equals(requireNonNullElse(it.endsAt(), Instant.MAX))));
    }

    /**
     * A follow-up that comes late can show that a message which seemed to have ended goes on. And a message that comes late
     * can have a text that one in force continues.
     */
    private List<Entry> starting(Entry arrived) {
        if (arrived.kind() == Entry.Kind.FOLLOW_UP) {
            SeriesGraph strict = series.heedingAll();
            return series.lineage().ancestors(arrived).stream()
                    .filter(it ->
                            it.kind() == Entry.Kind.BROADCAST && placements.mayReturn(it) && !strict.isSuperseded(it))
                    .filter(it -> !readings.translationOf(it).expired()
                            && readings.translationOf(it).findings().problems().isEmpty())
                    .toList();
        }
        if (arrived.kind() != Entry.Kind.BROADCAST) {
            return List.of();
        }
        return !series.isSuperseded(arrived)
                ? List.of(arrived)
                : series.lineage().descendants(arrived).stream()
                        .filter(it -> Objects.equals(it.caller(), arrived.caller())
                                && placements.of(it).stream().anyMatch(Placement::isInForce))
                        .filter(it -> !readings.translationOf(it).continued().isEmpty()
                                && !unplaced(it).isEmpty())
                        .toList();
    }

    private List<Block> unplaced(Entry message) {
        return texts.of(message).stream()
                .filter(block -> placements.of(message).stream()
                        .noneMatch(it -> it.isInForce() && it.digest().equals(block.digest())))
                .toList();
    }

    private void putOnAir(Entry message, List<Placement> lost) {
        Translation translation = readings.translationOf(message);
        WarningChoice choice = new WarningChoice(message, series, placements, readings, lost, now);
        // A warning has a geofence for all its texts or for none.
        Map<Boolean, List<Block>> byFence =
                unplaced(message).stream().collect(groupingBy(Block::fenced, LinkedHashMap::new, Collectors.toList()));
        for (List<Block> blocks : byFence.values()) {
            List<List<UUID>> homes = blocks.stream()
                    .map(block -> texts.concerned(
                            block,
                            choice.homesOf(block).stream()
                                    .filter(texts::canBeRestated)
                                    .toList()))
                    .toList();
            Set<String> unchanged = IntStream.range(0, blocks.size())
                    .filter(i -> !homes.get(i).isEmpty())
                    .mapToObj(i -> blocks.get(i).text())
                    .collect(toSet());
            // New texts join those that the message has kept, or else take over from what it replaces.
            Optional<UUID> existing =
                    homes.stream().flatMap(List::stream).findFirst().or(() -> choice.vacated(blocks));
            UUID main = existing.orElseGet(() -> wrote(intake.send(Requests.of(translation.with(blocks), Set.of()))));
            Set<UUID> chosen = new LinkedHashSet<>(List.of(main));
            for (int i = 0; i < blocks.size(); i++) {
                Block block = blocks.get(i);
                for (UUID warning : homes.get(i).isEmpty() ? List.of(main) : homes.get(i)) {
                    chosen.add(warning);
                    placements.add(new Placement(
                            0, message.id(), block.digest(), warning, block.end(), Placement.State.AWAITING_APPROVAL));
                }
            }
            log.applied(message, main);
            for (UUID warning : chosen) {
                if (existing.isPresent()) {
                    update(placements.view(warning), translation, unchanged);
                }
                if (written.containsKey(warning) && !written.get(warning).awaitsApproval()) {
                    placements.decide(warning, Placement.State.IN_FORCE);
                }
            }
        }
    }

    private UUID wrote(WarningView warning) {
        written.put(warning.id(), warning);
        return warning.id();
    }

    private void update(WarningView warning, Translation translation, Set<String> unchanged) {
        texts.cancelledIn(warning.id()).forEach(it -> placements.change(it, Placement.State.OVER));
        List<Block> blocks = texts.in(warning.id());
        if (blocks.stream().noneMatch(it -> it.place().covered())) {
            placements.inForceIn(warning.id()).forEach(it -> placements.change(it, Placement.State.SUPERSEDED));
            return;
        }
        Set<String> resumed = unchanged.stream()
                .filter(text -> warning.messages().stream().noneMatch(it -> text.equals(it.text())))
                .collect(toSet());
        Submission submission = Requests.of(translation.with(blocks), resumed);
        wrote(intake.update(warning.id(), warning.live() ? submission : submission.reopening()));
    }

    /** The cancel withdraws a version that awaits approval, so what remains of that is proposed again, in its author's name. */
    private WarningView narrow(WarningView warning, List<Placement> gone) {
        UUID id = warning.id();
        Optional<Caller> author = intake.authorOfPendingVersion(id);
        WarningView rest =
                warning.state().equals("awaiting-approval") ? warning : intake.narrow(id, texts.without(gone, warning));
        if (author.isEmpty()) {
            return rest;
        }
        List<Block> blocks = texts.in(id);
        if (blocks.stream().noneMatch(it -> it.place().covered())) {
            return intake.cancel(id);
        }
        Translation translation = readings.translationOf(
                placements.messageOf(placements.inForceIn(id).get(0)));
        Submission submission = Requests.of(
                translation.with(blocks), blocks.stream().map(Block::text).collect(toSet()));
        return author.get().act(() -> intake.update(id, submission.reopening()));
    }

    /** A warning stays on air while the message that replaces it awaits approval in another. */
    private Optional<UUID> pendingSuccessorOf(UUID warning) {
        return placements.all().stream()
                .filter(it -> it.warning().equals(warning))
                .flatMap(it -> series.lineage().descendants(placements.messageOf(it)).stream())
                .flatMap(successor -> placements.of(successor).stream())
                .filter(Placement::isInForce)
                .map(Placement::warning)
                .filter(id -> (written.containsKey(id) ? written.get(id) : placements.view(id)).awaitsApproval())
                .findFirst();
    }
}
