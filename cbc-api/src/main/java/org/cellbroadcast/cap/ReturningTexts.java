package org.cellbroadcast.cap;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.WarningView;

/**
 * Finds where a text comes back after another. Handsets there must show it again, so it needs a new Serial Number, while
 * those that heard this text last must not.
 */
final class ReturningTexts {
    /** At most this many earlier texts are looked at, since each may need its message to be read again. */
    private static final int MAX_STEPS = 400;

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
        List<Placement> latestFirst = heardBefore(message, block);
        List<Placement> holders =
                latestFirst.stream().filter(it -> it.digest().equals(digest)).toList();
        boolean overwritten = holders.stream()
                .map(Placement::warning)
                .distinct()
                .anyMatch(it -> isOverwritten(placements.view(it), block));
        if (holders.isEmpty() || (!overwritten && !hasNewTextSince(holders.get(holders.size() - 1), latestFirst))) {
            return History.NONE;
        }
        TargetSet all = block.place().cells(readings.inventory()).filter(key -> key != WholeNetwork.KEY);
        TargetSet onAir = block.start() == null ? all.filter(onAir(holders, block)::contains) : TargetSet.EMPTY;
        History history =
                overwritten ? new History(all.minus(onAir), onAir) : walk(message, digest, latestFirst, all, onAir);
        if (!block.fenced() || history.displaced().isEmpty()) {
            return history;
        }
        // A geofence cannot be divided.
        return onAir.isEmpty() ? new History(all, TargetSet.EMPTY) : History.NONE;
    }

    /** The texts that have gone on air before a block does, or will have by then, the latest first. */
    private List<Placement> heardBefore(Entry message, Block block) {
        return placements.all().stream()
                .filter(it -> (it.startsAt().isAfter(now) || it.message() == message.id())
                        ? (it.isInForce() && it.startsAt().isBefore(block.from()))
                        : it.aired())
                .sorted(Comparator.comparing(Placement::startsAt)
                        .thenComparingLong(Placement::id)
                        .reversed())
                .toList();
    }

    private boolean hasNewTextSince(Placement holder, List<Placement> latestFirst) {
        return latestFirst.stream().takeWhile(it -> !it.equals(holder)).anyMatch(it -> isNewAfter(it, holder));
    }

    /** Goes back through the series until each cell has met the text, or one that took its place. */
    private History walk(Entry message, String digest, List<Placement> latestFirst, TargetSet all, TargetSet onAir) {
        TargetSet open = all.minus(onAir);
        TargetSet displaced = TargetSet.EMPTY;
        TargetSet current = onAir;
        for (int i = 0; i < Math.min(latestFirst.size(), MAX_STEPS) && !open.isEmpty(); i++) {
            Placement text = latestFirst.get(i);
            List<Placement> holders = latestFirst.stream()
                    .skip(i)
                    .filter(it -> it.digest().equals(digest))
                    .toList();
            if (text.digest().equals(digest)) {
                current = current.union(open.filter(cellsOf(text)::contains));
            } else if (displaces(text, holders, message)) {
                // Where its own message has both texts at once, neither takes the place of the other.
                displaced = displaced.union(holders.stream()
                        .filter(it ->
                                it.message() == text.message() && it.startsAt().equals(text.startsAt()))
                        .map(this::cellsOf)
                        .reduce(open.filter(cellsOf(text)::contains), TargetSet::minus));
            }
            open = open.minus(current).minus(displaced);
        }
        return new History(displaced, current);
    }

    /** Whether a text took the place of one of the holders, and the message now takes its place in turn. */
    private boolean displaces(Placement text, List<Placement> holders, Entry message) {
        Entry own = placements.messageOf(text);
        return (own.equals(message) || series.mayReplace(message, own))
                && holders.stream()
                        .anyMatch(it -> isNewAfter(text, it)
                                && (it.message() == own.id() || series.mayReplace(own, placements.messageOf(it))));
    }

    /** Whether the holder's message did not have this text by the time that the holder started. */
    private boolean isNewAfter(Placement text, Placement holder) {
        return placements.of(placements.messageOf(holder)).stream()
                .noneMatch(it ->
                        it.digest().equals(text.digest()) && !it.startsAt().isAfter(holder.startsAt()));
    }

    /** If its block can no longer be read, all of the message's area counts. */
    TargetSet cellsOf(Placement text) {
        Entry message = placements.messageOf(text);
        List<Place> places = Stream.concat(
                        succession.blocksOf(message).stream(), readings.allBlocksOf(message).stream())
                .filter(it -> it.digest().equals(text.digest()))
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
