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
import static org.cellbroadcast.delivery.TargetFlags.EXPOSED;
import static org.cellbroadcast.delivery.TargetFlags.STALE;
import static org.cellbroadcast.delivery.TargetFlags.TAKEN;
import static org.cellbroadcast.delivery.TargetFlags.WANTED;
import static org.cellbroadcast.delivery.TargetFlags.WITNESSED;

import java.util.Arrays;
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
final class Ledger {
    private final Context context;
    private final TargetFlags flags = new TargetFlags();
    private Footprint footprint = Footprint.EMPTY;
    private Status[] statuses = new Status[0];
    private boolean cellsKnown;
    private Status lastStatus;

    Ledger(Context context) {
        this.context = context;
        this.lastStatus = Status.of(STOPPED, null, context.now());
    }

    Footprint footprint() {
        return footprint;
    }

    TargetSet targets() {
        return footprint.targets();
    }

    /** Adds targets, and writes those again whose route has changed. One that appears under a blanket on air is on air itself. */
    void extend(Footprint more) {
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
                recheck(at);
            }
        });
    }

    private void grow(Footprint all) {
        boolean blanketed =
                IntStream.range(targets().cellCount(), footprint.size()).anyMatch(this::isWanted);
        Status[] newStatuses = new Status[all.size()];
        Arrays.fill(newStatuses, Status.of(blanketed ? PENDING : STOPPED, null, context.now()));
        TargetSet.Cursor cursor = all.targets().cursor();
        int[] newPositions = new int[footprint.size()];
        for (int i = 0; i < newPositions.length; i++) {
            newPositions[i] = cursor.indexOf(targets().keyAt(i));
            newStatuses[newPositions[i]] = statuses[i];
        }
        flags.grow(all.size(), newPositions, blanketed && anyExposed());
        statuses = newStatuses;
    }

    /** The positions that a request for these targets acts on: they themselves, and what lies under their blankets. */
    IntStream under(TargetSet addressed) {
        if (addressed.cellCount() == addressed.size()) {
            return positionsOf(addressed);
        }
        Footprint blankets = Footprint.of(addressed);
        return all().filter(i -> blankets.covers(footprint, i));
    }

    IntStream positionsOf(TargetSet some) {
        return some.equals(targets())
                ? all()
                : some.keys().mapToInt(targets().cursor()::indexOf).filter(i -> i >= 0);
    }

    IntStream all() {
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
        return targets().hasWholeNetwork() ? due(footprint.size() - 1) : null;
    }

    /** The keys of the wanted targets that a core node has accepted. */
    LongStream held() {
        return all().filter(i -> flags.has(i, WANTED) && flags.has(i, ACKNOWLEDGED))
                .mapToLong(targets()::keyAt);
    }

    boolean anyExposed() {
        return all().anyMatch(i -> flags.has(i, EXPOSED));
    }

    boolean hasDue(Operation operation) {
        return flags.hasDue(operation);
    }

    /** What the target needs, if anything. */
    @Nullable
    Operation due(int i) {
        return flags.dueOperation(i);
    }

    // The intent

    /** @param writing whether a write for the target is in flight */
    void intend(int i, boolean wanted, boolean taken, boolean writing) {
        boolean was = flags.has(i, WANTED);
        flags.change(i, (wanted ? WANTED : 0) | (taken ? TAKEN : 0), WANTED | TAKEN, flags.dueFrom(i));
        if (wanted && !was) {
            lost(i);
        } else if (!wanted
                && (was || (flags.dueFrom(i) == 0 && !statuses[i].state().isEnded()))) {
            if (flags.has(i, EXPOSED) || writing) {
                mustStop(i);
            } else {
                ended(i);
            }
        } else if (taken && statuses[i].state() == STOPPED) {
            set(i, REPLACED, null);
        }
    }

    void retimed(int i) {
        if (flags.has(i, EXPOSED)) {
            flags.change(i, STALE, 0, flags.dueFrom(i));
        }
        lost(i);
    }

    /** After a crash, anything may have been sent since the status was stored. */
    void recovered(int i, @Nullable Status stored, boolean wanted) {
        statuses[i] = requireNonNullElse(stored, statuses[i]);
        int known = statuses[i].state() == BROADCASTING
                ? ACKNOWLEDGED | WITNESSED
                : statuses[i].state() == ACCEPTED ? ACKNOWLEDGED : 0;
        flags.change(i, EXPOSED | (wanted ? WANTED : 0) | known, 0, context.nextSequence());
        if (wanted && (statuses[i].state().isEnded() || statuses[i].state() == STOPPING)) {
            set(i, PENDING, null);
        } else if (!wanted && (stored == null || !stored.state().isEnded())) {
            set(i, STOPPING, null);
        }
    }

    /** The message is, or may well be, off the air there. */
    void lost(int i) {
        if (flags.has(i, WANTED)) {
            flags.change(i, 0, CONFIRMED, context.nextSequence());
            pending(i);
        }
    }

    /** Nothing is known to be wrong, but a report could have been missed. */
    void recheck(int i) {
        if (flags.has(i, WANTED)) {
            flags.change(i, 0, 0, context.nextSequence());
        }
    }

    /** The whole network cannot be written without filling its holes, so its cells stand in for it. */
    void leaveToCells() {
        int wholeNetwork = footprint.size() - 1;
        all().forEach(this::recheck);
        flags.change(wholeNetwork, 0, 0, 0);
        if (!statuses[wholeNetwork].state().isOnAir()) {
            set(wholeNetwork, STOPPED, null);
        }
    }

    // Requests and their answers

    void writing(int i) {
        flags.change(i, 0, CONFIRMED, flags.dueFrom(i));
    }

    /** A request has taken effect, or may have, at some time up to now. */
    void mayHaveLanded(int i, Operation operation, boolean outdated) {
        if (operation == Operation.STOP) {
            recheck(i);
        } else if (!flags.has(i, WANTED)) {
            flags.change(i, EXPOSED | (outdated ? STALE : 0), 0, context.nextSequence());
        } else if (outdated) {
            flags.change(i, EXPOSED | STALE, 0, context.nextSequence());
        } else {
            flags.change(i, EXPOSED, 0, flags.dueFrom(i));
        }
    }

    void unanswered(int i, Operation operation) {
        Status status = statuses[i];
        if (operation == Operation.STOP && status.state() == STOPPING) {
            set(i, STOPPING, Status.NO_ANSWER);
        } else if (flags.has(i, WANTED) && !status.state().isOnAir() && !status.failedInRadio()) {
            set(i, UNCERTAIN, Status.NO_ANSWER);
        }
    }

    void written(int i, long request, boolean outdated) {
        mayHaveLanded(i, Operation.WRITE, outdated);
        flags.change(i, ACKNOWLEDGED, 0, flags.dueFrom(i));
        if (!flags.has(i, WANTED)) {
            mustStop(i);
        } else if (!flags.has(i, STALE) && request >= flags.dueFrom(i)) {
            flags.change(i, 0, 0, 0);
            if (context.hasFailed(targets().keyAt(i))) {
                set(i, FAILED, Status.CELL_FAILED);
            } else if (statuses[i].state() != BROADCASTING && !statuses[i].failedInRadio()) {
                set(i, ACCEPTED, null);
            }
        }
    }

    /** @param writing whether another write for the target is in flight */
    void writeRefused(int i, long request, Outcome outcome, boolean writing) {
        if (outcome.verdict() == Outcome.Verdict.DUPLICATE && (flags.has(i, EXPOSED) || writing)) {
            written(i, request, false);
        } else if (!flags.has(i, WANTED)) {
            if (!flags.has(i, EXPOSED) && !writing) {
                ended(i);
            }
        } else if (due(i) == Operation.WRITE && request >= flags.dueFrom(i)) {
            if (!statuses[i].state().isOnAir()) {
                set(i, FAILED, outcome.cause());
            }
            flags.change(i, 0, 0, outcome.verdict() == Outcome.Verdict.BUSY ? flags.dueFrom(i) : 0);
        }
    }

    void stopped(int i, long request) {
        if (due(i) == Operation.STOP && request >= flags.dueFrom(i)) {
            flags.change(i, 0, EXPOSED | ACKNOWLEDGED | STALE, 0);
            if (!flags.has(i, WANTED)) {
                ended(i);
            }
        }
        lost(i);
    }

    /**
     * A refused stop is never given up. "Unknown" counts as stopped only where no node ever accepted the message, or its
     * count has run out: the node may merely have lost its radio nodes, which go on broadcasting.
     */
    void stopRefused(int i, long request, Outcome outcome, boolean runOut) {
        if (due(i) != Operation.STOP) {
            return;
        }
        if (outcome.verdict() == Outcome.Verdict.UNKNOWN && (runOut || !isKnownHere(i))) {
            stopped(i, request);
        } else if (flags.has(i, WANTED)) {
            set(i, FAILED, outcome.cause());
        } else if (statuses[i].state() == STOPPING) {
            set(i, STOPPING, outcome.cause());
        }
    }

    /** A yes for the whole network says nothing of a target that was merely offered to every pool. */
    private boolean isKnownHere(int i) {
        boolean offered = targets().hasWholeNetwork()
                && i < footprint.size() - 1
                && footprint.routeAt(i).pool() == null;
        return flags.has(i, ACKNOWLEDGED) && (!offered || flags.has(i, WITNESSED));
    }

    // Reports from the radio nodes

    /** A report names no request, so it counts only when the last write is not older than the need for one. */
    void scheduled(int i, long lastWrite) {
        if (flags.has(i, WANTED) && !flags.has(i, STALE) && lastWrite >= flags.dueFrom(i)) {
            flags.change(i, EXPOSED | ACKNOWLEDGED | CONFIRMED | WITNESSED, 0, flags.dueFrom(i));
            set(i, BROADCASTING, null);
        }
    }

    /** The node may have been answering a part that held none of its cells, so a confirmation stands. */
    void notScheduled(int i, long lastWrite) {
        if (flags.has(i, WANTED)
                && !flags.has(i, STALE | CONFIRMED)
                && lastWrite >= flags.dueFrom(i)
                && statuses[i].state() != FAILED) {
            set(i, FAILED, Status.NOT_SCHEDULED);
        }
    }

    void cancelled(int i, int broadcasts) {
        if (!flags.has(i, WANTED) && (statuses[i].broadcasts() == null || broadcasts > 0)) {
            store(i, new Status(statuses[i].state(), statuses[i].cause(), context.now(), broadcasts));
        }
    }

    void cellFailed(int i) {
        if (flags.has(i, WANTED)) {
            flags.change(i, 0, CONFIRMED, flags.dueFrom(i));
            set(i, FAILED, Status.CELL_FAILED);
        }
    }

    /** The write of the other ETWS message has ended this one, whether or not our stop is through. */
    void overwritten(int i) {
        if (flags.has(i, TAKEN)) {
            set(i, REPLACED, null);
        }
    }

    /** While the next member is being asked, one member's silence or refusal is not yet the pool's answer. */
    Map<Status, TargetSet> snapshot(boolean failingOver) {
        return targets().groupBy(i -> {
            Status status = statuses[i];
            boolean open = failingOver
                    && due(i) == Operation.WRITE
                    && (status.state() == UNCERTAIN || (status.state() == FAILED && !status.failedInRadio()));
            return open ? Status.of(PENDING, status.cause(), status.since()) : status;
        });
    }

    /** For a pool that has no member left, so that nothing more can be learnt. */
    Map<Status, TargetSet> abandoned() {
        Status unknown = Status.of(UNCERTAIN, Status.PEER_REMOVED, context.now());
        Status unsent = Status.of(FAILED, Status.NO_PEER, context.now());
        return targets().groupBy(i -> flags.has(i, EXPOSED) ? unknown : flags.has(i, WANTED) ? unsent : statuses[i]);
    }

    private void pending(int i) {
        boolean failed = context.hasFailed(targets().keyAt(i));
        set(i, failed ? FAILED : PENDING, failed ? Status.CELL_FAILED : null);
    }

    private void mustStop(int i) {
        flags.change(i, 0, CONFIRMED, context.nextSequence());
        if (statuses[i].state() != STOPPING) {
            set(i, STOPPING, null);
        }
    }

    private void ended(int i) {
        flags.change(i, 0, 0, 0);
        DeliveryState state = flags.has(i, TAKEN) ? REPLACED : STOPPED;
        if (statuses[i].state() != state && statuses[i].broadcasts() == null) {
            set(i, state, null);
        } else if (statuses[i].state() != state) {
            store(i, new Status(state, null, context.now(), statuses[i].broadcasts()));
        }
    }

    private void set(int i, DeliveryState state, @Nullable String cause) {
        if (!statuses[i].is(state, cause)) {
            boolean again = lastStatus.is(state, cause)
                    && lastStatus.broadcasts() == null
                    && lastStatus.since().getEpochSecond() == context.now().getEpochSecond();
            lastStatus = again ? lastStatus : Status.of(state, cause, context.now());
            statuses[i] = lastStatus;
        }
    }

    /** Targets that change together share one object. */
    private void store(int i, Status status) {
        lastStatus = status.equals(lastStatus) ? lastStatus : status;
        statuses[i] = lastStatus;
    }
}
