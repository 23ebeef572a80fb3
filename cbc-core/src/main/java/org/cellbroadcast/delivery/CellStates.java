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
 * The state machine of one message's targets in one pool, held in arrays by position in the footprint.
 *
 * <p>A target is <em>due</em> from the moment that the network may differ from the intent. It then notes the number of
 * the next request, and only a yes to that request or a later one settles it. So an answer that was on its way while
 * things changed can never be taken for the last word.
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

    /** Adds targets, and writes those again whose route has changed. One that appears under a blanket on air is on air itself. */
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

    /** The positions that a request for these targets acts on: they themselves, and what lies under their blankets. */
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

    /** Whether the cells here are all that the pool has of the message, and not just holes that were named later. */
    boolean knowsItsCells() {
        return cellsKnown && targets().cellCount() > 0;
    }

    void cellsAreKnown() {
        cellsKnown = true;
    }

    boolean wantsAll() {
        return flags.wantedCount() == footprint.size();
    }

    /** What the whole network needs, if it is a target. */
    @Nullable
    Operation wholeNetworkDue() {
        return targets().hasWholeNetwork() ? dueOperation(footprint.size() - 1) : null;
    }

    /** The keys of the wanted targets that a core node has accepted. */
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

    /** What the target needs, if anything. */
    @Nullable
    Operation dueOperation(int i) {
        return flags.dueOperation(i);
    }

    // The intent

    /** @param writing whether a write for the target is in flight */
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

    void scheduleChanged(int i) {
        if (flags.has(i, MAYBE_ON_AIR)) {
            flags.change(i, OLD_SCHEDULE, 0, flags.dueFrom(i));
        }
        markOffAir(i);
    }

    /** After a crash, anything may have been sent since the status was stored. */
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

    /** The message is, or may well be, off the air there. */
    void markOffAir(int i) {
        if (flags.has(i, WANTED)) {
            flags.change(i, 0, CONFIRMED, context.nextSequence());
            markPending(i);
        }
    }

    /** Nothing is known to be wrong, but a report could have been missed. */
    void markWriteDue(int i) {
        if (flags.has(i, WANTED)) {
            flags.change(i, 0, 0, context.nextSequence());
        }
    }

    /** The whole network cannot be written without filling its holes, so its cells stand in for it. */
    void writeByCells() {
        int wholeNetwork = footprint.size() - 1;
        allPositions().forEach(this::markWriteDue);
        flags.change(wholeNetwork, 0, 0, 0);
        if (!statuses.get(wholeNetwork).state().isOnAir()) {
            statuses.set(wholeNetwork, STOPPED, null);
        }
    }

    // Requests and their answers

    void writeSent(int i) {
        flags.change(i, 0, CONFIRMED, flags.dueFrom(i));
    }

    /** A request has taken effect, or may have, at some time up to now. */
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

    void requestUnanswered(int i, Operation operation) {
        Status status = statuses.get(i);
        if (operation == Operation.STOP && status.state() == STOPPING) {
            statuses.set(i, STOPPING, Status.NO_ANSWER);
        } else if (flags.has(i, WANTED) && !status.state().isOnAir() && !status.failedInRadio()) {
            statuses.set(i, UNCERTAIN, Status.NO_ANSWER);
        }
    }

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

    /** @param writing whether another write for the target is in flight */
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
     * A refused stop is never given up. "Unknown" counts as stopped only where no node ever accepted the message, or its
     * count has run out: the node may merely have lost its radio nodes, which go on broadcasting.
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

    /** A yes for the whole network says nothing of a target that was merely offered to every pool. */
    private boolean wasAcceptedByThisPool(int i) {
        boolean offered = targets().hasWholeNetwork()
                && i < footprint.size() - 1
                && footprint.routeAt(i).pool() == null;
        return flags.has(i, ACKNOWLEDGED) && (!offered || flags.has(i, EVER_CONFIRMED));
    }

    // Reports from the radio nodes

    /** A report names no request, so it counts only when the last write is not older than the need for one. */
    void reportedScheduled(int i, long lastWrite) {
        if (flags.has(i, WANTED) && !flags.has(i, OLD_SCHEDULE) && lastWrite >= flags.dueFrom(i)) {
            flags.change(i, MAYBE_ON_AIR | ACKNOWLEDGED | CONFIRMED | EVER_CONFIRMED, 0, flags.dueFrom(i));
            statuses.set(i, BROADCASTING, null);
        }
    }

    /** The node may have been answering a part that held none of its cells, so a confirmation stands. */
    void reportedNotScheduled(int i, long lastWrite) {
        if (flags.has(i, WANTED)
                && !flags.has(i, OLD_SCHEDULE | CONFIRMED)
                && lastWrite >= flags.dueFrom(i)
                && statuses.get(i).state() != FAILED) {
            statuses.set(i, FAILED, Status.NOT_SCHEDULED);
        }
    }

    void reportedCancelled(int i, int broadcasts) {
        if (!flags.has(i, WANTED) && (statuses.get(i).broadcasts() == null || broadcasts > 0)) {
            statuses.store(
                    i, new Status(statuses.get(i).state(), statuses.get(i).cause(), context.now(), broadcasts));
        }
    }

    void reportedFailed(int i) {
        if (flags.has(i, WANTED)) {
            flags.change(i, 0, CONFIRMED, flags.dueFrom(i));
            statuses.set(i, FAILED, Status.CELL_FAILED);
        }
    }

    /** The write of the other ETWS message has ended this one, whether or not our stop is through. */
    void replacedByEtws(int i) {
        if (flags.has(i, LOST_TO_ETWS)) {
            statuses.set(i, REPLACED, null);
        }
    }

    /** While the next member is being asked, one member's silence or refusal is not yet the pool's answer. */
    Map<Status, TargetSet> snapshot(boolean failingOver) {
        return targets().groupBy(i -> {
            Status status = statuses.get(i);
            boolean open = failingOver
                    && dueOperation(i) == Operation.WRITE
                    && (status.state() == UNCERTAIN || (status.state() == FAILED && !status.failedInRadio()));
            return open ? Status.of(PENDING, status.cause(), status.since()) : status;
        });
    }

    /** For a pool that has no member left, so that nothing more can be learnt. */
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
