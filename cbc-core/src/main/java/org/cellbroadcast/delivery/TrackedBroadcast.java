package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;

/**
 * One {@link Broadcast} as the reconciler tracks it: its latest intent, how far its schedule has got, and its delivery
 * to each pool that serves part of its area.
 */
final class TrackedBroadcast {
    /** The deliveries by pool name. */
    final Map<String, PoolDelivery> poolDeliveries = new LinkedHashMap<>();

    /** A number that is higher for a message that the reconciler learnt of later. */
    final long arrivalOrder;

    Broadcast broadcast;
    /** The cells and areas that this message has lost to another ETWS message. */
    TargetSet replaced = TargetSet.EMPTY;

    boolean running;
    boolean hasRunOut;

    /** Whether the wall clock has stepped, so that it no longer tells how many broadcasts the cells have made. */
    boolean sawClockStep;

    /** The time that the schedule has been moved on to. */
    private Instant advancedTo = Instant.MIN;

    /** When the message next starts, ends or needs its Number of Broadcasts renewed. */
    Instant nextChange = Instant.MAX;

    /** The monotonic time at which the message was found to be over and stopped everywhere, or null while it is not. */
    @Nullable
    Instant finishedAt;

    TrackedBroadcast(Broadcast broadcast, long arrivalOrder, Instant now) {
        this.broadcast = broadcast;
        this.arrivalOrder = arrivalOrder;
        advanceTo(now);
    }

    /** Takes a later revision. A cell that it adds is asked for anew, even if another ETWS message took it before. */
    void revise(Broadcast next) {
        if (!replaced.isEmpty()) {
            replaced = replaced.minus(
                    next.extent().wanted().minus(broadcast.extent().wanted()));
        }
        broadcast = next;
    }

    /** Moves the schedule on to the given time. */
    void advanceTo(Instant now) {
        Schedule schedule = broadcast.schedule();
        advancedTo = broadcast.scheduleTime(now);
        running = schedule.isRunning(advancedTo);
        nextChange = schedule.nextChange(advancedTo, usualCountLimit());
        hasRunOut = schedule.hasEnded(now);
    }

    /**
     * Returns the largest Number of Broadcasts to ask of a pool, or 0 if it takes "until stopped". That needs the
     * Concurrent Warning Message Indicator (TS 36.413 8.12.1.2).
     */
    int countLimitIn(Pool pool) {
        int limit = pool.maxBroadcasts();
        return limit > 0 ? limit : pool.broadcastsConcurrently() ? usualCountLimit() : Schedule.MAX_COUNT;
    }

    private int usualCountLimit() {
        return broadcast.isEtws() ? Schedule.MAX_COUNT : 0;
    }

    /**
     * Returns a number that changes whenever the pool's cells have to be given the schedule anew: with the timing, with
     * the pool's own limit where that matters, and with each renewal. It is 0 if none of these applies.
     */
    long generationIn(Pool pool) {
        Schedule schedule = broadcast.schedule();
        int limit = countLimitIn(pool);
        long ownLimit = limit != usualCountLimit() && schedule.needsRenewal(limit) ? limit : 0;
        return (long) broadcast.timing() << 46 | ownLimit << 30 | schedule.renewalsAt(advancedTo, limit);
    }

    /** Brings {@link #nextChange} forward to the next renewal in a pool. */
    void noteRenewalIn(Pool pool) {
        Instant renewal = broadcast.schedule().nextChange(advancedTo, countLimitIn(pool));
        nextChange = renewal.isBefore(nextChange) ? renewal : nextChange;
    }

    /**
     * Whether cells have ended the message by themselves, even if no stop reached them. They may have missed a change
     * of timing, and an ETWS primary notification ignores the count (TS 36.413 8.12.1.2).
     */
    boolean hasUsedUpItsCount() {
        return hasRunOut && !sawClockStep && broadcast.timing() == 0 && !broadcast.isEtws();
    }

    /** Returns a test, by target key, of where the message should be on air now. It is quickest for ascending keys. */
    LongPredicate wants(String pool) {
        Extent extent = broadcast.extent();
        TargetSet.Cursor wanted = extent.wanted().cursor();
        TargetSet.Cursor lostToEtws = replaced.cursor();
        return running && !extent.barredPools().contains(pool)
                ? key -> wanted.contains(key) && !lostToEtws.contains(key)
                : key -> false;
    }

    /** Estimates the memory that this message takes, counted in cells and areas. */
    long weight() {
        return poolDeliveries.values().stream()
                .mapToLong(
                        poolDelivery -> 50L + poolDelivery.cellStates.targets().size())
                .sum();
    }

    boolean isUrgent() {
        return broadcast.key().identifier().isUrgent();
    }

    /**
     * Gives up the cells and areas in which an ETWS message that outranks this one has been accepted. A cell carries
     * only one, since a write without the Concurrent Warning Message Indicator replaces what is on air
     * (TS 36.413 8.12). Waiting for the acceptance keeps a refused message from leaving a cell silent; only a test
     * message gives way at once. Returns whether anything was given up.
     */
    boolean yieldToEtws(TrackedBroadcast other) {
        if (!running || !other.running || !other.broadcast.outranks(broadcast)) {
            return false;
        }
        Extent theirs = other.broadcast.extent();
        Footprint held = broadcast.key().identifier().isTest()
                ? theirs.wantedArea().without(other.replaced)
                : Footprint.of(TargetSet.ofKeys(other.poolDeliveries.values().stream()
                        .flatMapToLong(poolDelivery -> poolDelivery.cellStates.acceptedKeys())));
        int before = replaced.size();
        replaced = replaced.union(held.covered(broadcast.extent().wantedArea()).minus(theirs.holes()));
        return replaced.size() > before;
    }

    /** Takes back the cells that were given up to an ETWS message which should never have started. */
    void reclaimFrom(Broadcast other) {
        replaced = replaced.minus(
                other.extent().wantedArea().covered(broadcast.extent().wantedArea()));
    }

    boolean isFinished(Instant now) {
        return broadcast.isOver(now)
                && now.isBefore(nextChange)
                && poolDeliveries.values().stream().allMatch(PoolDelivery::isDone);
    }

    Delivery snapshot(Instant now) {
        List<Delivery.InPool> pools =
                poolDeliveries.values().stream().map(PoolDelivery::snapshot).toList();
        return new Delivery(broadcast.id(), broadcast.revision(), running, hasRunOut, isFinished(now), replaced, pools);
    }
}
