package org.cellbroadcast.warning;

import java.time.Instant;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Extent;
import org.cellbroadcast.delivery.Schedule;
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

    /** The same, ranked among ETWS messages as if it had been issued at another time. */
    public Message issuedAt(Instant time) {
        Broadcast old = broadcast;
        Broadcast next = new Broadcast(
                old.id(),
                old.revision(),
                old.key(),
                old.payload(),
                time,
                old.schedule(),
                old.timing(),
                old.extent(),
                old.stopAll());
        return new Message(id, role, language, text, next, catchment);
    }

    boolean says(Proposal proposal) {
        return role != Role.TRIGGER
                && broadcast
                        .key()
                        .identifier()
                        .equals(proposal.keeping(broadcast.key().identifier()).identifier())
                && Sameness.isHeardAs(this, proposal)
                && proposal.admits(broadcast.key().serial());
    }

    /** Whether it is wanted nowhere, and no import can change that. */
    public boolean isCancelled() {
        return broadcast.extent().wanted().isEmpty() && (!broadcast.hasNeverHadCells() || catchment.isEmpty());
    }

    /** Changes where it is on air, unless it is over anyway. */
    Message narrowed(Cut cut, Instant now) {
        if (broadcast.isOver(now)) {
            return this;
        }
        Catchment left = cut.catchment().apply(catchment);
        if (broadcast.hasNeverHadCells()) {
            // There is no cell to take away, so it is ended by its schedule.
            Schedule schedule = broadcast.schedule();
            Schedule next =
                    left.isEmpty() ? new Schedule(schedule.startsAt(), schedule.repetitionSeconds(), now) : schedule;
            return new Message(id, role, language, text, broadcast.with(broadcast.extent(), next), left);
        }
        Broadcast next = broadcast.with(cut.extent().apply(broadcast.extent()));
        return next.equals(broadcast) ? this : new Message(id, role, language, text, next, left);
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
