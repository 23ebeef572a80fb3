package org.cellbroadcast.ecbe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Keys;
import org.cellbroadcast.access.RateLimit;
import org.cellbroadcast.access.Role;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.text.Documents;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningRequest;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Problems;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.context.SmartLifecycle;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;

/**
 * The interface has no authentication. So it is off unless a key is named for it, listens on loopback alone, and does
 * only what that key may.
 */
@Component
@ConditionalOnExpression("!'${cbc.ecbe.key:}'.isBlank()")
class EcbeServer implements SmartLifecycle {
    private static final Pattern ROUTE = Pattern.compile("/api/ecbe/v1/message(?:/([^/]+))?/?");
    private static final int MAX_BODY_BYTES = 64 << 10;
    private static final int THREADS = 16;

    /** osmo-cbc answers once its peers have, and scripts may count on that. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private record Answer(int status, String text) {}

    record Entry(
            String method,
            String path,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String reason) {}

    private final String keyName;
    private final int port;
    private final Keys keys;
    private final RateLimit rateLimit;
    private final Intake intake;
    private final Audit audit;
    private final Clock clock;
    private final ExecutorService threads =
            Executors.newFixedThreadPool(THREADS, new DefaultThreadFactory("ecbe", true));
    private @Nullable HttpServer server;

    EcbeServer(
            @Value("${cbc.ecbe.key}") String keyName,
            @Value("${cbc.ecbe.port:12345}") int port,
            Keys keys,
            RateLimit rateLimit,
            Intake intake,
            Audit audit,
            Clock clock) {
        this.keyName = keyName.strip();
        this.port = port;
        this.keys = keys;
        this.rateLimit = rateLimit;
        this.intake = intake;
        this.audit = audit;
        this.clock = clock;
    }

    @Override
    public void start() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        } catch (IOException e) {
            throw new IllegalStateException("CBC_ECBE_PORT: cannot listen on port " + port + ": " + e.getMessage());
        }
        server.createContext("/", this::handle);
        server.setExecutor(threads);
        server.start();
        LoggerFactory.getLogger(EcbeServer.class).info("The osmo-cbc interface is on loopback port {}", port());
    }

    int port() {
        return requireNonNull(server).getAddress().getPort();
    }

    @Override
    public void stop() {
        requireNonNull(server).stop(0);
        server = null;
        threads.shutdown();
    }

    @Override
    public boolean isRunning() {
        return server != null;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The wait never fails, and holds no thread meanwhile.
    private void handle(HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
        Optional<Caller> caller = keys.named(keyName)
                .filter(key ->
                        key.isValid(clock.instant()) && key.holder().role().includes(Role.SENDER))
                .map(Keys.Key::holder);
        if (caller.isEmpty()) {
            reply(exchange, new Answer(403, "CBC_ECBE_KEY must be the name of a valid key that may send"));
        } else {
            caller.get().act(() -> attempt(exchange, body)).thenAcceptAsync(answer -> reply(exchange, answer), threads);
        }
    }

    private CompletableFuture<Answer> attempt(HttpExchange exchange, byte[] body) {
        try {
            return route(exchange, body);
        } catch (RuntimeException e) {
            Problems.Body problem = requireNonNull(Problems.describe(e).getBody());
            if (problem.status() != 429 && problem.status() < 500) {
                audit.record("request.refused", "", entry(exchange, problem.detail()), body);
            }
            return CompletableFuture.completedFuture(
                    new Answer(problem.status() == 422 ? 400 : problem.status(), problem.detail()));
        }
    }

    private CompletableFuture<Answer> route(HttpExchange exchange, byte[] body) {
        Matcher route = ROUTE.matcher(exchange.getRequestURI().getPath());
        String id = route.matches() ? route.group(1) : null;
        if (id == null || !exchange.getRequestMethod().equals("DELETE")) {
            rateLimit.enforce(Caller.current());
        }
        // A web page that is open on this host could otherwise reach it.
        if (exchange.getRequestHeaders().containsKey("Origin")) {
            throw new ApiException(HttpStatus.FORBIDDEN, "Origin", "this interface is not for browsers");
        }
        if (!route.matches() || !exchange.getRequestMethod().equals(id == null ? "POST" : "DELETE")) {
            throw ApiException.notFound(
                    "route; there are POST /api/ecbe/v1/message and DELETE /api/ecbe/v1/message/{id}");
        }
        return id == null
                ? create(exchange, body)
                : delete(exchange, ApiException.read("message_id", () -> new MessageIdentifier(Integer.parseInt(id))));
    }

    private CompletableFuture<Answer> create(HttpExchange exchange, byte[] body) {
        if (body.length > MAX_BODY_BYTES) {
            throw new ApiException(HttpStatus.CONTENT_TOO_LARGE, "body", "larger than the limit of 64 KiB");
        }
        WarningRequest request;
        try {
            request = ApiException.read(
                    "body", () -> EcbeMessage.read(Json.MAPPER.readTree(Documents.text(body, null)), clock.instant()));
        } catch (JacksonException e) {
            throw new ApiException(HttpStatus.BAD_REQUEST, List.of(Json.explain(e)));
        }
        MessageIdentifier identifier = new MessageIdentifier(requireNonNull(request.messageIdentifier()));
        WarningView warning = intake.atomically("ecbe " + identifier, () -> {
            if (!intake.ownLive(identifier).isEmpty()) {
                throw Refusal.conflict("message_id", identifier + " exists already; delete it first");
            }
            WarningView sent = intake.send(new Submission(request, new Findings(), Set.of()));
            audit.record("ecbe.create", sent.id(), entry(exchange, null), body);
            return sent;
        });
        Answer answer = warning.approval() == null
                ? new Answer(201, "Created")
                : new Answer(202, "Accepted; warning " + warning.id() + " awaits approval");
        return intake.await(warning, PATIENCE).thenApply(settled -> answer);
    }

    private CompletableFuture<Answer> delete(HttpExchange exchange, MessageIdentifier identifier) {
        List<WarningView> cancelled = intake.atomically(
                "ecbe " + identifier,
                () -> intake.ownLive(identifier).stream()
                        .map(id -> {
                            audit.record("ecbe.delete", id, entry(exchange, null));
                            return intake.cancel(id);
                        })
                        .toList());
        return cancelled.isEmpty()
                ? CompletableFuture.completedFuture(new Answer(404, "Unknown message ID"))
                : intake.await(cancelled.get(0), PATIENCE).thenApply(settled -> new Answer(200, "OK"));
    }

    private static Entry entry(HttpExchange exchange, @Nullable String reason) {
        String path = exchange.getRequestURI().getRawPath();
        return new Entry(exchange.getRequestMethod(), path.substring(0, Math.min(200, path.length())), reason);
    }

    private static void reply(HttpExchange exchange, Answer answer) {
        try (exchange) {
            byte[] text = answer.text().getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
            exchange.sendResponseHeaders(answer.status(), text.length);
            exchange.getResponseBody().write(text);
        } catch (IOException e) {
            LoggerFactory.getLogger(EcbeServer.class).debug("A caller has gone", e);
        }
    }
}
