package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@link Failover} of each {@link Lane} of one message in one pool, and what moves them on. */
final class Lanes {
    private final Map<Lane, Failover> failovers = new EnumMap<>(Lane.class);
    private final Pool pool;
    private final Pacer pacer;
    private final CellStates cellStates;
    private final ReconcilerContext context;

    /** The failover that the main request belongs to. After a {@link #reset()} its end no longer counts. */
    private @Nullable Failover ofMainRequest;

    private Instant stopsHeldUntil = Instant.MIN;

    Lanes(Pool pool, boolean urgent, CellStates cellStates, ReconcilerContext context) {
        this.pool = pool;
        this.pacer = urgent ? pool.urgentRetries : pool.otherRetries;
        this.cellStates = cellStates;
        this.context = context;
    }

    List<PoolMember> candidates(Lane lane) {
        return context.monotonic().isBefore(heldUntil(lane))
                ? List.of()
                : failoverOf(lane).candidates();
    }

    /** Returns the time before which nothing that is due can be sent, or {@link Instant#MAX} if nothing is due. */
    Instant readyAt() {
        return Lane.ALL.stream()
                .filter(cellStates::hasDue)
                .map(lane -> Collections.max(List.of(failoverOf(lane).readyAt(), heldUntil(lane))))
                .min(Comparator.naturalOrder())
                .orElse(Instant.MAX);
    }

    void sent(Lane lane) {
        ofMainRequest = failoverOf(lane);
    }

    /**
     * Records the end of a main request. A retry of deferred targets uses up the member's turn whatever its answer.
     *
     * @param unwell whether the member was silent or busy
     * @param accepted whether it accepted all of the request
     */
    void concluded(Lane lane, PoolMember member, boolean unwell, boolean accepted) {
        Failover failover = requireNonNull(ofMainRequest);
        if (lane.deferred || unwell) {
            failover.tried(member);
        } else {
            failover.reset();
        }
        if (lane.deferred && accepted && cellStates.hasDue(lane)) {
            failover.pauseUntil(context.monotonic().plus(ReportRecorder.PATIENCE));
        }
    }

    /** Has the targets that this member has just refused, or left out of its reports, offered to the others at once. */
    void deferredBy(PoolMember member, Operation operation) {
        failoverOf(Lane.of(operation, true)).beginAfter(member);
    }

    /** If this member has settled targets that were deferred, it is asked first from now on, and the rest sooner. */
    void noteProgress(PoolMember member, Operation operation) {
        if (cellStates.takeProgress()) {
            pool.askFirst(member);
            failoverOf(Lane.of(operation, true)).madeProgress();
        }
    }

    /** Whether a write has failed at one member and has yet to be offered to another. */
    boolean isWriteFailingOver() {
        return isFailingOver(Lane.WRITE) || isFailingOver(Lane.DEFERRED_WRITE);
    }

    boolean isOnFirstWriteAttempt() {
        return (cellStates.hasDue(Lane.WRITE) && !failoverOf(Lane.WRITE).hasFailed())
                || isFailingOver(Lane.DEFERRED_WRITE);
    }

    /** Holds the deferred stops back until this time, or until a {@link #reset()}. */
    void holdDeferredStops(Instant until) {
        stopsHeldUntil = until;
    }

    void reset() {
        failovers.clear();
        stopsHeldUntil = Instant.MIN;
    }

    private Instant heldUntil(Lane lane) {
        return lane == Lane.DEFERRED_STOP ? stopsHeldUntil : Instant.MIN;
    }

    private boolean isFailingOver(Lane lane) {
        return cellStates.hasDue(lane) && failoverOf(lane).isFailingOver();
    }

    private Failover failoverOf(Lane lane) {
        return failovers.computeIfAbsent(
                lane, it -> new Failover(it.deferred ? Failover.SLOW : Failover.QUICK, pool, pacer, context));
    }
}
