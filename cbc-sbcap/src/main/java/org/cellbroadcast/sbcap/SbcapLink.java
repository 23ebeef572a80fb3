package org.cellbroadcast.sbcap;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.transport.Dialer;
import org.cellbroadcast.transport.Endpoint;
import org.jspecify.annotations.Nullable;

/** The link to one MME. Everything but {@link #problem()} runs on one event loop. */
public final class SbcapLink implements Link {
    /** How long a lane with nothing to do is kept for responses that are still owed. */
    private static final Duration LATE_RESPONSES = Duration.ofMinutes(2);

    /**
     * How to reach an MME and what to expect of it.
     *
     * @param indications whether to ask for the eNBs' reports
     */
    public record Settings(Endpoint endpoint, Duration responseTimeout, boolean indications, int maxPduBytes) {}

    private final EventLoop loop;
    private final Duration timeout;
    private final Requests requests;
    private final Consumer<LinkEvent> listener;
    private final Dialer dialer;
    private final Lane.Wire wire = new LaneWire();
    private final Map<MessageKey, Lane> lanes = new HashMap<>();
    private final Map<MessageKey, Future<?>> timers = new HashMap<>();

    private SbcapLink(Settings settings, EventLoop loop, Consumer<LinkEvent> listener) {
        this.loop = loop;
        this.timeout = settings.responseTimeout();
        this.requests = new Requests(settings.indications(), settings.maxPduBytes());
        this.listener = listener;
        this.dialer = new Dialer(settings.endpoint(), Sbcap.PAYLOAD_PROTOCOL, loop, new Connection());
    }

    /** Returns at once, and keeps connecting until it is closed. */
    public static Link open(Settings settings, EventLoopGroup loops, Consumer<LinkEvent> listener) {
        SbcapLink link = new SbcapLink(settings, loops.next(), listener);
        link.loop.execute(link.dialer::dial);
        return link;
    }

    @Override
    public void send(Request request) {
        loop.execute(() -> {
            if (dialer.isConnected()) {
                lanes.computeIfAbsent(request.key(), key -> new Lane(key, wire, timeout))
                        .submit(request, requests.split(request));
            } else if (!dialer.isClosed()) {
                listener.accept(new LinkEvent.Answered(request, List.of()));
            }
        });
    }

    @Override
    public Optional<String> problem() {
        return dialer.problem();
    }

    @Override
    public void close() {
        loop.submit(dialer::close).syncUninterruptibly();
    }

    private void receive(Reception reception) {
        Pdu pdu = reception.pdu();
        Reception.Fault fault = reception.fault();
        MessageKey key = pdu == null ? null : Sbcap.keyOf(pdu).orElse(null);
        if (fault != null) {
            object(key, fault);
        }
        if (pdu != null && key != null && Response.isOne(pdu)) {
            respond(key, fault != null && fault.fatal() ? Response.garbled(pdu, fault) : Response.of(pdu));
        } else {
            reception
                    .usable()
                    .ifPresent(usable -> Indications.eventOf(usable)
                            .ifPresentOrElse(listener, () -> object(null, Reception.misdirected(usable))));
        }
    }

    private void respond(MessageKey key, Response response) {
        Lane lane = lanes.get(key);
        if (lane == null || !lane.receive(response)) {
            listener.accept(new LinkEvent.Trouble(null, "unexpected-response", key + ": " + response.reason()));
        } else if (lane.isIdle()) {
            rest(key, lane);
        }
    }

    private void object(@Nullable MessageKey key, Reception.Fault fault) {
        if (fault.reportable()) {
            dialer.sendIfRoom(fault.errorIndication().encode());
        }
        listener.accept(new LinkEvent.Trouble(key, fault.cause().toString(), fault.detail()));
    }

    private void rest(MessageKey key, Lane lane) {
        Runnable drop = () -> {
            lanes.remove(key);
            Optional.ofNullable(timers.remove(key)).ifPresent(timer -> timer.cancel(false));
        };
        if (lane.expectsResponses()) {
            after(LATE_RESPONSES, key, drop);
        } else {
            drop.run();
        }
    }

    private void after(Duration delay, MessageKey key, Runnable task) {
        Future<?> former = timers.put(key, loop.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS));
        if (former != null) {
            former.cancel(false);
        }
    }

    private final class LaneWire implements Lane.Wire {
        @Override
        public void send(Request request, Part part) {
            dialer.send(requests.pdu(request, part).encode());
        }

        @Override
        public void report(LinkEvent event) {
            listener.accept(event);
        }

        @Override
        public void restartTimer(MessageKey key) {
            after(timeout, key, () -> {
                Lane lane = requireNonNull(lanes.get(key));
                lane.timedOut();
                if (lane.isIdle()) {
                    rest(key, lane);
                }
            });
        }

        @Override
        public long nanoTime() {
            return loop.ticker().nanoTime();
        }
    }

    private final class Connection implements Dialer.Listener {
        @Override
        public void connected() {
            listener.accept(new LinkEvent.Up());
        }

        @Override
        public void received(Octets pdu) {
            receive(Reception.of(pdu));
        }

        @Override
        public void disconnected() {
            listener.accept(new LinkEvent.Down());
            timers.values().forEach(timer -> timer.cancel(false));
            timers.clear();
            lanes.values().forEach(Lane::abandon);
            lanes.clear();
        }
    }
}
