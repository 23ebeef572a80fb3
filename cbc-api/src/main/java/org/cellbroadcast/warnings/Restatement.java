package org.cellbroadcast.warnings;

import static java.util.stream.Collectors.toMap;

import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.warning.Carryover;

/**
 * What goes with an update that restates the texts of several CAP messages, beside its request. A version that awaits
 * approval stores it as JSON.
 *
 * @param renewed see {@link Carryover#renewed}
 * @param kept see {@link Carryover#kept}
 * @param coauthors the other callers whose texts it holds while those await approval. None of them may approve it
 * @param manyTexts whether it has more texts than one message may have
 */
public record Restatement(List<String> renewed, List<Kept> kept, List<Caller> coauthors, boolean manyTexts) {
    /** The branches of a CAP series that share a warning may have this many texts together. */
    public static final int MAX_TEXTS = 256;

    public static final Restatement NONE = new Restatement(List.of(), List.of(), List.of(), false);

    /** The cells are given by their keys. */
    public record Kept(UUID broadcast, List<Long> cells) {}

    public Carryover carryover() {
        return new Carryover(
                Set.copyOf(renewed),
                kept.stream()
                        .collect(toMap(
                                Kept::broadcast,
                                it -> TargetSet.ofKeys(it.cells().stream().mapToLong(Long::longValue)))));
    }
}
