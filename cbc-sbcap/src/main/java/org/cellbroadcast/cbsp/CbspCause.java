package org.cellbroadcast.cbsp;

import java.util.List;
import org.cellbroadcast.controller.Reply;

/** The causes of TS 48.049 8.2.13. There is none for success, so 0 is an error too. */
public final class CbspCause {
    public static final int NOT_RECOGNISED = 0;
    public static final int VALUE_INVALID = 1;
    public static final int NOT_IDENTIFIED = 2;
    public static final int CELL_NOT_VALID = 3;
    public static final int UNRECOGNISED_MESSAGE = 4;
    public static final int ELEMENT_MISSING = 5;
    public static final int CAPACITY_EXCEEDED = 6;
    public static final int NOT_OPERATIONAL = 10;
    public static final int ALREADY_USED = 13;

    private static final List<String> NAMES = List.of(
            "parameter-not-recognised",
            "parameter-value-invalid",
            "message-reference-not-identified",
            "cell-identity-not-valid",
            "unrecognised-message",
            "missing-mandatory-element",
            "bsc-capacity-exceeded",
            "cell-memory-exceeded",
            "bsc-memory-exceeded",
            "cell-broadcast-not-supported",
            "cell-broadcast-not-operational",
            "incompatible-drx-parameter",
            "extended-channel-not-supported",
            "message-reference-already-used",
            "unspecified-error",
            "lai-or-lac-not-valid");

    private CbspCause() {}

    public static Reply.Failure failure(int cause) {
        Reply.Reason reason = switch (cause) {
            case NOT_IDENTIFIED -> Reply.Reason.NOT_IDENTIFIED;
            case ALREADY_USED -> Reply.Reason.ALREADY_USED;
            case CELL_NOT_VALID, 15 -> Reply.Reason.NO_SUCH_CELL;
            // OsmoBSC gives 0 for a cell that it does not have.
            case NOT_RECOGNISED, 9, 12 -> Reply.Reason.UNKNOWN;
            case CAPACITY_EXCEEDED -> Reply.Reason.FULL;
            case 7, 8, NOT_OPERATIONAL, 14 -> Reply.Reason.BUSY;
            default -> Reply.Reason.REFUSED;
        };
        return new Reply.Failure(reason, (cause < NAMES.size() ? NAMES.get(cause) : "unnamed") + " (" + cause + ")");
    }
}
