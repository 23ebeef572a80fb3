package org.cellbroadcast.transport;

import java.util.List;

/**
 * Where a peer listens.
 *
 * @param hosts tried in turn. Once an SCTP association is up it uses every address that the peer announces
 * @param localAddresses ours; none means all of them. TCP takes only the first
 */
public record Endpoint(Transport transport, List<String> hosts, int port, List<String> localAddresses) {
    public static Endpoint of(Transport transport, String host, int port) {
        return new Endpoint(transport, List.of(host), port, List.of());
    }
}
