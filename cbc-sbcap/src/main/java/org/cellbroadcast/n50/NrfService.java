package org.cellbroadcast.n50;

import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.cellbroadcast.http2.HttpMessage;
import org.jspecify.annotations.Nullable;

/**
 * One service of the NRF. An NRF may or may not demand access tokens for its own services, and free5GC's gives none to
 * a stranger, so a token is fetched only once a request without one has been refused.
 */
record NrfService(NrfClient nrf, @Nullable AccessTokens tokens) {
    CompletableFuture<HttpMessage> call(String method, String path, UnaryOperator<HttpMessage> content) {
        return tokens == null
                ? nrf.call(method, path, content)
                : tokens.authorizeOnDemand(
                        bearer -> nrf.call(method, path, request -> bearer.apply(content.apply(request))));
    }

    /** Returns the response if it is a success, and throws {@link IllegalArgumentException} otherwise. */
    static HttpMessage successful(HttpMessage response) {
        if (response.status() / 100 != 2) {
            throw new IllegalArgumentException("the NRF answered " + N50Response.describe(response));
        }
        return response;
    }

    void close() {
        if (tokens != null) {
            tokens.close();
        }
    }
}
