package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Works out what an Update takes over from the message before it, so that a running warning has no gap. */
final class Succession {
    /** A text is handed on through at most this many messages, each of which has to be read again. */
    private static final int MAX_STEPS = 100;

    private final SeriesGraph series;
    private final Placements placements;
    private final Readings.Stored readings;
    private final Instant now;
    private final Map<Entry, List<Block>> known = new HashMap<>();

    Succession(SeriesGraph series, Placements placements, Readings.Stored readings, Instant now) {
        this.series = series;
        this.placements = placements;
        this.readings = readings;
        this.now = now;
    }

    /** Its own blocks, and those that it continues. */
    List<Block> blocksOf(Entry message) {
        if (!known.containsKey(message)) {
            known.put(message, blocksOf(message, MAX_STEPS));
        }
        return requireNonNull(known.get(message));
    }

    private List<Block> blocksOf(Entry message, int steps) {
        Translation translation = readings.translationOf(message);
        List<Block> own = translation.blocks();
        if (steps == 0 || (translation.continued().isEmpty() && own.stream().allMatch(it -> it.start() == null))) {
            return own;
        }
        Optional<Entry> predecessor = series.entries().stream()
                .filter(it -> it.kind() == Entry.Kind.BROADCAST && it.drill() == message.drill() && !it.equals(message))
                .sorted(Entry.AS_SENT.reversed())
                .filter(it -> series.replaces(message, it))
                .findFirst();
        boolean mayContinue = predecessor.filter(placements::mayReturn).isPresent();
        List<Block> before = predecessor.map(it -> blocksOf(it, steps - 1)).orElse(List.of()).stream()
                .filter(it -> it.until().isAfter(now))
                .toList();
        boolean running = placements.live().stream().anyMatch(it -> it.state().equals("active"));
        return Stream.concat(
                        own.stream()
                                .map(block -> running && leavesGap(block, own, before)
                                        ? startedNow(block, translation)
                                        : block),
                        before.stream()
                                .filter(block -> mayContinue)
                                .flatMap(block -> continuedPart(block, translation).stream()))
                .toList();
    }

    /** Whether a block that takes effect later is the first to replace a text that was to run in its place until then. */
    private boolean leavesGap(Block block, List<Block> own, List<Block> before) {
        return block.start() != null
                && before.stream()
                        .anyMatch(it -> it.start() == null && it.until().isAfter(block.from()) && meet(it, block))
                && before.stream().noneMatch(it -> it.from().equals(block.from()) && meet(it, block))
                && own.stream().noneMatch(it -> it.from().isBefore(block.from()) && meet(it, block));
    }

    private static Block startedNow(Block block, Translation translation) {
        translation
                .findings()
                .notice("The Update is effective from " + block.start()
                        + ", but replaces the running warning now, so that there is no gap.");
        return block.startingNow();
    }

    /** An earlier text stays where the message has only a block that is not for broadcast. A geofence cannot be divided. */
    private Optional<Block> continuedPart(Block earlier, Translation translation) {
        if (translation.continued().isEmpty()) {
            return Optional.empty();
        }
        Place replaced =
                Place.union(translation.blocks().stream().map(Block::place).toList());
        return earlier.place()
                .within(translation.continued(), replaced, readings.inventory())
                .map(left -> earlier.fenced() ? earlier : earlier.in(left));
    }

    private boolean meet(Block one, Block other) {
        return one.place().mostlyMeets(other.place(), readings.inventory());
    }
}
