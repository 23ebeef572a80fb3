package org.cellbroadcast.access;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jose.util.ResourceRetriever;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.util.List;
import java.util.Map;

/**
 * Where an issuer publishes its keys.
 *
 * @param uri that of the JWK Set itself, or else the issuer's, whose metadata names it
 */
record KeySetAddress(String uri, boolean isIssuer) {
    private static final int TIMEOUT_MILLIS = 5000;
    private static final int MAX_BYTES = 1 << 20;
    private static final ResourceRetriever HTTP =
            new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_BYTES);

    JWKSet fetch() throws IOException, ParseException {
        return JWKSet.parse(get(isIssuer ? discover() : uri)).toPublicJWKSet();
    }

    private String discover() throws IOException, ParseException {
        Map<String, Object> metadata = JSONObjectUtils.parse(metadata());
        // OpenID Connect Discovery 1.0, 4.3.
        if (!uri.equals(metadata.get("issuer"))) {
            throw new IOException("its metadata names another issuer, " + metadata.get("issuer"));
        }
        if (metadata.get("jwks_uri") instanceof String address) {
            return address;
        }
        throw new IOException("its metadata has no jwks_uri");
    }

    /** Tries the place of OpenID Connect Discovery 1.0, 4, and then the two of RFC 8414, 5. */
    private String metadata() throws IOException {
        URI issuer = URI.create(uri);
        String path = issuer.getRawPath().replaceFirst("/$", "");
        IOException first = null;
        for (String place : List.of(
                path + "/.well-known/openid-configuration",
                "/.well-known/openid-configuration" + path,
                "/.well-known/oauth-authorization-server" + path)) {
            try {
                return get(issuer.resolve(place).toString());
            } catch (IOException e) {
                first = requireNonNullElse(first, e);
            }
        }
        throw requireNonNull(first);
    }

    private static String get(String address) throws IOException {
        return HTTP.retrieveResource(URI.create(address).toURL()).getContent();
    }
}
