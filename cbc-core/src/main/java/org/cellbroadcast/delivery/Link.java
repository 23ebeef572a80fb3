package org.cellbroadcast.delivery;

import java.util.Optional;
import java.util.function.BooleanSupplier;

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

    /** Encodes a request on the caller's thread and sends nothing, so that the code is compiled when it is needed. */
    default void rehearse(Request request) {}

    /** It is asked as late as can be, since a request may have waited in a process that was frozen. */
    default void sendOnlyWhile(BooleanSupplier allowed) {}

    /** Runs the action, on any thread, once what has been sent so far has been handed to the socket. */
    default void afterSending(Runnable action) {
        action.run();
    }

    /** Of PDUs, since the link was opened. */
    record Counts(long sent, long received) {}

    default Counts counts() {
        return new Counts(0, 0);
    }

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
