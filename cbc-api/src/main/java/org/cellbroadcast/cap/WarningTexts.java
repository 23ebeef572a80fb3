package org.cellbroadcast.cap;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warnings.AreaRequest;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Narrowing;
import org.cellbroadcast.warnings.Restatement;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningView;

/** Works out the texts that a warning is to have, from the messages that are placed in it. */
final class WarningTexts {
    private static final Set<DeliveryState> STOPPED = Set.of(DeliveryState.STOPPING, DeliveryState.STOPPED);

    /** A text of a message, in the place that one warning has of it. */
    private record Part(Entry message, Block block) {}

    private final SeriesGraph series;
    private final Succession succession;
    private final ReturningTexts returning;
    private final Placements placements;
    private final Readings.Stored readings;
    private final Intake intake;
    private final Instant now;
    private final Map<UUID, TargetSet> reach = new HashMap<>();

    WarningTexts(SeriesGraph series, Placements placements, Readings.Stored readings, Intake intake, Instant now) {
        this.series = series;
        this.succession = new Succession(series, placements, readings, now);
        this.returning = new ReturningTexts(series, placements, readings, succession, intake, now);
        this.placements = placements;
        this.readings = readings;
        this.intake = intake;
        this.now = now;
    }

    boolean hasCellsIn(UUID warning) {
        return in(warning).stream().anyMatch(it -> it.block().place().covered());
    }

    /** Whether a text comes back after another in all the cells that have had it. */
    boolean returnsEverywhere(Entry message, Block block) {
        return returning.of(message, block).returnsEverywhere();
    }

    /**
     * The update that gives a warning the texts of all its messages in force.
     *
     * @param gone the texts that the update replaces
     * @param authors those of the version that has been awaiting approval
     */
    Submission restate(
            UUID warning,
            Translation translation,
            Predicate<String> resumed,
            List<Placement> gone,
            List<Caller> authors) {
        List<Placement> added = placements.inForceIn(warning).stream()
                .filter(it -> it.state() == Placement.State.AWAITING_APPROVAL)
                .toList();
        List<Block> unchanged = new ArrayList<>();
        List<Block> renewed = new ArrayList<>();
        for (Part part : in(warning)) {
            Block block = part.block();
            ReturningTexts.History history =
                    added.stream().anyMatch(it -> it.message() == part.message().id() && it.isOf(block.text()))
                            ? returning.of(part.message(), block)
                            : ReturningTexts.History.NONE;
            TargetSet again = history.displaced().filter(readings.inventory().ids()::contains);
            if (history.returnsEverywhere()) {
                renewed.add(block);
            } else if (again.isEmpty()) {
                unchanged.add(block);
            } else {
                unchanged.add(block.in(block.place().without(again)));
                renewed.add(block.in(Place.ofCells(again)));
            }
        }
        List<Caller> coauthors = authors.stream()
                .filter(author -> !author.name().equals(Caller.current().name())
                        && added.stream()
                                .anyMatch(it -> author.name()
                                        .equals(placements.messageOf(it).caller())))
                .toList();
        coauthors.forEach(it -> translation
                .findings()
                .notice("It also holds a text that " + it.name() + " proposed, who therefore may not approve it."));
        Submission submission = Requests.of(translation.with(unchanged), renewed, resumed, readings.inventory());
        List<Restatement.Kept> kept = intake.messages(warning).stream()
                .map(it -> new Restatement.Kept(
                        it.broadcast().id(),
                        unstated(it, warning, gone).keys().boxed().toList()))
                .filter(it -> !it.cells().isEmpty())
                .toList();
        return submission.restating(new Restatement(submission.restatement().renewed(), kept, coauthors));
    }

