package org.cellbroadcast.peers;

import io.netty.channel.EventLoopGroup;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.http2.Http2Client;
import org.cellbroadcast.http2.Http2Server;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.transport.Transport;

/** An HTTP/2 relay on loopback to one server, which records what passes. */
final class Relay implements Http2Server.Handler, AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    record Exchange(HttpMessage request, HttpMessage response) {}

    final List<Exchange> exchanges = new CopyOnWriteArrayList<>();
    private final EventLoopGroup loops = Transport.newLoops("relay", 1);
    private final Http2Server server = new Http2Server(new InetSocketAddress("127.0.0.1", 0), null, loops.next(), this);
    private volatile Http2Client client;

    /** Returns the relay's own URL. */
    String to(String target) {
        client = new Http2Client(URI.create(target), Tls.DEFAULT, loops.next(), TIMEOUT, Http2Client.Listener.NONE);
        return "http://127.0.0.1:"
                + ((InetSocketAddress)
                                server.bound().syncUninterruptibly().channel().localAddress())
                        .getPort();
    }

    @Override
    public Optional<HttpMessage> turnAway(HttpMessage head) {
        return Optional.empty();
    }

    @Override
    public CompletableFuture<HttpMessage> serve(HttpMessage request) {
        return client.send(request, TIMEOUT).thenApply(response -> {
            exchanges.add(new Exchange(request, response));
            return response;
        });
    }

    @Override
    public void close() {
        server.close();
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
