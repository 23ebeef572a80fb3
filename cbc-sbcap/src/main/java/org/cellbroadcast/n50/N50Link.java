package org.cellbroadcast.n50;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.http2.Http2Client;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.transport.Names;
import org.cellbroadcast.transport.Redial;
import org.jspecify.annotations.Nullable;

/**
 * The N50 link to one AMF, through its Namf_Communication service (TS 29.518). Everything but {@link #problem()} and
 * {@link #notice()} runs on one event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each chain ends in a stage that takes its failure too.
public final class N50Link implements Link {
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
     * @param scp the apiRoot of the SCP through which the AMF is reached, with no slash at the end
     * @param messagePriority from 0, the highest, to 31 (TS 29.500 6.8)
     * @param renewal how often the subscriptions are renewed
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
            String pool,
            @Nullable URI scp,
            int messagePriority,
            Duration renewal) {
        /** A request with no priority has 24, and is shed like routine traffic when the core is overloaded. */
        public static final int DEFAULT_PRIORITY = 1;

        public static final Duration DEFAULT_RENEWAL = Duration.ofSeconds(30);

        public Settings(
                URI url,
                Tls tls,
                @Nullable OAuth oauth,
                Duration responseTimeout,
                Duration keepAlive,
                boolean indications,
                int maxPduBytes,
                @Nullable String nid,
                boolean ngEnbs,
                String pool) {
            this(
                    url,
                    tls,
                    oauth,
                    responseTimeout,
                    keepAlive,
                    indications,
                    maxPduBytes,
                    nid,
                    ngEnbs,
                    pool,
                    null,
                    DEFAULT_PRIORITY,
                    DEFAULT_RENEWAL);
        }
    }

    /**
     * How to get OAuth2 access tokens. Without a client secret, the NRF knows us by our certificate or address.
     *
     * @param nrfs the apiRoots of the NRFs to which the token server may redirect
     */
    public record OAuth(
            URI tokenUrl,
            String scope,
            @Nullable String clientId,
            @Nullable String clientSecret,
            List<URI> nrfs,
            @Nullable Plmn requesterPlmn) {
        public OAuth(URI tokenUrl, String scope, @Nullable String clientId, @Nullable String clientSecret) {
            this(tokenUrl, scope, clientId, clientSecret, List.of(), null);
        }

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
    private final Transfers transfers;
    private final Subscriptions subscriptions;
    private final Redial redial;
    private final UnreadableReports unreadable;

    /** Subscribes again after a GOAWAY, since the next connection may lead to an AMF that has restarted. */
    private final Throttle goAways;

    private volatile @Nullable String problem = "connecting";
    private volatile @Nullable String notice;
    private final AtomicLong notifications = new AtomicLong();
    private int connections;
    private boolean establishing;
    private @Nullable Future<?> nextRenewal;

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
        transfers = new Transfers(n50, settings, amf, loop, this.listener, this::handleResponse);
        subscriptions = new Subscriptions(amf, n50.nfId(), settings);
        redial = new Redial(loop);
        unreadable = new UnreadableReports(loop, n50.clock(), this.listener);
        goAways = new Throttle(loop, BETWEEN_GOAWAYS, () -> {
            mayHaveMissedReports = true;
            resubscribe();
        });
    }

    // The connection

    /** Connects and subscribes. An AMF that takes no subscription still gets warnings. */
    void establish() {
        establish(subscriptions::complete);
    }

    private void renew() {
        // Until a GOAWAY has been dealt with, the ids of our subscriptions may be another consumer's.
        if (goAways.isPending() || !subscriptions.areComplete()) {
            establish();
        } else {
            establish(callback -> subscriptions.renew(callback, this::subscriptionLost));
        }
    }

    private void subscriptionLost() {
        if (!mayHaveMissedReports) {
            listener.accept(
                    new LinkEvent.Trouble(null, "subscription-missing", "its renewal did not find it at the AMF"));
        }
        mayHaveMissedReports = true;
    }

    private void establish(Function<URI, CompletableFuture<Void>> subscribe) {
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
                            callback -> closed ? CompletableFuture.completedFuture(null) : subscribe.apply(callback),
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
        if (refusal != null && Names.describe(refusal).startsWith(AccessTokens.NO_TOKEN)) {
            down(Names.describe(refusal));
            return;
        }
        boolean complete = subscriptions.areComplete();
        String before = notice;
        notice = refusal == null
                ? null
                : (complete
                                ? "the subscriptions cannot be renewed: "
                                : "no subscription, so cells are neither confirmed nor reloaded: ")
                        + Namf.sanitize(Names.describe(refusal));
        if (notice != null && before == null) {
            listener.accept(new LinkEvent.Trouble(null, "no-subscription", notice));
        }
        if (problem != null) {
            problem = null;
            mayHaveMissedReports = false;
            listener.accept(new LinkEvent.Up());
        } else if (mayHaveMissedReports && complete) {
            mayHaveMissedReports = false;
            listener.accept(new LinkEvent.ReportsLost());
        }
        mayHaveMissedReports |= refusal != null && !complete;
        cancelRenewal();
        if (complete) {
            redial.connected();
            nextRenewal = loop.schedule(this::renew, settings.renewal().toNanos(), TimeUnit.NANOSECONDS);
        } else {
            redial.later(this::establish);
        }
    }

    private void cancelRenewal() {
        if (nextRenewal != null) {
            nextRenewal.cancel(false);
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
        transfers.concludeAll();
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
        loop.execute(() -> transfers.send(request, problem == null));
    }

    /**
     * Refuses the writes of some messages as a busy AMF would, so that they go through another member of the pool. That
     * lets an AMF that has left its set see its own messages to their end, and take no others.
     */
    public void declineWrites(Predicate<MessageKey> which) {
        transfers.decline(which);
    }

    private void handleResponse(N50Response response) {
        if (response.subscriptionMissing() && subscriptions.areComplete()) {
            // Only the first of several such responses in a row has every message written again.
            mayHaveMissedReports |= !subscriptionWasMissing;
            listener.accept(
                    new LinkEvent.Trouble(null, "subscription-missing", "the AMF has lost it; subscribing again"));
            resubscribe();
        }
        subscriptionWasMissing = response.subscriptionMissing();
    }

    // Notifications

    /** Handles a NonUeN2InfoNotify, and answers it once its event has been passed on. */
    CompletableFuture<HttpMessage> notified(HttpMessage request) {
        return CompletableFuture.supplyAsync(
                () -> {
                    notifications.incrementAndGet();
                    N50Notification notification;
                    try {
                        notification = N50Notification.of(request);
                    } catch (IllegalArgumentException e) {
                        String detail = Namf.sanitize(String.valueOf(e.getMessage()));
                        listener.accept(new LinkEvent.Trouble(null, "faulty-notification", detail));
                        if (N50Notification.mayBeRestartOrFailure(request)) {
                            unreadable.add(detail);
                        }
                        return N50.problem(400, "INVALID_MSG_FORMAT", detail);
                    }
                    if (!notification.faults().isEmpty()) {
                        listener.accept(new LinkEvent.Trouble(
                                null,
                                "faulty-notification",
                                "acted on despite: " + String.join(", ", notification.faults())));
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
        transfers.rehearse(request);
    }

    @Override
    public Counts counts() {
        Counts transferred = transfers.counts();
        return new Counts(transferred.sent(), transferred.received() + notifications.get());
    }

    @Override
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    @Override
    public Optional<String> notice() {
        return Optional.ofNullable(notice).or(unreadable::notice).or(amf::tokenProblem);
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
                            cancelRenewal();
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
        @Override
        public void lost(String why) {
            down(why);
        }

        @Override
        public void goneAway() {
            goAways.request();
        }
    }
}
