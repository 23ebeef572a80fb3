package org.cellbroadcast.warning;

import java.time.Instant;
import java.util.function.UnaryOperator;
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
        Broadcast broadcast) {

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
                && broadcast.payload().equals(proposal.payload())
                && proposal.admits(broadcast.key().serial());
    }

    /** Changes where it is on air, unless it is over anyway. */
    Message narrowed(UnaryOperator<Extent> change, Instant now) {
        return broadcast.isOver(now)
                ? this
                : new Message(id, role, language, text, broadcast.with(change.apply(broadcast.extent())));
    }

    Message superseded(Instant now) {
        return new Message(id, role == Role.TRIGGER ? role : Role.FORMER, language, text, broadcast)
                .narrowed(Extent::withdrawn, now);
    }
}
