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
final class Neighbours {
    /** What the reconciler lets it see and do. */
    interface Roster {
        /** Of the messages that are not finished. */
        List<PoolDelivery> deliveriesIn(Pool pool);

        void brief(Dispatch dispatch);

        void wake(PoolDelivery poolDelivery);
    }

    private final Dispatch own;
    private final Pool pool;
    private final Context context;
    private final Roster roster;

    Neighbours(Dispatch own, Pool pool, Context context, Roster roster) {
        this.own = own;
        this.pool = pool;
        this.context = context;
        this.roster = roster;
    }

    /** A Stop-All or an ETWS write has taken effect, or may have. */
    void disturbed(Footprint area, boolean certainly) {
        for (PoolDelivery other : others().toList()) {
            Broadcast theirs = other.dispatch.broadcast;
            IntConsumer restore = certainly ? other.cellStates::markOffAir : other.cellStates::markWriteDue;
            if (!theirs.isEtws() || theirs.outranks(own.broadcast) || own.broadcast.isOver(context.now())) {
                if (theirs.isEtws() || own.broadcast.stopAll() || !pool.keepsMessages()) {
                    Addressing.restoring(other.cellStates, area).forEach(restore);
                }
            } else {
                if (other.dispatch.yieldTo(own)) {
                    roster.brief(other.dispatch);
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
            roster.wake(other);
        }
    }

    /** A stop has taken effect, or may have. */
    void stopped(Footprint area, boolean certainly) {
        for (PoolDelivery other : sameCode().toList()) {
            Addressing.restoring(other.cellStates, area)
                    .forEach(certainly ? other.cellStates::markOffAir : other.cellStates::markWriteDue);
            roster.wake(other);
        }
    }

    /** Whether a write that would replace this message is having its first try, so that a stop would only make a gap. */
    boolean isBeingReplaced() {
        return own.broadcast.isOver(context.now()) && sameCode().anyMatch(PoolDelivery::isOnFirstWriteAttempt);
    }

    /** What a write must get past in a BSC or RNC: earlier updates, the latest first, then other ETWS messages. */
    List<MessageKey> displaced() {
        Stream<PoolDelivery> etws = !own.broadcast.isEtws() || !pool.keepsMessages()
                ? Stream.empty()
                : others().filter(other ->
                        other.dispatch.broadcast.isEtws() && own.broadcast.outranks(other.dispatch.broadcast));
        return Stream.concat(predecessors(), etws)
                .map(other -> other.dispatch.broadcast.key())
                .distinct()
                .toList();
    }

    /** A write has been accepted. The first message that it named is gone, unless that one had a text that this lacks. */
    void replaced(Request.Write write, Footprint area, TargetSet except) {
        if (!write.displaced().isEmpty()) {
            Payload payload = own.broadcast.payload();
            predecessors()
                    .filter(old -> old.dispatch
                            .broadcast
                            .key()
                            .equals(write.displaced().get(0)))
                    .filter(old -> payload.content() != null
                            && payload.handling().extendedChannel()
                                    == old.dispatch
                                            .broadcast
                                            .payload()
                                            .handling()
                                            .extendedChannel())
                    .toList()
                    .forEach(old -> {
                        old.replacedByUpdate(write.ticket().sequence(), area, except);
                        roster.wake(old);
                    });
        }
    }

    private Stream<PoolDelivery> predecessors() {
        return sameCode()
                .filter(other -> other.dispatch.broadcast.isOver(context.now()) && !other.isDone())
                .sorted(Comparator.comparingLong(other -> -other.dispatch.order));
    }

    private Stream<PoolDelivery> sameCode() {
        return !pool.keepsMessages() || own.broadcast.stopAll()
                ? Stream.empty()
                : others().filter(other -> !other.dispatch.broadcast.stopAll()
                        && other.dispatch.broadcast.key().isUpdateOf(own.broadcast.key()));
    }

    private Stream<PoolDelivery> others() {
        return roster.deliveriesIn(pool).stream()
                .filter(other -> !other.dispatch.equals(own) && other.dispatch.finishedAt == null);
    }
}
