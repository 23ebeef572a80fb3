package org.cellbroadcast.delivery;

import java.util.List;

/** The part of the reconciler through which a rule about one message, or about a cell, reaches the other messages. */
interface ActiveDeliveries {
    /** Returns the deliveries to a pool of all messages that are not finished. */
    List<PoolDelivery> deliveriesIn(Pool pool);

    /** Works out again where a message is wanted, after it has lost cells to another ETWS message. */
    void reapplyIntent(TrackedBroadcast tracked);

    /** Has the delivery polled for requests, and the status of its message stored. */
    void markChanged(PoolDelivery poolDelivery);
}
