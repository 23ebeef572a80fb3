package org.cellbroadcast.sim;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sim.radio.Gaps;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.transport.Transport;
import org.jspecify.annotations.Nullable;

/** A node that a CBC talks to, with the faults that every kind of them can be given. */
@SuppressWarnings("FutureReturnValueIgnored") // What cannot be sent is lost, as it would be in a real one.
public abstract class CoreNode implements AutoCloseable {
    private static final int MAX_LOGGED = 2000;
    private static final int MAX_WAITING = 100_000;

    /** A request that has been read. */
    interface Job {
        /** Carries it out or refuses it, and returns the sending of what follows. */
        Runnable serve(@Nullable Integer refusal);
    }

    /** Where a node stands in the network, and where it listens. */
    record Site(String name, String pool, RadioNetwork radio, InetSocketAddress address, EventLoop loop) {}

    private record Waiting(Job job, Fault fault, long dueNanos) {}

    /** The radio network as far as this node reaches it. */
    final RadioNetwork radio;

    final EventLoop loop;
    final ChannelGroup connections;
    volatile boolean indications = true;
    private final Site site;
    private final Deque<Octets> pdus = new ArrayDeque<>();
    private final Deque<Order> orders = new ArrayDeque<>();
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private @Nullable Channel listener;
    private Fault fault = Fault.NONE;
    private boolean held;
    private volatile Gaps gaps = Gaps.NONE;
    private volatile boolean reachable = true;

    CoreNode(Site site) {
        this.site = site;
        radio = site.radio().seenWith(() -> gaps);
        loop = site.loop();
        connections = new DefaultChannelGroup(loop);
    }

    public String name() {
        return site.name();
    }

    public String pool() {
        return site.pool();
    }

    public int port() {
        return ((InetSocketAddress) requireNonNull(listener).localAddress()).getPort();
    }

    /** The latest PDUs that it received, oldest first. */
    public synchronized List<Octets> received() {
        return List.copyOf(pdus);
    }

    /** The sound requests among them. */
    public synchronized List<Order> orders() {
        return List.copyOf(orders);
    }

    // Fault control

    public void inject(Fault next) {
        onLoop(() -> fault = next);
    }

    /** Cuts it off from parts of the radio network: its requests do not reach them, and their reports do not reach it. */
    public void setGaps(Gaps next) {
        onLoop(() -> gaps = next);
    }

    /** While held it reads requests and leaves them lying, to work through them in order on release. */
    public void hold(boolean hold) {
        onLoop(() -> {
            held = hold;
            work();
        });
    }

    /** Whether an MME or AMF relays the radio nodes' responses, which is optional. */
    public void relayIndications(boolean relay) {
        indications = relay;
    }

    /** While unreachable it closes each connection as soon as it has accepted it. */
    public void setReachable(boolean up) {
        reachable = up;
        if (!up) {
            dropLinks();
        }
    }

    /** Without a word of farewell. */
    public void dropLinks() {
        onLoop(() -> List.copyOf(connections)
                .forEach(connection -> connection.pipeline().firstContext().close()));
        connections.close().awaitUninterruptibly();
    }

    /** Sends any octets as one PDU to every CBC. */
    public void send(Octets pdu) {
        connections.writeAndFlush(pdu);
    }

    @Override
    public void close() {
        requireNonNull(listener).close().awaitUninterruptibly();
        dropLinks();
    }

    // For the kinds of node

    /** Its settings as a CBC takes them. */
    abstract Simulator.PeerRequest peerRequest(String host);

    /** Tells every CBC that cells of one radio node have failed, or restarted. */
    abstract void report(RadioNode node, List<Cell> cells, boolean failed);

    final void listen(ChannelFuture bound) {
        if (!bound.awaitUninterruptibly().isSuccess()) {
            throw new UncheckedIOException(new IOException(
                    name() + " cannot listen on " + site.address() + ": "
                            + bound.cause().getMessage(),
                    bound.cause()));
        }
        listener = bound.channel();
    }

    /** For a node whose PDUs travel on their own. */
    final void listen(
            Transport transport, UnaryOperator<ChannelHandler> framing, BiConsumer<Channel, Octets> receiver) {
        listen(transport
                .server()
                .group(loop)
                .childHandler(framing.apply(new SimpleChannelInboundHandler<Octets>() {
                    @Override
                    public boolean isSharable() {
                        return true;
                    }

                    @Override
                    public void channelActive(ChannelHandlerContext context) {
                        admit(context.channel());
                    }

                    @Override
                    protected void channelRead0(ChannelHandlerContext context, Octets pdu) {
                        log(pdu);
                        receiver.accept(context.channel(), pdu);
                    }

                    @Override
                    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
                        context.close();
                    }
                }))
                .bind(site.address()));
    }

    /** Passes a request on to the radio nodes of its pool, and returns their reports. */
    final List<RadioNetwork.Report> carryOut(Order order) {
        return radio.carryOut(pool(), order);
    }

    final boolean isReachable() {
        return reachable;
    }

    final void admit(Channel connection) {
        connections.add(connection);
        if (!reachable) {
            connection.close();
        }
    }

    final synchronized void log(Octets pdu) {
        keep(pdus, pdu);
    }

    final synchronized void log(Order order) {
        keep(orders, order);
    }

    /** Takes a request, to which the present fault applies. */
    final void enqueue(Job job) {
        if (waiting.size() < MAX_WAITING) {
            waiting.add(
                    new Waiting(job, fault, System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(fault.delayMillis())));
        }
        if (fault.delayMillis() > 0) {
            loop.schedule(this::work, fault.delayMillis(), TimeUnit.MILLISECONDS);
        }
        fault = fault.afterOne();
        work();
    }

    final void onLoop(Runnable change) {
        loop.submit(change).syncUninterruptibly();
    }

    private void work() {
        while (!held && !waiting.isEmpty() && waiting.element().dueNanos() - System.nanoTime() <= 0) {
            Waiting next = waiting.remove();
            if (!next.fault().silent()) {
                next.job().serve(next.fault().refuse()).run();
            } else if (next.fault().carryOut()) {
                next.job().serve(next.fault().refuse());
            }
        }
    }

    private static <T> void keep(Deque<T> latest, T item) {
        if (latest.size() == MAX_LOGGED) {
            latest.remove();
        }
        latest.add(item);
    }
}
