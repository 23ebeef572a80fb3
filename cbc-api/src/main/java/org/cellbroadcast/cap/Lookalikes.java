package org.cellbroadcast.cap;

import static java.util.stream.Collectors.groupingBy;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.warnings.Intake;
import org.springframework.stereotype.Component;

/**
 * Joins series that nothing links while the messages between them are missing. An unchanged text shows that they belong
 * together, and must keep its Serial Number. Its calls join the caller's transaction.
 */
@Component
class Lookalikes {
    private final CapLog log;
    private final PlacementLog placements;
    private final Intake intake;
    private final Clock clock;

    Lookalikes(CapLog log, PlacementLog placements, Intake intake, Clock clock) {
        this.log = log;
        this.placements = placements;
        this.intake = intake;
        this.clock = clock;
    }

    /** Merges into a series those that an arriving message may belong to. Returns the stored messages of them all. */
    List<Entry> join(UUID series, Arrival arrival, Entry message) {
        List<Entry> all = new ArrayList<>(log.entries(series));
        Translation translation = arrival.translation();
        if (translation == null || message.kind() != Entry.Kind.BROADCAST) {
            return all;
        }
        Lineage own =
                new Lineage(Stream.concat(all.stream(), Stream.of(message)).toList());
        Map<UUID, List<Placement>> found = placements
                .lookalikes(
                        series,
                        message,
                        arrival.alert().name().sender(),
                        translation.blocks().stream().map(Block::digest).toList(),
                        own.lastGapBefore(message).isEmpty(),
                        clock.instant())
                .stream()
                .collect(groupingBy(
                        PlacementLog.InSeries::series,
                        Collectors.mapping(PlacementLog.InSeries::placement, Collectors.toList())));
        found.forEach((other, texts) -> {
            List<Entry> entries = log.entries(other);
            Lineage theirs = new Lineage(entries);
            boolean related = texts.stream().anyMatch(text -> {
                Entry holder = entries.stream()
                        .filter(it -> it.id() == text.message())
                        .findFirst()
                        .orElseThrow();
                return mayShareAnAncestor(own, message, theirs, holder)
                        && goesOnAt(own.lastSentBefore(message), text, holder, entries);
            });
            if (related) {
                log.merge(other, series);
                all.addAll(entries);
            }
        });
        all.sort(Comparator.comparingLong(Entry::id));
        return all;
    }

    /** A missing message can follow only what was sent before it. */
    private static boolean mayShareAnAncestor(Lineage own, Entry message, Lineage theirs, Entry holder) {
        Optional<Instant> ownGap = own.lastGapBefore(message);
        Optional<Instant> theirGap = theirs.lastGapBefore(holder);
        return (ownGap.isPresent() && theirGap.isPresent())
                || ownGap.filter(it -> !it.isBefore(theirs.beginningOf(holder))).isPresent()
                || theirGap.filter(it -> !it.isBefore(own.beginningOf(message))).isPresent();
    }

    /** After a Cancel, the same words may tell of a new event whose Alert is lost, and that must be shown. */
    private boolean goesOnAt(Instant time, Placement text, Entry holder, List<Entry> series) {
        return text.isInForce()
                ? intake.get(text.warning()).live()
                : series.stream()
                        .noneMatch(it -> it.kind() == Entry.Kind.ENDING
                                && !it.sent().isBefore(holder.sent())
                                && it.sent().isBefore(time));
    }
}
