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

/** A write or stop for one peer. Its area is never empty, and if it holds the whole network it holds nothing else. */
public sealed interface Request {

    Ticket ticket();

    MessageKey key();

    Footprint area();

    /** Returns the technologies of the message's known cells in this pool, which a request by area must reach. */
    Set<Technology> technologies();

    /**
     * Identifies a request to the reconciler when its answer comes back. A link needs none of it.
     *
     * @param sequence a number that rises from request to request
     * @param generation the version of the message's schedule that was current
     */
    record Ticket(long sequence, UUID broadcast, String pool, String peer, long generation) {}

    /**
     * A request to broadcast a message: a Write-Replace Warning Request, or a Write-Replace to a BSC or RNC.
     *
     * @param restartedNode for a reload, the only radio node that the request is to reach (TS 29.168 4.3.3E)
     * @param displaced for a BSC or RNC, the messages that may be in the way: earlier updates, the latest first, then
     *     other ETWS messages. Where the write is accepted, the first is gone if it is an earlier update
     * @param concurrent whether to include the Concurrent Warning Message Indicator, without which the message replaces
     *     what an eNB or gNB is broadcasting (TS 36.413 8.12.1.2)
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
            List<MessageKey> displaced,
            boolean concurrent)
            implements Request {

        public Write(
                Ticket ticket,
                MessageKey key,
                Footprint area,
                Payload payload,
                int repetitionSeconds,
                int numberOfBroadcasts,
                @Nullable RadioNode restartedNode,
                Set<Technology> technologies,
                List<MessageKey> displaced) {
            this(
                    ticket,
                    key,
                    area,
                    payload,
                    repetitionSeconds,
                    numberOfBroadcasts,
                    restartedNode,
                    technologies,
                    displaced,
                    !key.identifier().isEtws());
        }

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

    /**
     * A request to end a broadcast: a Stop Warning Request, a PWS Cancel Request or a Kill.
     *
     * @param all whether it ends every message in the area, whoever sent it (TS 36.413 8.12.2.2)
     */
    record Stop(
            Ticket ticket, MessageKey key, Footprint area, boolean all, Set<Technology> technologies, Payload payload)
            implements Request {
        public Stop(Ticket ticket, MessageKey key, Footprint area, boolean all) {
            this(ticket, key, area, all, Set.of(), Payload.NONE);
        }
    }
}
