package org.cellbroadcast.delivery;

import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.jspecify.annotations.Nullable;

/** What a {@link Link} reports. */
public sealed interface LinkEvent {

    record Up() implements LinkEvent {}

    record Down() implements LinkEvent {}

    /**
     * Targets that no outcome names went unanswered. A second event for a request brings its late answers. An outcome may
     * also name cells in the request's blankets, and then counts for those in place of the blanket's.
     */
    record Answered(Request request, List<Outcome> outcomes) implements LinkEvent {}

    /** The cells that broadcast the message, and the radio nodes that scheduled it in none of theirs. */
    record Scheduled(MessageKey key, TargetSet cells, List<RadioNode> emptyNodes) implements LinkEvent {}

    /** The cells that stopped the message, by how often they had broadcast it. */
    record Cancelled(MessageKey key, Map<Integer, TargetSet> cellsByCount) implements LinkEvent {
        /** From the entries of a report. */
        public static <T> Cancelled of(
                MessageKey key, Stream<T> entries, Function<T, CellId> cell, Function<T, Integer> count) {
            return new Cancelled(
                    key,
                    entries.collect(groupingBy(
                            count,
                            Collectors.mapping(
                                    cell, Collectors.collectingAndThen(Collectors.toList(), TargetSet::of)))));
        }
    }

    /** Here and in a restart, a BSC may name a location area or the whole network for all its cells there. */
    record CellsFailed(TargetSet cells) implements LinkEvent {}

    /** The cells work and are empty. The areas are the tracking and emergency areas that they lie in. */
    record CellsRestarted(@Nullable RadioNode node, TargetSet cells, TargetSet areas) implements LinkEvent {}

    /** A protocol error or oddity that changes no state. The cause is one of few, the detail is free text. */
    record Trouble(@Nullable MessageKey key, String cause, String detail) implements LinkEvent {}
}
