package org.cellbroadcast.delivery;

import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * The connection to one MME, AMF, BSC or RNC. It translates requests to the peer's protocol, and the peer's messages to
 * {@link LinkEvent}s. The reconciler decides what to send, to whom, and when to try again.
 */
public interface Link extends AutoCloseable {

    /**
     * Returns at once. The link concludes every request with a {@link LinkEvent.Answered}, with no outcomes if none
     * came in time or the connection is lost, and hands the node the requests of one message in the order given.
     */
    void send(Request request);

    /** Encodes a request on the caller's thread and sends nothing, to warm up the JIT before the first warning. */
    default void rehearse(Request request) {}

    /**
     * Lets PDUs leave only while the condition holds. It is checked as late as possible, because a request may have
     * waited in a process that was frozen.
     */
    default void sendOnlyWhile(BooleanSupplier allowed) {}

    /** Runs the action, on any thread, once what has been sent so far has been handed to the socket. */
    default void afterSending(Runnable action) {
        action.run();
    }

    /** The numbers of PDUs sent and received since the link was opened. */
    record Counts(long sent, long received) {}

    default Counts counts() {
        return new Counts(0, 0);
    }

    /** Returns why the link is down, or nothing while it is up. */
    Optional<String> problem();

    /** Returns what is wrong although the link is up, such as a missing subscription. */
    default Optional<String> notice() {
        return Optional.empty();
    }

    /** Closes the link. No event is reported after this call has returned. */
    @Override
    void close();
}
