package org.cellbroadcast.peers;

import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.Transport;

/** A {@link PeerRequest} that has been checked and completed. It is stored, and shown, in that request's form. */
record PeerSettings(
        String protocol,
        String transport,
        String host,
        int port,
        String pool,
        String poolMode,
        List<String> alternateHosts,
        List<String> localAddresses,
        double responseTimeoutSeconds,
        boolean indications,
        int maxPduBytes) {

    Peer peer(String name) {
        return new Peer(name, pool, Set.of(Technology.LTE), poolMode.equals("all"));
    }

    Link open(EventLoopGroup loops, Consumer<LinkEvent> listener) {
        List<String> hosts =
                Stream.concat(Stream.of(host), alternateHosts.stream()).toList();
        Endpoint endpoint = new Endpoint(Words.parse(Transport.class, transport), hosts, port, localAddresses);
        Duration timeout = Duration.ofMillis(Math.round(responseTimeoutSeconds * 1000));
        return SbcapLink.open(new SbcapLink.Settings(endpoint, timeout, indications, maxPduBytes), loops, listener);
    }
}
