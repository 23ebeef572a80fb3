package org.cellbroadcast.sbcap;

import java.util.List;
import org.cellbroadcast.delivery.Outcome;

/** Why an MME refuses a request (TS 29.168 4.3.4.3.2). Values without a name are valid too. */
public record Cause(int value) {
    public static final Cause ACCEPTED = new Cause(0);
    public static final Cause TRACKING_AREA_NOT_VALID = new Cause(4);
    static final Cause TRANSFER_SYNTAX_ERROR = new Cause(13);
    static final Cause INCOMPATIBLE_WITH_STATE = new Cause(15);
    static final Cause SYNTAX_ERROR_REJECT = new Cause(16);
    static final Cause SYNTAX_ERROR_NOTIFY = new Cause(17);
    static final Cause FALSELY_CONSTRUCTED = new Cause(18);

    private static final List<String> NAMES = List.of(
            "message-accepted",
            "parameter-not-recognised",
            "parameter-value-invalid",
            "valid-message-not-identified",
            "tracking-area-not-valid",
            "unrecognised-message",
            "missing-mandatory-element",
            "mme-capacity-exceeded",
            "mme-memory-exceeded",
            "warning-broadcast-not-supported",
            "warning-broadcast-not-operational",
            "message-reference-already-used",
            "unspecified-error",
            "transfer-syntax-error",
            "semantic-error",
            "message-not-compatible-with-receiver-state",
            "abstract-syntax-error-reject",
            "abstract-syntax-error-ignore-and-notify",
            "abstract-syntax-error-falsely-constructed-message");

    public Cause {
        if (value < 0 || value > 255) {
            throw new IllegalArgumentException("a cause is 0-255, not " + value);
        }
    }

    public Outcome.Verdict verdict() {
        return switch (value) {
            case 0 -> Outcome.Verdict.ACCEPTED;
            case 3, 4 -> Outcome.Verdict.UNKNOWN;
            case 7, 8, 10, 12, 15 -> Outcome.Verdict.BUSY;
            case 11 -> Outcome.Verdict.DUPLICATE;
            default -> Outcome.Verdict.REFUSED;
        };
    }

    @Override
    public String toString() {
        return (value < NAMES.size() ? NAMES.get(value) : "unnamed") + " (" + value + ")";
    }
}
