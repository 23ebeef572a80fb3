package org.cellbroadcast.n50;

import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cellbroadcast.http2.Http2Client;
import org.cellbroadcast.http2.HttpMessage;

/**
 * Sends requests to one of several servers that stand in for each other, and stays with the one that last served. A
 * redirect (307 or 308) is followed only to a server that is configured, so credentials go nowhere else. Everything
 * runs on one event loop.
 */
final class NrfClient {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final Duration KEEP_ALIVE = Duration.ofMinutes(1);

    private record Server(URI url, Http2Client http) {}

    private final List<URI> roots;
    private final List<Server> servers;
    private final int failingStatus;
    private final ServiceConsumer consumer;
    private int preferred;

    /**
     * Connects to nothing until it is called.
     *
     * @param others further servers, which are reached only by a redirect
     * @param failingStatus the lowest HTTP status at which the next root is tried
     */
    NrfClient(List<URI> roots, List<URI> others, int failingStatus, ServiceConsumer consumer, EventLoop loop) {
        this.roots = roots;
        this.failingStatus = failingStatus;
        this.consumer = consumer;
        servers = Stream.concat(roots.stream(), others.stream())
                .map(url -> new Server(
                        url, new Http2Client(url, consumer.tls(), loop, KEEP_ALIVE, Http2Client.Listener.NONE)))
                .toList();
    }

    void sendOnlyWhile(BooleanSupplier allowed) {
        servers.forEach(server -> server.http().sendOnlyWhile(allowed));
    }

    /** Returns our own address on the connection to the first server that can be reached. */
    CompletableFuture<InetAddress> ownAddress() {
        return inTurn(
                root -> serverOf(root)
                        .orElseThrow()
                        .connect()
                        .thenApply(channel -> ((InetSocketAddress) channel.localAddress()).getAddress()),
                address -> true);
    }

    /**
     * Sends a request to the path below a root. The result is the first server's that serves it, or else the last's.
     */
    CompletableFuture<HttpMessage> call(String method, String path, UnaryOperator<HttpMessage> content) {
        return inTurn(
                root -> follow(method, URI.create(root + path), content, 0),
                response -> response.status() < failingStatus);
    }

    void close() {
        servers.forEach(server -> server.http().close());
    }

    private <T> CompletableFuture<T> inTurn(Function<URI, CompletableFuture<T>> attempt, Predicate<T> served) {
        return inTurn(attempt, served, preferred, roots.size());
    }

    private <T> CompletableFuture<T> inTurn(
            Function<URI, CompletableFuture<T>> attempt, Predicate<T> served, int index, int left) {
        CompletableFuture<T> result = attempt.apply(roots.get(index));
        return result.handle((value, error) -> error == null && served.test(value))
                .thenCompose(done -> {
                    preferred = done ? index : preferred;
                    return done || left == 1 ? result : inTurn(attempt, served, (index + 1) % roots.size(), left - 1);
                });
    }

    private CompletableFuture<HttpMessage> follow(
            String method, URI target, UnaryOperator<HttpMessage> content, int redirects) {
        return serverOf(target)
                .orElseThrow(() -> new AmfClient.NotSent(
                        "redirect-refused: " + Namf.sanitize(target.toString()) + " is not a configured NRF"))
                .send(content.apply(consumer.request(method, target)), TIMEOUT)
                .thenCompose(response -> Redirects.next(target, response, redirects)
                        .map(next -> follow(method, next, content, redirects + 1))
                        .orElseGet(() -> CompletableFuture.completedFuture(response)));
    }

    private Optional<Http2Client> serverOf(URI target) {
        return servers.stream()
                .filter(server -> target.getRawUserInfo() == null && Http2Client.haveOneOrigin(server.url(), target))
                .map(Server::http)
                .findFirst();
    }
}
