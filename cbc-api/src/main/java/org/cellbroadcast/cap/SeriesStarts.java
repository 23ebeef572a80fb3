package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningView;

/** Puts the texts of a series on air that are in force and have no warning yet, by sends and updates. */
final class SeriesStarts {
    private final SeriesGraph series;
    private final Placements placements;
    private final Readings.Stored readings;
    private final WarningTexts texts;
    private final CapLog log;
    private final Intake intake;
    private final Instant now;
    private final Map<UUID, WarningView> written = new LinkedHashMap<>();

    SeriesStarts(
            SeriesGraph series,
            Placements placements,
            Readings.Stored readings,
            WarningTexts texts,
            CapLog log,
            Intake intake,
            Instant now) {
        this.series = series;
        this.placements = placements;
        this.readings = readings;
        this.texts = texts;
        this.log = log;
        this.intake = intake;
        this.now = now;
    }

    /**
     * Returns the warnings that were sent or updated.
     *
     * @param lost what the arrival has just superseded
     */
    Map<UUID, WarningView> after(Entry arrived, List<Placement> lost) {
        starting(arrived).forEach(message -> putOnAir(message, lost));
        if (arrived.kind() == Entry.Kind.FOLLOW_UP) {
            restoreFor(arrived);
        }
        return written;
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
                update(placements.view(placement.warning()), readings.translationOf(message), List.of());
            }
        }
    }

    private List<Entry> starting(Entry arrived) {
        if (!series.entries().contains(arrived)) {
            return List.of();
        }
        List<Entry> later = series.lineage().descendants(arrived);
        Set<Entry> all = new LinkedHashSet<>();
        if (arrived.kind() == Entry.Kind.BROADCAST) {
            all.addAll(series.isSuperseded(arrived) ? continuing(arrived, later) : List.of(arrived));
        }
        if (arrived.kind() == Entry.Kind.FOLLOW_UP || !later.isEmpty()) {
            all.addAll(returning());
        }
        return List.copyOf(all);
    }

    /** A message that comes late can have a text that one in force continues. */
    private List<Entry> continuing(Entry arrived, List<Entry> later) {
        return later.stream()
                .filter(it -> Objects.equals(it.caller(), arrived.caller())
                        && placements.of(it).stream().anyMatch(Placement::isInForce))
                .filter(it -> !readings.translationOf(it).continued().isEmpty()
                        && !unplaced(it).isEmpty())
                .toList();
    }

    /** A follow-up, or a message that was missing, can show that one which seemed to have ended goes on. */
    private List<Entry> returning() {
        SeriesGraph strict = series.heedingAll();
        return series.entries().stream()
                .filter(it -> it.kind() == Entry.Kind.BROADCAST && placements.mayReturn(it) && !strict.isSuperseded(it))
                .filter(it -> !readings.translationOf(it).expired()
                        && readings.translationOf(it).findings().problems().isEmpty())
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
        WarningChoice choice = new WarningChoice(message, series, placements, now);
        // A warning has a geofence for all its texts or for none.
        Map<Boolean, List<Block>> byFence =
                unplaced(message).stream().collect(groupingBy(Block::fenced, LinkedHashMap::new, Collectors.toList()));
        for (List<Block> blocks : byFence.values()) {
            List<List<UUID>> homes = blocks.stream()
                    .map(block -> texts.homesFor(message, block, choice.homesOf(block)))
                    .toList();
            Supplier<Submission> alone = () -> Requests.of(translation.with(blocks), readings.inventory());
            // New texts join those that the message has kept, or else take over from what it replaces. That goes on
            // until they
            // are approved only if they wait in its warning.
            Optional<UUID> existing = homes.stream()
                    .flatMap(List::stream)
                    .findFirst()
                    .or(() -> choice.vacated(blocks))
                    .or(() -> choice.sharedBy(lost, blocks)
                            .filter(it -> "awaiting-approval"
                                    .equals(intake.preview(alone.get()).state())));
            UUID main = existing.orElseGet(() -> wrote(intake.send(alone.get())));
            Set<UUID> chosen = new LinkedHashSet<>(List.of(main));
            for (int i = 0; i < blocks.size(); i++) {
                Block block = blocks.get(i);
                for (UUID warning : homes.get(i).isEmpty() ? List.of(main) : homes.get(i)) {
                    chosen.add(warning);
                    placements.add(new Placement(
                            0,
                            message.id(),
                            block.digest(),
                            warning,
                            requireNonNullElse(block.start(), now),
                            block.end(),
                            Placement.State.AWAITING_APPROVAL,
                            false));
                }
            }
            log.applied(message, main);
            for (UUID warning : chosen) {
                if (existing.isPresent()) {
                    update(placements.view(warning), translation, lost);
                }
                if (written.containsKey(warning) && !written.get(warning).awaitsApproval()) {
                    placements.awaitingIn(warning).forEach(it -> placements.change(it, Placement.State.IN_FORCE));
                }
            }
        }
    }

    private UUID wrote(WarningView warning) {
        written.put(warning.id(), warning);
        return warning.id();
    }

    private void update(WarningView warning, Translation translation, List<Placement> lost) {
        texts.cancelledIn(warning.id()).forEach(it -> placements.change(it, Placement.State.OVER));
        if (!texts.hasCellsIn(warning.id())) {
            placements.inForceIn(warning.id()).forEach(it -> placements.change(it, Placement.State.SUPERSEDED));
            return;
        }
        Submission submission = texts.restate(warning.id(), translation, lost, intake.authorsOfProposal(warning.id()));
        wrote(intake.update(warning.id(), warning.live() ? submission : submission.reopening()));
    }
}
