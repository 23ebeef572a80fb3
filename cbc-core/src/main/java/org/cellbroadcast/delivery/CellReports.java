package org.cellbroadcast.delivery;

import static org.cellbroadcast.delivery.DeliveryState.ACCEPTED;
import static org.cellbroadcast.delivery.DeliveryState.BROADCASTING;
import static org.cellbroadcast.delivery.DeliveryState.FAILED;
import static org.cellbroadcast.delivery.DeliveryState.UNCERTAIN;
import static org.cellbroadcast.delivery.TargetFlags.ACKNOWLEDGED;
import static org.cellbroadcast.delivery.TargetFlags.AWAITED;
import static org.cellbroadcast.delivery.TargetFlags.CANCELLED;
import static org.cellbroadcast.delivery.TargetFlags.CONFIRMED;
import static org.cellbroadcast.delivery.TargetFlags.DEFERRED;
import static org.cellbroadcast.delivery.TargetFlags.ENDED_BEFORE;
import static org.cellbroadcast.delivery.TargetFlags.EVER_CONFIRMED;
import static org.cellbroadcast.delivery.TargetFlags.FOREIGN;
import static org.cellbroadcast.delivery.TargetFlags.MAYBE_ON_AIR;
import static org.cellbroadcast.delivery.TargetFlags.OLD_SCHEDULE;
import static org.cellbroadcast.delivery.TargetFlags.OLD_STOP_UNREPORTED;
import static org.cellbroadcast.delivery.TargetFlags.WANTED;

import java.time.Instant;

/**
 * The rules by which the radio nodes' reports, and their absence, change the {@link CellStates}. What a report makes
 * necessary is deferred, so that a node which keeps contradicting us is asked no faster than the back-off allows.
 */
final class CellReports {
    /**
     * The requests of one kind that a member's report may be about, by sequence number, with 0 for none.
     *
     * @param latest the latest that it was sent and has not plainly refused
     * @param concluded the same, leaving out one that is in flight
     * @param earliest the earliest whose report may still have been on its way
     */
    record Origin(long latest, long concluded, long earliest) {}

    private final CellStates cells;
    private final TargetFlags flags;
    private final TargetStatuses statuses;
    private final ReconcilerContext context;

    CellReports(CellStates cells, TargetFlags flags, TargetStatuses statuses, ReconcilerContext context) {
        this.cells = cells;
        this.flags = flags;
        this.statuses = statuses;
        this.context = context;
    }

    /**
     * Records that a radio node broadcasts the message in the cell. That confirms a write only if the member was sent
     * one after it became due. Where the message is not wanted, it is stopped again.
     */
    void scheduled(int i, Origin origin, boolean stopsAreReported) {
        if (!flags.has(i, WANTED)) {
            boolean underWay = flags.dueFrom(i) != 0 || flags.holdsForReport(i);
            flags.change(
                    i,
                    MAYBE_ON_AIR | ACKNOWLEDGED | EVER_CONFIRMED | (underWay ? 0 : DEFERRED),
                    CANCELLED | (underWay ? 0 : AWAITED),
                    underWay ? flags.dueFrom(i) : context.nextSequence());
            cells.stops.showStopping(i);
        } else if (flags.has(i, OLD_SCHEDULE) || origin.latest() < flags.lastDueFrom(i)) {
            flags.change(i, MAYBE_ON_AIR, CANCELLED, flags.dueFrom(i));
        } else if (flags.has(i, OLD_STOP_UNREPORTED) && (stopsAreReported || flags.isOverdue(i))) {
            // The node has missed the stop, so it has ignored this write as a repeat and keeps the earlier schedule.
            cells.noteProgress(i);
            flags.change(
                    i,
                    MAYBE_ON_AIR | ACKNOWLEDGED | EVER_CONFIRMED | OLD_SCHEDULE | DEFERRED,
                    OLD_STOP_UNREPORTED,
                    context.nextSequence());
            statuses.set(i, BROADCASTING, null);
        } else {
            flags.change(
                    i,
                    MAYBE_ON_AIR | ACKNOWLEDGED | CONFIRMED | EVER_CONFIRMED,
                    OLD_STOP_UNREPORTED | (flags.has(i, DEFERRED) ? 0 : AWAITED),
                    flags.dueFrom(i));
            settleIfReported(i, Operation.WRITE, origin);
            statuses.set(i, BROADCASTING, null);
        }
    }

    /**
     * Records that the cell's radio node has scheduled the message nowhere. A confirmation since the last write stands,
     * because the node may have been answering a PDU that held none of its cells.
     */
    void notScheduled(int i, Origin origin) {
        if (flags.has(i, WANTED)
                && !flags.has(i, OLD_SCHEDULE | CONFIRMED)
                && origin.latest() >= flags.lastDueFrom(i)
                && statuses.get(i).state() != FAILED) {
            statuses.set(i, FAILED, Status.NOT_SCHEDULED);
            if (flags.dueFrom(i) == 0 && !flags.has(i, AWAITED | FOREIGN)) {
                flags.change(i, DEFERRED, 0, context.nextSequence());
            }
        }
    }

