package org.cellbroadcast.delivery;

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

    public static Outcome accepted(TargetSet targets) {
        return new Outcome(targets, Verdict.ACCEPTED, null, false);
    }
}
