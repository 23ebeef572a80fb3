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
import static org.cellbroadcast.delivery.TargetFlags.AWAITED;
import static org.cellbroadcast.delivery.TargetFlags.CANCELLED;
import static org.cellbroadcast.delivery.TargetFlags.CONFIRMED;
import static org.cellbroadcast.delivery.TargetFlags.DEFERRED;
import static org.cellbroadcast.delivery.TargetFlags.DISPLACED;
import static org.cellbroadcast.delivery.TargetFlags.EVER_CONFIRMED;
import static org.cellbroadcast.delivery.TargetFlags.FOREIGN;
import static org.cellbroadcast.delivery.TargetFlags.INHERITED;
import static org.cellbroadcast.delivery.TargetFlags.MAYBE_ON_AIR;
import static org.cellbroadcast.delivery.TargetFlags.OLD_SCHEDULE;
import static org.cellbroadcast.delivery.TargetFlags.WANTED;

import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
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
 *
 * <p>A refusal describes one member at one moment, so it settles nothing: the target is <em>deferred</em>, which hands
 * it to the other members and then to slow retries. {@link CellReports} does the same where a report is missing.
 */
final class CellStates {
    final CellReports reports;
    final CellStops stops;

    private final boolean stopAll;
    private final Pool pool;
    private final ReconcilerContext context;
    private final TargetFlags flags = new TargetFlags();
    private final TargetStatuses statuses;
    private Footprint footprint = Footprint.EMPTY;
    private boolean cellsKnown;

    /** Identifies the current schedule. It changes with a new timing and each renewal of the Number of Broadcasts. */
    private long generation;

    /** Whether the pool is an MME or AMF pool, whose acceptance says nothing about the radio nodes. */
    private boolean relayed;

    private boolean progress;

    CellStates(TrackedBroadcast tracked, Pool pool, ReconcilerContext context) {
        stopAll = tracked.broadcast.stopAll();
        this.pool = pool;
        this.context = context;
        statuses = new TargetStatuses(context);
        reports = new CellReports(this, flags, statuses, context);
        stops = new CellStops(this, flags, statuses, tracked, context);
    }

    long generation() {
        return generation;
    }

    Footprint footprint() {
        return footprint;
    }

    TargetSet targets() {
        return footprint.targets();
    }

