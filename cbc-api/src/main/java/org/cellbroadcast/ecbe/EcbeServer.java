package org.cellbroadcast.ecbe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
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
import org.cellbroadcast.audit.AttemptQuota;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.ecbe.EcbePort.Answer;
import org.cellbroadcast.ecbe.EcbePort.Call;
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
    private static final String UNKNOWN_MESSAGE = "Unknown message ID";
    private static final Duration READ_TIMEOUT = Duration.ofSeconds(10);
    private static final int THREADS = 16;

    /** osmo-cbc answers once its peers have, and scripts may count on that. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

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
    private final AttemptQuota quota;
    private final Clock clock;
    private final ExecutorService threads =
            Executors.newFixedThreadPool(THREADS, new DefaultThreadFactory("ecbe", true));
    private @Nullable EcbePort server;

    EcbeServer(
            @Value("${cbc.ecbe.key}") String keyName,
            @Value("${cbc.ecbe.port:12345}") int port,
            Keys keys,
            RateLimit rateLimit,
            Intake intake,
            Audit audit,
            AttemptQuota quota,
            Clock clock) {
        this.keyName = keyName.strip();
        this.port = port;
        this.keys = keys;
        this.rateLimit = rateLimit;
        this.intake = intake;
        this.audit = audit;
        this.quota = quota;
        this.clock = clock;
    }

    @Override
    public void start() {
        try {
            server = new EcbePort(port, READ_TIMEOUT, this::handle);
        } catch (IOException e) {
            throw new IllegalStateException("CBC_ECBE_PORT: cannot listen on port " + port + ": " + e.getMessage());
        }
        LoggerFactory.getLogger(EcbeServer.class).info("The osmo-cbc interface is on loopback port {}", port());
    }

    int port() {
        return requireNonNull(server).port();
    }

    @Override
    public void stop() {
        requireNonNull(server).close();
        server = null;
        threads.shutdown();
    }

    @Override
    public boolean isRunning() {
        return server != null;
    }

    private CompletableFuture<Answer> handle(Call call) {
        return CompletableFuture.completedFuture(call).thenComposeAsync(this::asTheKey, threads);
    }

    private CompletableFuture<Answer> asTheKey(Call call) {
        return keys.named(keyName)
                .filter(key ->
                        key.isValid(clock.instant()) && key.holder().role().includes(Role.SENDER))
                .map(key -> key.holder().act(() -> attempt(call)))
                .orElseGet(() -> CompletableFuture.completedFuture(
                        new Answer(403, "CBC_ECBE_KEY must be the name of a valid key that may send")));
    }

    private CompletableFuture<Answer> attempt(Call call) {
        try {
            return route(call);
        } catch (RuntimeException e) {
            Problems.Body problem = requireNonNull(Problems.describe(e).getBody());
            if (problem.status() != 429 && problem.status() < 500) {
                auditRefusal(call, problem.detail());
            }
            return CompletableFuture.completedFuture(
                    new Answer(problem.status() == 422 ? 400 : problem.status(), problem.detail()));
        }
    }

    private void auditRefusal(Call call, String reason) {
        if (quota.admits(Caller.current())) {
            audit.record("request.refused", "", entry(call, reason), call.body().toArray());
        }
    }

    private CompletableFuture<Answer> route(Call call) {
        Matcher route = ROUTE.matcher(ApiException.read(
                "path", () -> requireNonNullElse(URI.create(call.target()).getPath(), "")));
        String id = route.matches() ? route.group(1) : null;
        if (id == null || !call.method().equals("DELETE")) {
            rateLimit.enforce(Caller.current());
        }
        // A web page that is open on this host could otherwise reach it.
        if (call.hasOrigin()) {
            throw new ApiException(HttpStatus.FORBIDDEN, "Origin", "this interface is not for browsers");
        }
        if (!route.matches() || !call.method().equals(id == null ? "POST" : "DELETE")) {
            throw ApiException.notFound(
                    "route; there are POST /api/ecbe/v1/message and DELETE /api/ecbe/v1/message/{id}");
        }
        return id == null
                ? create(call)
                : delete(call, ApiException.read("message_id", () -> new MessageIdentifier(Integer.parseInt(id))));
    }

    private CompletableFuture<Answer> create(Call call) {
        byte[] body = call.body().toArray();
        if (body.length > EcbePort.MAX_BODY_BYTES) {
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
            audit.record("ecbe.create", sent.id(), entry(call, null), body);
            return sent;
        });
        Answer answer = warning.approval() == null
                ? new Answer(201, "Created")
                : new Answer(202, "Accepted; warning " + warning.id() + " awaits approval");
        return intake.await(warning, PATIENCE).thenApply(settled -> answer);
    }

    private CompletableFuture<Answer> delete(Call call, MessageIdentifier identifier) {
        List<WarningView> cancelled = intake.atomically(
                "ecbe " + identifier,
                () -> intake.ownLive(identifier).stream()
                        .map(id -> {
                            audit.record("ecbe.delete", id, entry(call, null));
                            return intake.cancel(id);
                        })
                        .toList());
        if (cancelled.isEmpty()) {
            auditRefusal(call, UNKNOWN_MESSAGE);
            return CompletableFuture.completedFuture(new Answer(404, UNKNOWN_MESSAGE));
        }
        return intake.await(cancelled.get(0), PATIENCE).thenApply(settled -> new Answer(200, "OK"));
    }

    /** The query is left out, since a mistaken one could hold a key. */
    private static Entry entry(Call call, @Nullable String reason) {
        String path = call.target().replaceFirst("(?s)\\?.*", "");
        return new Entry(call.method(), path.substring(0, Math.min(200, path.length())), reason);
    }
}
