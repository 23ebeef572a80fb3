package org.cellbroadcast.cap;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.WarningView;

/**
 * Finds where a text comes back after another. Handsets there must show it again, so it needs a new Serial Number, while
 * those that heard this text last must not.
 */
final class ReturningTexts {
    /** At most this many earlier messages are read again. */
    private static final int MAX_STEPS = 100;

    /**
     * The cells of a text that have had it before.
     *
     * @param displaced those that have been given another text since
     * @param current those that have it on air, or had it last
     */
    record History(TargetSet displaced, TargetSet current) {
        static final History NONE = new History(TargetSet.EMPTY, TargetSet.EMPTY);

        boolean returnsEverywhere() {
            return !displaced.isEmpty() && current.isEmpty();
        }
    }

    private final SeriesGraph series;
    private final Placements placements;
    private final Readings.Stored readings;
    private final Succession succession;
    private final Intake intake;
    private final Instant now;

    ReturningTexts(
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

    History of(Entry message, Block block) {
        String digest = block.digest();
        List<Placement> aired = placements.all().stream()
                .filter(it -> it.aired() && it.message() != message.id())
                .toList();
        List<Placement> holders =
                aired.stream().filter(it -> it.digest().equals(digest)).toList();
        List<WarningView> homes = holders.stream()
                .map(Placement::warning)
                .distinct()
                .map(placements::view)
                .toList();
        boolean overwritten = homes.stream().anyMatch(it -> isOverwritten(it, block));
        List<Entry> latestFirst = new ArrayList<>(
                aired.stream().map(placements::messageOf).distinct().toList());
        Collections.reverse(latestFirst);
        if (!overwritten
                && holders.stream()
                        .limit(1)
                        .allMatch(first -> latestFirst.stream()
                                .takeWhile(it -> it.id() != first.message())
                                .noneMatch(it -> hasNewText(it, placements.messageOf(first))))) {
            return History.NONE;
        }
        TargetSet all = block.place().cells(readings.inventory());
        TargetSet onAir = all.filter(onAir(holders, block)::contains);
        History history =
                overwritten ? new History(all.minus(onAir), onAir) : walk(message, digest, latestFirst, all, onAir);
        // A geofence cannot be divided.
        return !block.fenced() || history.displaced().isEmpty()
                ? history
                : onAir.isEmpty() ? new History(all, TargetSet.EMPTY) : History.NONE;
    }

    /** Goes back through the series until each cell has met the text, or one that took its place. */
    private History walk(Entry message, String digest, List<Entry> latestFirst, TargetSet all, TargetSet onAir) {
        TargetSet open = all.minus(onAir);
        TargetSet displaced = TargetSet.EMPTY;
        TargetSet current = onAir;
        for (int i = 0; i < Math.min(latestFirst.size(), MAX_STEPS) && !open.isEmpty(); i++) {
            Entry earlier = latestFirst.get(i);
            TargetSet held = open.filter(cellsWith(digest, earlier)::contains);
            current = current.union(held);
            open = open.minus(held);
            boolean displaces = series.mayReplace(message, earlier)
                    && latestFirst.stream().skip(i + 1L).anyMatch(it -> holds(it, digest) && hasGivenWay(it, earlier))
                    && readings.mostlyMeet(earlier, message);
            if (displaces) {
                TargetSet lost = open.filter(readings.placeOf(earlier).cells(readings.inventory())::contains);
                displaced = displaced.union(lost);
                open = open.minus(lost);
            }
        }
        return new History(displaced, current);
    }

    private boolean hasGivenWay(Entry holder, Entry later) {
        return series.mayReplace(later, holder) && hasNewText(later, holder) && readings.mostlyMeet(later, holder);
    }

    private boolean hasNewText(Entry later, Entry earlier) {
        return placements.of(later).stream().anyMatch(it -> !holds(earlier, it.digest()));
    }

    private boolean holds(Entry message, String digest) {
        return placements.of(message).stream().anyMatch(it -> it.digest().equals(digest));
    }

    /** If its block can no longer be read, all of the message's area counts. */
    private TargetSet cellsWith(String digest, Entry message) {
        if (!holds(message, digest)) {
            return TargetSet.EMPTY;
        }
        List<Place> places = succession.blocksOf(message).stream()
                .filter(it -> it.digest().equals(digest))
                .map(Block::place)
                .toList();
        return (places.isEmpty() ? readings.placeOf(message) : Place.union(places)).cells(readings.inventory());
    }

    /** The message of a geofence that has changed has the same words, and does not count. */
    private TargetSet onAir(List<Placement> holders, Block block) {
        return TargetSet.unionOf(holders.stream()
                .filter(holder -> !block.fenced()
                        || placements.all().stream()
                                .noneMatch(it -> it.aired()
                                        && it.id() > holder.id()
                                        && it.warning().equals(holder.warning())
                                        && it.isOf(block.text())
                                        && !it.digest().equals(holder.digest())))
                .map(Placement::warning)
                .distinct()
                .flatMap(id -> intake.messages(id).stream())
                .filter(it -> block.text().equals(it.text()) && !it.broadcast().isOver(now))
                .map(it -> it.broadcast().extent().wanted())
                .toList());
    }

    /** Whether an operator has put a text of their own in its place. */
    private boolean isOverwritten(WarningView warning, Block block) {
        List<String> texts =
                warning.messages().stream().map(it -> String.valueOf(it.text())).toList();
        return !texts.contains(block.text())
                && texts.stream().anyMatch(text -> placements.all().stream().noneMatch(it -> it.isOf(text)));
    }
}
