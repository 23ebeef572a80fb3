package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;

/** One {@link Broadcast} in the reconciler: its intent as of now, and a courier for each pool that it concerns. */
final class TrackedBroadcast {
    final Map<String, PoolDelivery> poolDeliveries = new LinkedHashMap<>();

    /** The order of arrival. */
    final long arrivalOrder;

    Broadcast broadcast;
    TargetSet replaced = TargetSet.EMPTY;
    boolean running;
    boolean hasRunOut;

    /** Changes with the schedule and with each renewal of the count. */
    long generation;

    Instant nextChange = Instant.MAX;

    /** Since when it has had nothing left to do. */
    @Nullable
    Instant finishedAt;

    TrackedBroadcast(Broadcast broadcast, long arrivalOrder, Instant now) {
        this.broadcast = broadcast;
        this.arrivalOrder = arrivalOrder;
        advanceTo(now);
    }

    /** Returns whether the generation has changed. */
    boolean advanceTo(Instant now) {
        Schedule schedule = broadcast.schedule();
        long before = generation;
        running = schedule.isRunning(now);
        nextChange = schedule.nextChange(now, broadcast.isEtws());
        hasRunOut = schedule.hasEnded(now);
        if (!hasRunOut) {
            generation = (long) broadcast.timing() << 32 | schedule.renewalsAt(now, broadcast.isEtws());
        }
        return generation != before;
    }

    /** By the key of a target in its reach. It is quickest for keys that ascend. */
    LongPredicate wants(String pool) {
        Extent extent = broadcast.extent();
        boolean all = extent.wanted().size() == extent.reach().size();
        TargetSet.Cursor wanted = extent.wanted().cursor();
        TargetSet.Cursor lostToEtws = replaced.cursor();
        return running && !extent.barredPools().contains(pool)
                ? key -> (all || wanted.contains(key)) && !lostToEtws.contains(key)
                : key -> false;
    }

    /** The memory that it takes, in targets. */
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
     * Gives up the targets for which a higher ETWS message has been accepted; one that is refused must not leave a cell
     * silent. A test gives way at once. Returns whether there were any.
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
