package org.cellbroadcast.delivery;

/**
 * What the network has said about a message in a cell. A cell that has several messages of one warning is counted under
 * whichever of their states is declared first here.
 */
public enum DeliveryState {
    FAILED,
    /** A write was sent and no answer came. */
    UNCERTAIN,
    PENDING,
    STOPPING,
    /** The peer has accepted the write, but no radio node has confirmed the cell. */
    ACCEPTED,
    /** The radio node has confirmed that the cell broadcasts the message. */
    BROADCASTING,
    /** Another ETWS message has taken this one's place in the cell, or a graver one where only one can be on air. */
    REPLACED,
    STOPPED;

    public boolean isEnded() {
        return this == STOPPED || this == REPLACED;
    }

    boolean isOnAir() {
        return this == ACCEPTED || this == BROADCASTING;
    }
}
