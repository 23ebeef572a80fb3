package org.cellbroadcast.delivery;

import static org.cellbroadcast.delivery.DeliveryState.FAILED;
import static org.cellbroadcast.delivery.DeliveryState.REPLACED;
import static org.cellbroadcast.delivery.DeliveryState.STOPPED;
import static org.cellbroadcast.delivery.DeliveryState.STOPPING;
import static org.cellbroadcast.delivery.DeliveryState.UNCERTAIN;
import static org.cellbroadcast.delivery.TargetFlags.ACKNOWLEDGED;
import static org.cellbroadcast.delivery.TargetFlags.AWAITED;
import static org.cellbroadcast.delivery.TargetFlags.CANCELLED;
import static org.cellbroadcast.delivery.TargetFlags.CONFIRMED;
import static org.cellbroadcast.delivery.TargetFlags.DEFERRED;
import static org.cellbroadcast.delivery.TargetFlags.DISPLACED;
import static org.cellbroadcast.delivery.TargetFlags.ENDED_BEFORE;
import static org.cellbroadcast.delivery.TargetFlags.EVER_CONFIRMED;
import static org.cellbroadcast.delivery.TargetFlags.FOREIGN;
import static org.cellbroadcast.delivery.TargetFlags.INHERITED;
import static org.cellbroadcast.delivery.TargetFlags.MAYBE_ON_AIR;
import static org.cellbroadcast.delivery.TargetFlags.OLD_SCHEDULE;
import static org.cellbroadcast.delivery.TargetFlags.OLD_STOP_UNREPORTED;
import static org.cellbroadcast.delivery.TargetFlags.WANTED;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The rules by which the answers to a stop change the {@link CellStates}, and when a stop counts as done. */
final class CellStops {
    /** How long a stop is tried in a cell that has confirmed the message, and whose radio node has then vanished. */
    private static final Duration STOP_LIMIT = Duration.ofHours(24);

    /** The same where no report has ever shown the message on air, as for a radio node that was dead all along. */
    private static final Duration UNCONFIRMED_STOP_LIMIT = Duration.ofHours(1);

    private final CellStates cells;
    private final TargetFlags flags;
    private final TargetStatuses statuses;
    private final TrackedBroadcast tracked;
    private final ReconcilerContext context;

    CellStops(
            CellStates cells,
            TargetFlags flags,
            TargetStatuses statuses,
            TrackedBroadcast tracked,
            ReconcilerContext context) {
        this.cells = cells;
        this.flags = flags;
        this.statuses = statuses;
        this.tracked = tracked;
        this.context = context;
    }

    /**
     * Notes that the stop with this number is to undo a write which may have come after all earlier stops. An MME or AMF may
     * have lost the radio node in between, so the stop needs a report of its own.
     */
    void followsLateWrite(int i, long sequence, boolean outdated) {
        if (cells.canBeReported(i) && (outdated || !flags.has(i, WANTED))) {
            flags.change(
                    i, MAYBE_ON_AIR | (outdated ? OLD_SCHEDULE : 0), CANCELLED, Math.max(sequence, flags.dueFrom(i)));
        }
    }

    /** Records an accepted stop. If the target is wanted after all, it has to be written again. */
    void accepted(int i, long sequence) {
        if (cells.dueOperation(i) != Operation.STOP || sequence < flags.dueFrom(i)) {
            cells.markOffAir(i);
        } else if (!cells.canBeReported(i) || flags.has(i, CANCELLED) || tracked.hasUsedUpItsCount()) {
            markStopped(i);
        } else if (flags.has(i, WANTED)) {
            // The write does not wait for the report, which may never come.
            flags.change(i, OLD_STOP_UNREPORTED, OLD_SCHEDULE, 0);
            cells.markOffAir(i);
        } else if (cells.expectsReport(i)) {
            cells.settleOrAwait(i, true);
            explain(i, null);
            abandonIfHopeless(i);
        } else {
            int endedBefore = statuses.get(i).state().isEnded() ? ENDED_BEFORE : 0;
            markStopped(i);
            flags.change(i, AWAITED | endedBefore, ENDED_BEFORE, flags.dueFrom(i));
        }
    }

