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
 * The TCP ports on which peers connect to us. Several may share one, and are told apart by their addresses; anyone else
 * is turned away before an octet is read. The lines must be on {@link #loop()}, and so must every call.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty's futures report through listeners.
public final class Doors {
    /** How often names are resolved again, and a port that could not be had is tried again. */
    private static final Duration REFRESH = Duration.ofSeconds(5);

    private record Port(String address, int number) {}

    private final EventLoop loop;
    private final Map<Port, Channel> listeners = new HashMap<>();
    private final List<Guest> guests = new ArrayList<>();

    private final class Guest {
        final Port port;
        final List<String> hosts;
        final Line line;
        Set<InetAddress> addresses = Set.of();
        boolean waiting;

        Guest(Port port, List<String> hosts, Line line) {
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
                                    tell("cannot resolve " + Names.describe(error));
                                } else if (guests.contains(this)) {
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
                        .childHandler(new Porter(port))
                        .bind(address);
                listeners.put(port, bound.channel());
                bound.addListener(done -> {
                    if (!done.isSuccess()) {
                        listeners.remove(port, bound.channel());
                        guests.stream()
                                .filter(it -> it.port.equals(port))
                                .forEach(it ->
                                        it.tell("cannot listen on " + where + ": " + Names.describe(done.cause())));
                    }
                });
            }
            if (!waiting) {
                tell("waiting for it to connect to " + where);
                waiting = true;
            }
        }

        void tell(String problem) {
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
     * Gives the line each connection that comes from the endpoint's hosts to its port, on its first local address or
     * else on loopback. Returns what ends that.
     */
    public Runnable admit(Endpoint endpoint, Line line) {
        Guest guest = new Guest(
                new Port(endpoint.localAddresses().stream().findFirst().orElse("127.0.0.1"), endpoint.port()),
                endpoint.hosts(),
                line);
        guests.add(guest);
        Future<?> refreshing = loop.scheduleWithFixedDelay(guest::refresh, 0, REFRESH.toNanos(), TimeUnit.NANOSECONDS);
        return () -> {
            refreshing.cancel(false);
            guests.remove(guest);
            line.drop("closed");
            if (guests.stream().noneMatch(other -> other.port.equals(guest.port))) {
                Optional.ofNullable(listeners.remove(guest.port)).ifPresent(Channel::close);
            }
        };
    }

    private final class Porter extends ChannelInitializer<Channel> {
        private final Port port;

        Porter(Port port) {
            this.port = port;
        }

        @Override
        protected void initChannel(Channel socket) {
            InetAddress from = ((InetSocketAddress) socket.remoteAddress()).getAddress();
            guests.stream()
                    .filter(guest -> guest.port.equals(port) && guest.addresses.contains(from))
                    .findFirst()
                    .ifPresentOrElse(
                            guest -> {
                                Transport.watchForSilence(socket);
                                socket.pipeline().addLast(guest.line.newPipeline());
                                guest.line.opened(socket);
                            },
                            socket::close);
        }
    }
}
