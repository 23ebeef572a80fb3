package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A peer and the state of its link. */
final class PoolMember {
    /** Requests in flight to one peer. What does not fit waits as state in the ledgers, so no queue grows. */
    static final int WINDOW = 64;

    /** A node that has been away this long is taken to hold no request of ours any more. */
    private static final Duration FORGOTTEN_AFTER = Duration.ofHours(1);

    Peer peer;
    int inFlight;
    private @Nullable Instant downSince;

    PoolMember(Peer peer, Instant now) {
        this.peer = peer;
        this.downSince = now;
    }

    String name() {
        return peer.name();
    }

    boolean isUp() {
        return downSince == null;
    }

    void up() {
        downSince = null;
    }

    void down(Instant now) {
        downSince = requireNonNullElse(downSince, now);
    }

    boolean isForgotten(Instant now) {
        return downSince != null && now.isAfter(downSince.plus(FORGOTTEN_AFTER));
    }
}
