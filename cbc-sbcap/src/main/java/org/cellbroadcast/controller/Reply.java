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
 * A BSC's or RNC's answer to a {@link Call}. A target that no failure covers has succeeded. A <em>blanket</em> is a
 * location area or all cells of the controller.
 *
 * @param failures the Failure List, by the key of a cell or blanket
 * @param results the cells that the answer names as successful, by key
 */
public record Reply(Map<Long, Failure> failures, Map<Long, Result> results) {
    static final Reply NOTHING = new Reply(Map.of(), Map.of());

    /** The CBSP and SABP causes, grouped by what the CBC does about them. */
    public enum Reason {
        /** The controller holds no such message. */
        NOT_IDENTIFIED,
        /** The controller already holds a message with that message reference. */
        ALREADY_USED,
        /** The cell does not belong to the controller. */
        NO_SUCH_CELL,
        /** The cell may not belong to the controller, or it cannot broadcast at all. */
        UNKNOWN,
        /** The controller has no capacity now. That is also how a BSC refuses a second emergency message. */
        FULL,
        /** The cause may be temporary, so the request is tried again. */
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
     * What the controller reports of one cell. Each value is null unless the answer gives it.
     *
     * @param broadcasts the Number of Broadcasts Completed
     * @param load in GSM, the percentage of the channel that is scheduled
     * @param backgroundLoad in GSM, the percentage that background messages take
     * @param availableBandwidth in UMTS, the free bandwidth in bit/s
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

    /** Whether the first target is the second or contains it. */
    static boolean covers(long outer, long inner) {
        return outer == inner
                || outer == WholeNetwork.KEY
                || (Target.isCell(inner) && new CellId(inner).locationArea().key() == outer);
    }

    /** Returns the target's own failure, or else that of a blanket over it unless the target is named as successful. */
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

    /** Returns the failures inside a blanket, or none if the key is a cell's. */
    Stream<Failure> failuresIn(long key) {
        return Target.isCell(key)
                ? Stream.empty()
                : failures.entrySet().stream()
                        .filter(it -> covers(key, it.getKey()))
                        .map(Map.Entry::getValue);
    }

    /** Returns the targets that failed for one of these reasons, in whole or in any of their cells. */
    TargetSet failedFor(TargetSet area, Set<Reason> reasons) {
        return area.filter(key ->
                Stream.concat(failureOf(key).stream(), failuresIn(key)).anyMatch(it -> reasons.contains(it.reason())));
    }

    /** Limits the reply to a list of cells: a blanket's failure becomes a failure of each listed cell inside it. */
    Reply within(TargetSet part) {
        if (part.cellCount() < part.size() || failures.keySet().stream().allMatch(Target::isCell)) {
            return this;
        }
        Map<Long, Failure> each = new HashMap<>();
        part.keys().forEach(key -> failureOf(key).ifPresent(failure -> each.put(key, failure)));
        return new Reply(each, results);
    }

    /** Returns a reply with only the failures that have these reasons, and no results. */
    Reply failingOnlyFor(Predicate<Reason> reasons) {
        return new Reply(
                failures.entrySet().stream()
                        .filter(it -> reasons.test(it.getValue().reason()))
                        .collect(toMap(Map.Entry::getKey, Map.Entry::getValue)),
                Map.of());
    }

    /** Joins this reply with the one for another part of the area. */
    Reply plus(Reply other) {
        Map<Long, Failure> allFailures = new HashMap<>(failures);
        Map<Long, Result> allResults = new HashMap<>(results);
        allFailures.putAll(other.failures);
        allResults.putAll(other.results);
        return new Reply(allFailures, allResults);
    }

    /** Joins this reply with the one to a second attempt in part of the area. What succeeded at first stands. */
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

    /** Joins this reply with the one to another step of the same request. A cell succeeds only if neither failed. */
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
