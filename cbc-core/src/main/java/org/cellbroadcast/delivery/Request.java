package org.cellbroadcast.delivery;

import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Payload;
import org.jspecify.annotations.Nullable;

/** An order to one core node. The area is never empty, and holds the whole network only alone. */
public sealed interface Request {

    Ticket ticket();

    MessageKey key();

    Footprint area();

    /** Those of the cells that the message is known to have in this pool, and which a blanket must therefore reach. */
    Set<Technology> technologies();

    /**
     * The reconciler's bookkeeping. A link needs none of it.
     *
     * @param sequence rises from request to request
     * @param generation which timing of the message was current
     */
    record Ticket(long sequence, UUID broadcast, String pool, String peer, long generation) {}

    /**
     * An order to broadcast.
     *
     * @param restartedNode the only radio node that needs a reload
     * @param displaced for a BSC or RNC, the messages that may be in the way: earlier updates, the latest first, then
     *     other ETWS messages. Where the write is accepted, the first is gone if it is an earlier update
     */
    record Write(
            Ticket ticket,
            MessageKey key,
            Footprint area,
            Payload payload,
            int repetitionSeconds,
            int numberOfBroadcasts,
            @Nullable RadioNode restartedNode,
            Set<Technology> technologies,
            List<MessageKey> displaced)
            implements Request {
        public Write(
                Ticket ticket,
                MessageKey key,
                Footprint area,
                Payload payload,
                int repetitionSeconds,
                int numberOfBroadcasts,
                @Nullable RadioNode restartedNode) {
            this(ticket, key, area, payload, repetitionSeconds, numberOfBroadcasts, restartedNode, Set.of(), List.of());
        }
    }

    /** With {@code all} it ends every message in the area. */
    record Stop(
            Ticket ticket, MessageKey key, Footprint area, boolean all, Set<Technology> technologies, Payload payload)
            implements Request {
        public Stop(Ticket ticket, MessageKey key, Footprint area, boolean all) {
            this(ticket, key, area, all, Set.of(), Payload.NONE);
        }
    }
}
