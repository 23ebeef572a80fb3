package org.cellbroadcast.transport;

import java.time.Duration;

/**
 * What can be set for the sockets that a {@link Dialer} opens. The JDK has no option for any of SCTP's own timers.
 *
 * @param localPort our own port, or 0 for any
 * @param connectTimeout how long one attempt to connect may take
 * @param streams how many SCTP streams to offer in each direction, or 0 for the system's default
 */
public record SocketSettings(int localPort, Duration connectTimeout, int streams) {
    public static final SocketSettings DEFAULT = new SocketSettings(0, Duration.ofSeconds(3), 0);

    public SocketSettings {
        if (localPort < 0 || localPort > 0xFFFF || streams < 0 || streams > 0xFFFF) {
            throw new IllegalArgumentException("a local port and a number of streams are 0-65535");
        }
    }
}