    /**
     * Records a refused stop, which stays due. "Unknown message or area" counts as stopped only if every member says
     * so, and then from MMEs or AMFs only where none ever accepted the message: they may merely have lost their radio
     * nodes, which go on broadcasting.
     */
    void refused(int i, long sequence, Outcome outcome, boolean unknownToAll) {
        if (cells.dueOperation(i) != Operation.STOP) {
            return;
        }
        boolean unknown = outcome.verdict() == Outcome.Verdict.UNKNOWN;
        boolean nothingThere = tracked.hasUsedUpItsCount()
                || flags.has(i, FOREIGN)
                || (unknownToAll && (!cells.isRelayed() || !wasAcceptedByThisPool(i)));
        if (unknown && nothingThere && sequence >= flags.dueFrom(i)) {
            markStopped(i);
            return;
        }
        flags.raise(i, outcome.verdict() == Outcome.Verdict.BUSY ? 0 : DEFERRED);
        if (flags.has(i, WANTED)) {
            statuses.set(i, FAILED, outcome.cause());
        } else {
            explain(i, outcome.cause());
            if (unknown && unknownToAll) {
                abandonIfHopeless(i);
            }
        }
    }

    /** Records that the message is known to be off the air. */
    void markStopped(int i) {
        cells.noteProgress(i);
        flags.change(i, 0, MAYBE_ON_AIR | ACKNOWLEDGED | OLD_SCHEDULE | OLD_STOP_UNREPORTED, 0);
        if (flags.has(i, WANTED)) {
            // A write on another link may have reached the BSC or RNC after the stop, although its answer came first.
            // "Message reference already used" then answers the next write, and must count as an acceptance.
            flags.raise(i, cells.isRelayed() ? 0 : MAYBE_ON_AIR);
            cells.markOffAir(i);
        } else {
            markEnded(i);
        }
    }

    /** Ends a stop that has reached no radio node for so long that the message must not hold its code any longer. */
    private void abandonIfHopeless(int i) {
        Status status = statuses.get(i);
        Duration limit = flags.has(i, EVER_CONFIRMED | INHERITED) ? STOP_LIMIT : UNCONFIRMED_STOP_LIMIT;
        boolean expired = status.state() == STOPPING && context.hasLasted(status.since(), limit);
        if (flags.has(i, DEFERRED) && (expired || status.isAbandoned())) {
            flags.change(i, 0, AWAITED, 0);
            statuses.set(i, UNCERTAIN, Status.STOP_UNCONFIRMED);
        }
    }

    /** Gives a stopping target a cause. A missing report stays its cause, whatever other members say meanwhile. */
    void explain(int i, @Nullable String cause) {
        if (statuses.get(i).state() == STOPPING && !statuses.get(i).isUnreported()) {
            statuses.explain(i, cause);
        }
    }

    /** An accepted write to the whole network proves nothing for a target whose pool is not known. */
    private boolean wasAcceptedByThisPool(int i) {
        boolean offered = cells.targets().hasWholeNetwork()
                && i < cells.footprint().size() - 1
                && cells.footprint().routeAt(i).pool() == null;
        return flags.has(i, ACKNOWLEDGED) && (!offered || flags.has(i, EVER_CONFIRMED));
    }

    /** Records that another message's write has ended this one, whether or not our stop has been answered. */
    void replacedByOther(int i) {
        if (flags.has(i, DISPLACED)) {
            statuses.set(i, REPLACED, null);
        }
    }

    void markStopDue(int i) {
        flags.change(i, 0, CONFIRMED | DEFERRED, context.nextSequence());
        showStopping(i);
    }

    /** Makes a stop due in a cell that a report names although no write did. */
    void foundOnAir(int i) {
        flags.raise(i, MAYBE_ON_AIR | ACKNOWLEDGED | EVER_CONFIRMED);
        markStopDue(i);
    }

    void showStopping(int i) {
        if (statuses.get(i).state() != STOPPING) {
            statuses.set(i, STOPPING, null);
        }
    }

    void markEnded(int i) {
        flags.change(i, 0, AWAITED, 0);
        DeliveryState state = flags.has(i, DISPLACED) ? REPLACED : STOPPED;
        if (statuses.get(i).state() != state && statuses.get(i).broadcasts() == null) {
            statuses.set(i, state, null);
        } else if (statuses.get(i).state() != state) {
            statuses.store(
                    i, new Status(state, null, context.now(), statuses.get(i).broadcasts()));
        }
    }
}
