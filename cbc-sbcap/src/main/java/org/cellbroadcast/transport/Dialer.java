package org.cellbroadcast.transport;

import static org.cellbroadcast.transport.Names.describe;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.sctp.SctpChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.cellbroadcast.cbs.Octets;
import org.jspecify.annotations.Nullable;

/**
 * Connects to a peer over SCTP or TCP, and reconnects with back-off whenever its {@link Line} is down. Everything but
 * {@link #problem()} must be called on its event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty's futures report through listeners and the pipeline.
public final class Dialer {

    public interface Listener {
        void connected();

        void received(Octets pdu);

        void disconnected();
    }

    private record Addresses(InetSocketAddress remote, List<InetAddress> local) {}

    private final Endpoint endpoint;
    private final Line line;
    private final Redial redial;
    private @Nullable Channel connecting;
    private int attempts;
    private boolean closed;

    public Dialer(Endpoint endpoint, int payloadProtocol, EventLoop loop, Listener listener) {
        this(endpoint, new Line(loop, handler -> endpoint.transport().frame(payloadProtocol, handler), listener));
    }

    public Dialer(Endpoint endpoint, Line line) {
        this.endpoint = endpoint;
        this.line = line;
        this.redial = new Redial(line.loop());
    }

    public Line line() {
        return line;
    }

    public Optional<String> problem() {
        return line.problem();
    }

    public boolean isConnected() {
        return line.isConnected();
    }

    public boolean isClosed() {
        return closed;
    }

    public void send(Octets pdu) {
        line.send(pdu);
    }

    public void sendIfRoom(Octets pdu) {
        line.sendIfRoom(pdu);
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
                        line.loop());
    }

    public void close() {
        closed = true;
        redial.cancel();
        line.drop("closed");
        if (connecting != null) {
            connecting.close();
        }
    }

    /** Successive attempts take each host in turn, and in each further round the next address of each host. */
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
                .client(endpoint.socket())
                .group(line.loop())
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int)
                        endpoint.socket().connectTimeout().toMillis())
                .handler(line.newPipeline());
        List<InetAddress> local = addresses.local();
        int port = endpoint.socket().localPort();
        ChannelFuture bound = !local.isEmpty()
                ? bootstrap.bind(local.get(0), port)
                : port != 0 ? bootstrap.bind(port) : bootstrap.register();
        connecting = bound.channel();
        then(
                bound,
                "cannot bind " + (port == 0 ? local : "local port " + port),
                () -> connect(bound.channel(), addresses, 1));
    }

    private void connect(Channel socket, Addresses addresses, int bound) {
        if (bound < addresses.local().size() && socket instanceof SctpChannel sctp) {
            InetAddress next = addresses.local().get(bound);
            then(sctp.bindAddress(next), "cannot bind " + next, () -> connect(socket, addresses, bound + 1));
            return;
        }
        InetSocketAddress remote = addresses.remote();
        then(socket.connect(remote), "cannot connect to " + remote.getHostString() + ":" + remote.getPort(), () -> {
            redial.connected();
            line.opened(socket);
            socket.closeFuture().addListener(done -> again());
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

    private void failed(String why) {
        line.drop(why);
        again();
    }

    private void again() {
        if (!closed) {
            redial.later(this::dial);
        }
    }
}