    /** Records that a radio node has ended the message in the cell. Where it is wanted, it is written again. */
    void cancelled(int i, Origin origin) {
        if (flags.has(i, WANTED) && (flags.has(i, CONFIRMED) || statuses.get(i).state() == BROADCASTING)) {
            boolean underWay = flags.dueFrom(i) != 0;
            flags.change(
                    i,
                    underWay ? 0 : DEFERRED,
                    CONFIRMED | AWAITED,
                    underWay ? flags.dueFrom(i) : context.nextSequence());
            cells.showPending(i);
        }
        if (flags.neededOperation(i) == Operation.STOP && origin.latest() >= flags.lastDueFrom(i)) {
            flags.raise(i, CANCELLED);
            settleIfReported(i, Operation.STOP, origin);
        }
    }

    /** Records how often a stopped cell had broadcast the message. A later count of 0 does not overwrite it. */
    void counted(int i, int broadcasts) {
        Status status = statuses.get(i);
        if (!flags.has(i, WANTED) && (status.broadcasts() == null || broadcasts > 0)) {
            Instant since = broadcasts == 0 && status.state().isEnded() ? status.since() : context.now();
            statuses.store(i, new Status(status.state(), status.cause(), since, broadcasts));
        }
    }

    /** Records that the cell's radio node has answered an accepted stop for the cell, which so has nothing left. */
    void nodeAnsweredStop(int i, Request.Ticket stop) {
        if (stop.generation() == cells.generation()) {
            flags.clear(i, OLD_STOP_UNREPORTED);
        }
        if (flags.neededOperation(i) == Operation.STOP
                && flags.has(i, AWAITED)
                && stop.sequence() >= flags.lastDueFrom(i)) {
            cells.stops.markStopped(i);
        }
    }

    /**
     * Settles a target that a report has named, if its request was accepted, or if no earlier request can have caused
     * the report. The latter is for a request in several parts whose responses do not tell which part was refused.
     */
    void settleIfReported(int i, Operation operation, Origin origin) {
        long from = flags.lastDueFrom(i);
        if (flags.neededOperation(i) != operation
                || !flags.has(i, operation == Operation.WRITE ? CONFIRMED : CANCELLED)) {
            return;
        }
        boolean settled = flags.has(i, DEFERRED)
                ? (flags.has(i, AWAITED) ? origin.concluded() : origin.earliest()) >= from
                : flags.has(i, AWAITED) || statuses.get(i).isAbandoned();
        if (settled && operation == Operation.STOP) {
            cells.stops.markStopped(i);
        } else if (settled) {
            cells.noteProgress(i);
            flags.change(i, 0, AWAITED, 0);
        }
    }

    /** Records that the time for a report has passed. Returns whether the target is now deferred. */
    boolean reportMissing(int i, Operation operation) {
        if (!flags.has(i, AWAITED) || flags.has(i, DEFERRED) || flags.neededOperation(i) != operation) {
            return false;
        }
        if (!cells.expectsReport(i)) {
            flags.clear(i, AWAITED);
            return false;
        }
        flags.change(i, AWAITED | DEFERRED | MAYBE_ON_AIR, 0, flags.lastDueFrom(i));
        if (operation == Operation.STOP) {
            cells.stops.showStopping(i);
            statuses.explain(i, Status.NO_REPORT);
        } else if (!statuses.get(i).failedInRadio()) {
            statuses.set(i, UNCERTAIN, Status.NO_REPORT);
        }
        return true;
    }

    /**
     * Takes back a stop that counted as done on its acceptance, because the pool has turned out to send reports. A cell
     * that had ended before that stop keeps its status until the report is overdue.
     */
    void reportExpectedAfterAll(int i) {
        if (flags.has(i, AWAITED) && !flags.has(i, WANTED) && cells.expectsReport(i)) {
            flags.raise(i, MAYBE_ON_AIR);
            if (!flags.has(i, ENDED_BEFORE)) {
                cells.stops.showStopping(i);
            }
        }
    }

    /** Records that the cell has been reported through this pool. */
    void reportedHere(int i) {
        flags.clear(i, FOREIGN);
    }

    /** Records that a cell which is offered to every pool has been reported through another, which now answers for it. */
    void reportedElsewhere(int i) {
        flags.raise(i, FOREIGN);
        if (flags.neededOperation(i) == Operation.WRITE && flags.has(i, DEFERRED | AWAITED)) {
            flags.change(i, 0, AWAITED, 0);
            if (statuses.get(i).isUnreported()) {
                statuses.set(i, ACCEPTED, null);
            }
        } else if (flags.has(i, AWAITED)) {
            cells.stops.markStopped(i);
        }
    }

    /** Records a PWS Failure Indication for the cell (TS 36.413 8.12.4). */
    void failed(int i) {
        if (flags.has(i, WANTED)) {
            flags.clear(i, CONFIRMED);
            statuses.set(i, FAILED, Status.CELL_FAILED);
        }
    }
}
