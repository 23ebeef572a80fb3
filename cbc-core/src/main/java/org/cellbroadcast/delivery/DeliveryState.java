package org.cellbroadcast.delivery;

/** What the network has said about a message in a cell. A cell with several messages counts under the first. */
public enum DeliveryState {
    FAILED,
    /** A write was sent and no answer came. */
    UNCERTAIN,
    PENDING,
    STOPPING,
    /** The core node said yes. */
    ACCEPTED,
    /** The radio node confirmed the cell. */
    BROADCASTING,
    /** Another ETWS message took the cell. */
    REPLACED,
    STOPPED;

    public boolean isEnded() {
        return this == STOPPED || this == REPLACED;
    }

    boolean isOnAir() {
        return this == ACCEPTED || this == BROADCASTING;
    }
}
