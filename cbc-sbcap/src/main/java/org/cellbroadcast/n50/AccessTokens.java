package org.cellbroadcast.n50;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Base64;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.http2.Http2Client;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.transport.Names;
import org.jspecify.annotations.Nullable;

/**
 * Gets OAuth2 access tokens from the NRF by the client credentials grant (TS 29.510 5.4.2.2). A token is renewed after
 * half its lifetime, so that a warning never waits for the NRF. Everything runs on the link's event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A renewal that fails keeps the token and plans the next.
final class AccessTokens {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final Duration IDLE_PING = Duration.ofMinutes(1);

    record AccessTokenRsp(
            @JsonProperty("access_token") @Nullable String token,
            @JsonProperty("expires_in") @Nullable Long expiresIn) {}

    private final HttpMessage request;
    private final Http2Client client;
    private final EventLoop loop;
    private @Nullable String token;
    private @Nullable CompletableFuture<String> fetching;
    private @Nullable Future<?> renewal;
    private boolean closed;

    AccessTokens(N50Link.OAuth oauth, Tls tls, UUID nfId, EventLoop loop) {
        this.loop = loop;
        client = new Http2Client(oauth.tokenUrl(), tls, loop, IDLE_PING, Http2Client.Listener.NONE);
        String form = "grant_type=client_credentials&nfInstanceId=" + nfId + "&nfType=CBCF&targetNfType=AMF&scope="
                + URLEncoder.encode(oauth.scope(), UTF_8);
        HttpMessage plain = HttpMessage.request("POST", oauth.tokenUrl())
                .withBody("application/x-www-form-urlencoded", Octets.of(form.getBytes(UTF_8)));
        String secret = oauth.clientSecret();
        // The client id and secret are form-encoded and sent by HTTP Basic authentication (RFC 6749 2.3.1).
        request = secret == null
                ? plain
                : plain.with(
                        "authorization",
                        "Basic "
                                + Base64.getEncoder()
                                        .encodeToString((URLEncoder.encode(
                                                                requireNonNullElse(oauth.clientId(), nfId.toString()),
                                                                UTF_8)
                                                        + ":" + URLEncoder.encode(secret, UTF_8))
                                                .getBytes(UTF_8)));
    }

    /**
     * Returns the current token, or fetches one. A token that could not be renewed is used until the AMF refuses it.
     */
    CompletableFuture<String> get() {
        return token != null ? CompletableFuture.completedFuture(token) : fetch();
    }

    void refused(String used) {
        token = used.equals(token) ? null : token;
    }

    void close() {
        closed = true;
        renewIn(Duration.ZERO);
        client.close();
    }

    private CompletableFuture<String> fetch() {
        if (fetching == null || fetching.isDone()) {
            fetching = client.send(request, TIMEOUT).thenApply(this::take).exceptionally(error -> {
                if (token != null) {
                    renewIn(TIMEOUT);
                }
                throw new AmfClient.NotSent("no-token: " + Names.describe(error));
            });
        }
        return fetching;
    }

    private String take(HttpMessage answer) {
        if (answer.status() != 200) {
            throw new AmfClient.NotSent("the token server answered " + N50Response.describe(answer));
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
        if (lifetime != null) {
            renewIn(Duration.ofSeconds(
                            Math.max(1, Math.min(lifetime, Duration.ofDays(1).toSeconds())))
                    .dividedBy(2));
        }
        return fresh;
    }

    private void renewIn(Duration delay) {
        if (renewal != null) {
            renewal.cancel(false);
        }
        renewal = closed ? null : loop.schedule(this::fetch, delay.toNanos(), TimeUnit.NANOSECONDS);
    }
}
