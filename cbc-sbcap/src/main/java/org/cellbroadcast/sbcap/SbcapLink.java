package org.cellbroadcast.sbcap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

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
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.pws.Part;
import org.cellbroadcast.transport.Dialer;
import org.cellbroadcast.transport.Endpoint;
import org.jspecify.annotations.Nullable;

/** The SBc-AP link to one MME or PWS-IWF (TS 29.168). Its state belongs to one event loop. */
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
            Endpoint endpoint,
            Duration responseTimeout,
            boolean indications,
            int maxPduBytes,
            Node node,
            Options options) {
        public Settings(Endpoint endpoint, Duration responseTimeout, boolean indications, int maxPduBytes, Node node) {
            this(endpoint, responseTimeout, indications, maxPduBytes, node, Options.DEFAULT);
        }

        /** Creates the settings for an MME. */
        public Settings(Endpoint endpoint, Duration responseTimeout, boolean indications, int maxPduBytes) {
            this(endpoint, responseTimeout, indications, maxPduBytes, Node.MME);
        }
    }

    /**
     * What only some peers need.
     *
     * @param dropAfterSilence how long after a request the association is given up, if nothing at all has come back
     * @param omcId the OMC ID of every request, of 1 to 20 octets (TS 29.168 4.3.4.3.4)
     * @param checkKind whether to check the kind of node before the first request. By default only a PWS-IWF is
     */
    public record Options(
            @Nullable Duration dropAfterSilence,
            PlmnOrder plmnOrder,
            @Nullable Octets omcId,
            @Nullable Boolean checkKind) {
        private static final int MAX_OMC_ID_OCTETS = 20;
        public static final Options DEFAULT = new Options(null, PlmnOrder.S1AP, null, null);

        public Options {
            if (omcId != null && (omcId.length() < 1 || omcId.length() > MAX_OMC_ID_OCTETS)) {
                throw new IllegalArgumentException("an OMC ID has 1 to 20 octets, not " + omcId.length());
            }
        }
    }

    private final EventLoop loop;
    private final Duration timeout;
    private final Options options;
    private final SbcapRequestEncoder encoder;
    private final Consumer<LinkEvent> listener;
    private final Dialer dialer;
    private final NodeCheck check;
    private final Recall recall;
    private final RecentRequests recent;
    private final Notices notices;
    private final Alarm silence;
    private final SbcapRequestQueue.Owner owner = new QueueOwner();
    private final Map<MessageKey, SbcapRequestQueue> queues = new HashMap<>();
    private final Map<MessageKey, Future<?>> timers = new HashMap<>();

    private @Nullable LinkTest test;

    private SbcapLink(Settings settings, EventLoop loop, Consumer<LinkEvent> listener) {
        this.loop = loop;
        timeout = settings.responseTimeout();
        options = settings.options();
        encoder = new SbcapRequestEncoder(
                settings.indications(), settings.maxPduBytes(), settings.node(), options.omcId());
        Recall recalls = new Recall(loop, this::enqueue, listener);
        recall = recalls;
        this.listener = event -> {
            if (!recalls.take(event) && (test == null || !test.take(event))) {
                listener.accept(event);
            }
        };
        dialer = new Dialer(settings.endpoint(), Sbcap.PAYLOAD_PROTOCOL, loop, new ConnectionListener());
        check = new NodeCheck(
                encoder,
                requireNonNullElse(options.checkKind(), settings.node() != Node.MME),
                timeout,
                loop,
                new CheckOwner());
        recent = new RecentRequests(loop);
        notices = new Notices(loop, listener);
        silence = new Alarm(loop);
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
        if (dialer.isConnected()) {
            check.submit(request);
        } else {
            enqueue(request, List.of());
        }
    }

    /** A request without parts, or without an association, ends unanswered. */
    private void enqueue(Request request, List<Part> parts) {
        if (!parts.isEmpty() && dialer.isConnected()) {
            queues.computeIfAbsent(request.key(), key -> new SbcapRequestQueue(key, owner, timeout))
                    .submit(request, parts);
            recent.add(request, parts);
        } else if (!dialer.isClosed()) {
            listener.accept(new LinkEvent.Answered(request, List.of()));
        }
    }

    private void transmit(Pdu request) {
        Duration patience = options.dropAfterSilence();
        if (patience != null && !silence.isSet()) {
            silence.set(
                    patience,
                    () -> dialer.line().drop("the peer answered nothing for " + patience.toMillis() / 1000.0 + " s"));
        }
        dialer.send(options.plmnOrder().toWire(request).encode());
    }

    /** Runs a link test in a tracking area that no network has, which shows only whether the peer answers. */
    public CompletableFuture<LinkTest.Result> test(Collection<MessageKey> live) {
        return test(live, Footprint.of(TargetSet.of(NodeCheck.NO_5GS_AREA)));
    }

    /**
     * Runs a {@link LinkTest}, or joins the one that is running. Nothing marks the last indication, so a test lasts for
     * the whole response time-out.
     *
     * @param live the messages whose indications must not be taken for the test's
     * @param place one cell or one tracking area
     */
    public CompletableFuture<LinkTest.Result> test(Collection<MessageKey> live, Footprint place) {
        LinkTest.checkPlace(place);
        if (encoder.node() == Node.MME) {
            throw new IllegalStateException("an MME has no test flag");
        }
        return CompletableFuture.supplyAsync(
                        () -> {
                            if (test == null || test.result.isDone()) {
                                LinkTest started = new LinkTest(live, place);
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
    public Optional<String> notice() {
        return check.notice().or(notices::latest);
    }

    @Override
    public void close() {
        loop.submit(() -> {
                    dialer.close();
                    recall.close();
                    recent.clear();
                })
                .syncUninterruptibly();
    }

    private void receive(Reception reception) {
        Pdu pdu = reception.pdu() == null ? null : options.plmnOrder().fromWire(reception.pdu());
        Reception.Fault fault = reception.fault();
        MessageKey key = pdu == null ? null : Sbcap.keyOf(pdu).orElse(null);
        if (fault != null) {
            reportFault(fault.fatal() ? key : null, fault);
        }
        if (SbcapIndications.hidesOutage(reception)) {
            notices.outageUnreadable(fault == null ? "it lacks its 5GS cells or areas" : fault.detail());
        }
        if (pdu == null) {
            return;
        }
        if (fault != null && fault.fatal()) {
            if (key != null && SbcapResponse.isResponse(pdu)) {
                handleResponse(key, SbcapResponse.faulty(pdu, fault));
            }
        } else if (!check.take(pdu)) {
            if (key != null && SbcapResponse.isResponse(pdu)) {
                handleResponse(key, SbcapResponse.of(pdu));
            } else {
                SbcapIndications.eventOf(pdu)
                        .ifPresentOrElse(
                                event -> handleIndication(pdu, event),
                                () -> reportFault(null, Reception.misdirected(pdu)));
            }
        }
    }

    private void handleResponse(MessageKey key, SbcapResponse response) {
        SbcapRequestQueue queue = queues.get(key);
        if (queue != null && response.accepts()) {
            check.requestAccepted();
            recent.setUnreported(key, response.toWrite(), encoder.indications());
        }
        if (queue == null || !queue.receive(response)) {
            listener.accept(new LinkEvent.Trouble(null, "unexpected-response", key + ": " + response.reason()));
        } else if (queue.isIdle()) {
            retireQueue(key, queue);
        }
    }

    private void handleIndication(Pdu pdu, LinkEvent event) {
        check.reported(pdu);
        listener.accept(event);
        if (event instanceof LinkEvent.Cancelled report) {
            recent.setUnreported(report.key(), false, false);
        } else if (event instanceof LinkEvent.Scheduled report && recent.wasWritten(report.key())) {
            recent.setUnreported(report.key(), true, false);
            TargetSet strays = recent.strays(report);
            if (!check.isOfOtherKind(pdu)) {
                if (!strays.isEmpty()) {
                    notices.areaIgnored(report.key(), strays);
                }
            } else if (!strays.isEmpty() || !recent.wentToNgEnbs(report.key())) {
                // The 5GS list has no place for the cells of ng-eNBs, so a PWS-IWF may be using the LTE one for them.
                check.suspect();
            }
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

    private void abandonQueues() {
        timers.values().forEach(timer -> timer.cancel(false));
        timers.clear();
        queues.values().forEach(SbcapRequestQueue::abandon);
        queues.clear();
    }

    private void setTimer(Duration delay, MessageKey key, Runnable task) {
        Future<?> former = timers.put(key, loop.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS));
        if (former != null) {
            former.cancel(false);
        }
    }

    private final class CheckOwner implements NodeCheck.Owner {
        @Override
        public void send(Pdu pdu) {
            transmit(pdu);
        }

        @Override
        public void release(Request request) {
            if (!check.isWrongKind()) {
                enqueue(request, encoder.split(request));
                return;
            }
            if (request instanceof Request.Stop stop && !stop.all()) {
                // An earlier server may have written the message through this peer.
                recall.add(stop.key());
            }
            listener.accept(new LinkEvent.Answered(
                    request,
                    List.of(new Outcome(
                            request.area().targets(), Outcome.Verdict.REFUSED, NodeCheck.WRONG_KIND, false))));
        }

        @Override
        public void abandon(Request request) {
            listener.accept(new LinkEvent.Answered(request, List.of()));
        }

        @Override
        public void foundWrongKind(String detail) {
            listener.accept(new LinkEvent.Trouble(null, NodeCheck.WRONG_KIND, detail));
            abandonQueues();
            List<MessageKey> written = recent.written();
            recall.begin(written);
            if (!written.isEmpty()) {
                // What it has accepted never reached the right cells, and has to go through another member.
                listener.accept(new LinkEvent.ReportsLost());
            }
        }
    }

    private final class QueueOwner implements SbcapRequestQueue.Owner {
        @Override
        public void send(Request request, Part part, boolean withoutIndication) {
            MessageType.Builder pdu = check.guard(encoder.pdu(request, part));
            if (withoutIndication) {
                pdu.set(request instanceof Request.Write ? Ies.SEND_WRITE_INDICATION : Ies.SEND_STOP_INDICATION, false);
            }
            transmit((LinkTest.isOne(request) ? pdu.set(Ies.TEST_FLAG, true) : pdu).build());
        }

        @Override
        public boolean awaitsIndication(Request request) {
            return recent.isUnreported(request.key(), request instanceof Request.Write);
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
            check.connected();
            listener.accept(new LinkEvent.Up());
        }

        @Override
        public void received(Octets pdu) {
            silence.cancel();
            receive(Reception.liberal(pdu));
        }

        @Override
        public void disconnected() {
            listener.accept(new LinkEvent.Down());
            silence.cancel();
            notices.clear();
            abandonQueues();
            check.disconnected();
        }
    }
}
