package org.cellbroadcast.delivery;

import java.util.Optional;

/**
 * The connection to one core node. It translates requests to its protocol and the node's messages to {@link
 * LinkEvent}s; what to send, to whom and when to try again is the reconciler's business.
 */
public interface Link extends AutoCloseable {

    /**
     * Returns at once. The link concludes every request with a {@link LinkEvent.Answered}, with no outcomes if none
     * came in time or the connection is lost, and hands the node the requests of one message in the order given.
     */
    void send(Request request);

    /** Why the link is down; absent while it is up. */
    Optional<String> problem();

    /** What is amiss although the link is up. */
    default Optional<String> notice() {
        return Optional.empty();
    }

    /** No event follows the return of this call. */
    @Override
    void close();
}
