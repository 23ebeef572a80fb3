package org.cellbroadcast.transport;

import static java.util.stream.Collectors.toSet;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * The listening TCP ports on which BSCs and RNCs connect to the CBC. Several peers may share a port, and are told apart
 * by their source addresses; a connection from any other address is closed before an octet is read. The lines must be
 * on {@link #loop()}, and so must every call.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty's futures report through listeners.
public final class Doors {
    /** How often host names are resolved again, and a port that could not be bound is tried again. */
    private static final Duration REFRESH = Duration.ofSeconds(5);

    private record Port(String address, int number) {}

    private final EventLoop loop;
    private final Map<Port, Channel> listeners = new HashMap<>();
    private final List<AllowedPeer> peers = new ArrayList<>();

    private final class AllowedPeer {
        final Port port;
        final List<String> hosts;
        final Line line;
        Set<InetAddress> addresses = Set.of();
        boolean waiting;

        AllowedPeer(Port port, List<String> hosts, Line line) {
            this.port = port;
            this.hosts = hosts;
            this.line = line;
        }

        void refresh() {
            CompletableFuture.supplyAsync(
                            () -> Map.entry(
                                    Names.resolve(port.address(), 0),
                                    hosts.stream()
                                            .flatMap(host -> Names.resolveAll(host).stream())
                                            .collect(toSet())),
                            Names.RESOLVER)
                    .whenCompleteAsync(
                            (found, error) -> {
                                if (error != null) {
                                    reportProblem("cannot resolve " + Names.describe(error));
                                } else if (peers.contains(this)) {
                                    addresses = found.getValue();
                                    listen(new InetSocketAddress(found.getKey(), port.number()));
                                }
                            },
                            loop);
        }

        private void listen(InetSocketAddress address) {
            String where = port.address() + ":" + port.number();
            if (!listeners.containsKey(port)) {
                ChannelFuture bound = Transport.TCP
                        .server()
                        .group(loop)
                        .childHandler(new Acceptor(port))
                        .bind(address);
                listeners.put(port, bound.channel());
                bound.addListener(done -> {
                    if (!done.isSuccess()) {
                        listeners.remove(port, bound.channel());
                        peers.stream()
                                .filter(it -> it.port.equals(port))
                                .forEach(it -> it.reportProblem(
                                        "cannot listen on " + where + ": " + Names.describe(done.cause())));
                    }
                });
            }
            if (!waiting) {
                reportProblem("waiting for it to connect to " + where);
                waiting = true;
            }
        }

        void reportProblem(String problem) {
            waiting = false;
            if (!line.isConnected()) {
                line.drop(problem);
            }
        }
    }

    public Doors(EventLoop loop) {
        this.loop = loop;
    }

    public EventLoop loop() {
        return loop;
    }

    /**
     * Listens on the endpoint's port, on its first local address or else on loopback, and gives the line each
     * connection that comes from one of the endpoint's hosts. Running the result withdraws that permission.
     */
    public Runnable admit(Endpoint endpoint, Line line) {
        AllowedPeer peer = new AllowedPeer(
                new Port(endpoint.localAddresses().stream().findFirst().orElse("127.0.0.1"), endpoint.port()),
                endpoint.hosts(),
                line);
        peers.add(peer);
        Future<?> refreshing = loop.scheduleWithFixedDelay(peer::refresh, 0, REFRESH.toNanos(), TimeUnit.NANOSECONDS);
        return () -> {
            refreshing.cancel(false);
            peers.remove(peer);
            line.drop("closed");
            if (peers.stream().noneMatch(other -> other.port.equals(peer.port))) {
                Optional.ofNullable(listeners.remove(peer.port)).ifPresent(Channel::close);
            }
        };
    }

    private final class Acceptor extends ChannelInitializer<Channel> {
        private final Port port;

        Acceptor(Port port) {
            this.port = port;
        }

        @Override
        protected void initChannel(Channel socket) {
            InetAddress from = ((InetSocketAddress) socket.remoteAddress()).getAddress();
            peers.stream()
                    .filter(peer -> peer.port.equals(port) && peer.addresses.contains(from))
                    .findFirst()
                    .ifPresentOrElse(
                            peer -> {
                                Transport.enableTcpKeepAlive(socket);
                                socket.pipeline().addLast(peer.line.newPipeline());
                                peer.line.opened(socket);
                            },
                            socket::close);
        }
    }
}
