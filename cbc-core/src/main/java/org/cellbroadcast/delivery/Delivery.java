package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;

/**
 * What is known about one {@link Broadcast}, as it is stored: one set of targets for each status in each pool.
 *
 * @param revision the revision of the intent that this reflects
 * @param running whether the schedule was running
 * @param ended whether the schedule had ended
 * @param finished whether it is over and no cell can still carry it, which frees its message code
 * @param replaced the targets that another ETWS message has taken
 */
public record Delivery(
        UUID broadcast,
        int revision,
        boolean running,
        boolean ended,
        boolean finished,
        TargetSet replaced,
        List<InPool> pools) {

    /** Whether this snapshot was taken after the intent last changed, started or ended. */
    boolean isCurrent(Broadcast intent, Instant now) {
        return revision >= intent.revision()
                && (finished
                        ? intent.isOver(now)
                        : running == intent.isRunning(now)
                                && ended == intent.schedule().hasEnded(now));
    }

    /** Whether the message had started, and some cell may have carried it still. */
    boolean mayBeOnAir() {
        return running
                || pools.stream()
                        .flatMap(pool -> pool.targets().keySet().stream())
                        .anyMatch(status ->
                                status.state() == DeliveryState.STOPPING || status.state() == DeliveryState.UNCERTAIN);
    }

    /**
     * The targets of one pool, grouped by status.
     *
     * @param remark why nothing can be sent, or a protocol error from the pool that changed no target's state
     */
    public record InPool(String pool, @Nullable String remark, Map<Status, TargetSet> targets) {}
}
