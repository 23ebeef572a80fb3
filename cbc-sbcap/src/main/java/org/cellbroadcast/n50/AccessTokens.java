package org.cellbroadcast.n50;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.transport.Names;
import org.jspecify.annotations.Nullable;

/**
 * Gets OAuth2 access tokens from the NRF by the client credentials grant (TS 29.510 5.4.2.2). A token is renewed after
 * half its lifetime, so that a warning never waits for the NRF. Everything runs on one event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A renewal that fails keeps the token and plans the next.
final class AccessTokens {
    /** The first word of the failure when no token can be had. */
    static final String NO_TOKEN = "no-token";

    private static final Duration RETRY = Duration.ofSeconds(5);

    record AccessTokenRsp(
            @JsonProperty("access_token") @Nullable String token,
            @JsonProperty("expires_in") @Nullable Long expiresIn) {}

    record AccessTokenErr(
            @Nullable String error,
            @JsonProperty("error_description") @Nullable String description) {}

    private final Octets form;
    private final @Nullable String basic;

    /** The forms in which the token server could quote the client secret. */
    private final List<String> secrets;

    private final NrfClient client;
    private final EventLoop loop;
    private @Nullable String token;
    private volatile @Nullable String problem;
    private @Nullable CompletableFuture<String> fetching;
    private @Nullable Future<?> renewal;
    private boolean closed;

    AccessTokens(N50Link.OAuth oauth, String targetNfType, String scope, ServiceConsumer consumer, EventLoop loop) {
        this.loop = loop;
        // An NRF that does not know us refuses with 400, and another may be the one that holds our registration.
        client = new NrfClient(tokenUrls(oauth), oauth.nrfs(), 400, consumer, loop);
        Plmn plmn = oauth.requesterPlmn();
        form = Octets.of(("grant_type=client_credentials&nfInstanceId=" + consumer.nfId() + "&nfType=" + Nnrf.CBCF
                        + "&targetNfType=" + targetNfType + "&scope=" + encode(scope)
                        + (plmn == null
                                ? ""
                                : "&requesterPlmn="
                                        + encode(Namf.PlmnId.of(plmn).json())))
                .getBytes(UTF_8));
        String secret = oauth.clientSecret();
        if (secret == null) {
            basic = null;
            secrets = List.of();
        } else {
            // The client id and secret are form-encoded and sent by HTTP Basic authentication (RFC 6749 2.3.1).
            String id = requireNonNullElse(oauth.clientId(), consumer.nfId().toString());
            basic = Base64.getEncoder().encodeToString((encode(id) + ":" + encode(secret)).getBytes(UTF_8));
            secrets = List.of(basic, encode(secret), secret);
        }
    }

    /** If the token server is one of the NRFs, the others stand in for it. */
    private static List<URI> tokenUrls(N50Link.OAuth oauth) {
        List<URI> ofNrfs =
                oauth.nrfs().stream().map(nrf -> URI.create(nrf + Nnrf.TOKEN)).toList();
        return Stream.concat(
                        Stream.of(oauth.tokenUrl()),
                        ofNrfs.contains(oauth.tokenUrl()) ? ofNrfs.stream() : Stream.empty())
                .distinct()
                .toList();
    }

    /**
     * Makes a call with a token, and once more with a new one if that is refused.
     *
     * @param call is given the function that adds the token to a request
     */
    CompletableFuture<HttpMessage> authorize(
            Function<UnaryOperator<HttpMessage>, CompletableFuture<HttpMessage>> call) {
        return attempt(call)
                .thenCompose(response ->
                        response.status() == 401 ? attempt(call) : CompletableFuture.completedFuture(response));
    }

    /** Like {@link #authorize}, but if no token is at hand, one is fetched only after a call without it was refused. */
    CompletableFuture<HttpMessage> authorizeOnDemand(
            Function<UnaryOperator<HttpMessage>, CompletableFuture<HttpMessage>> call) {
        return token != null
                ? authorize(call)
                : call.apply(UnaryOperator.identity())
                        .thenCompose(response -> response.status() == 401
                                ? authorize(call)
                                : CompletableFuture.completedFuture(response));
    }

    private CompletableFuture<HttpMessage> attempt(
            Function<UnaryOperator<HttpMessage>, CompletableFuture<HttpMessage>> call) {
        return get().thenCompose(used -> call.apply(request -> request.with("authorization", "Bearer " + used))
                .thenApply(response -> {
                    if (response.status() == 401 && used.equals(token)) {
                        token = null;
                    }
                    return withoutToken(response, used);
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

    /** Returns why there is no token, once a fetch has failed. This method may be called on any thread. */
    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    /**
     * Returns the current token, or fetches one. A token that could not be renewed is used until the AMF refuses it.
     */
    CompletableFuture<String> get() {
        return token != null ? CompletableFuture.completedFuture(token) : fetch();
    }

    void close() {
        closed = true;
        renewIn(Duration.ZERO);
        client.close();
    }

    private CompletableFuture<String> fetch() {
        if (fetching == null || fetching.isDone()) {
            fetching = client.call("POST", "", this::asTokenRequest)
                    .thenApply(this::take)
                    .exceptionally(error -> {
                        String failure = NO_TOKEN + ": " + Names.describe(error);
                        problem = token == null ? failure : null;
                        renewIn(RETRY);
                        throw new AmfClient.NotSent(failure);
                    });
        }
        return fetching;
    }

    private String take(HttpMessage answer) {
        if (answer.status() != 200) {
            throw new AmfClient.NotSent("the token server answered " + describe(answer));
        }
        String fresh;
        Long lifetime;
        try {
            AccessTokenRsp body = Namf.read(answer.body(), AccessTokenRsp.class);
            fresh = Namf.required(body.token(), "access_token");
            lifetime = body.expiresIn();
        } catch (IllegalArgumentException e) {
            // The parser's message is left out, because it could quote a token.
            throw new AmfClient.NotSent("the token server's answer holds no access_token");
        }
        if (!fresh.matches("[!-~]+")) {
            throw new AmfClient.NotSent("the access_token is not fit for a header");
        }
        token = fresh;
        problem = null;
        if (lifetime != null) {
            renewIn(Duration.ofSeconds(
                            Math.max(1, Math.min(lifetime, Duration.ofDays(1).toSeconds())))
                    .dividedBy(2));
        }
        return fresh;
    }

    private HttpMessage asTokenRequest(HttpMessage request) {
        HttpMessage plain = request.withBody("application/x-www-form-urlencoded", form);
        return basic == null ? plain : plain.with("authorization", "Basic " + basic);
    }

    /** A refusal is an AccessTokenErr (TS 29.510 6.3.5.2.5), and any other error is ProblemDetails. */
    private String describe(HttpMessage answer) {
        return N50Response.body(answer, AccessTokenErr.class)
                .filter(refusal -> refusal.error() != null)
                .map(refusal -> Stream.of(refusal.error(), refusal.description())
                        .filter(Objects::nonNull)
                        .collect(joining(": ")))
                .map(words -> "http-" + answer.status() + ": " + Namf.sanitize(withoutSecret(words)))
                .orElseGet(() -> N50Response.describe(answer, this::withoutSecret));
    }

    private String withoutSecret(String words) {
        return secrets.stream().reduce(words, (text, secret) -> text.replace(secret, "..."));
    }

    private static String encode(String value) {
        return URLEncoder.encode(value, UTF_8);
    }

    private void renewIn(Duration delay) {
        if (renewal != null) {
            renewal.cancel(false);
        }
        renewal = closed ? null : loop.schedule(this::fetch, delay.toNanos(), TimeUnit.NANOSECONDS);
    }
}
