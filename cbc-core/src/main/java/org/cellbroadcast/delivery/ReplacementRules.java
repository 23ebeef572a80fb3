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
 * What one message in one pool does to the others there.
 *
 * <p>A Stop-All ends them, and so may an ETWS write. A BSC or RNC also knows a message by its code alone, without the
 * update number (TS 25.419 8.2.2). So there a new text must replace the one before it, and a stop of the old text ends
 * the new one too.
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

    /** A Stop-All or an ETWS write has taken effect, or may have. */
    void afterStopAllOrEtwsWrite(Footprint area, boolean certainly) {
        for (PoolDelivery other : others().toList()) {
            Broadcast theirs = other.tracked.broadcast;
            IntConsumer restore = certainly ? other.cellStates::markOffAir : other.cellStates::markWriteDue;
            if (!theirs.isEtws() || theirs.outranks(own.broadcast) || own.broadcast.isOver(context.now())) {
                if (theirs.isEtws() || own.broadcast.stopAll() || !pool.keepsMessages()) {
                    RequestAreas.positionsToRewrite(other.cellStates, area).forEach(restore);
                }
            } else {
                if (other.tracked.yieldToEtws(own)) {
                    activeDeliveries.reapplyIntent(other.tracked);
                }
                // An emergency area may meet anything, so in a hole of that kind the two would displace each other for
                // ever.
                TargetSet contested = own.broadcast.extent().holes().filter(Target::isEmergencyArea);
                other.cellStates
                        .positionsCoveredBy(area.targets())
                        .filter(i ->
                                !contested.contains(other.cellStates.targets().keyAt(i)))
                        .forEach(restore);
                if (certainly && !pool.keepsMessages()) {
                    other.cellStates.positionsCoveredBy(area.targets()).forEach(other.cellStates::replacedByEtws);
                }
            }
            activeDeliveries.markChanged(other);
        }
    }

    /** A stop has taken effect, or may have. */
    void afterStop(Footprint area, boolean certainly) {
        for (PoolDelivery other : withSameMessageCode().toList()) {
            RequestAreas.positionsToRewrite(other.cellStates, area)
                    .forEach(certainly ? other.cellStates::markOffAir : other.cellStates::markWriteDue);
            activeDeliveries.markChanged(other);
        }
    }

    /** Whether a write that would replace this message is having its first try, so that a stop would only make a gap. */
    boolean isBeingReplaced() {
        return own.broadcast.isOver(context.now())
                && withSameMessageCode().anyMatch(PoolDelivery::isOnFirstWriteAttempt);
    }

    /** What a write must get past in a BSC or RNC: earlier updates, the latest first, then other ETWS messages. */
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

    /** A write has been accepted. The first message that it named is gone, unless that one had a text that this lacks. */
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
