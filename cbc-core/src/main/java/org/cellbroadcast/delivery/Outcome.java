package org.cellbroadcast.delivery;

import static java.util.stream.Collectors.groupingBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;

/**
 * A peer's answer for some of a request's cells and areas.
 *
 * @param perhapsDone whether the request may have taken effect despite the refusal, as when it was sent twice
 */
public record Outcome(
        TargetSet targets, Verdict verdict, @Nullable String cause, boolean perhapsDone) {

    public enum Verdict {
        ACCEPTED,
        /** The peer has this message already: "message reference already used". */
        DUPLICATE,
        /** The peer knows no such area, or no such message to stop. */
        UNKNOWN,
        /** The peer has refused for a temporary cause, so the request is tried again sooner than after the others. */
        BUSY,
        REFUSED
    }

    /** Joins outcomes that differ only in their targets, so that an answer in many parts is as cheap as one in few. */
    static List<Outcome> merged(List<Outcome> outcomes) {
        return outcomes.size() < 2
                ? outcomes
                : outcomes.stream()
                        .collect(groupingBy(
                                it -> new Outcome(TargetSet.EMPTY, it.verdict, it.cause, it.perhapsDone),
                                LinkedHashMap::new,
                                Collectors.mapping(Outcome::targets, Collectors.toList())))
                        .entrySet()
                        .stream()
                        .map(it -> new Outcome(
                                TargetSet.unionOf(it.getValue()),
                                it.getKey().verdict,
                                it.getKey().cause,
                                it.getKey().perhapsDone))
                        .toList();
    }

    boolean isAccepted() {
        return verdict == Verdict.ACCEPTED;
    }

    public static Outcome accepted(TargetSet targets) {
        return new Outcome(targets, Verdict.ACCEPTED, null, false);
    }
}
