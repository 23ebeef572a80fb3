package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNullElse;
import static org.cellbroadcast.delivery.DeliveryState.ACCEPTED;
import static org.cellbroadcast.delivery.DeliveryState.BROADCASTING;
import static org.cellbroadcast.delivery.DeliveryState.FAILED;
import static org.cellbroadcast.delivery.DeliveryState.PENDING;
import static org.cellbroadcast.delivery.DeliveryState.REPLACED;
import static org.cellbroadcast.delivery.DeliveryState.STOPPED;
import static org.cellbroadcast.delivery.DeliveryState.STOPPING;
import static org.cellbroadcast.delivery.DeliveryState.UNCERTAIN;
import static org.cellbroadcast.delivery.TargetFlags.ACKNOWLEDGED;
import static org.cellbroadcast.delivery.TargetFlags.CONFIRMED;
import static org.cellbroadcast.delivery.TargetFlags.EVER_CONFIRMED;
import static org.cellbroadcast.delivery.TargetFlags.LOST_TO_ETWS;
import static org.cellbroadcast.delivery.TargetFlags.MAYBE_ON_AIR;
import static org.cellbroadcast.delivery.TargetFlags.OLD_SCHEDULE;
import static org.cellbroadcast.delivery.TargetFlags.WANTED;

import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;

/**
 * The state of one message in each cell and area of one pool, and the rules by which it changes. Such a cell or area is
 * a <em>target</em>, addressed by its position {@code i} in the footprint. A <em>blanket</em> is a target that stands
 * for many cells: a tracking area, an emergency area or the whole network.
 *
 * <p>A write or stop is <em>due</em> for a target from the moment that the network may differ from the intent. The
 * target then notes the sequence number of the next request, and only an acceptance of that request or a later one
 * settles it. So an answer that was on its way while things changed is never taken for the last word.
 */
final class CellStates {
    private final ReconcilerContext context;
    private final TargetFlags flags = new TargetFlags();
    private final TargetStatuses statuses;
    private Footprint footprint = Footprint.EMPTY;
    private boolean cellsKnown;

    CellStates(ReconcilerContext context) {
        this.context = context;
        this.statuses = new TargetStatuses(context);
    }

    Footprint footprint() {
        return footprint;
    }

    TargetSet targets() {
        return footprint.targets();
    }

    /** Adds targets, and makes a write due for the wanted ones whose route has changed. */
    void addTargets(Footprint more) {
        Footprint before = footprint;
        Footprint all = more.union(before);
        if (all.size() > before.size()) {
            grow(all);
        }
        footprint = all;
        IntStream.range(0, before.size()).forEach(i -> {
            int at = all.size() == before.size()
                    ? i
                    : all.targets().indexOf(before.targets().keyAt(i));
            if (!before.routeAt(i).equals(all.routeAt(at))) {
                markWriteDue(at);
            }
        });
    }

    /** A target that is added while a wanted blanket may be on air is assumed to be on air itself. */
    private void grow(Footprint all) {
        boolean underBlanket =
                IntStream.range(targets().cellCount(), footprint.size()).anyMatch(this::isWanted);
        TargetSet.Cursor cursor = all.targets().cursor();
        int[] newPositions = new int[footprint.size()];
        for (int i = 0; i < newPositions.length; i++) {
            newPositions[i] = cursor.indexOf(targets().keyAt(i));
        }
        flags.grow(all.size(), newPositions, underBlanket && mayBeOnAirAnywhere());
        statuses.grow(all.size(), newPositions, underBlanket ? PENDING : STOPPED);
    }

    /** Returns the positions that a request for these targets acts on: their own, and those inside their blankets. */
    IntStream positionsCoveredBy(TargetSet addressed) {
        if (addressed.cellCount() == addressed.size()) {
            return positionsOf(addressed);
        }
        Footprint blankets = Footprint.of(addressed);
        return allPositions().filter(i -> blankets.covers(footprint, i));
    }

    IntStream positionsOf(TargetSet some) {
        return some.equals(targets())
                ? allPositions()
                : some.keys().mapToInt(targets().cursor()::indexOf).filter(i -> i >= 0);
    }

    IntStream allPositions() {
        return IntStream.range(0, footprint.size());
    }

    boolean isWanted(int i) {
        return flags.has(i, WANTED);
    }

    boolean wantsWholeNetwork() {
        return targets().hasWholeNetwork() && isWanted(footprint.size() - 1);
    }

