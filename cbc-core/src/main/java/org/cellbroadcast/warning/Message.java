package org.cellbroadcast.warning;

import java.time.Instant;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Extent;
import org.jspecify.annotations.Nullable;

/**
 * One MI and SN of a warning.
 *
 * @param id ties the versions of a text together
 */
public record Message(
        String id,
        Role role,
        @Nullable String language,
        @Nullable String text,
        Broadcast broadcast,
        Catchment catchment) {

    public enum Role {
        /** Part of the warning's present version, even if it has been cancelled. */
        CURRENT,
        /** Superseded or left out by an update. */
        FORMER,
        /** A geo-fencing trigger for the others. */
        TRIGGER
    }

    public boolean isCurrent() {
        return role == Role.CURRENT;
    }

    boolean says(Proposal proposal) {
        return role != Role.TRIGGER
                && broadcast
                        .key()
                        .identifier()
                        .equals(proposal.keeping(broadcast.key().identifier()).identifier())
                && broadcast.payload().isHeardAs(proposal.payload())
                && proposal.admits(broadcast.key().serial());
    }

    /** Changes where it is on air, unless it is over anyway. */
    Message narrowed(Cut cut, Instant now) {
        Broadcast next = broadcast.with(cut.extent().apply(broadcast.extent()));
        return broadcast.isOver(now) || next.equals(broadcast)
                ? this
                : new Message(id, role, language, text, next, cut.catchment().apply(catchment));
    }

    Message superseded(Instant now) {
        return new Message(id, role == Role.TRIGGER ? role : Role.FORMER, language, text, broadcast, catchment)
                .narrowed(Cut.ALL, now);
    }

    /** With the cells that its area has gained. */
    Message extended(Inventory inventory, Instant now) {
        if (!isCurrent() || broadcast.isOver(now)) {
            return this;
        }
        Extent extent = broadcast.extent();
        return new Message(
                id,
                role,
                language,
                text,
                broadcast.with(extent.plus(
                        catchment.cells(inventory).without(extent.reach().targets()))),
                catchment);
    }
}
