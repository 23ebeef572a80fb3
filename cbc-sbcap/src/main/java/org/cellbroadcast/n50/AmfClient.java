package org.cellbroadcast.n50;

import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.http2.Http2Client;
import org.cellbroadcast.http2.HttpMessage;
import org.jspecify.annotations.Nullable;

/**
 * Sends HTTP/2 requests to one AMF, with that AMF's TLS settings and access token. A redirect (307 or 308) is followed
 * only within the AMF's own API or to another AMF of its pool.
 */
final class AmfClient {
    private static final int MAX_REDIRECTS = 3;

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
    private final EventLoop loop;
    final Http2Client http;
    private final @Nullable AccessTokens tokens;
    private final Function<URI, Optional<AmfClient>> peers;

    AmfClient(
            N50Link.Settings settings,
            UUID nfId,
            EventLoop loop,
            Http2Client.Listener listener,
            Function<URI, Optional<AmfClient>> peers) {
        root = settings.url();
        this.loop = loop;
        this.peers = peers;
        http = new Http2Client(root, settings.tls(), loop, settings.keepAlive(), listener);
        N50Link.OAuth oauth = settings.oauth();
        tokens = oauth == null ? null : new AccessTokens(oauth, settings.tls(), nfId, loop);
    }

    URI url(String path) {
        return URI.create(root + path);
    }

    boolean serves(URI target) {
        return Http2Client.haveOneOrigin(root, target)
                && target.getRawUserInfo() == null
                && target.normalize().getRawPath().startsWith(root.getRawPath() + Namf.API + "/");
    }

    /** Connects and, if OAuth2 is used, gets a token. The result is our own address on that connection. */
    CompletableFuture<InetAddress> prepare() {
        return http.connect()
                .thenApply(channel -> ((InetSocketAddress) channel.localAddress()).getAddress())
                .thenCompose(address -> tokens == null
                        ? CompletableFuture.completedFuture(address)
                        : tokens.get().thenApply(token -> address));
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
        // TS 29.500 5.2.2.2: the user agent starts with the type of the network function.
        HttpMessage request = body.apply(HttpMessage.request(method, target)
                .with("user-agent", "CBCF")
                .with("accept", Namf.JSON + ", " + Namf.PROBLEM));
        return send(request, timeout, true).thenCompose(response -> {
            if (response.status() != 307 && response.status() != 308) {
                return CompletableFuture.completedFuture(new Answer(target, response));
            }
            if (redirects == MAX_REDIRECTS) {
                throw new NotSent("redirect-refused: more than " + MAX_REDIRECTS + " in a row");
            }
            URI next = location(target, response).orElseThrow(() -> new NotSent("redirect-refused: no valid Location"));
            return call(method, next, body, timeout, redirects + 1);
        });
    }

    static Optional<URI> location(URI from, HttpMessage response) {
        try {
            return response.header("location").map(from::resolve).filter(url -> url.getHost() != null);
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private CompletableFuture<HttpMessage> send(HttpMessage request, Duration timeout, boolean first) {
        AccessTokens source = tokens;
        if (source == null) {
            return http.send(request, timeout);
        }
        return source.get()
                .thenCompose(token -> http.send(request.with("authorization", "Bearer " + token), timeout)
                        .thenApply(response -> withoutToken(response, token))
                        .thenCompose(response -> {
                            if (response.status() != 401) {
                                return CompletableFuture.completedFuture(response);
                            }
                            source.refused(token);
                            return first ? send(request, timeout, false) : CompletableFuture.completedFuture(response);
                        }));
    }

    /** Removes the access token from an error response, because its text goes into statuses and logs. */
    private static HttpMessage withoutToken(HttpMessage response, String token) {
        return response.status() < 400
                ? response
                : new HttpMessage(
                        response.headers(),
                        Octets.of(new String(response.body().toArray(), StandardCharsets.ISO_8859_1)
                                .replace(token, "...")
                                .getBytes(StandardCharsets.ISO_8859_1)));
    }

    void close() {
        http.close();
        if (tokens != null) {
            tokens.close();
        }
    }
}
