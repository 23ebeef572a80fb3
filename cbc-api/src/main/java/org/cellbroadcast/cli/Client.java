package org.cellbroadcast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.text.Json;
import tools.jackson.databind.JsonNode;

/** The REST API, as any other program would use it. */
final class Client {
    private static final Duration CONNECT = Duration.ofSeconds(5);
    /** Longer than the longest {@code ?wait}, and enough for a large inventory. */
    private static final Duration ANSWER = Duration.ofMinutes(10);

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT)
            .build();
    private final String url;
    private final String key;

    Client(String url, String key) {
        this.url = url.replaceFirst("(/api/v1)?/*$", "");
        this.key = key;
    }

    static Client fromEnvironment() {
        String key = requireNonNullElse(System.getenv("CBC_KEY"), "").strip();
        if (!key.matches("[ -~]+")) {
            throw new Cbc.Failure(
                    Cbc.REFUSED,
                    "set CBC_KEY to the key that the server printed at its first start, or to its CBC_ADMIN_KEY");
        }
        String url = requireNonNullElse(System.getenv("CBC_URL"), "").strip();
        if (!url.isEmpty() && !url.matches("https?://\\S+")) {
            throw new Cbc.Failure(Cbc.REFUSED, "CBC_URL must start with http:// or https://");
        }
        return new Client(url.isEmpty() ? "http://127.0.0.1:8080" : url, key);
    }

    /** For a path segment or a query value. */
    static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    JsonNode get(String path) {
        return call("GET", path, HttpRequest.BodyPublishers.noBody());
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
                HttpRequest.BodyPublishers.ofString(body),
                Stream.concat(Stream.of("Content-Type", "application/json"), Arrays.stream(headers))
                        .toArray(String[]::new));
    }

    /** The headers are names and values in turn. */
    JsonNode call(String method, String path, HttpRequest.BodyPublisher body, String... headers) {
        String answer = text(method, path, body, headers);
        return answer.isEmpty() ? Json.MAPPER.missingNode() : Json.MAPPER.readTree(answer);
    }

    String text(String method, String path, HttpRequest.BodyPublisher body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + "/api/v1" + path))
                .method(method, body)
                .timeout(ANSWER)
                .header("Authorization", "Bearer " + key);
        for (int i = 0; i < headers.length; i += 2) {
            request.header(headers[i], headers[i + 1]);
        }
        try {
            HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8));
            if (response.statusCode() / 100 != 2) {
                throw new Cbc.Failure(response.statusCode() >= 500 ? Cbc.UNREACHABLE : Cbc.REFUSED, refusal(response));
            }
            return response.body();
        } catch (ConnectException | HttpConnectTimeoutException e) {
            throw new Cbc.Failure(Cbc.UNREACHABLE, "no server answers at " + url + "; start one, or set CBC_URL");
        } catch (IOException | InterruptedException e) {
            throw new Cbc.Failure(
                    Cbc.UNREACHABLE,
                    "the answer from " + url + " was lost, so the request may or may not have been carried out: " + e);
        }
    }

    private static String refusal(HttpResponse<String> response) {
        String status = "the server answered " + response.statusCode();
        if (!response.headers().firstValue("Content-Type").orElse("").contains("problem+json")) {
            return status;
        }
        return status + Tables.problems(Json.MAPPER.readTree(response.body()));
    }
}
