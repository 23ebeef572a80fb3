package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.n50.AmfSet;

/** A {@link PeerRequest} that has been checked and completed. Each kind is a record, stored in that request's form. */
sealed interface PeerSettings permits SbcapPeer, N50Peer, ControllerPeer {
    String protocol();

    String pool();

    String poolMode();

    Technology technology();

    /** Throws {@link IllegalArgumentException} if the server lacks something that the settings name. */
    Function<Consumer<LinkEvent>, Link> opener(Connector connector);

    /** Returns the AMF set, if the peer is one and not a single node. */
    default Optional<AmfSet> amfSet() {
        return Optional.empty();
    }

    default RadioSettings radio() {
        return RadioSettings.DEFAULT;
    }

    default Peer peer(String name) {
        return new Peer(
                name,
                pool(),
                Set.of(technology()),
                poolMode().equals("all"),
                requireNonNullElse(radio().maxBroadcasts(), 0),
                requireNonNullElse(radio().concurrentBroadcast(), true),
                radio().sharing());
    }

    static Duration duration(double seconds) {
        return Duration.ofMillis(Math.round(seconds * 1000));
    }
}