    /** What the messages in force have in a warning, less what has expired or can no longer be read. */
    private List<Part> in(UUID warning) {
        return placements.inForceIn(warning).stream()
                .filter(it -> it.state() != Placement.State.UNAPPROVED)
                .map(placements::messageOf)
                .distinct()
                .flatMap(message -> of(message).stream()
                        .filter(block ->
                                block.until().isAfter(now) && !block.place().isEmpty())
                        .flatMap(block -> shareOf(block, homesOf(block, message), warning).stream())
                        .map(block -> new Part(message, block)))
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
        TargetSet all = block.place().knownCells(readings.inventory());
        TargetSet left = all;
        for (UUID home : homes.subList(0, homes.size() - 1)) {
            TargetSet own = left.filter(reachOf(home)::contains);
            if (home.equals(warning)) {
                return own.isEmpty() ? Optional.empty() : Optional.of(block.in(Place.ofCells(own)));
            }
            left = left.minus(own);
        }
        return left.isEmpty()
                ? Optional.empty()
                : Optional.of(block.in(block.place().without(all.minus(left))));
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

    /**
     * The cells in which a message must stay on air for a branch that goes on, although that branch can no longer be read to
     * name them: the inventory lacks them just now, or its geocode has been removed.
     */
    private TargetSet unstated(Message message, UUID warning, List<Placement> gone) {
        String text = String.valueOf(message.text());
        List<Entry> branches = placements.inForceIn(warning).stream()
                .filter(it -> it.isOf(text) && it.isWanted(now))
                .map(placements::messageOf)
                .toList();
        TargetSet wanted = message.broadcast().extent().wanted();
        if (branches.isEmpty()) {
            return TargetSet.EMPTY;
        }
        if (branches.stream()
                .allMatch(it -> readings.hasWholePlace(it) && !placeOf(text, it).isEmpty())) {
            return wanted.filter(
                    key -> Target.isCell(key) && !readings.inventory().ids().contains(key));
        }
        return gone.stream()
                .filter(it -> it.warning().equals(warning))
                .map(it -> placeOf(text, placements.messageOf(it)).cells(readings.inventory()))
                .reduce(wanted, TargetSet::minus);
    }

    private Place placeOf(String text, Entry message) {
        return Place.union(of(message).stream()
                .filter(it -> it.text().equals(text))
                .map(Block::place)
                .toList());
    }

    /** A message that has ended in one branch stays only where its follow-ups go on, unless one of them names no place. */
    private Optional<Block> whereContinued(Part part) {
        List<Place> places = series.continuing(part.message()).stream()
                .map(readings::placeOf)
                .toList();
        return places.isEmpty() || places.stream().anyMatch(Place::isEmpty)
                ? Optional.of(part.block())
                : part.block()
                        .place()
                        .within(Place.union(places), Place.NONE, readings.inventory())
                        .map(part.block()::in);
    }

    /** What is to remain of those messages of a warning that some of these placements have left. */
    Narrowing without(List<Placement> gone, UUID warning) {
        List<Block> left =
                in(warning).stream().flatMap(it -> whereContinued(it).stream()).toList();
        return new Narrowing(intake.messages(warning).stream()
                .filter(message -> gone.stream().anyMatch(it -> it.isOf(String.valueOf(message.text()))))
                .map(message -> {
                    Instant start = message.broadcast().schedule().startsAt();
                    Stream<Place> stated = left.stream()
                            .filter(it -> it.text().equals(message.text())
                                    && (start.isAfter(now) ? start.equals(it.start()) : it.start() == null))
                            .map(Block::place);
                    Stream<Place> unstated = Stream.of(unstated(message, warning, gone))
                            .filter(it -> !it.isEmpty())
                            .map(Place::ofCells);
                    return new Narrowing.Remainder(
                            message.id(),
                            Place.union(Stream.concat(stated, unstated).toList())
                                    .request());
                })
                .toList());
    }

    /** Leaves all messages of a warning only where the messages of these placements lie. */
    Narrowing within(List<Placement> others, WarningView warning) {
        AreaRequest area = Place.union(others.stream()
                        .map(placements::messageOf)
                        .map(readings::placeOf)
                        .toList())
                .request();
        return new Narrowing(warning.messages().stream()
                .map(it -> new Narrowing.Remainder(it.id(), area))
                .toList());
    }
}