    /** Adds targets, and makes a write due for the wanted ones whose route has changed. */
    void addTargets(Footprint more) {
        relayed = !pool.keepsMessages();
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

    /** A blanket may also be on air through the cells in it that were written before it became a target. */
    private boolean mayBeOnAirIn(int i) {
        return flags.has(i, MAYBE_ON_AIR) || (!Target.isCell(targets().keyAt(i)) && mayBeOnAirAnywhere());
    }

    boolean mayBeOnAirAnywhere() {
        return allPositions().anyMatch(i -> flags.has(i, MAYBE_ON_AIR));
    }

    int dueCount(Lane lane) {
        return flags.dueCount(lane);
    }

    boolean hasDue(Lane lane) {
        return dueCount(lane) > 0;
    }

    boolean isDueIn(Lane lane, int i) {
        return flags.laneOf(i) == lane;
    }

    boolean awaitsReports() {
        return flags.awaitsReports();
    }

    /** Whether a write or stop is due anywhere, or a stop waits for its report. */
    boolean isUnsettled() {
        return flags.holdsForReports() || Lane.ALL.stream().anyMatch(this::hasDue);
    }

    /** Whether the pool has sent reports before, so that it means something if none names this cell. */
    boolean expectsReport(int i) {
        return flags.has(i, EVER_CONFIRMED)
                || statuses.get(i).isUnreported()
                || pool.reportsOn(new CellId(targets().keyAt(i)).technology());
    }

    /** Returns whether a target that had been refused or unreported has been settled since the last call. */
    boolean takeProgress() {
        boolean made = progress;
        progress = false;
        return made;
    }

    /** Returns the operation that the target needs, or null if it is settled. */
    @Nullable
    Operation dueOperation(int i) {
        return flags.dueOperation(i);
    }

    // The intent

    /** Makes a write due if the target is newly wanted, and a stop if it is unwanted but may be on air. */
    void applyIntent(int i, boolean wanted, boolean displaced, boolean writeInFlight) {
        boolean wasWanted = flags.has(i, WANTED);
        flags.change(i, (wanted ? WANTED : 0) | (displaced ? DISPLACED : 0), WANTED | DISPLACED, flags.dueFrom(i));
        if (wanted && !wasWanted) {
            markOffAir(i);
        } else if (!wanted
                && (wasWanted || (flags.dueFrom(i) == 0 && !flags.holdsForReport(i) && !isFinal(statuses.get(i))))) {
            if (flags.has(i, MAYBE_ON_AIR) || writeInFlight) {
                stops.markStopDue(i);
            } else {
                stops.markEnded(i);
            }
        } else if (displaced && statuses.get(i).state() == STOPPED) {
            statuses.set(i, REPLACED, null);
        }
    }

    private static boolean isFinal(Status status) {
        return status.state().isEnded() || status.isAbandoned();
    }

    /** A radio node ignores a repeated write (TS 36.413 8.12), so a new schedule needs a stop and then a write. */
    void applySchedule(long next) {
        if (next != generation) {
            generation = next;
            allPositions().forEach(i -> {
                flags.raise(i, flags.has(i, MAYBE_ON_AIR) ? OLD_SCHEDULE : 0);
                markOffAir(i);
            });
        }
    }

    /** Restores a stored status. Anything may have been sent since it was stored, so a write or stop is due. */
    void restoreAfterCrash(int i, @Nullable Status stored, boolean wanted) {
        statuses.restore(i, requireNonNullElse(stored, statuses.get(i)));
        int known = statuses.get(i).state() == BROADCASTING
                ? ACKNOWLEDGED | EVER_CONFIRMED
                : statuses.get(i).state() == ACCEPTED ? ACKNOWLEDGED : 0;
        flags.change(
                i,
                MAYBE_ON_AIR | (wanted ? WANTED : 0) | (stored == null ? 0 : INHERITED) | known,
                0,
                context.nextSequence());
        if (wanted && (isFinal(statuses.get(i)) || statuses.get(i).state() == STOPPING)) {
            statuses.set(i, PENDING, null);
        } else if (!wanted && (stored == null || !isFinal(stored))) {
            stops.showStopping(i);
        }
    }

    /** Records that the message is, or probably is, off the air. A wanted target is pending and is written again. */
    void markOffAir(int i) {
        if (flags.has(i, WANTED)) {
            flags.change(i, 0, CONFIRMED | DEFERRED, context.nextSequence());
            showPending(i);
        }
    }

    /** Records that another message's request has ended this one. That is no reason to think that a refusal is over. */
    void markOverwritten(int i) {
        if (isRefused(i)) {
            markWriteDue(i);
        } else {
            markOffAir(i);
        }
    }

    boolean isRefused(int i) {
        return statuses.get(i).state() == FAILED && !statuses.get(i).failedInRadio();
    }

    /** Has a wanted target written again as a precaution, without changing the status that is reported for it. */
    void markWriteDue(int i) {
        // Where the stop of an earlier schedule is due, a write follows it anyway.
        if (flags.has(i, WANTED) && dueOperation(i) != Operation.STOP) {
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

    /** Records that a request has been sent, so that what the radio node reported of an earlier one no longer counts. */
    void requestSent(int i, Operation operation) {
        flags.clear(i, operation == Operation.WRITE ? CONFIRMED : CANCELLED);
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
            flags.raise(i, MAYBE_ON_AIR);
        }
    }

    /** Records a time-out. A target that is known to be on air, or to have failed in the RAN, keeps its status. */
    void requestUnanswered(int i, Operation operation) {
        Status status = statuses.get(i);
        if (operation == Operation.STOP && status.state() == STOPPING) {
            stops.explain(i, Status.NO_ANSWER);
        } else if (flags.has(i, WANTED) && !wasPassedOn(status) && !status.failedInRadio()) {
            statuses.set(i, UNCERTAIN, Status.NO_ANSWER);
        }
    }

    /** Records an accepted write. It settles the target only if it was sent after the write became due. */
    void writeAccepted(int i, long sequence, boolean outdated) {
        mayHaveTakenEffect(i, Operation.WRITE, outdated);
        flags.raise(i, ACKNOWLEDGED);
        if (!flags.has(i, WANTED)) {
            stops.markStopDue(i);
        } else if (!flags.has(i, OLD_SCHEDULE) && sequence >= flags.dueFrom(i)) {
            if (sequence >= flags.lastDueFrom(i)) {
                settleOrAwait(i, canBeReported(i) && !flags.has(i, CONFIRMED));
            }
            Status status = statuses.get(i);
            if (context.hasFailed(targets().keyAt(i))) {
                statuses.set(i, FAILED, Status.CELL_FAILED);
            } else if (status.state() != BROADCASTING && !status.failedInRadio() && !status.isUnreported()) {
                statuses.set(i, ACCEPTED, null);
            }
        } else if (isRefused(i)) {
            showPending(i);
        }
    }

    /**
     * Records a refused write. "Message reference already used" counts as an acceptance if an earlier write of ours may
     * have arrived. Any other refusal leaves the write due, unless another pool answers for the cell.
     */
    void writeRefused(int i, long sequence, Outcome outcome, boolean writeInFlight) {
        if (outcome.verdict() == Outcome.Verdict.DUPLICATE && (writeInFlight || mayBeOnAirIn(i))) {
            writeAccepted(i, sequence, false);
        } else if (!flags.has(i, WANTED)) {
            if (!flags.has(i, MAYBE_ON_AIR) && !writeInFlight) {
                stops.markEnded(i);
            }
        } else if (dueOperation(i) == Operation.WRITE) {
            if (sequence >= flags.dueFrom(i) && !wasPassedOn(statuses.get(i))) {
                statuses.set(i, FAILED, outcome.cause());
            }
            // Even a write that became due meanwhile is deferred, or two refused messages that may each have replaced
            // the other would be sent in turn without a pause.
            if (outcome.verdict() != Outcome.Verdict.BUSY) {
                flags.change(i, DEFERRED, 0, flags.has(i, FOREIGN) ? 0 : flags.dueFrom(i));
            }
        }
    }

    /** Notes that the target is about to be settled, which is progress if it had been deferred with a cause. */
    void noteProgress(int i) {
        progress |= flags.has(i, DEFERRED) && statuses.get(i).cause() != null;
    }

    /** Acts on an acceptance. A cell whose report is overdue already stays deferred until one names it. */
    void settleOrAwait(int i, boolean unreported) {
        if (!unreported || !flags.isOverdue(i)) {
            noteProgress(i);
            flags.change(i, unreported ? AWAITED : 0, AWAITED, 0);
        }
    }

    boolean isRelayed() {
        return relayed;
    }

    /** A Stop-All follows no write, so nothing shows that a cell without a pool is in this one. */
    boolean canBeReported(int i) {
        return relayed
                && Target.isCell(targets().keyAt(i))
                && !flags.has(i, FOREIGN)
                && !(stopAll && footprint.routeAt(i).pool() == null);
    }

    /** Whether a peer has passed a write on, which another member's refusal or silence does not undo. */
    private static boolean wasPassedOn(Status status) {
        return status.state().isOnAir() || status.isUnreported();
    }

    /** Groups the targets by status. During a failover, one member's silence or refusal still shows as pending. */
    Map<Status, TargetSet> snapshot(boolean failingOver) {
        return targets().groupBy(i -> {
            Status status = statuses.get(i);
            boolean open = failingOver
                    && dueOperation(i) == Operation.WRITE
                    && (status.is(UNCERTAIN, Status.NO_ANSWER) || isRefused(i));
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

    void showPending(int i) {
        boolean failed = context.hasFailed(targets().keyAt(i));
        statuses.set(i, failed ? FAILED : PENDING, failed ? Status.CELL_FAILED : null);
    }
}
