package org.cellbroadcast.delivery;

import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;

/** A core node's answer for some of a request's targets. */
public record Outcome(
        TargetSet targets, Verdict verdict, @Nullable String cause) {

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
        return new Outcome(targets, Verdict.ACCEPTED, null);
    }
}
