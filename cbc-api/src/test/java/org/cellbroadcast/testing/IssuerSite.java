package org.cellbroadcast.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.jwk.JWKSet;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;

/** An identity provider's metadata and keys, served on loopback. */
public final class IssuerSite implements AutoCloseable {
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final String metadataPath;
    private volatile JWKSet keys = new JWKSet();
    private volatile boolean up = true;

    public IssuerSite(Issuer signer) throws IOException {
        this(signer, "/realm/.well-known/openid-configuration");
    }

    public IssuerSite(Issuer signer, String metadataPath) throws IOException {
        this.metadataPath = metadataPath;
        publish(signer);
        server.createContext("/", this::answer);
        server.start();
    }

    public String uri() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/realm";
    }

    /** Its key takes the place of the one before. */
    public void publish(Issuer signer) {
        keys = new JWKSet(signer.publicKey());
    }

    public void setUp(boolean up) {
        this.up = up;
    }

    private void answer(HttpExchange exchange) throws IOException {
        String body = Map.of(
                        metadataPath,
                        "{\"issuer\": \"%1$s\", \"jwks_uri\": \"%1$s/keys\"}".formatted(uri()),
                        "/realm/keys",
                        keys.toString())
                .get(exchange.getRequestURI().getPath());
        try (exchange) {
            if (up && body != null) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(body.getBytes(UTF_8));
            } else {
                exchange.sendResponseHeaders(up ? 404 : 503, -1);
            }
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
