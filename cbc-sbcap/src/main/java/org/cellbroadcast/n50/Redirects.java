package org.cellbroadcast.n50;

import java.net.URI;
import java.util.Optional;
import org.cellbroadcast.http2.HttpMessage;

/** Reads the redirects of the service-based interfaces, which are 307 and 308 (TS 29.500 6.10.9). */
final class Redirects {
    private static final int MAX_IN_A_ROW = 3;

    private Redirects() {}

    /**
     * Returns where a response sends its request, or nothing if it is no redirect.
     *
     * @throws AmfClient.NotSent if the redirect cannot be followed
     */
    static Optional<URI> next(URI from, HttpMessage response, int followed) {
        if (response.status() != 307 && response.status() != 308) {
            return Optional.empty();
        }
        if (followed == MAX_IN_A_ROW) {
            throw new AmfClient.NotSent("redirect-refused: more than " + MAX_IN_A_ROW + " in a row");
        }
        return Optional.of(location(from, response)
                .orElseThrow(() -> new AmfClient.NotSent("redirect-refused: no valid Location")));
    }

    private static Optional<URI> location(URI from, HttpMessage response) {
        try {
            return response.header("location").map(from::resolve).filter(url -> url.getHost() != null);
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
