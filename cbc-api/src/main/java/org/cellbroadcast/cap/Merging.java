package org.cellbroadcast.cap;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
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
                    .filter(it ->
                            !it.from().isAfter(block.from()) && !it.until().isBefore(block.until()))
                    .toList();
            if (plainer.stream().anyMatch(it -> it.place().equals(block.place()))
                    || (!plainer.isEmpty()
                            && block.place().covered()
                            && plainer.stream()
                                    .map(cellsOf)
                                    .reduce(cellsOf.apply(block), TargetSet::minus)
                                    .isEmpty())) {
                findings.notice(block.info().name() + " is left out: handsets cannot tell it from "
                        + plainer.get(0).info().language() + ", and would show both.");
            } else {
                kept.add(block);
            }
        }
        return kept;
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
