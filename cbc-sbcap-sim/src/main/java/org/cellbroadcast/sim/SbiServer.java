package org.cellbroadcast.sim;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.cellbroadcast.http2.Http2Server;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.transport.Transport;

/** The cleartext HTTP/2 server of a simulated NRF or SCP. It has a thread of its own, on which its service runs. */
@SuppressWarnings("FutureReturnValueIgnored") // A refused connection needs no more attention.
final class SbiServer implements Http2Server.Handler, AutoCloseable {
    private final EventLoopGroup loops = Transport.newLoops("sim-sbi", 1);
    final EventLoop loop = loops.next();
    private final ChannelGroup connections = new DefaultChannelGroup(loop);
    private final Function<HttpMessage, CompletableFuture<HttpMessage>> service;
    private final Http2Server server;
    private final String host;
    private volatile boolean reachable = true;

    /** The service throws {@link IllegalArgumentException} for a faulty request. */
    SbiServer(String name, InetSocketAddress address, Function<HttpMessage, CompletableFuture<HttpMessage>> service) {
        this.service = service;
        host = address.getHostString();
        server = new Http2Server(address, null, loop, this);
        ChannelFuture bound = server.bound().awaitUninterruptibly();
        if (!bound.isSuccess()) {
            close();
            throw new UncheckedIOException(new IOException(
                    name + " cannot listen on " + address + ": " + bound.cause().getMessage(), bound.cause()));
        }
    }

    String url() {
        return "http://"
                + NetUtil.toSocketAddressString(
                        host, ((InetSocketAddress) server.bound().channel().localAddress()).getPort());
    }

    void setReachable(boolean up) {
        reachable = up;
        if (!up) {
            connections.close().awaitUninterruptibly();
        }
    }

    @Override
    public void connected(Channel connection) {
        connections.add(connection);
        if (!reachable) {
            connection.close();
        }
    }

    /** Like Open5GS's SCP, it takes no request whose sender does not name its type (TS 29.500 5.2.2.2). */
    @Override
    public Optional<HttpMessage> turnAway(HttpMessage head) {
        return head.header("user-agent")
                        .filter(agent -> agent.matches("[A-Z0-9_]+-.*"))
                        .isPresent()
                ? Optional.empty()
                : Optional.of(Amf.problem(400, "the User-Agent must start with the NF type and a dash"));
    }

    @Override
    public CompletableFuture<HttpMessage> serve(HttpMessage request) {
        try {
            return service.apply(request);
        } catch (IllegalArgumentException e) {
            return CompletableFuture.completedFuture(Amf.problem(400, String.valueOf(e.getMessage())));
        }
    }

    @Override
    public void close() {
        server.close();
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
