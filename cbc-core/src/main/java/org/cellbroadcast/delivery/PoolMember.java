package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import org.cellbroadcast.area.Technology;
import org.jspecify.annotations.Nullable;

/** One MME, AMF, BSC or RNC of a pool, and the state of the link to it. */
final class PoolMember {
    /** The most requests in flight to one peer. Further work stays due in the cell states, so no queue grows. */
    static final int WINDOW = 64;

    /** A peer whose link has been down this long is assumed to hold none of our requests any more. */
    private static final Duration FORGOTTEN_AFTER = Duration.ofHours(1);

    Peer peer;
    int inFlight;

    /** Whether its reports have had a gap, so that a failure which it reports late may lack the restart that followed. */
    boolean hasLostReports;

    /** Whether a request through it has acted on cells that it did not name, since its link last came up. */
    boolean ignoresAreaList;

    /** The technologies whose cells this peer has reported on since its settings last changed. */
    final Set<Technology> reported = EnumSet.noneOf(Technology.class);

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
        ignoresAreaList = false;
        downSince = null;
    }

    void down(Instant now) {
        downSince = requireNonNullElse(downSince, now);
    }

    boolean isForgotten(Instant now) {
        return downSince != null && now.isAfter(downSince.plus(FORGOTTEN_AFTER));
    }
}
