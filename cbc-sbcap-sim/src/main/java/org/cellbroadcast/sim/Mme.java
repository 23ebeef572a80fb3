package org.cellbroadcast.sim;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sbcap.Cause;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.Reception;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.transport.Transport;

/** An MME. It keeps no warning state: it answers, passes requests on to its pool's eNBs and relays their reports. */
@SuppressWarnings("FutureReturnValueIgnored") // What cannot be sent is lost, as it would be in a real one.
public final class Mme implements AutoCloseable {
    private static final int MAX_LOGGED = 2000;
    private static final int MAX_WAITING = 100_000;

    private record Waiting(Channel channel, Reception reception, Fault fault, long dueNanos) {}

    private final String name;
    private final String pool;
    private final RadioNetwork radio;
    private final EventLoop loop;
    private final ChannelGroup associations;
    private final Channel listener;
    private final Deque<Octets> log = new ArrayDeque<>();
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private Fault fault = Fault.NONE;
    private boolean held;
    private volatile boolean reachable = true;
    private volatile boolean indications = true;

    Mme(String name, String pool, RadioNetwork radio, Transport transport, InetSocketAddress address, EventLoop loop) {
        this.name = name;
        this.pool = pool;
        this.radio = radio;
        this.loop = loop;
        associations = new DefaultChannelGroup(loop);
        ChannelFuture bound = transport
                .server()
                .group(loop)
                .childHandler(transport.frame(Sbcap.PAYLOAD_PROTOCOL, new Handler()))
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new UncheckedIOException(new IOException(
                    name + " cannot listen on " + address + ": " + bound.cause().getMessage(), bound.cause()));
        }
        listener = bound.channel();
    }

    public String name() {
        return name;
    }

    public String pool() {
        return pool;
    }

    public int port() {
        return ((InetSocketAddress) listener.localAddress()).getPort();
    }

    /** The latest PDUs that it received, oldest first. */
    public List<Octets> received() {
        synchronized (log) {
            return List.copyOf(log);
        }
    }

    /** The sound requests among them. */
    public List<Order> orders() {
        return received().stream()
                .flatMap(octets -> Reception.of(octets).usable().stream())
                .filter(MmeMessages::isRequest)
                .map(MmeMessages::orderOf)
                .toList();
    }

    // Fault control

    public void inject(Fault next) {
        onLoop(() -> fault = next);
    }

    /** While held it reads requests and leaves them lying, to work through them in order on release. */
    public void hold(boolean hold) {
        onLoop(() -> {
            held = hold;
            work();
        });
    }

    /** Indications are optional in an MME. */
    public void relayIndications(boolean relay) {
        indications = relay;
    }

    /** While unreachable it closes each association as soon as it has accepted it. */
    public void setReachable(boolean up) {
        reachable = up;
        if (!up) {
            dropLinks();
        }
    }

    public void dropLinks() {
        associations.close().awaitUninterruptibly();
    }

    /** Sends any octets as one PDU to every CBC. */
    public void send(Octets pdu) {
        associations.writeAndFlush(pdu);
    }

    @Override
    public void close() {
        listener.close().awaitUninterruptibly();
        dropLinks();
    }

    private void onLoop(Runnable change) {
        loop.submit(change).syncUninterruptibly();
    }

    private void receive(Channel channel, Octets octets) {
        synchronized (log) {
            if (log.size() == MAX_LOGGED) {
                log.remove();
            }
            log.add(octets);
        }
        Reception reception = Reception.of(octets);
        Pdu pdu = reception.pdu();
        if (pdu != null && MmeMessages.isRequest(pdu) && Sbcap.keyOf(pdu).isPresent()) {
            if (waiting.size() < MAX_WAITING) {
                waiting.add(new Waiting(
                        channel,
                        reception,
                        fault,
                        System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(fault.delayMillis())));
            }
            if (fault.delayMillis() > 0) {
                loop.schedule(this::work, fault.delayMillis(), TimeUnit.MILLISECONDS);
            }
            fault = fault.afterOne();
            work();
        } else if (pdu == null || !pdu.is(Sbcap.ERROR_INDICATION)) {
            Reception.Fault error =
                    reception.fault() != null ? reception.fault() : Reception.misdirected(requireNonNull(pdu));
            if (error.reportable()) {
                channel.writeAndFlush(error.errorIndication().encode());
            }
        }
    }

    private void work() {
        while (!held && !waiting.isEmpty() && waiting.element().dueNanos() - System.nanoTime() <= 0) {
            Waiting next = waiting.remove();
            if (!next.fault().silent()) {
                serve(next.reception(), next.fault())
                        .forEach(pdu -> next.channel().write(pdu.encode()));
                next.channel().flush();
            } else if (next.fault().carryOut()) {
                serve(next.reception(), next.fault());
            }
        }
    }

    /** Returns the response, then the indications (TS 29.168 4.3.3 and 4.3.3A). */
    private List<Pdu> serve(Reception reception, Fault injected) {
        Pdu request = requireNonNull(reception.pdu());
        Reception.Fault error = reception.fault();
        Diagnostics diagnostics = error == null ? null : error.diagnostics();
        if (error != null && error.fatal()) {
            return List.of(MmeMessages.response(request, error.cause())
                    .set(Ies.DIAGNOSTICS, diagnostics)
                    .build());
        }
        if (injected.refuse() != null) {
            return List.of(
                    MmeMessages.response(request, new Cause(injected.refuse())).build());
        }
        Order order = MmeMessages.orderOf(request);
        List<TrackingArea> unknown = radio.unknownTo(pool, order);
        if (!unknown.isEmpty() && unknown.size() == order.routing().size()) {
            return List.of(
                    MmeMessages.response(request, Cause.TRACKING_AREA_NOT_VALID).build());
        }
        List<Pdu> answers = new ArrayList<>();
        answers.add(MmeMessages.response(request, Cause.ACCEPTED)
                .set(Ies.DIAGNOSTICS, diagnostics)
                .set(Ies.UNKNOWN_TAIS, unknown)
                .build());
        List<RadioNetwork.Report> reports = radio.carryOut(pool, order);
        if (indications && (request.has(Ies.SEND_WRITE_INDICATION) || request.has(Ies.SEND_STOP_INDICATION))) {
            answers.addAll(MmeMessages.indications(order, reports));
        }
        return answers;
    }

    private final class Handler extends SimpleChannelInboundHandler<Octets> {
        @Override
        public boolean isSharable() {
            return true;
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            associations.add(context.channel());
            if (!reachable) {
                context.close();
            }
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Octets pdu) {
            receive(context.channel(), pdu);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
            context.close();
        }
    }
}
