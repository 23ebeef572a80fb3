package org.cellbroadcast.delivery;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** Gives one link its requests, and takes its events, in the terms of its {@link SharedRadioNetwork}. */
final class TaiTranslator {
    private final SharedRadioNetwork sharing;

    /** The requests as they were asked for. An entry lasts for as long as the link keeps its ticket, to answer late. */
    private final Map<Request.Ticket, Request> asked = Collections.synchronizedMap(new WeakHashMap<>());

    TaiTranslator(SharedRadioNetwork sharing) {
        this.sharing = sharing;
    }

    Request toLink(Request request) {
        if (sharing.coreByCells().isEmpty()) {
            return request;
        }
        // The request that is kept refers to its own ticket, so the key must be a copy.
        Request.Ticket own = request.ticket();
        Request.Ticket copy =
                new Request.Ticket(own.sequence(), own.broadcast(), own.pool(), own.peer(), own.generation());
        asked.put(copy, request);
        return sharing.toCore(request, copy);
    }

    LinkEvent fromLink(LinkEvent event) {
        if (sharing.coreByCells().isEmpty()) {
            return event;
        }
        if (event instanceof LinkEvent.Answered answer) {
            // A link also makes requests of its own.
            Request request = asked.get(answer.request().ticket());
            return request == null ? answer : sharing.toInventory(answer, request);
        }
        return event instanceof LinkEvent.CellsRestarted restart ? sharing.toInventory(restart) : event;
    }
}