    /** Whether the cells listed are all of the message's cells in this pool, and not only those cancelled later. */
    boolean knowsItsCells() {
        return cellsKnown && targets().cellCount() > 0;
    }

    void cellsAreKnown() {
        cellsKnown = true;
    }

    boolean wantsAll() {
        return flags.wantedCount() == footprint.size();
    }

    /** Returns the operation that is due for the whole network, or null if none is or it is not a target. */
    @Nullable
    Operation wholeNetworkDue() {
        return targets().hasWholeNetwork() ? dueOperation(footprint.size() - 1) : null;
    }

    /** Returns the keys of the wanted targets for which a peer has accepted a write. */
    LongStream acceptedKeys() {
        return allPositions()
                .filter(i -> flags.has(i, WANTED) && flags.has(i, ACKNOWLEDGED))
                .mapToLong(targets()::keyAt);
    }

    boolean mayBeOnAirAnywhere() {
        return allPositions().anyMatch(i -> flags.has(i, MAYBE_ON_AIR));
    }

    boolean hasDue(Operation operation) {
        return flags.hasDue(operation);
    }

    /** Returns the operation that the target needs, or null if it is settled. */
    @Nullable
    Operation dueOperation(int i) {
        return flags.dueOperation(i);
    }

    // The intent

    /** Makes a write due if the target is newly wanted, and a stop if it is unwanted but may be on air. */
    void applyIntent(int i, boolean wanted, boolean lostToEtws, boolean writeInFlight) {
        boolean wasWanted = flags.has(i, WANTED);
        flags.change(
                i, (wanted ? WANTED : 0) | (lostToEtws ? LOST_TO_ETWS : 0), WANTED | LOST_TO_ETWS, flags.dueFrom(i));
        if (wanted && !wasWanted) {
            markOffAir(i);
        } else if (!wanted
                && (wasWanted
                        || (flags.dueFrom(i) == 0 && !statuses.get(i).state().isEnded()))) {
            if (flags.has(i, MAYBE_ON_AIR) || writeInFlight) {
                markStopDue(i);
            } else {
                markEnded(i);
            }
        } else if (lostToEtws && statuses.get(i).state() == STOPPED) {
            statuses.set(i, REPLACED, null);
        }
    }

    /** A radio node ignores a repeated write (TS 36.413 8.12), so a new schedule needs a stop and then a write. */
    void scheduleChanged(int i) {
        if (flags.has(i, MAYBE_ON_AIR)) {
            flags.change(i, OLD_SCHEDULE, 0, flags.dueFrom(i));
        }
        markOffAir(i);
    }

    /** Restores a stored status. Anything may have been sent since it was stored, so a write or stop is due. */
    void restoreAfterCrash(int i, @Nullable Status stored, boolean wanted) {
        statuses.restore(i, requireNonNullElse(stored, statuses.get(i)));
        int known = statuses.get(i).state() == BROADCASTING
                ? ACKNOWLEDGED | EVER_CONFIRMED
                : statuses.get(i).state() == ACCEPTED ? ACKNOWLEDGED : 0;
        flags.change(i, MAYBE_ON_AIR | (wanted ? WANTED : 0) | known, 0, context.nextSequence());
        if (wanted && (statuses.get(i).state().isEnded() || statuses.get(i).state() == STOPPING)) {
            statuses.set(i, PENDING, null);
        } else if (!wanted && (stored == null || !stored.state().isEnded())) {
            statuses.set(i, STOPPING, null);
        }
    }

    /** Records that the message is, or probably is, off the air. A wanted target is pending and is written again. */
    void markOffAir(int i) {
        if (flags.has(i, WANTED)) {
            flags.change(i, 0, CONFIRMED, context.nextSequence());
            markPending(i);
        }
    }

    /** Has a wanted target written again as a precaution, without changing the status that is reported for it. */
    void markWriteDue(int i) {
        if (flags.has(i, WANTED)) {
            flags.change(i, 0, 0, context.nextSequence());
        }
    }

    /** Writes the wanted cells instead of the whole network, which would also reach those that were cancelled. */
    void writeByCells() {
        int wholeNetwork = footprint.size() - 1;
        allPositions().forEach(this::markWriteDue);
        flags.change(wholeNetwork, 0, 0, 0);
        if (!statuses.get(wholeNetwork).state().isOnAir()) {
            statuses.set(wholeNetwork, STOPPED, null);
        }
    }

    // Requests and their answers

