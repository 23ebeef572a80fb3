package org.cellbroadcast.controller;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.WholeNetwork;
import org.jspecify.annotations.Nullable;

/**
 * What a node said to a {@link Call}. A target that no failure covers has succeeded.
 *
 * @param failures by the key of a cell, a location area or the whole node
 * @param results by the key of each cell that it names as done
 */
public record Reply(Map<Long, Failure> failures, Map<Long, Result> results) {
    static final Reply NOTHING = new Reply(Map.of(), Map.of());

    /** A cause, by what follows from it. */
    public enum Reason {
        /** It holds no such message. */
        NOT_IDENTIFIED,
        /** It holds a message with that reference. */
        ALREADY_USED,
        /** The cell is not its own. */
        NO_SUCH_CELL,
        /** Perhaps the same, or the cell cannot broadcast at all. */
        UNKNOWN,
        /** There is no room now; that is also how a BSC refuses a second emergency message. */
        FULL,
        /** It may pass. */
        BUSY,
        REFUSED
    }

    public record Failure(Reason reason, String cause) {
        /** An Error Indication names no cell, so it never shows that a message is there or gone. */
        public Failure asErrorIndication() {
            return new Failure(reason == Reason.FULL || reason == Reason.BUSY ? Reason.BUSY : Reason.REFUSED, cause);
        }
    }

    /**
     * What the node tells of a cell, as far as it does.
     *
     * @param load in GSM the percentage that is scheduled, and {@code backgroundLoad} that of background messages
     * @param availableBandwidth in UMTS, in bit/s
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Result(
            @Nullable Integer broadcasts,
            @Nullable Integer load,
            @Nullable Integer backgroundLoad,
            @Nullable Integer availableBandwidth) {
        public static final Result DONE = new Result(null, null, null, null);

        public static Result counted(@Nullable Integer broadcasts) {
            return new Result(broadcasts, null, null, null);
        }
    }

    static Reply failing(TargetSet area, Failure failure) {
        return new Reply(area.keys().boxed().collect(toMap(key -> key, key -> failure)), Map.of());
    }

    /** Whether the first target is the second, or takes it in. */
    static boolean covers(long outer, long inner) {
        return outer == inner
                || outer == WholeNetwork.KEY
                || (Target.isCell(inner) && new CellId(inner).locationArea().key() == outer);
    }

    /** The failure that names a target or a blanket over it, unless the target is named as done. */
    public Optional<Failure> failureOf(long key) {
        if (failures.isEmpty() || results.containsKey(key)) {
            return Optional.ofNullable(failures.get(key));
        }
        LongStream over = Target.isCell(key)
                ? LongStream.of(key, new CellId(key).locationArea().key(), WholeNetwork.KEY)
                : LongStream.of(key, WholeNetwork.KEY);
        return over.filter(failures::containsKey)
                .mapToObj(it -> requireNonNull(failures.get(it)))
                .findFirst();
    }

    /** The failures of the cells in a blanket. */
    Stream<Failure> failuresIn(long key) {
        return Target.isCell(key)
                ? Stream.empty()
                : failures.entrySet().stream()
                        .filter(it -> covers(key, it.getKey()))
                        .map(Map.Entry::getValue);
    }

    /** The targets in which, or in some cell of which, it failed for one of these reasons. */
    TargetSet failedFor(TargetSet area, Set<Reason> reasons) {
        return area.filter(key ->
                Stream.concat(failureOf(key).stream(), failuresIn(key)).anyMatch(it -> reasons.contains(it.reason())));
    }

    /** For a list of cells: a failure of a blanket means those of them that it takes in, and no others. */
    Reply within(TargetSet part) {
        if (part.cellCount() < part.size() || failures.keySet().stream().allMatch(Target::isCell)) {
            return this;
        }
        Map<Long, Failure> each = new HashMap<>();
        part.keys().forEach(key -> failureOf(key).ifPresent(failure -> each.put(key, failure)));
        return new Reply(each, results);
    }

    /** Its failures of these reasons, and nothing else. */
    Reply failingOnlyFor(Predicate<Reason> reasons) {
        return new Reply(
                failures.entrySet().stream()
                        .filter(it -> reasons.test(it.getValue().reason()))
                        .collect(toMap(Map.Entry::getKey, Map.Entry::getValue)),
                Map.of());
    }

    /** With the reply for another part of the area. */
    Reply plus(Reply other) {
        Map<Long, Failure> allFailures = new HashMap<>(failures);
        Map<Long, Result> allResults = new HashMap<>(results);
        allFailures.putAll(other.failures);
        allResults.putAll(other.results);
        return new Reply(allFailures, allResults);
    }

    /** With the reply to another try in some of the area. What succeeded the first time stands. */
    Reply retried(TargetSet area, Set<Reason> reasons, Reply second) {
        Map<Long, Failure> left = new HashMap<>(failures);
        left.values().removeIf(failure -> reasons.contains(failure.reason()));
        second.failures.forEach((key, failure) -> {
            boolean again = (Target.isCell(key) && !area.contains(key))
                    ? failureOf(key).filter(it -> reasons.contains(it.reason())).isPresent()
                    : failure.reason() != Reason.ALREADY_USED || Target.isCell(key) || results.isEmpty();
            if (again) {
                left.put(key, failure);
            }
        });
        return new Reply(left, plus(second).results);
    }

    /** With the reply to the other form of the same message: a cell is done only where both are. */
    Reply and(Reply other) {
        Map<Long, Failure> both = new HashMap<>(failures);
        other.failures.forEach((key, failure) ->
                both.merge(key, failure, BinaryOperator.maxBy(Comparator.comparing(Failure::reason))));
        Map<Long, Result> done = new HashMap<>(plus(other).results);
        done.keySet()
                .removeIf(key ->
                        failureOf(key).isPresent() || other.failureOf(key).isPresent());
        return new Reply(both, done);
    }
}
