package org.cellbroadcast.n50;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.cellbroadcast.http2.Http2Client;
import org.cellbroadcast.http2.HttpMessage;
import org.jspecify.annotations.Nullable;

/**
 * Sends HTTP/2 requests to one AMF, directly or through an SCP, with that AMF's TLS settings and access token. A
 * redirect (307 or 308) is followed only within the AMF's own API or to another AMF of its pool.
 */
final class AmfClient {

    /** Says that no AMF has acted on a request. The message starts with one word that gives the reason. */
    static final class NotSent extends RuntimeException {
        private static final long serialVersionUID = 1;

        NotSent(String message) {
            super(message, null, false, false);
        }
    }

    /** A response, and the URL that gave it. */
    record Answer(URI from, HttpMessage message) {}

    private final URI root;
    private final @Nullable URI scp;
    private final ServiceConsumer consumer;
    private final Http2Client.Listener listener;
    private final EventLoop loop;
    final Http2Client http;
    private final @Nullable AccessTokens tokens;
    private final Function<URI, Optional<AmfClient>> peers;
    private boolean demandsToken;

    AmfClient(
            N50Link.Settings settings,
            UUID nfId,
            EventLoop loop,
            Http2Client.Listener listener,
            Function<URI, Optional<AmfClient>> peers) {
        root = settings.url();
        this.loop = loop;
        this.peers = peers;
        this.listener = listener;
        scp = settings.scp();
        consumer = new ServiceConsumer(nfId, settings.tls(), settings.messagePriority());
        http = new Http2Client(requireNonNullElse(scp, root), settings.tls(), loop, settings.keepAlive(), listener);
        N50Link.OAuth oauth = settings.oauth();
        tokens = oauth == null ? null : new AccessTokens(oauth, "AMF", oauth.scope(), consumer, loop);
    }

    URI url(String path) {
        return URI.create(root + path);
    }

    boolean serves(URI target) {
        return Http2Client.haveOneOrigin(root, target)
                && target.getRawUserInfo() == null
                && target.normalize().getRawPath().startsWith(root.getRawPath() + Namf.API + "/");
    }

    /** Connects and, if OAuth2 is used, tries to get a token. The result is our own address on that connection. */
    CompletableFuture<InetAddress> prepare() {
        return http.connect()
                .thenApply(channel -> ((InetSocketAddress) channel.localAddress()).getAddress())
                .thenCompose(address -> tokens == null || tokens.problem().isPresent()
                        ? CompletableFuture.completedFuture(address)
                        : tokens.get().handle((token, error) -> address));
    }

    /** Sends a request and follows its redirects. Call it on the event loop, where its result also arrives. */
    CompletableFuture<Answer> call(String method, URI target, UnaryOperator<HttpMessage> body, Duration timeout) {
        return call(method, target, body, timeout, 0);
    }

    private CompletableFuture<Answer> call(
            String method, URI target, UnaryOperator<HttpMessage> body, Duration timeout, int redirects) {
        if (!serves(target)) {
            return peers.apply(target)
                    .map(peer -> CompletableFuture.completedFuture(peer)
                            .thenComposeAsync(other -> other.call(method, target, body, timeout, redirects), peer.loop)
                            .whenCompleteAsync((answer, error) -> {}, loop))
                    .orElseGet(() -> CompletableFuture.failedFuture(new NotSent(
                            "redirect-refused: " + Namf.sanitize(target.toString()) + " is not a peer in this pool")));
        }
        HttpMessage request = body.apply(request(method, target));
        return send(request, timeout).thenCompose(response -> {
            if (scp != null && isUnreachable(response)) {
                listener.lost("the SCP cannot reach the AMF: " + N50Response.describe(response));
            }
            return Redirects.next(target, response, redirects)
                    .map(next -> call(method, next, body, timeout, redirects + 1))
                    .orElseGet(() -> CompletableFuture.completedFuture(new Answer(target, response)));
        });
    }

    /** An SCP is sent the path below the AMF's apiRoot, and that apiRoot in a header (TS 29.500 6.10.2.4, 6.10.2.5). */
    private HttpMessage request(String method, URI target) {
        if (scp == null) {
            return consumer.request(method, target);
        }
        String path =
                target.normalize().getRawPath().substring(root.getRawPath().length());
        String query = target.getRawQuery() == null ? "" : "?" + target.getRawQuery();
        return consumer.request(method, URI.create(scp + path + query))
                .with("3gpp-sbi-target-apiroot", root.toString());
    }

    /** Behind an SCP, this answer is all that shows of an AMF that is down (TS 29.500 6.10.8.2). */
    private static boolean isUnreachable(HttpMessage response) {
        return response.status() == 504
                && N50Response.body(response, Namf.ProblemDetails.class)
                        .filter(problem -> "TARGET_NF_NOT_REACHABLE".equals(problem.cause()))
                        .isPresent();
    }

    /**
     * While no token can be had, the request goes without one until that is refused. An AMF may be set to take it (TS
     * 29.500 6.7.3), and a token server that is down must not cost us such an AMF.
     */
    private CompletableFuture<HttpMessage> send(HttpMessage request, Duration timeout) {
        if (tokens == null) {
            return http.send(request, timeout);
        }
        Function<UnaryOperator<HttpMessage>, CompletableFuture<HttpMessage>> call =
                bearer -> http.send(bearer.apply(request), timeout).thenApply(response -> {
                    demandsToken |= response.status() == 401;
                    return response;
                });
        return tokens.problem().isPresent() && !demandsToken ? tokens.authorizeOnDemand(call) : tokens.authorize(call);
    }

    Optional<String> tokenProblem() {
        return Optional.ofNullable(tokens).flatMap(AccessTokens::problem);
    }

    void close() {
        http.close();
        if (tokens != null) {
            tokens.close();
        }
    }
}