    /** Records that a write has been sent, so that an earlier confirmation by the radio node no longer counts. */
    void writeSent(int i) {
        flags.change(i, 0, CONFIRMED, flags.dueFrom(i));
    }

    /** Records that a request has or may have taken effect. An {@code outdated} one had an earlier schedule. */
    void mayHaveTakenEffect(int i, Operation operation, boolean outdated) {
        if (operation == Operation.STOP) {
            markWriteDue(i);
        } else if (!flags.has(i, WANTED)) {
            flags.change(i, MAYBE_ON_AIR | (outdated ? OLD_SCHEDULE : 0), 0, context.nextSequence());
        } else if (outdated) {
            flags.change(i, MAYBE_ON_AIR | OLD_SCHEDULE, 0, context.nextSequence());
        } else {
            flags.change(i, MAYBE_ON_AIR, 0, flags.dueFrom(i));
        }
    }

    /** Records a time-out. A target that is known to be on air, or to have failed in the RAN, keeps its status. */
    void requestUnanswered(int i, Operation operation) {
        Status status = statuses.get(i);
        if (operation == Operation.STOP && status.state() == STOPPING) {
            statuses.set(i, STOPPING, Status.NO_ANSWER);
        } else if (flags.has(i, WANTED) && !status.state().isOnAir() && !status.failedInRadio()) {
            statuses.set(i, UNCERTAIN, Status.NO_ANSWER);
        }
    }

    /** Records an accepted write. It settles the target only if it was sent after the write became due. */
    void writeAccepted(int i, long sequence, boolean outdated) {
        mayHaveTakenEffect(i, Operation.WRITE, outdated);
        flags.change(i, ACKNOWLEDGED, 0, flags.dueFrom(i));
        if (!flags.has(i, WANTED)) {
            markStopDue(i);
        } else if (!flags.has(i, OLD_SCHEDULE) && sequence >= flags.dueFrom(i)) {
            flags.change(i, 0, 0, 0);
            if (context.hasFailed(targets().keyAt(i))) {
                statuses.set(i, FAILED, Status.CELL_FAILED);
            } else if (statuses.get(i).state() != BROADCASTING
                    && !statuses.get(i).failedInRadio()) {
                statuses.set(i, ACCEPTED, null);
            }
        }
    }

    /**
     * Records a refused write. "Message reference already used" counts as an acceptance if an earlier write of ours may
     * have arrived. The write stays due only after a temporary refusal.
     */
    void writeRefused(int i, long sequence, Outcome outcome, boolean writeInFlight) {
        if (outcome.verdict() == Outcome.Verdict.DUPLICATE && (flags.has(i, MAYBE_ON_AIR) || writeInFlight)) {
            writeAccepted(i, sequence, false);
        } else if (!flags.has(i, WANTED)) {
            if (!flags.has(i, MAYBE_ON_AIR) && !writeInFlight) {
                markEnded(i);
            }
        } else if (dueOperation(i) == Operation.WRITE && sequence >= flags.dueFrom(i)) {
            if (!statuses.get(i).state().isOnAir()) {
                statuses.set(i, FAILED, outcome.cause());
            }
            flags.change(i, 0, 0, outcome.verdict() == Outcome.Verdict.BUSY ? flags.dueFrom(i) : 0);
        }
    }

    /** Records an accepted stop. If the target is wanted after all, it has to be written again. */
    void stopAccepted(int i, long sequence) {
        if (dueOperation(i) == Operation.STOP && sequence >= flags.dueFrom(i)) {
            flags.change(i, 0, MAYBE_ON_AIR | ACKNOWLEDGED | OLD_SCHEDULE, 0);
            if (!flags.has(i, WANTED)) {
                markEnded(i);
            }
        }
        markOffAir(i);
    }

    /**
     * Records a refused stop, which stays due. "Unknown message or area" counts as stopped only where no peer ever
     * accepted the message, or its schedule has run out: the peer may merely have lost its radio nodes, which go on
     * broadcasting.
     */
    void stopRefused(int i, long sequence, Outcome outcome, boolean runOut) {
        if (dueOperation(i) != Operation.STOP) {
            return;
        }
        if (outcome.verdict() == Outcome.Verdict.UNKNOWN && (runOut || !wasAcceptedByThisPool(i))) {
            stopAccepted(i, sequence);
        } else if (flags.has(i, WANTED)) {
            statuses.set(i, FAILED, outcome.cause());
        } else if (statuses.get(i).state() == STOPPING) {
            statuses.set(i, STOPPING, outcome.cause());
        }
    }

