package org.cellbroadcast.delivery;

import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.jspecify.annotations.Nullable;

/** What a {@link Link} reports to the reconciler, in the same terms for every protocol. */
public sealed interface LinkEvent {

    record Up() implements LinkEvent {}

    record Down() implements LinkEvent {}

    /**
     * The link is up, but a restart report may have been missed: one could not be read, or the peer had lost the
     * subscription. Everything that should be on air in the pool is written again.
     */
    record ReportsLost() implements LinkEvent {}

    /**
     * The response to a request, or its time-out. Targets that no outcome names went unanswered, and a second event for
     * the same request brings late answers. An outcome may also name single cells inside an area of the request, and
     * for those cells it overrides the area's outcome.
     */
    record Answered(Request request, List<Outcome> outcomes) implements LinkEvent {
        TargetSet targets(Predicate<Outcome> chosen) {
            return TargetSet.unionOf(
                    outcomes.stream().filter(chosen).map(Outcome::targets).toList());
        }
    }

    /**
     * A Write-Replace Warning Indication or its NGAP equivalent: the cells that broadcast the message, and the radio
     * nodes that have scheduled it in none of their cells.
     */
    record Scheduled(MessageKey key, TargetSet cells, List<RadioNode> emptyNodes) implements LinkEvent {}

    /**
     * A Stop Warning Indication or its equivalent: the cells that stopped, by their number of broadcasts, and the radio
     * nodes that had the message in none of their cells.
     */
    record Cancelled(MessageKey key, Map<Integer, TargetSet> cellsByCount, List<RadioNode> emptyNodes)
            implements LinkEvent {
        public Cancelled(MessageKey key, Map<Integer, TargetSet> cellsByCount) {
            this(key, cellsByCount, List.of());
        }

        TargetSet cells() {
            return TargetSet.unionOf(cellsByCount.values());
        }

        public Cancelled withEmptyNodes(List<RadioNode> nodes) {
            return new Cancelled(key, cellsByCount, nodes);
        }

        /** Groups the entries of a report by their number of broadcasts. */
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

    /**
     * A PWS Failure Indication (TS 36.413 8.12.4) or its equivalent: the cells can no longer broadcast. A BSC may name
     * a location area or the whole network, meaning all its cells there.
     */
    record CellsFailed(TargetSet cells) implements LinkEvent {}

    /**
     * A PWS Restart Indication (TS 36.413 8.12.3) or its equivalent: the cells work and hold no message.
     *
     * @param cells the restarted cells. A BSC may name a location area or the whole network, meaning all its cells
     *     there
     * @param areas the tracking and emergency areas that the cells lie in
     */
    record CellsRestarted(@Nullable RadioNode node, TargetSet cells, TargetSet areas) implements LinkEvent {}

    /**
     * A BSC's Failure or Restart for emergency messages alone (TS 23.041 9.3.27): the cells, or location areas, hold no
     * ETWS primary notification any more, and their other messages go on. ETWS messages are written there again.
     */
    record EmergencyMessagesLost(TargetSet cells) implements LinkEvent {}

    /** The link has stopped a message in all the peer's cells, some of which other pools may have written it to. */
    record StoppedEverywhere(MessageKey key) implements LinkEvent {}

    /** A protocol error that changes no state. The cause comes from a small fixed set; the detail is free text. */
    record Trouble(@Nullable MessageKey key, String cause, String detail) implements LinkEvent {}
}
