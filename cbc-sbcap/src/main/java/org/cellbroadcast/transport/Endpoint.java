package org.cellbroadcast.transport;

import java.util.List;

/**
 * The transport, addresses and port of a peer.
 *
 * @param hosts the peer's hosts, which are tried in turn. Once an SCTP association is up it uses every address that the
 *     peer announces
 * @param localAddresses our own addresses, or none for all of them. TCP uses only the first
 */
public record Endpoint(
        Transport transport, List<String> hosts, int port, List<String> localAddresses, SocketSettings socket) {
    public Endpoint(Transport transport, List<String> hosts, int port, List<String> localAddresses) {
        this(transport, hosts, port, localAddresses, SocketSettings.DEFAULT);
    }

    public static Endpoint of(Transport transport, String host, int port) {
        return new Endpoint(transport, List.of(host), port, List.of());
    }
}