    /** An accepted write to the whole network proves nothing for a target whose pool is not known. */
    private boolean wasAcceptedByThisPool(int i) {
        boolean offered = targets().hasWholeNetwork()
                && i < footprint.size() - 1
                && footprint.routeAt(i).pool() == null;
        return flags.has(i, ACKNOWLEDGED) && (!offered || flags.has(i, EVER_CONFIRMED));
    }

    // Reports from the radio nodes

    /**
     * Records that a radio node broadcasts the message in the cell. Its report names no request, so it counts only if
     * the last write was sent after a write became due.
     */
    void reportedScheduled(int i, long lastWrite) {
        if (flags.has(i, WANTED) && !flags.has(i, OLD_SCHEDULE) && lastWrite >= flags.dueFrom(i)) {
            flags.change(i, MAYBE_ON_AIR | ACKNOWLEDGED | CONFIRMED | EVER_CONFIRMED, 0, flags.dueFrom(i));
            statuses.set(i, BROADCASTING, null);
        }
    }

    /**
     * Records that the cell's radio node has scheduled the message nowhere. A confirmation since the last write stands,
     * because the node may have been answering a PDU that held none of its cells.
     */
    void reportedNotScheduled(int i, long lastWrite) {
        if (flags.has(i, WANTED)
                && !flags.has(i, OLD_SCHEDULE | CONFIRMED)
                && lastWrite >= flags.dueFrom(i)
                && statuses.get(i).state() != FAILED) {
            statuses.set(i, FAILED, Status.NOT_SCHEDULED);
        }
    }

    /** Records how often a stopped cell had broadcast the message. A later count of 0 does not overwrite it. */
    void reportedCancelled(int i, int broadcasts) {
        if (!flags.has(i, WANTED) && (statuses.get(i).broadcasts() == null || broadcasts > 0)) {
            statuses.store(
                    i, new Status(statuses.get(i).state(), statuses.get(i).cause(), context.now(), broadcasts));
        }
    }

    /** Records a PWS Failure Indication for the cell (TS 36.413 8.12.4). */
    void reportedFailed(int i) {
        if (flags.has(i, WANTED)) {
            flags.change(i, 0, CONFIRMED, flags.dueFrom(i));
            statuses.set(i, FAILED, Status.CELL_FAILED);
        }
    }

    /** Records that another ETWS message's write has ended this one, whether or not our stop has been answered. */
    void replacedByEtws(int i) {
        if (flags.has(i, LOST_TO_ETWS)) {
            statuses.set(i, REPLACED, null);
        }
    }

    /** Groups the targets by status. During a failover, one member's silence or refusal still shows as pending. */
    Map<Status, TargetSet> snapshot(boolean failingOver) {
        return targets().groupBy(i -> {
            Status status = statuses.get(i);
            boolean open = failingOver
                    && dueOperation(i) == Operation.WRITE
                    && (status.state() == UNCERTAIN || (status.state() == FAILED && !status.failedInRadio()));
            return open ? Status.of(PENDING, status.cause(), status.since()) : status;
        });
    }

    /** Groups the targets by status for a pool whose last member was removed, so that nothing more can be learnt. */
    Map<Status, TargetSet> snapshotWithoutPeers() {
        Status unknown = Status.of(UNCERTAIN, Status.PEER_REMOVED, context.now());
        Status unsent = Status.of(FAILED, Status.NO_PEER, context.now());
        return targets()
                .groupBy(i -> flags.has(i, MAYBE_ON_AIR) ? unknown : flags.has(i, WANTED) ? unsent : statuses.get(i));
    }

    private void markPending(int i) {
        boolean failed = context.hasFailed(targets().keyAt(i));
        statuses.set(i, failed ? FAILED : PENDING, failed ? Status.CELL_FAILED : null);
    }

    private void markStopDue(int i) {
        flags.change(i, 0, CONFIRMED, context.nextSequence());
        if (statuses.get(i).state() != STOPPING) {
            statuses.set(i, STOPPING, null);
        }
    }

    private void markEnded(int i) {
        flags.change(i, 0, 0, 0);
        DeliveryState state = flags.has(i, LOST_TO_ETWS) ? REPLACED : STOPPED;
        if (statuses.get(i).state() != state && statuses.get(i).broadcasts() == null) {
            statuses.set(i, state, null);
        } else if (statuses.get(i).state() != state) {
            statuses.store(
                    i, new Status(state, null, context.now(), statuses.get(i).broadcasts()));
        }
    }
}
