package org.cellbroadcast.cap;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.warning.Findings;

/** Sees to it that nobody gets two alarms from one message for what is one text to them. */
final class Merging {
    private Merging() {}

    /** Joins blocks that repeat a text for another area, under another language or for the hours that follow. */
    static List<Block> ofRepeatedTexts(List<Block> blocks) {
        List<Block> byText = combine(
                blocks, it -> List.of(it.text(), it.category(), it.language(), it.from(), it.until()), Block::and);
        Map<List<?>, List<Block>> byPlace = byText.stream()
                .collect(groupingBy(
                        it -> List.of(it.text(), it.category(), it.place()), LinkedHashMap::new, Collectors.toList()));
        List<Block> distinct = new ArrayList<>();
        for (List<Block> same : byPlace.values()) {
            int first = distinct.size();
            for (Block next :
                    same.stream().sorted(Comparator.comparing(Block::from)).toList()) {
                int last = distinct.size() - 1;
                if (last >= first && !next.from().isAfter(distinct.get(last).until())) {
                    distinct.set(last, distinct.get(last).and(next));
                } else {
                    distinct.add(next);
                }
            }
        }
        return distinct;
    }

    /**
     * The Data Coding Scheme names a language by two letters (TS 23.038 5), so a handset would show both de and de-LS, or
     * sr and sr-Latn. The shortest tag is kept wherever it has a text, and of equally long ones the first in the alphabet.
     */
    static List<Block> oneWordingForEachLanguage(List<Block> blocks, Inventory inventory, Findings findings) {
        Comparator<String> preferred = Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());
        IdentityHashMap<Block, TargetSet> cells = new IdentityHashMap<>();
        Function<Block, TargetSet> cellsOf =
                block -> cells.computeIfAbsent(block, it -> it.place().cells(inventory));
        List<Block> kept = new ArrayList<>();
        for (Block block : blocks) {
            List<Block> plainer = blocks.stream()
                    .filter(it -> !it.info().tag().isEmpty()
                            && preferred.compare(it.info().tag(), block.info().tag()) < 0)
                    .filter(it -> it.language().equals(block.language())
                            && it.category().equals(block.category()))
                    .filter(it -> it.from().isBefore(block.until())
                            && block.from().isBefore(it.until())
                            && isWordingOf(block.info(), it.info()))
                    .toList();
            if (plainer.isEmpty()) {
                kept.add(block);
                continue;
            }
            TargetSet own = cellsOf.apply(block);
            TargetSet left =
                    plainer.stream().map(cellsOf).reduce(own, TargetSet::minus).filter(inventory.ids()::contains);
            boolean gone = left.isEmpty()
                    && (block.place().covered()
                            || plainer.stream().anyMatch(it -> it.place().equals(block.place())));
            if (!gone && (block.fenced() || left.isEmpty() || left.equals(own))) {
                kept.add(block);
                continue;
            }
            findings.notice(block.info().name() + " is left out where there is "
                    + plainer.get(0).info().language() + ": handsets cannot tell them apart, and would show both.");
            if (!gone) {
                outside(block, plainer, inventory).ifPresent(kept::add);
            }
        }
        return kept;
    }

    /** Another script or plain language (LS) may have translated the event, while en and en-US may tell of two. */
    private static boolean isWordingOf(Info one, Info other) {
        return one.values("event").equals(other.values("event"))
                || Stream.of(one, other).anyMatch(it -> it.tag().matches("[a-z]+-(ls|x|[a-z]{4,8})(-.*)?"));
    }

    /**
     * Where a text that runs goes on in a later block, the cells that both have stay with the earlier one, whose Serial Number
     * they know. A geofence cannot be divided.
     */
    static List<Block> ofTextsThatSpread(List<Block> blocks, Inventory inventory) {
        List<Block> all = new ArrayList<>();
        for (Block block : blocks) {
            List<Block> earlier = blocks.stream()
                    .filter(it -> !it.fenced()
                            && it.text().equals(block.text())
                            && it.category().equals(block.category()))
                    .filter(it ->
                            it.from().isBefore(block.from()) && !it.until().isBefore(block.from()))
                    .sorted(Comparator.comparing(Block::from))
                    .toList();
            TargetSet own = earlier.isEmpty() ? TargetSet.EMPTY : block.place().knownCells(inventory);
            TargetSet left = own;
            for (Block first : earlier) {
                TargetSet shared = left.filter(first.place().cells(inventory)::contains);
                if (!shared.isEmpty()) {
                    all.add(first.in(Place.ofCells(shared)).during(block));
                    left = left.minus(shared);
                }
            }
            if (left.equals(own)) {
                all.add(block);
            } else {
                outside(block, earlier, inventory).ifPresent(all::add);
            }
        }
        return all;
    }

    private static Optional<Block> outside(Block block, List<Block> others, Inventory inventory) {
        Place taken = Place.union(others.stream().map(Block::place).toList());
        return block.place().within(block.place(), taken, inventory).map(block::in);
    }

    /** Puts the languages of one place into one text, in a fixed order, so that an Update which lists them in another is no new text. */
    static List<Block> ofLanguages(List<Block> blocks) {
        return combine(
                blocks.stream().sorted(Comparator.comparing(Block::language)).toList(),
                it -> List.of(it.category(), it.place(), it.from(), it.until()),
                (one, other) -> one.saying(one.text() + "\n\n" + other.text()));
    }

    static List<Block> combine(List<Block> blocks, Function<Block, List<?>> key, BinaryOperator<Block> both) {
        return List.copyOf(blocks.stream()
                .collect(toMap(key, block -> block, both, LinkedHashMap::new))
                .values());
    }
}
