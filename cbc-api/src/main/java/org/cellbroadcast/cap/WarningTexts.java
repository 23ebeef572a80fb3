package org.cellbroadcast.cap;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.LongPredicate;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.warning.Composer;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Narrowing;
import org.cellbroadcast.warnings.Restatement;
import org.cellbroadcast.warnings.Submission;

/** Works out the texts that a warning is to have, from the messages that are placed in it. */
final class WarningTexts {
    private static final Set<DeliveryState> STOPPED = Set.of(DeliveryState.STOPPING, DeliveryState.STOPPED);

    /** A text of a message, in the place that one warning has of it. */
    private record Part(Entry message, Block block) {}

    private final SeriesGraph series;
    private final Succession succession;
    private final ReturningTexts returning;
    private final TextShares shares;
    private final Remainders remainders;
    private final Placements placements;
    private final Readings.Stored readings;
    private final Intake intake;
    private final Instant now;

    WarningTexts(SeriesGraph series, Placements placements, Readings.Stored readings, Intake intake, Instant now) {
        this.series = series;
        this.succession = new Succession(series, placements, readings, now);
        this.returning = new ReturningTexts(series, placements, readings, succession, intake, now);
        this.shares = new TextShares(placements, returning, readings.inventory(), intake);
        this.remainders = new Remainders(series, placements, readings, succession, intake, now);
        this.placements = placements;
        this.readings = readings;
        this.intake = intake;
        this.now = now;
    }

    boolean hasCellsIn(UUID warning) {
        return in(warning).stream().anyMatch(it -> it.block().place().covered());
    }

    /**
     * The update that gives a warning the texts of all its messages in force.
     *
     * @param gone the texts that the update replaces
     * @param authors those of the version that has been awaiting approval
     */
    Submission restate(UUID warning, Translation translation, List<Placement> gone, List<Caller> authors) {
        List<Placement> added = placements.awaitingIn(warning);
        List<Block> unchanged = new ArrayList<>();
        List<Block> renewed = new ArrayList<>();
        Set<String> resumed = new HashSet<>();
        for (Part part : in(warning)) {
            // Cells cannot be named beside a geofence, so such a text is narrowed to its follow-ups afterwards.
            Block block =
                    part.block().fenced() ? part.block() : whereContinued(part).orElse(null);
            if (block == null) {
                continue;
            }
            if (added.stream().noneMatch(it -> it.message() == part.message().id() && it.isOf(block.text()))) {
                unchanged.add(block);
                continue;
            }
            if (placements.all().stream()
                    .anyMatch(it -> it.aired()
                            && it.warning().equals(warning)
                            && it.digest().equals(block.digest()))) {
                resumed.add(block.text());
            }
            ReturningTexts.History history = returning.of(part.message(), block);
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
                .filter(it -> !it.name().equals(Caller.current().name()) && awaitsApprovalIn(warning, it))
                .toList();
        coauthors.forEach(it -> translation
                .findings()
                .notice("It also holds a text that " + it.name() + " proposed, who therefore may not approve it."));
        Submission submission = Requests.of(translation.with(unchanged), renewed, resumed, readings.inventory());
        return submission.restating(new Restatement(
                submission.restatement().renewed(),
                remainders.kept(gone, warning),
                coauthors,
                translation.blocks().size() <= Composer.MAX_TEXTS
                        && unchanged.size() + renewed.size() > Composer.MAX_TEXTS));
    }

    boolean awaitsApprovalIn(UUID warning, Caller author) {
        return placements.awaitingIn(warning).stream()
                .anyMatch(it -> author.name().equals(placements.messageOf(it).caller()));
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
                        .flatMap(block -> shares.shareOf(block, homesOf(block, message), warning).stream())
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

    /** The warnings that a text goes to, of those that have had it. There are none if it is to be shown again in all its cells. */
    List<UUID> homesFor(Entry message, Block block, List<UUID> candidates) {
        return returning.of(message, block).returnsEverywhere() ? List.of() : shares.concerned(block, candidates);
    }

    /** What is to remain of those messages of a warning that some of these placements have left. */
    Narrowing without(List<Placement> gone, UUID warning) {
        return remainders.without(
                gone,
                warning,
                in(warning).stream().flatMap(it -> whereContinued(it).stream()).toList());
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
}
