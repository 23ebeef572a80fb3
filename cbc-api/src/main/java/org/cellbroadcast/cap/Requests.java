package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warnings.Restatement;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningRequest;
import org.jspecify.annotations.Nullable;

/** Makes the request for a warning out of blocks. */
final class Requests {
    private Requests() {}

    static Submission of(Translation translation, Inventory inventory) {
        return of(translation, List.of(), Set.of(), inventory);
    }

    /**
     * @param renewed further blocks, which take new Serial Numbers whatever the warning has had
     * @param resumed the texts that go on under the Serial Numbers that they had in an earlier version of the warning
     */
    static Submission of(Translation translation, List<Block> renewed, Set<String> resumed, Inventory inventory) {
        List<Block> blocks = new ArrayList<>(combined(translation.blocks(), translation.findings()));
        int unchanged = blocks.size();
        blocks.addAll(combined(renewed, translation.findings()));
        // The warning spans its texts, and a text names only the times in which it differs.
        Block span = blocks.stream().reduce(Block::during).orElse(null);
        boolean anyCells = blocks.stream().anyMatch(it -> it.place().covered());
        Map<String, Integer> seen = new HashMap<>();
        List<WarningRequest.Text> texts = new ArrayList<>();
        for (Block block : blocks) {
            int number = seen.merge(block.language(), 1, Integer::sum);
            TargetSet except = block.place().exceptions(inventory);
            texts.add(new WarningRequest.Text(
                    block.language(),
                    block.text(),
                    number == 1 ? block.language() : block.language() + " " + number,
                    block.place().request(),
                    block.category(),
                    null,
                    ifOwn(block, requireNonNull(span), Block::start),
                    ifOwn(block, span, Block::end),
                    (anyCells && !block.place().covered()) ? true : null,
                    (texts.size() < unchanged && resumed.contains(block.text())) ? true : null,
                    except.isEmpty()
                            ? null
                            : except.stream().map(Target::toString).toList(),
                    translation.profile().givesLevel(block) ? true : null,
                    translation.profile().parallelOf(block)));
        }
        WarningRequest request = span == null
                ? WarningRequest.of(texts, false, null, null)
                : WarningRequest.of(texts, span.fenced(), span.start(), span.end());
        return new Submission(
                        request, translation.findings(), translation.profile().languages())
                .restating(new Restatement(
                        texts.stream().skip(unchanged).flatMap(Requests::idsOf).toList(), List.of(), List.of(), false));
    }

    /** One text has one Serial Number and so one end. The places where it ends sooner are cancelled when their time is up. */
    private static List<Block> combined(List<Block> blocks, Findings findings) {
        return Merging.combine(
                blocks, it -> List.of(it.digest(), it.category(), it.language(), it.from()), (one, other) -> {
                    if (!one.until().equals(other.until())) {
                        findings.notice("The '" + one.language() + "' text ends at "
                                + Collections.min(List.of(one.until(), other.until())) + " in a part of its area.");
                    }
                    return one.and(other);
                });
    }

    /** Its own, and that of its parallel broadcast. */
    private static Stream<String> idsOf(WarningRequest.Text text) {
        String id = requireNonNull(text.id());
        return Stream.concat(Stream.of(id), Stream.ofNullable(text.parallel()).map(it -> id + " " + it));
    }

    private static @Nullable String ifOwn(Block block, Block span, Function<Block, @Nullable Instant> time) {
        return Objects.equals(time.apply(block), time.apply(span)) ? null : String.valueOf(time.apply(block));
    }
}
