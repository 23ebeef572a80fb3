package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.LongPredicate;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Narrowing;
import org.cellbroadcast.warnings.WarningView;

/** Works out the texts that a warning is to have, from the messages that are placed in it. */
final class WarningTexts {
    private static final Set<DeliveryState> STOPPED = Set.of(DeliveryState.STOPPING, DeliveryState.STOPPED);

    private final SeriesGraph series;
    private final Succession succession;
    private final Placements placements;
    private final Readings.Stored readings;
    private final Intake intake;
    private final Instant now;
    private final Map<UUID, TargetSet> reach = new HashMap<>();

    WarningTexts(SeriesGraph series, Placements placements, Readings.Stored readings, Intake intake, Instant now) {
        this.series = series;
        this.succession = new Succession(series, placements, readings, now);
        this.placements = placements;
        this.readings = readings;
        this.intake = intake;
        this.now = now;
    }

    /** What the messages in force have in a warning, less what has expired or can no longer be read. */
    List<Block> in(UUID warning) {
        return in(warning, (message, block) -> Optional.of(block));
    }

    private List<Block> in(UUID warning, BiFunction<Entry, Block, Optional<Block>> part) {
        return placements.inForceIn(warning).stream()
                .filter(it -> it.state() != Placement.State.UNAPPROVED)
                .map(placements::messageOf)
                .distinct()
                .flatMap(message -> of(message).stream()
                        .filter(block ->
                                block.until().isAfter(now) && !block.place().isEmpty())
                        .flatMap(block -> shareOf(block, homesOf(block, message), warning).stream())
                        .flatMap(block -> part.apply(message, block).stream()))
                .toList();
    }

    /** A text that the earlier release has placed is known without its geofence. */
    private List<UUID> homesOf(Block block, Entry message) {
        String digest = block.digest();
        return placements.of(message).stream()
                .filter(it -> it.isInForce() && digest.startsWith(it.digest()))
                .map(Placement::warning)
                .distinct()
                .toList();
    }

    List<Block> of(Entry message) {
        return succession.blocksOf(message);
    }

    /**
     * The part of a text that goes to one of its warnings. Where an Update merges warnings that have the same text, each keeps the
     * cells that know its Serial Number, and the last takes the new ones.
     */
    private Optional<Block> shareOf(Block block, List<UUID> homes, UUID warning) {
        if (homes.size() == 1 || !homes.contains(warning)) {
            return Optional.of(block).filter(it -> homes.contains(warning));
        }
        TargetSet left = block.place().knownCells(readings.inventory());
        for (UUID home : homes) {
            TargetSet own = home.equals(homes.get(homes.size() - 1)) ? left : left.filter(reachOf(home)::contains);
            if (home.equals(warning)) {
                return own.isEmpty() ? Optional.empty() : Optional.of(block.in(Place.ofCells(own)));
            }
            left = left.minus(own);
        }
        return Optional.empty();
    }

    /** Of the warnings that have had a text, those whose cells it goes to; or else the last. */
    List<UUID> concerned(Block block, List<UUID> homes) {
        if (homes.size() < 2) {
            return homes;
        }
        TargetSet cells = block.place().cells(readings.inventory());
        List<UUID> met = block.fenced()
                ? List.of()
                : homes.stream()
                        .filter(it -> cells.keys().anyMatch(reachOf(it)::contains))
                        .toList();
        return met.isEmpty() ? homes.subList(homes.size() - 1, homes.size()) : met;
    }

    private TargetSet reachOf(UUID warning) {
        return reach.computeIfAbsent(warning, id -> intake.progress(id).cells());
    }

    /** Whether an update of a warning can state again all that its messages in force have on air. */
    boolean canBeRestated(UUID warning) {
        return placements.inForceIn(warning).stream()
                .filter(it -> it.isWanted(now))
                .allMatch(it -> of(placements.messageOf(it)).stream()
                        .anyMatch(block -> block.place().covered()));
    }

    /** The branches in a warning that an operator has cancelled in all their cells. */
    List<Placement> cancelledIn(UUID warning) {
        List<Placement> branches = placements.inForceIn(warning).stream()
                .filter(it -> it.state() == Placement.State.IN_FORCE)
                .toList();
        if (branches.isEmpty()) {
            return branches;
        }
        Progress progress = intake.progress(warning);
        return branches.stream()
                .filter(branch -> {
                    Set<DeliveryState> states = statesIn(progress, placements.messageOf(branch), cell -> true);
                    return !states.isEmpty() && STOPPED.containsAll(states);
                })
                .toList();
    }

    /** Whether a message has been stopped in some of its cells where a follow-up says that it goes on. */
    boolean isMissingFor(Entry followUp, Placement placement) {
        TargetSet cells = readings.placeOf(followUp).cells(readings.inventory());
        return !Collections.disjoint(
                STOPPED,
                statesIn(intake.progress(placement.warning()), placements.messageOf(placement), cells::contains));
    }

    private Set<DeliveryState> statesIn(Progress progress, Entry message, LongPredicate cells) {
        return of(message).stream()
                .flatMapToLong(
                        block -> block.place().cells(readings.inventory()).keys())
                .filter(cells)
                .mapToInt(progress.cells()::indexOf)
                .filter(position -> position >= 0)
                .mapToObj(position -> progress.statusAt(position).state())
                .collect(toSet());
    }

    /** False if a message in force no longer yields this text, as when its geocode has been removed. The text then stays as it is. */
    private boolean isFullyRead(String text, UUID warning) {
        return placements.inForceIn(warning).stream()
                .filter(it -> it.isOf(text) && it.isWanted(now))
                .allMatch(it -> of(placements.messageOf(it)).stream()
                        .anyMatch(block ->
                                block.text().equals(text) && !block.place().isEmpty()));
    }

    /** A message that has ended in one branch stays only where its follow-ups go on, unless one of them names no place. */
    private Optional<Block> whereContinued(Entry message, Block block) {
        List<Place> places =
                series.continuing(message).stream().map(readings::placeOf).toList();
        if (places.isEmpty() || places.stream().anyMatch(Place::isEmpty)) {
            return Optional.of(block);
        }
        TargetSet own = block.place().cells(readings.inventory());
        TargetSet cells = own.filter(Place.union(places).cells(readings.inventory())::contains);
        return cells.equals(own)
                ? Optional.of(block)
                : Optional.of(cells).filter(it -> !it.isEmpty()).map(it -> block.in(Place.ofCells(it)));
    }

    /** What is to remain of those messages of a warning that some of these placements have left. */
    Narrowing without(List<Placement> gone, WarningView warning) {
        List<Block> left = in(warning.id(), this::whereContinued);
        return new Narrowing(warning.messages().stream()
                .filter(message -> gone.stream().anyMatch(it -> it.isOf(String.valueOf(message.text()))))
                .filter(message -> isFullyRead(String.valueOf(message.text()), warning.id()))
                .map(message -> {
                    Instant start = requireNonNullElse(message.startsAt(), warning.startsAt());
                    List<Place> places = left.stream()
                            .filter(it -> it.text().equals(message.text())
                                    && (start.isAfter(now) ? start.equals(it.start()) : it.start() == null))
                            .map(Block::place)
                            .toList();
                    return new Narrowing.Remainder(
                            message.id(), Place.union(places).request());
                })
                .toList());
    }
}
