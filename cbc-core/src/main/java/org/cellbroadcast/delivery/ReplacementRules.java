package org.cellbroadcast.delivery;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Payload;

/**
 * The rules by which one message's writes and stops end or replace other messages in the same pool.
 *
 * <p>A Stop-All ends every message in its area (TS 36.413 8.12.2.2). An ETWS write carries no Concurrent Warning
 * Message Indicator, so an eNB or gNB replaces whatever is on air with it (TS 36.413 8.12, TS 38.413 8.9).
 *
 * <p>A BSC or RNC identifies a message by its Message Identifier and its Serial Number without the Update Number
 * (TS 25.419 8.2.2). So there a new text must replace the one before it, and a stop of the old text ends the new one
 * too.
 */
final class ReplacementRules {
    private final TrackedBroadcast own;
    private final Pool pool;
    private final ReconcilerContext context;
    private final ActiveDeliveries activeDeliveries;

    ReplacementRules(TrackedBroadcast own, Pool pool, ReconcilerContext context, ActiveDeliveries activeDeliveries) {
        this.own = own;
        this.pool = pool;
        this.context = context;
        this.activeDeliveries = activeDeliveries;
    }

    /**
     * Has the other messages in the area written again, unless they are ETWS messages that must give way to this one.
     *
     * @param certainly true if the request was accepted, false if it only may have taken effect
     */
    void afterStopAllOrEtwsWrite(Footprint area, boolean certainly) {
        for (PoolDelivery other : others().toList()) {
            Broadcast theirs = other.tracked.broadcast;

            if (!theirs.isEtws() || theirs.outranks(own.broadcast) || own.broadcast.isOver(context.now())) {
                if (theirs.isEtws() || own.broadcast.stopAll() || !pool.keepsMessages()) {
                    RequestAreas.positionsToRewrite(other.cellStates, area).forEach(restorer(other, certainly));
                }
            } else {
                giveWay(other, area, certainly);
            }
            activeDeliveries.markChanged(other);
        }
    }

    /** The same for any write in a pool without concurrent broadcast, where the {@link Ranking} says who gives way. */
    void afterExclusiveWrite(Footprint area, boolean certainly) {
        for (PoolDelivery other : others().toList()) {
            if (own.broadcast.isOver(context.now()) || Ranking.outranks(other.tracked.broadcast, own.broadcast)) {
                RequestAreas.positionsToRewrite(other.cellStates, area).forEach(restorer(other, certainly));
            } else {
                giveWay(other, area, certainly);
            }
            activeDeliveries.markChanged(other);
        }
    }

    /** Has a lesser message written again only in the targets that this one has reached and does not keep. */
    private void giveWay(PoolDelivery other, Footprint area, boolean certainly) {
        if (own.broadcast.isEtws() && other.tracked.broadcast.isEtws() && other.tracked.yieldToEtws(own)) {
            activeDeliveries.reapplyIntent(other.tracked);
        }
        // An emergency area may overlap any target. Writing the other message again in one where ours was cancelled
        // would make the two replace each other for ever.
        TargetSet contested = own.broadcast.extent().holes().filter(Target::isEmergencyArea);
        other.cellStates
                .positionsCoveredBy(area.targets())
                .filter(i -> !contested.contains(other.cellStates.targets().keyAt(i)))
                .forEach(restorer(other, certainly));
        if (certainly && !pool.keepsMessages()) {
            other.cellStates.positionsCoveredBy(area.targets()).forEach(other.cellStates.stops::replacedByOther);
        }
    }

    private static IntConsumer restorer(PoolDelivery other, boolean certainly) {
        return certainly ? other.cellStates::markOverwritten : other.cellStates::markWriteDue;
    }

    /**
     * Has the other updates of this message written again, since a BSC's or RNC's Kill ends them too. Without
     * concurrent broadcast, a lesser message comes back in those of its blankets that this one may have overwritten.
     */
    void afterStop(Footprint area, boolean certainly) {
        if (!pool.broadcastsConcurrently()) {
            for (PoolDelivery other : others().filter(it -> Ranking.outranks(own.broadcast, it.tracked.broadcast))
                    .toList()) {
                RequestAreas.positionsToRewrite(other.cellStates, area)
                        .filter(i -> !Target.isCell(other.cellStates.targets().keyAt(i)))
                        .forEach(other.cellStates::markWriteDue);
                activeDeliveries.markChanged(other);
            }
        }
        for (PoolDelivery other : withSameMessageCode().toList()) {
            RequestAreas.positionsToRewrite(other.cellStates, area).forEach(restorer(other, certainly));
            activeDeliveries.markChanged(other);
        }
    }

    /** Whether a later update is on its first attempt to replace this message, so a stop would only cause a gap. */
    boolean isBeingReplaced() {
        return own.broadcast.isOver(context.now())
                && withSameMessageCode().anyMatch(PoolDelivery::isOnFirstWriteAttempt);
    }

    /**
     * Returns the messages that may be in the way of a write in a BSC or RNC: earlier updates of this message, the
     * latest first, and then the ETWS messages that it outranks.
     */
    List<MessageKey> displaced() {
        Stream<PoolDelivery> etws = !own.broadcast.isEtws() || !pool.keepsMessages()
                ? Stream.empty()
                : others().filter(other ->
                        other.tracked.broadcast.isEtws() && own.broadcast.outranks(other.tracked.broadcast));
        return Stream.concat(earlierUpdates(), etws)
                .map(other -> other.tracked.broadcast.key())
                .distinct()
                .toList();
    }

    /**
     * Marks the earlier update that a BSC or RNC has replaced as stopped. It is not replaced, and still needs its own
     * stop, if the new message has no text or uses the other CBCH.
     */
    void afterWriteAccepted(Request.Write write, Footprint area, TargetSet except) {
        if (!write.displaced().isEmpty()) {
            Payload payload = own.broadcast.payload();
            earlierUpdates()
                    .filter(old ->
                            old.tracked.broadcast.key().equals(write.displaced().get(0)))
                    .filter(old -> payload.content() != null
                            && payload.handling().extendedChannel()
                                    == old.tracked
                                            .broadcast
                                            .payload()
                                            .handling()
                                            .extendedChannel())
                    .toList()
                    .forEach(old -> {
                        old.replacedByUpdate(write.ticket().sequence(), area, except);
                        activeDeliveries.markChanged(old);
                    });
        }
    }

    private Stream<PoolDelivery> earlierUpdates() {
        return withSameMessageCode()
                .filter(other -> other.tracked.broadcast.isOver(context.now()) && !other.isDone())
                .sorted(Comparator.comparingLong(other -> -other.tracked.arrivalOrder));
    }

    private Stream<PoolDelivery> withSameMessageCode() {
        return !pool.keepsMessages() || own.broadcast.stopAll()
                ? Stream.empty()
                : others().filter(other -> !other.tracked.broadcast.stopAll()
                        && other.tracked.broadcast.key().isUpdateOf(own.broadcast.key()));
    }

    private Stream<PoolDelivery> others() {
        return activeDeliveries.deliveriesIn(pool).stream()
                .filter(other -> !other.tracked.equals(own) && other.tracked.finishedAt == null);
    }
}
