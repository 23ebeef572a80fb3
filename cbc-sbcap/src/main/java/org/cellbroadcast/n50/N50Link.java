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

/**
 * The N50 link to one AMF, through its Namf_Communication service (TS 29.518). Everything but {@link #problem()} and
 * {@link #notice()} runs on one event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each chain ends in a stage that takes its failure too.
public final class N50Link implements Link {
    /** How long past the time-out a stream stays open for a late answer. */
    private static final Duration LATE_ANSWERS = Duration.ofSeconds(20);

    /**
     * A GOAWAY leads to new subscriptions and a rewrite of every message at most this often, because some AMFs end
     * their connection after every few requests.
     */
    private static final Duration BETWEEN_GOAWAYS = Duration.ofMinutes(1);

    private static final Duration UNSUBSCRIBE_TIMEOUT = Duration.ofSeconds(2);

    /**
     * How to reach an AMF and what to expect of it.
     *
     * @param url the AMF's apiRoot, with no slash at the end
     * @param indications whether to ask for the radio nodes' responses ({@code sendRanResponse})
     * @param nid the Network Identifier, if the AMF serves a non-public network
     * @param ngEnbs whether the AMF has ng-eNBs even if the inventory names none
     * @param pool the AMF's pool. Redirects are followed only within it, since other AMFs reach other cells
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

    /** How to get OAuth2 access tokens. Without a client secret, the NRF knows us by our certificate or address. */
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
    private final N50 n50;
    private final String secret;
    final Settings settings;
    private final EventLoop loop;
    private final Consumer<LinkEvent> listener;
    private final N50RequestEncoder encoder;
    private final Subscriptions subscriptions;
    private final OverloadControl overloadControl;
    private final Redial redial;
    private final Set<PendingRequest> pendingRequests = new LinkedHashSet<>();
    private volatile @Nullable String problem = "connecting";
    private volatile @Nullable String notice;
    private final AtomicLong sent = new AtomicLong();
    private final AtomicLong received = new AtomicLong();
    private int connections;
    private boolean establishing;

    /** Whether notifications may have been lost for lack of a subscription since the link last came up. */
    private boolean mayHaveMissedReports;

    /** Whether the AMF's last response said that it has no subscription ({@code n2PwsSubMissInd}). */
    private boolean subscriptionWasMissing;

    private boolean closed;

    N50Link(N50 n50, String secret, Settings settings, EventLoop loop, Consumer<LinkEvent> listener) {
        this.n50 = n50;
        this.secret = secret;
        this.settings = settings;
        this.loop = loop;
        this.listener = event -> {
            if (!closed) {
                listener.accept(event);
            }
        };
        amf = new AmfClient(
                settings,
                n50.nfId(),
                loop,
                new ConnectionListener(),
                target -> n50.peerServing(target, settings.pool()));
        encoder = new N50RequestEncoder(settings, n50.nfId());
        subscriptions = new Subscriptions(amf, n50.nfId(), settings);
        overloadControl = new OverloadControl(n50.clock());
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
            n50.callback(secret, own)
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
                : "no subscription, so cells are neither confirmed nor reloaded: "
                        + Namf.sanitize(Names.describe(refusal));
        if (notice != null && before == null) {
            listener.accept(new LinkEvent.Trouble(null, "no-subscription", notice));
        }
        boolean complete = subscriptions.areComplete();
        if (problem != null || (mayHaveMissedReports && complete)) {
            // Up is reported even if the link was up, so that every message is written again in case a PWS Restart
            // Indication was missed.
            problem = null;
            mayHaveMissedReports = false;
            listener.accept(new LinkEvent.Up());
        }
        mayHaveMissedReports |= refusal != null;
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
        pendingRequests.forEach(PendingRequest::conclude);
        resubscribe();
    }

    private void resubscribe() {
        subscriptions.assumeLost();
        if (!closed) {
            redial.later(this::establish);
        }
    }

    // Requests

    @Override
    public void send(Request request) {
        loop.execute(() -> {
            List<Part> parts = problem == null ? encoder.split(request) : List.of();
            PendingRequest pending = new PendingRequest(request, parts, loop, settings.responseTimeout(), listener);
            Optional<String> overload = overloadControl.reasonToWait(request);
            for (Part part : parts) {
                if (overload.isPresent()) {
                    pending.ended(N50Response.refused(part, Outcome.Verdict.BUSY, overload.get(), false)
                            .outcomes());
                } else {
                    transfer(pending, request, part);
                }
            }
        });
    }

    private void transfer(PendingRequest pending, Request request, Part part) {
        pendingRequests.add(pending);
        sent.incrementAndGet();
        amf.call(
                        "POST",
                        amf.url(Namf.TRANSFER),
                        encoder.body(request, part)::asBodyOf,
                        settings.responseTimeout().plus(LATE_ANSWERS))
                .whenCompleteAsync(
                        (answer, error) -> {
                            if (error == null) {
                                received.incrementAndGet();
                                overloadControl.note(answer.message(), request.key());
                                pending.ended(handleResponse(
                                        N50Response.of(answer.message(), request.key(), part), request.key()));
                            } else if (error.getCause() instanceof AmfClient.NotSent refusal) {
                                pending.ended(
                                        N50Response.refused(part, Outcome.Verdict.BUSY, Names.describe(refusal), false)
                                                .outcomes());
                            } else {
                                pending.ended(List.of());
                            }
                            if (pending.isOver()) {
                                pendingRequests.remove(pending);
                            }
                        },
                        loop);
    }

    private List<Outcome> handleResponse(N50Response response, MessageKey key) {
        if (!response.unrequestedAreas().isEmpty()) {
            listener.accept(new LinkEvent.Trouble(
                    key, "unknown-tai-never-sent", response.unrequestedAreas().toString()));
        }
        if (response.subscriptionMissing() && subscriptions.areComplete()) {
            // Only the first of several such responses in a row has every message written again.
            mayHaveMissedReports |= !subscriptionWasMissing;
            listener.accept(
                    new LinkEvent.Trouble(null, "subscription-missing", "the AMF has lost it; subscribing again"));
            resubscribe();
        }
        subscriptionWasMissing = response.subscriptionMissing();
        return response.outcomes();
    }

    // Notifications

    /** Handles a NonUeN2InfoNotify, and answers it once its event has been passed on. */
    CompletableFuture<HttpMessage> notified(HttpMessage request) {
        return CompletableFuture.supplyAsync(
                () -> {
                    received.incrementAndGet();
                    N50Notification notification;
                    try {
                        notification = N50Notification.of(request);
                    } catch (IllegalArgumentException e) {
                        String detail = Namf.sanitize(String.valueOf(e.getMessage()));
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
        encoder.split(request).forEach(part -> encoder.body(request, part).asBodyOf(HttpMessage.response(200)));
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
        n50.remove(secret);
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
                .orTimeout(UNSUBSCRIBE_TIMEOUT.toNanos(), TimeUnit.NANOSECONDS)
                .whenCompleteAsync((done, error) -> amf.close(), loop)
                .exceptionally(error -> null)
                .join();
    }

    private final class ConnectionListener implements Http2Client.Listener {
        private boolean goAwayRecently;
        private boolean goAwayPending;

        @Override
        public void lost(String why) {
            down(why);
        }

        /** Subscribes again after a GOAWAY, since the next connection may lead to an AMF that has restarted. */
        @Override
        public void goneAway() {
            goAwayPending = goAwayRecently;
            if (!goAwayRecently) {
                goAwayRecently = true;
                mayHaveMissedReports = true;
                resubscribe();
                loop.schedule(
                        () -> {
                            goAwayRecently = false;
                            if (goAwayPending) {
                                goneAway();
                            }
                        },
                        BETWEEN_GOAWAYS.toNanos(),
                        TimeUnit.NANOSECONDS);
            }
        }
    }
}
