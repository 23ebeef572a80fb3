package org.cellbroadcast.delivery;

import java.util.List;

/**
 * A kind of request that a message may owe a pool. Each has a {@link Failover} of its own, so that a target which the
 * pool keeps refusing never holds up the others. They are sent in the order of their declaration.
 */
enum Lane {
    WRITE(Operation.WRITE, false),
    DEFERRED_WRITE(Operation.WRITE, true),
    STOP(Operation.STOP, false),
    DEFERRED_STOP(Operation.STOP, true);

    static final List<Lane> ALL = List.of(values());

    final Operation operation;

    /** Whether it is for the targets that were refused, or whose reports were missing or contrary. */
    final boolean deferred;

    /** A distinct number below the count of lanes, for tables that are updated for every cell. */
    final int index;

    Lane(Operation operation, boolean deferred) {
        this.operation = operation;
        this.deferred = deferred;
        index = (operation == Operation.WRITE ? 0 : 2) + (deferred ? 1 : 0);
    }

    static Lane of(Operation operation, boolean deferred) {
        if (operation == Operation.WRITE) {
            return deferred ? DEFERRED_WRITE : WRITE;
        }
        return deferred ? DEFERRED_STOP : STOP;
    }
}
