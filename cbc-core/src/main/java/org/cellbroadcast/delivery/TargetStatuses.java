package org.cellbroadcast.delivery;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Status} of one message in each cell or area of one pool, by position in the message's sorted set of
 * targets. Targets that change together share one object, because a message may have a million of them.
 */
final class TargetStatuses {
    private final ReconcilerContext context;
    private Status[] statuses = new Status[0];
    private Status lastStatus;

    TargetStatuses(ReconcilerContext context) {
        this.context = context;
        this.lastStatus = Status.of(DeliveryState.STOPPED, null, context.now());
    }

    /** Moves each target to its new position, and starts the added targets in the given state. */
    void grow(int size, int[] newPositions, DeliveryState added) {
        Status[] newStatuses = new Status[size];
        Arrays.fill(newStatuses, Status.of(added, null, context.now()));
        for (int i = 0; i < newPositions.length; i++) {
            newStatuses[newPositions[i]] = statuses[i];
        }
        statuses = newStatuses;
    }

    Status get(int i) {
        return statuses[i];
    }

    /** Takes over a status that was read from the database. */
    void restore(int i, Status stored) {
        statuses[i] = stored;
    }

    /** Changes the status as of now. A target that has this state and cause already keeps its status and its time. */
    void set(int i, DeliveryState state, @Nullable String cause) {
        if (!statuses[i].is(state, cause)) {
            boolean again = lastStatus.is(state, cause)
                    && lastStatus.broadcasts() == null
                    && lastStatus.since().getEpochSecond() == context.now().getEpochSecond();
            lastStatus = again ? lastStatus : Status.of(state, cause, context.now());
            statuses[i] = lastStatus;
        }
    }

    /** Changes the cause alone, so that the status still tells when its state began. */
    void explain(int i, @Nullable String cause) {
        Status status = statuses[i];
        if (!status.is(status.state(), cause)) {
            store(i, new Status(status.state(), cause, status.since(), status.broadcasts()));
        }
    }

    /** Replaces the whole status, including its number of broadcasts. */
    void store(int i, Status status) {
        lastStatus = status.equals(lastStatus) ? lastStatus : status;
        statuses[i] = lastStatus;
    }
}
