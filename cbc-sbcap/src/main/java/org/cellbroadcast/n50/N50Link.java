package org.cellbroadcast.n50;

import io.netty.channel.EventLoop;
import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.http2.Http2Client;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.pws.Part;
import org.cellbroadcast.transport.Names;
import org.cellbroadcast.transport.Redial;
import org.jspecify.annotations.Nullable;

/** The link to one AMF. Everything but {@link #problem()} and {@link #notice()} runs on one event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // Each chain ends in a stage that takes its failure too.
public final class N50Link implements Link {
    /** How long past the time-out a stream stays open for a late answer. */
    private static final Duration LATE_ANSWERS = Duration.ofSeconds(20);

    /** Some AMFs end a connection after every few requests, and must not have everything written again each time. */
    private static final Duration BETWEEN_GOAWAYS = Duration.ofMinutes(1);

    private static final Duration FAREWELL = Duration.ofSeconds(2);

    /**
     * How to reach an AMF and what to expect of it.
     *
     * @param url its apiRoot, with no slash at the end
     * @param indications whether to ask for the radio nodes' responses
     * @param nid that of the private network which it serves
     * @param ngEnbs whether it has ng-eNBs even where the inventory names none
     * @param pool it may redirect only to AMFs of the same, since others have other cells
     */
    public record Settings(
            URI url,
            Tls tls,
            @Nullable OAuth oauth,
            Duration responseTimeout,
            Duration keepAlive,
            boolean indications,
            int maxPduBytes,
            @Nullable String nid,
            boolean ngEnbs,
            String pool) {}

    /** Without a secret the NRF knows us by our certificate or our address. */
    public record OAuth(
            URI tokenUrl,
            String scope,
            @Nullable String clientId,
            @Nullable String clientSecret) {
        @Override
        public String toString() {
            return "OAuth2 at " + tokenUrl;
        }
    }

    final AmfClient amf;
    private final N50 hub;
    private final String secret;
    final Settings settings;
    private final EventLoop loop;
    private final Consumer<LinkEvent> listener;
    private final Transfers transfers;
    private final Subscriptions subscriptions;
    private final Throttle throttle;
    private final Redial redial;
    private final Set<Exchange> exchanges = new LinkedHashSet<>();
    private volatile @Nullable String problem = "connecting";
    private volatile @Nullable String notice;
    private final AtomicLong sent = new AtomicLong();
    private final AtomicLong received = new AtomicLong();
    private int connections;
    private boolean establishing;

    /** Whether reports may have been lost for want of a subscription, since the link last came up. */
    private boolean deaf;

    /** Whether the AMF's last acceptance said that it has no subscription. */
    private boolean missed;

    private boolean closed;

    N50Link(N50 hub, String secret, Settings settings, EventLoop loop, Consumer<LinkEvent> listener) {
        this.hub = hub;
        this.secret = secret;
        this.settings = settings;
        this.loop = loop;
        this.listener = event -> {
            if (!closed) {
                listener.accept(event);
            }
        };
        amf = new AmfClient(
                settings, hub.nfId(), loop, new Connection(), target -> hub.peerServing(target, settings.pool()));
        transfers = new Transfers(settings, hub.nfId());
        subscriptions = new Subscriptions(amf, hub.nfId(), settings);
        throttle = new Throttle(hub.clock());
        redial = new Redial(loop);
    }

    // The connection

    /** Connects and subscribes. An AMF that takes no subscription still gets warnings. */
    void establish() {
        if (closed || establishing) {
            return;
        }
        establishing = true;
        int connection = connections;
        amf.prepare().whenComplete((own, failure) -> {
            if (failure != null) {
                establishing = false;
                down(Names.describe(failure));
                return;
            }
            hub.callback(secret, own)
                    .thenComposeAsync(
                            callback ->
                                    closed ? CompletableFuture.completedFuture(null) : subscriptions.complete(callback),
                            loop)
                    .whenCompleteAsync((done, refusal) -> established(connection, refusal), loop);
        });
    }

    private void established(int connection, @Nullable Throwable refusal) {
        establishing = false;
        if (connection != connections) {
            redial.later(this::establish);
            return;
        }
        String before = notice;
        notice = refusal == null
                ? null
                : "no subscription, so cells are neither confirmed nor reloaded: " + Namf.tame(Names.describe(refusal));
        if (notice != null && before == null) {
            listener.accept(new LinkEvent.Trouble(null, "no-subscription", notice));
        }
        boolean complete = subscriptions.areComplete();
        if (problem != null || (deaf && complete)) {
            // Also on a link that is up, this has everything written again, in case a restart went unheard.
            problem = null;
            deaf = false;
            listener.accept(new LinkEvent.Up());
        }
        deaf |= refusal != null;
        if (complete) {
            redial.connected();
        } else {
            redial.later(this::establish);
        }
    }

    private void down(String why) {
        boolean wasUp = problem == null;
        problem = why;
        notice = null;
        connections++;
        if (wasUp) {
            listener.accept(new LinkEvent.Down());
        }
        exchanges.forEach(Exchange::conclude);
        resubscribe();
    }

    private void resubscribe() {
        subscriptions.distrust();
        if (!closed) {
            redial.later(this::establish);
        }
    }

    // Requests

    @Override
    public void send(Request request) {
        loop.execute(() -> {
            List<Part> parts = problem == null ? transfers.split(request) : List.of();
            Exchange exchange = new Exchange(request, parts, loop, settings.responseTimeout(), listener);
            Optional<String> held = throttle.holds(request);
            for (Part part : parts) {
                if (held.isPresent()) {
                    exchange.ended(Response.refused(part, Outcome.Verdict.BUSY, held.get(), false)
                            .outcomes());
                } else {
                    transfer(exchange, request, part);
                }
            }
        });
    }

    private void transfer(Exchange exchange, Request request, Part part) {
        exchanges.add(exchange);
        sent.incrementAndGet();
        amf.call(
                        "POST",
                        amf.url(Namf.TRANSFER),
                        transfers.body(request, part)::asBodyOf,
                        settings.responseTimeout().plus(LATE_ANSWERS))
                .whenCompleteAsync(
                        (answer, error) -> {
                            if (error == null) {
                                received.incrementAndGet();
                                throttle.note(answer.message(), request.key());
                                exchange.ended(take(Response.of(answer.message(), request.key(), part), request.key()));
                            } else if (error.getCause() instanceof AmfClient.NotSent refusal) {
                                exchange.ended(
                                        Response.refused(part, Outcome.Verdict.BUSY, Names.describe(refusal), false)
                                                .outcomes());
                            } else {
                                exchange.ended(List.of());
                            }
                            if (exchange.isOver()) {
                                exchanges.remove(exchange);
                            }
                        },
                        loop);
    }

    private List<Outcome> take(Response response, MessageKey key) {
        if (!response.strangeAreas().isEmpty()) {
            listener.accept(new LinkEvent.Trouble(
                    key, "unknown-tai-never-sent", response.strangeAreas().toString()));
        }
        if (response.subscriptionMissing() && subscriptions.areComplete()) {
            // An AMF that says so every time must not have everything written again every time.
            deaf |= !missed;
            listener.accept(
                    new LinkEvent.Trouble(null, "subscription-missing", "the AMF has lost it; subscribing again"));
            resubscribe();
        }
        missed = response.subscriptionMissing();
        return response.outcomes();
    }

    // Notifications

    /** Answers once the reconciler has the news. */
    CompletableFuture<HttpMessage> notified(HttpMessage request) {
        return CompletableFuture.supplyAsync(
                () -> {
                    received.incrementAndGet();
                    Notification notification;
                    try {
                        notification = Notification.of(request);
                    } catch (IllegalArgumentException e) {
                        String detail = Namf.tame(String.valueOf(e.getMessage()));
                        listener.accept(new LinkEvent.Trouble(null, "faulty-notification", detail));
                        return N50.problem(400, "INVALID_MSG_FORMAT", detail);
                    }
                    listener.accept(notification.event());
                    subscriptions.notified(notification.subscriptionId());
                    return HttpMessage.response(204);
                },
                loop);
    }

    @Override
    public void afterSending(Runnable action) {
        loop.execute(() -> loop.execute(action));
    }

    @Override
    public void sendOnlyWhile(BooleanSupplier allowed) {
        amf.http.sendOnlyWhile(allowed);
    }

    @Override
    public void rehearse(Request request) {
        transfers.split(request).forEach(part -> transfers.body(request, part).asBodyOf(HttpMessage.response(200)));
    }

    @Override
    public Counts counts() {
        return new Counts(sent.get(), received.get());
    }

    @Override
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    @Override
    public Optional<String> notice() {
        return Optional.ofNullable(notice);
    }

    @Override
    public void close() {
        hub.remove(secret);
        CompletableFuture.supplyAsync(
                        () -> {
                            CompletableFuture<Void> deleted = subscriptions.deleteAll();
                            down("closed");
                            closed = true;
                            redial.cancel();
                            return deleted;
                        },
                        loop)
                .join()
                .orTimeout(FAREWELL.toNanos(), TimeUnit.NANOSECONDS)
                .whenCompleteAsync((done, error) -> amf.close(), loop)
                .exceptionally(error -> null)
                .join();
    }

    private final class Connection implements Http2Client.Listener {
        private boolean resting;
        private boolean again;

        @Override
        public void lost(String why) {
            down(why);
        }

        /** The next connection may lead to an AMF that has restarted, and has missed reports meanwhile. */
        @Override
        public void goneAway() {
            again = resting;
            if (!resting) {
                resting = true;
                deaf = true;
                resubscribe();
                loop.schedule(
                        () -> {
                            resting = false;
                            if (again) {
                                goneAway();
                            }
                        },
                        BETWEEN_GOAWAYS.toNanos(),
                        TimeUnit.NANOSECONDS);
            }
        }
    }
}
