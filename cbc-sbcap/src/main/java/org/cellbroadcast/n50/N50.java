package org.cellbroadcast.n50;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.http2.Http2Server;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.transport.Names;
import org.jspecify.annotations.Nullable;

/**
 * What all N50 links share: our identity as a network function, and the listener for notifications, which opens with
 * the first link. A link's callback URL ends in a secret of its own, and a notification without one is turned away.
 */
public final class N50 implements AutoCloseable {
    private static final String PATH = "/n50/";
    private static final SecureRandom RANDOM = new SecureRandom();

    /**
     * The settings of the HTTP/2 server that receives notifications.
     *
     * @param advertised the URL at which AMFs reach the server, if that is not its own address and port
     * @param tls the server's credentials, or null for cleartext
     */
    public record Settings(
            InetSocketAddress address,
            @Nullable URI advertised,
            @Nullable Tls tls) {}

    private final Settings settings;
    private final UUID nfId;
    private final EventLoopGroup loops;
    private final Clock clock;

    /** The open links, by the secret in their callback URL. */
    private final Map<String, N50Link> links = new ConcurrentHashMap<>();

    private final Set<NrfSession> sessions = ConcurrentHashMap.newKeySet();

    private @Nullable Http2Server server;

    public N50(Settings settings, UUID nfId, EventLoopGroup loops, Clock clock) {
        this.settings = settings;
        this.nfId = nfId;
        this.loops = loops;
        this.clock = clock;
    }

    /** Returns at once, and keeps connecting until it is closed. */
    public Link open(N50Link.Settings peer, Consumer<LinkEvent> listener) {
        byte[] octets = new byte[24];
        RANDOM.nextBytes(octets);
        String secret = HexFormat.of().formatHex(octets);
        EventLoop loop = loops.next();
        N50Link link = new N50Link(this, secret, peer, loop, listener);
        links.put(secret, link);
        loop.execute(link::establish);
        return link;
    }

    /**
     * Returns at once, and keeps us registered with an NRF until the session is closed.
     *
     * @param allowed nothing is sent to the NRF while this is false
     * @param found is given the apiRoots of the AMF set's members after each discovery that names any. It is called on
     *     an event loop, and the next discovery waits for its result
     */
    public NrfSession register(
            NrfSession.Settings nrf, BooleanSupplier allowed, Function<List<URI>, CompletableFuture<Void>> found) {
        NrfSession session = new NrfSession(this, nrf, loops.next(), allowed, found);
        sessions.add(session);
        session.start();
        return session;
    }

    /** Forgets a session, and returns whether no other needs its registration. */
    synchronized boolean release(NrfSession session) {
        sessions.remove(session);
        return sessions.stream()
                .allMatch(other -> Collections.disjoint(other.settings.urls(), session.settings.urls()));
    }

    /** Stops the notification server. The links must have been closed first. */
    @Override
    public void close() {
        Http2Server open;
        synchronized (this) {
            open = server;
        }
        if (open != null) {
            open.close();
        }
    }

    UUID nfId() {
        return nfId;
    }

    Clock clock() {
        return clock;
    }

    void remove(String secret) {
        links.remove(secret);
    }

    Optional<AmfClient> peerServing(URI target, String pool) {
        return links.values().stream()
                .filter(link -> link.settings.pool().equals(pool))
                .map(link -> link.amf)
                .filter(amf -> amf.serves(target))
                .findFirst();
    }

    /**
     * Returns a link's {@code n2NotifyCallbackUri}.
     *
     * @param own our address on the connection to the AMF, which is used if the server listens on a wildcard address
     */
    CompletableFuture<URI> callback(String secret, InetAddress own) {
        URI advertised = settings.advertised();
        InetAddress listening = settings.address().getAddress();
        CompletableFuture<URI> callback = new CompletableFuture<>();
        ChannelFuture bound = listen();
        bound.addListener(done -> {
            if (!done.isSuccess()) {
                callback.completeExceptionally(new IOException(
                        "cannot listen on " + settings.address() + ": " + Names.describe(done.cause())));
            } else if (advertised != null) {
                callback.complete(URI.create(advertised + PATH + secret));
            } else if (listening.isLoopbackAddress() && !own.isLoopbackAddress()) {
                callback.completeExceptionally(
                        new IOException("the AMF cannot reach a listener on loopback; set CBC_N50_ADDRESS"));
            } else {
                int port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
                String host = NetUtil.toSocketAddressString(
                        NetUtil.toAddressString(listening.isAnyLocalAddress() ? own : listening), port);
                callback.complete(URI.create((settings.tls() == null ? "http://" : "https://") + host + PATH + secret));
            }
        });
        return callback;
    }

    private synchronized ChannelFuture listen() {
        if (server == null || server.bound().cause() != null) {
            server = new Http2Server(settings.address(), settings.tls(), loops.next(), new Notifications());
        }
        return server.bound();
    }

    static HttpMessage problem(int status, String cause, String detail) {
        return HttpMessage.response(status)
                .withBody(Namf.PROBLEM, Namf.write(new Namf.ProblemDetails(status, cause, detail)));
    }

    private final class Notifications implements Http2Server.Handler {
        @Override
        public Optional<HttpMessage> turnAway(HttpMessage head) {
            if (addressee(head).isEmpty()) {
                return Optional.of(unknown());
            }
            return head.method().equals("POST")
                    ? Optional.empty()
                    : Optional.of(HttpMessage.response(405).with("allow", "POST"));
        }

        @Override
        public CompletableFuture<HttpMessage> serve(HttpMessage request) {
            return addressee(request)
                    .map(link -> link.notified(request))
                    .orElseGet(() -> CompletableFuture.completedFuture(unknown()));
        }

        /** A proxy may leave a prefix on the path. Secrets are compared in constant time. */
        private Optional<N50Link> addressee(HttpMessage request) {
            byte[] given = request.path()
                    .substring(request.path().lastIndexOf('/') + 1)
                    .getBytes(UTF_8);
            return links.entrySet().stream()
                    .filter(link -> MessageDigest.isEqual(link.getKey().getBytes(UTF_8), given))
                    .map(Map.Entry::getValue)
                    .findFirst();
        }

        private HttpMessage unknown() {
            return problem(404, "SUBSCRIPTION_NOT_FOUND", "there is no subscription with this callback");
        }
    }
}
