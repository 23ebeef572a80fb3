package org.cellbroadcast.sbcap;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.pws.Part;
import org.cellbroadcast.transport.Dialer;
import org.cellbroadcast.transport.Endpoint;
import org.jspecify.annotations.Nullable;

/** The SBc-AP link to one MME or PWS-IWF (TS 29.168). Everything but {@link #problem()} runs on one event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // The end of a test is never cancelled.
public final class SbcapLink implements Link {
    /** How long an idle request queue is kept for responses that are still outstanding. */
    private static final Duration LATE_RESPONSES = Duration.ofMinutes(2);

    /** The kind of peer. A PWS-IWF passes SBc-AP requests on to AMFs. */
    public enum Node {
        MME,
        IWF,
        /** A PWS-IWF that reaches ng-eNBs, even if the inventory names none. */
        IWF_WITH_NG_ENBS
    }

    /**
     * How to reach the peer and what to expect of it.
     *
     * @param indications whether to ask for Write-Replace Warning Indications and Stop Warning Indications
     */
    public record Settings(
            Endpoint endpoint, Duration responseTimeout, boolean indications, int maxPduBytes, Node node) {
        /** Creates the settings for an MME. */
        public Settings(Endpoint endpoint, Duration responseTimeout, boolean indications, int maxPduBytes) {
            this(endpoint, responseTimeout, indications, maxPduBytes, Node.MME);
        }
    }

    private final EventLoop loop;
    private final Duration timeout;
    private final SbcapRequestEncoder encoder;
    private final Consumer<LinkEvent> listener;
    private final Dialer dialer;
    private final SbcapRequestQueue.Owner owner = new QueueOwner();
    private final Map<MessageKey, SbcapRequestQueue> queues = new HashMap<>();
    private final Map<MessageKey, Future<?>> timers = new HashMap<>();

    private @Nullable LinkTest test;

    private SbcapLink(Settings settings, EventLoop loop, Consumer<LinkEvent> listener) {
        this.loop = loop;
        this.timeout = settings.responseTimeout();
        this.encoder = new SbcapRequestEncoder(settings.indications(), settings.maxPduBytes(), settings.node());
        this.listener = event -> {
            if (test == null || !test.take(event)) {
                listener.accept(event);
            }
        };
        this.dialer = new Dialer(settings.endpoint(), Sbcap.PAYLOAD_PROTOCOL, loop, new ConnectionListener());
    }

    /** Returns at once, and keeps connecting until it is closed. */
    public static Link open(Settings settings, EventLoopGroup loops, Consumer<LinkEvent> listener) {
        SbcapLink link = new SbcapLink(settings, loops.next(), listener);
        link.loop.execute(link.dialer::dial);
        return link;
    }

    @Override
    public void send(Request request) {
        loop.execute(() -> submit(request));
    }

    private void submit(Request request) {
        List<Part> parts = dialer.isConnected() ? encoder.split(request) : List.of();
        if (!parts.isEmpty()) {
            queues.computeIfAbsent(request.key(), key -> new SbcapRequestQueue(key, owner, timeout))
                    .submit(request, parts);
        } else if (!dialer.isClosed()) {
            listener.accept(new LinkEvent.Answered(request, List.of()));
        }
    }

    /**
     * Runs a {@link LinkTest}, or joins the one that is running. Nothing marks the last indication, so a test lasts for
     * the whole response time-out.
     *
     * @param live the messages whose indications must not be taken for the test's
     */
    public CompletableFuture<LinkTest.Result> test(Collection<MessageKey> live) {
        if (encoder.node() == Node.MME) {
            throw new IllegalStateException("an MME has no test flag");
        }
        return CompletableFuture.supplyAsync(
                        () -> {
                            if (test == null || test.result.isDone()) {
                                LinkTest started = new LinkTest(live);
                                test = started;
                                submit(started.request);
                                loop.schedule(started::finish, timeout.toNanos(), TimeUnit.NANOSECONDS);
                            }
                            return requireNonNull(test).result;
                        },
                        loop)
                .thenCompose(result -> result);
    }

    /** The action is queued twice: the first task runs after the pending writes, the second after their flush. */
    @Override
    public void afterSending(Runnable action) {
        loop.execute(() -> loop.execute(action));
    }

    @Override
    public void sendOnlyWhile(BooleanSupplier allowed) {
        dialer.line().sendOnlyWhile(allowed);
    }

    @Override
    public void rehearse(Request request) {
        encoder.split(request)
                .forEach(part -> encoder.pdu(request, part).build().encode());
    }

    @Override
    public Counts counts() {
        return dialer.line().counts();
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
            reportFault(fault.fatal() ? key : null, fault);
        }
        if (pdu != null && key != null && SbcapResponse.isResponse(pdu)) {
            handleResponse(
                    key, fault != null && fault.fatal() ? SbcapResponse.faulty(pdu, fault) : SbcapResponse.of(pdu));
        } else {
            reception
                    .usable()
                    .ifPresent(usable -> SbcapIndications.eventOf(usable)
                            .ifPresentOrElse(listener, () -> reportFault(null, Reception.misdirected(usable))));
        }
    }

    private void handleResponse(MessageKey key, SbcapResponse response) {
        SbcapRequestQueue queue = queues.get(key);
        if (queue == null || !queue.receive(response)) {
            listener.accept(new LinkEvent.Trouble(null, "unexpected-response", key + ": " + response.reason()));
        } else if (queue.isIdle()) {
            retireQueue(key, queue);
        }
    }

    /** Reports a faulty PDU as an event, and to the peer in an Error Indication if its criticality calls for one. */
    private void reportFault(@Nullable MessageKey key, Reception.Fault fault) {
        if (fault.reportable()) {
            dialer.sendIfRoom(fault.errorIndication().encode());
        }
        listener.accept(new LinkEvent.Trouble(key, fault.cause().toString(), fault.detail()));
    }

    /** Drops an idle queue, at once or after waiting for its late responses. */
    private void retireQueue(MessageKey key, SbcapRequestQueue queue) {
        Runnable drop = () -> {
            queues.remove(key);
            Optional.ofNullable(timers.remove(key)).ifPresent(timer -> timer.cancel(false));
        };
        if (queue.expectsResponses()) {
            setTimer(LATE_RESPONSES, key, drop);
        } else {
            drop.run();
        }
    }

    private void setTimer(Duration delay, MessageKey key, Runnable task) {
        Future<?> former = timers.put(key, loop.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS));
        if (former != null) {
            former.cancel(false);
        }
    }

    private final class QueueOwner implements SbcapRequestQueue.Owner {
        @Override
        public void send(Request request, Part part) {
            MessageType.Builder pdu = encoder.pdu(request, part);
            dialer.send((LinkTest.isOne(request) ? pdu.set(Ies.TEST_FLAG, true) : pdu)
                    .build()
                    .encode());
        }

        @Override
        public void report(LinkEvent event) {
            listener.accept(event);
        }

        @Override
        public void restartTimer(MessageKey key) {
            setTimer(timeout, key, () -> {
                SbcapRequestQueue queue = requireNonNull(queues.get(key));
                queue.timedOut();
                if (queue.isIdle()) {
                    retireQueue(key, queue);
                }
            });
        }

        @Override
        public long nanoTime() {
            return loop.ticker().nanoTime();
        }
    }

    private final class ConnectionListener implements Dialer.Listener {
        @Override
        public void connected() {
            listener.accept(new LinkEvent.Up());
        }

        @Override
        public void received(Octets pdu) {
            receive(Reception.liberal(pdu));
        }

        @Override
        public void disconnected() {
            listener.accept(new LinkEvent.Down());
            timers.values().forEach(timer -> timer.cancel(false));
            timers.clear();
            queues.values().forEach(SbcapRequestQueue::abandon);
            queues.clear();
        }
    }
}
