package org.cellbroadcast.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.http2.Http2Server;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;
import tools.jackson.databind.json.JsonMapper;

/** An AMF and NRF whose answers a test writes out. It takes every subscription unless told otherwise. */
final class ScriptedAmf implements Http2Server.Handler {
    static final HttpMessage ACCEPTED = json(200, "{'result': 'N2_INFO_TRANSFER_INITIATED'}");

    final List<HttpMessage> requests = new CopyOnWriteArrayList<>();
    final Queue<HttpMessage> script = new ConcurrentLinkedQueue<>();
    final List<Channel> connections = new CopyOnWriteArrayList<>();
    final Http2Server server;
    volatile boolean subscribing = true;
    volatile Supplier<String> subscriptionRefusal = () -> "{}";
    volatile int tokenSeconds = 3600;
    volatile boolean hanging;

    /** Answers in place of the usual, unless it returns null. */
    volatile Function<HttpMessage, HttpMessage> override = request -> null;

    private final boolean secure;

    ScriptedAmf(EventLoopGroup loops, Tls tls) {
        secure = tls != null;
        server = new Http2Server(new InetSocketAddress("127.0.0.1", 0), tls, loops.next(), this);
        server.bound().syncUninterruptibly();
    }

    static HttpMessage json(int status, String quoted) {
        return HttpMessage.response(status)
                .withBody(
                        "application/json", Octets.of(quoted.replace('\'', '"').getBytes(UTF_8)));
    }

    static String text(HttpMessage message) {
        return new String(message.body().toArray(), UTF_8);
    }

    void demandTokens() {
        override = request -> request.header("authorization").isPresent() ? null : HttpMessage.response(401);
    }

    int port() {
        return ((InetSocketAddress) server.bound().channel().localAddress()).getPort();
    }

    String url() {
        return (secure ? "https" : "http") + "://127.0.0.1:" + port();
    }

    List<HttpMessage> requests(String pathEnd) {
        return requests.stream()
                .filter(request -> request.path().endsWith(pathEnd))
                .toList();
    }

    List<HttpMessage> requestsBy(String method) {
        return requests.stream()
                .filter(request -> request.method().equals(method))
                .toList();
    }

    String callback() {
        return new JsonMapper()
                .readTree(text(requests("/subscriptions").get(0)))
                .get("n2NotifyCallbackUri")
                .asString();
    }

    @Override
    public void connected(Channel connection) {
        connections.add(connection);
    }

    @Override
    public Optional<HttpMessage> turnAway(HttpMessage head) {
        return Optional.empty();
    }

    @Override
    public CompletableFuture<HttpMessage> serve(HttpMessage request) {
        requests.add(request);
        if (hanging) {
            return new CompletableFuture<>();
        }
        HttpMessage special = override.apply(request);
        if (special != null) {
            return CompletableFuture.completedFuture(special);
        }
        return CompletableFuture.completedFuture(
                switch (request.path().replaceFirst(".*/", "")) {
                    case "transfer" -> requireNonNullElse(script.poll(), ACCEPTED);
                    case "subscriptions" ->
                        subscribing
                                ? json(
                                        201,
                                        "{'n2NotifySubscriptionId': 's"
                                                + requests("/subscriptions").size() + "'}")
                                : json(501, subscriptionRefusal.get());
                    case "token" ->
                        json(
                                200,
                                "{'access_token': 't" + requests("/token").size()
                                        + "', 'token_type': 'Bearer', 'expires_in': " + tokenSeconds + "}");
                    default -> HttpMessage.response(204);
                });
    }
}
