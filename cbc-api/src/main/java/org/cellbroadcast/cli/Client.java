package org.cellbroadcast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpRetryException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.transport.Names;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;
import tools.jackson.databind.JsonNode;

/** The REST API, as any other program would use it. The JDK's newer HTTP client takes a third of a second more to start. */
final class Client {
    private static final Duration CONNECT = Duration.ofSeconds(5);

    /** Longer than the longest {@code ?wait}, and enough for a large inventory. */
    private static final Duration ANSWER = Duration.ofMinutes(10);

    private final String url;
    private final String key;
    private @Nullable SSLSocketFactory tls;

    Client(String url, String key) {
        this.url = url.replaceFirst("(/api/v1)?/*$", "");
        this.key = key;
    }

    static Client fromEnvironment() {
        String key = setting("CBC_KEY").orElse("");
        if (!key.matches("[ -~]+")) {
            throw new Cbc.Failure(
                    Cbc.REFUSED,
                    "set CBC_KEY to the key that the server printed at its first start, or to its CBC_ADMIN_KEY");
        }
        String url = setting("CBC_URL").orElse("http://127.0.0.1:8080");
        if (!url.matches("https?://\\S+")) {
            throw new Cbc.Failure(Cbc.REFUSED, "CBC_URL must start with http:// or https://");
        }
        return new Client(url, key);
    }

    /** For a path segment or a query value. */
    static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    JsonNode get(String path) {
        return call("GET", path, null);
    }

    /** The items of every page. */
    List<JsonNode> list(String path) {
        String first = path + (path.contains("?") ? "&" : "?") + "limit=10000";
        List<JsonNode> items = new ArrayList<>();
        for (JsonNode page = get(first);
                ;
                page = get(first + "&cursor=" + escape(page.get("next").asString()))) {
            page.path("items").forEach(items::add);
            if (!page.path("next").isString()) {
                return items;
            }
        }
    }

    JsonNode json(String method, String path, String body, String... headers) {
        return call(
                method,
                path,
                new ByteArrayInputStream(body.getBytes(UTF_8)),
                Stream.concat(Stream.of("Content-Type", "application/json"), Arrays.stream(headers))
                        .toArray(String[]::new));
    }

    JsonNode call(String method, String path, @Nullable InputStream body, String... headers) {
        return stream(method, path, body, answer -> Json.MAPPER.readTree(answer.readAllBytes()), headers);
    }

    interface Reading<T> {
        T from(InputStream answer) throws IOException;
    }

    /** The headers are names and values in turn. */
    <T> T stream(String method, String path, @Nullable InputStream body, Reading<T> reading, String... headers) {
        HttpURLConnection connection = connect(method, path, body, headers);
        try {
            IOException unsent = send(connection, body);
            int status = connection.getResponseCode();
            if (status / 100 != 2) {
                throw refusal(connection, status);
            }
            if (unsent != null) {
                throw unsent;
            }
            return reading.from(connection.getInputStream());
        } catch (HttpRetryException e) {
            // A streamed request that is asked for credentials loses the answer's body.
            throw new Cbc.Failure(
                    Cbc.REFUSED,
                    "the server answered " + e.responseCode()
                            + (e.responseCode() == 401 ? "; CBC_KEY is expired, revoked or not valid" : ""));
        } catch (IOException e) {
            throw new Cbc.Failure(
                    Cbc.UNREACHABLE,
                    "the answer from " + url + " was lost, so the request may or may not have been carried out: " + e);
        }
    }

    private HttpURLConnection connect(String method, String path, @Nullable InputStream body, String... headers) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create(url + "/api/v1" + path).toURL().openConnection();
            if (connection instanceof HttpsURLConnection secure) {
                tls = tls != null ? tls : tlsFromEnvironment();
                secure.setSSLSocketFactory(tls);
            }
            connection.setRequestMethod(method);
            connection.setInstanceFollowRedirects(false);
            connection.setConnectTimeout((int) CONNECT.toMillis());
            connection.setReadTimeout((int) ANSWER.toMillis());
            connection.setRequestProperty("Authorization", "Bearer " + key);
            connection.setRequestProperty("Accept", "*/*");
            for (int i = 0; i < headers.length; i += 2) {
                connection.setRequestProperty(headers[i], headers[i + 1]);
            }
            if (body != null) {
                // A request that is not streamed would be sent again, unasked, when its answer is lost.
                connection.setDoOutput(true);
                connection.setChunkedStreamingMode(1 << 16);
            }
            connection.connect();
            return connection;
        } catch (SSLException e) {
            throw new Cbc.Failure(
                    Cbc.UNREACHABLE,
                    "TLS with " + url + " failed; see CBC_CA_CERT and CBC_CLIENT_CERT: " + e.getMessage());
        } catch (IOException e) {
            throw new Cbc.Failure(Cbc.UNREACHABLE, "no server answers at " + url + "; start one, or set CBC_URL");
        }
    }

    /** A server that refuses early stops reading, and its answer still counts. A body that cannot be read is never ended. */
    private static @Nullable IOException send(HttpURLConnection connection, @Nullable InputStream body)
            throws IOException {
        if (body == null) {
            return null;
        }
        OutputStream out = connection.getOutputStream();
        byte[] buffer = new byte[1 << 16];
        for (int read = body.read(buffer); read >= 0; read = body.read(buffer)) {
            try {
                out.write(buffer, 0, read);
            } catch (IOException e) {
                return e;
            }
        }
        out.close();
        return null;
    }

    private static Cbc.Failure refusal(HttpURLConnection connection, int status) throws IOException {
        InputStream error = connection.getErrorStream();
        boolean explained =
                error != null && String.valueOf(connection.getContentType()).contains("problem+json");
        return new Cbc.Failure(
                status >= 500 ? Cbc.UNREACHABLE : Cbc.REFUSED,
                "the server answered " + status
                        + (explained ? Tables.problems(Json.MAPPER.readTree(error.readAllBytes())) : ""));
    }

    private static SSLSocketFactory tlsFromEnvironment() {
        Function<String, Optional<String>> file =
                name -> setting(name).map(path -> Path.of(path).toUri().toString());
        PemSslStoreDetails own = file.apply("CBC_CLIENT_CERT")
                .map(certificate -> PemSslStoreDetails.forCertificate(certificate)
                        .withPrivateKey(file.apply("CBC_CLIENT_KEY").orElse(certificate)))
                .orElse(null);
        try {
            return SslBundle.of(new PemSslStoreBundle(
                            own,
                            file.apply("CBC_CA_CERT")
                                    .map(PemSslStoreDetails::forCertificate)
                                    .orElse(null)))
                    .createSslContext()
                    .getSocketFactory();
        } catch (IllegalStateException | UncheckedIOException e) {
            throw new Cbc.Failure(
                    Cbc.REFUSED,
                    "CBC_CA_CERT, CBC_CLIENT_CERT and CBC_CLIENT_KEY must name PEM files: " + Names.describe(e));
        }
    }

    private static Optional<String> setting(String name) {
        return Optional.ofNullable(System.getenv(name)).map(String::strip).filter(value -> !value.isEmpty());
    }
}
