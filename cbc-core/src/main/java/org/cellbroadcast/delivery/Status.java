package org.cellbroadcast.delivery;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The state of one message in one cell or area, with its cause.
 *
 * @param since when the state began, in whole seconds so that the cells of one report share a status
 * @param broadcasts how often a stopped cell had broadcast the message, if its radio node said so
 */
public record Status(
        DeliveryState state,
        @Nullable String cause,
        Instant since,
        @Nullable Integer broadcasts) {
    public static final String NO_ANSWER = "no-answer";
    public static final String LINK_DOWN = "link-down";
    public static final String NO_PEER = "no-peer";
    public static final String PEER_REMOVED = "peer-removed";
    public static final String CELL_FAILED = "pws-failure";
    public static final String NOT_SCHEDULED = "not-scheduled-by-radio-node";

    public static final String NO_REPORT = "no-report";
    public static final String STOP_UNCONFIRMED = "stop-unconfirmed";
    public static final String AREA_IGNORED = "area-ignored";

    public Status {
        since = since.truncatedTo(ChronoUnit.SECONDS);
    }

    static Status of(DeliveryState state, @Nullable String cause, Instant now) {
        return new Status(state, cause, now, null);
    }

    boolean is(DeliveryState other, @Nullable String why) {
        return state == other && Objects.equals(cause, why);
    }

    /** Whether the radio node itself reported the failure, which an acceptance by the peer does not override. */
    boolean failedInRadio() {
        return CELL_FAILED.equals(cause) || NOT_SCHEDULED.equals(cause);
    }

    /** Whether a peer has accepted the request, but its reports have left the cell out. */
    boolean isUnreported() {
        return NO_REPORT.equals(cause);
    }

    /** Whether the stop is no longer tried, because the radio node seems to be gone for good. */
    boolean isAbandoned() {
        return STOP_UNCONFIRMED.equals(cause);
    }
}
