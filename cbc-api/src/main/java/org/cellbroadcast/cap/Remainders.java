package org.cellbroadcast.cap;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Narrowing;
import org.cellbroadcast.warnings.Restatement;

/** Works out where the messages of a warning stay on air when some of its branches have ended or been replaced. */
final class Remainders {
    private final SeriesGraph series;
    private final Placements placements;
    private final Readings.Stored readings;
    private final Succession succession;
    private final Intake intake;
    private final Instant now;

    Remainders(
            SeriesGraph series,
            Placements placements,
            Readings.Stored readings,
            Succession succession,
            Intake intake,
            Instant now) {
        this.series = series;
        this.placements = placements;
        this.readings = readings;
        this.succession = succession;
        this.intake = intake;
        this.now = now;
    }

    /** @param left the texts of the messages that are in force */
    Narrowing without(List<Placement> lost, UUID warning, List<Block> left) {
        List<Placement> gone = withStandIns(lost, warning);
        return new Narrowing(intake.messages(warning).stream()
                .filter(message -> gone.stream().anyMatch(it -> it.isOf(String.valueOf(message.text()))))
                .map(message -> new Narrowing.Remainder(
                        message.id(), remainderOf(message, warning, gone, left).request()))
                .toList());
    }

    private Place remainderOf(Message message, UUID warning, List<Placement> gone, List<Block> left) {
        String text = String.valueOf(message.text());
        Instant start = message.broadcast().schedule().startsAt();
        List<Place> places = new ArrayList<>();
        left.stream()
                .filter(it ->
                        it.text().equals(text) && (start.isAfter(now) ? start.equals(it.start()) : it.start() == null))
                .forEach(it -> places.add(it.place()));
        placements.awaitingIn(warning).stream()
                .filter(pending -> standInsFor(pending).anyMatch(it -> it.isOf(text)))
                .forEach(it -> places.add(readings.placeOf(placements.messageOf(it))));
        Stream.of(unstated(message, warning, gone))
                .filter(it -> !it.isEmpty())
                .forEach(it -> places.add(Place.ofCells(it)));
        return Place.union(places);
    }

    /** For an update, the cells in which each message stays although no text names them. */
    List<Restatement.Kept> kept(List<Placement> lost, UUID warning) {
        List<Placement> gone = withStandIns(
                Stream.concat(lost.stream(), placements.awaitingIn(warning).stream())
                        .toList(),
                warning);
        return intake.messages(warning).stream()
                .map(it -> new Restatement.Kept(
                        it.broadcast().id(),
                        unstated(it, warning, gone).keys().boxed().toList()))
                .filter(it -> !it.cells().isEmpty())
                .toList();
    }

    private List<Placement> withStandIns(List<Placement> texts, UUID warning) {
        return texts.stream()
                .filter(it -> it.warning().equals(warning))
                .flatMap(it -> Stream.concat(Stream.of(it), standInsFor(it)))
                .distinct()
                .toList();
    }

    /** The earlier texts of its own branch, which stay on air in its warning for as long as a text has not been approved. */
    private Stream<Placement> standInsFor(Placement text) {
        if (text.aired()) {
            return Stream.empty();
        }
        Lineage lineage = series.lineage();
        List<Placement> aired = placements.all().stream()
                .filter(it -> it.aired() && it.warning().equals(text.warning()))
                .toList();
        return aired.stream()
                .filter(it -> lineage.descendsFrom(placements.messageOf(text), placements.messageOf(it)))
                .filter(it -> aired.stream()
                        .noneMatch(
                                later -> lineage.descendsFrom(placements.messageOf(later), placements.messageOf(it))));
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
        if (branches.isEmpty()) {
            return TargetSet.EMPTY;
        }
        TargetSet wanted = message.broadcast().extent().wanted();
        if (branches.stream()
                .allMatch(it -> readings.hasWholePlace(it) && !placeOf(text, it).isEmpty())) {
            return wanted.filter(
                    key -> Target.isCell(key) && !readings.inventory().ids().contains(key));
        }
        return gone.stream()
                .map(it -> placeOf(text, placements.messageOf(it)).cells(readings.inventory()))
                .reduce(wanted, TargetSet::minus);
    }

    private Place placeOf(String text, Entry message) {
        return Place.union(succession.blocksOf(message).stream()
                .filter(it -> it.text().equals(text))
                .map(Block::place)
                .toList());
    }
}
