package org.cellbroadcast.transport;

import static org.cellbroadcast.transport.Names.describe;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.sctp.SctpChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Link;
import org.jspecify.annotations.Nullable;

/** Keeps one connection to a peer up. Everything but {@link #problem()} and {@link #counts()} must be called on its event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // Netty's futures report through listeners and the pipeline.
public final class Dialer {

    private static final int CONNECT_TIMEOUT_MILLIS = 3000;
    /** A peer that leaves this much unread is not coming back to it. */
    private static final int MAX_UNSENT_BYTES = 64 << 20;

    public interface Listener {
        void connected();

        void received(Octets pdu);

        void disconnected();
    }

    private record Addresses(InetSocketAddress remote, List<InetAddress> local) {}

    private final Endpoint endpoint;
    private final int payloadProtocol;
    private final EventLoop loop;
    private final Listener listener;
    private volatile @Nullable String problem = "connecting";
    private @Nullable Channel channel;

    private final AtomicLong sent = new AtomicLong();
    private final AtomicLong received = new AtomicLong();
    private int attempts;
    private final Redial redial;
    private boolean closed;

    public Dialer(Endpoint endpoint, int payloadProtocol, EventLoop loop, Listener listener) {
        this.endpoint = endpoint;
        this.payloadProtocol = payloadProtocol;
        this.loop = loop;
        this.listener = listener;
        this.redial = new Redial(loop);
    }

    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    public Link.Counts counts() {
        return new Link.Counts(sent.get(), received.get());
    }

    public boolean isConnected() {
        return problem == null;
    }

    public boolean isClosed() {
        return closed;
    }

    public void dial() {
        Optional<String> missing = endpoint.transport().missing();
        if (missing.isPresent()) {
            failed(missing.get());
            return;
        }
        int attempt = attempts++;
        CompletableFuture.supplyAsync(() -> resolve(attempt), Names.RESOLVER)
                .whenCompleteAsync(
                        (addresses, error) -> {
                            if (error != null) {
                                failed("cannot resolve " + describe(error));
                            } else if (!closed) {
                                bind(addresses);
                            }
                        },
                        loop);
    }

    /** Each host in turn, and from round to round each of its addresses. */
    private Addresses resolve(int attempt) {
        List<String> hosts = endpoint.hosts();
        InetAddress remote = Names.resolve(hosts.get(Math.floorMod(attempt, hosts.size())), attempt / hosts.size());
        return new Addresses(
                new InetSocketAddress(remote, endpoint.port()),
                endpoint.localAddresses().stream()
                        .map(name -> Names.resolve(name, 0))
                        .toList());
    }

    private void bind(Addresses addresses) {
        Bootstrap bootstrap = endpoint.transport()
                .client()
                .group(loop)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
                .handler(endpoint.transport().frame(payloadProtocol, new Handler()));
        List<InetAddress> local = addresses.local();
        ChannelFuture bound = local.isEmpty() ? bootstrap.register() : bootstrap.bind(local.get(0), 0);
        channel = bound.channel();
        then(bound, "cannot bind " + local, () -> connect(bound.channel(), addresses, 1));
    }

    private void connect(Channel socket, Addresses addresses, int bound) {
        if (bound < addresses.local().size() && socket instanceof SctpChannel sctp) {
            InetAddress next = addresses.local().get(bound);
            then(sctp.bindAddress(next), "cannot bind " + next, () -> connect(socket, addresses, bound + 1));
            return;
        }
        InetSocketAddress remote = addresses.remote();
        then(socket.connect(remote), "cannot connect to " + remote.getHostString() + ":" + remote.getPort(), () -> {
            problem = null;
            redial.connected();
            socket.closeFuture().addListener(done -> lost("the peer closed the connection"));
            listener.connected();
        });
    }

    private void then(ChannelFuture step, String failure, Runnable next) {
        step.addListener(done -> {
            if (done.isSuccess() && !closed) {
                next.run();
            } else {
                step.channel().close();
                failed(failure + (done.isSuccess() ? "" : ": " + describe(done.cause())));
            }
        });
    }

    public void send(Octets pdu) {
        Channel socket = channel;
        if (socket == null || !isConnected()) {
            return;
        }
        // Failures are raised from a later task, so that the caller never sees its connection end under it.
        if (socket.bytesBeforeWritable() > MAX_UNSENT_BYTES) {
            loop.execute(() -> drop(socket, "the peer has stopped reading"));
        } else {
            sent.incrementAndGet();
            socket.write(pdu).addListener(done -> {
                if (!done.isSuccess()) {
                    loop.execute(() -> drop(socket, "cannot send: " + describe(done.cause())));
                }
            });
            loop.execute(socket::flush);
        }
    }

    /** For what may be left unsaid to a peer that is not keeping up. */
    public void sendIfRoom(Octets pdu) {
        if (channel != null && channel.isWritable()) {
            send(pdu);
        }
    }

    public void close() {
        closed = true;
        redial.cancel();
        if (channel != null) {
            drop(channel, "closed");
        }
    }

    private void drop(Channel socket, String why) {
        if (socket.equals(channel)) {
            lost(why);
        }
        socket.close();
    }

    private void lost(String why) {
        if (isConnected()) {

            failed(why);
            listener.disconnected();
        }
    }

    private void failed(String why) {
        problem = why;
        if (!closed) {
            redial.later(this::dial);
        }
    }

    private final class Handler extends SimpleChannelInboundHandler<Octets> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, Octets pdu) {
            if (isConnected()) {
                received.incrementAndGet();
                listener.received(pdu);
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
            drop(context.channel(), "connection lost: " + describe(error));
        }
    }
}
