package org.cellbroadcast.delivery;

import static java.util.stream.Collectors.groupingBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;

/**
 * A core node's answer for some of a request's targets.
 *
 * @param perhapsDone whether the request may have taken effect despite the refusal, as when it was sent twice
 */
public record Outcome(
        TargetSet targets, Verdict verdict, @Nullable String cause, boolean perhapsDone) {

    public enum Verdict {
        ACCEPTED,
        /** The node has this message already. */
        DUPLICATE,
        /** The node knows no such area, or no such message to stop. */
        UNKNOWN,
        /** Refused for a cause that can pass. */
        BUSY,
        REFUSED
    }

    /** Those that say the same as one, so that an answer in many parts costs no more than one in few. */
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

    public static Outcome accepted(TargetSet targets) {
        return new Outcome(targets, Verdict.ACCEPTED, null, false);
    }
}
