package org.cellbroadcast.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cellbroadcast.sim.Simulator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A caller of the REST API. JSON is written with single quotes. */
public record Rest(String url, String key) {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public record Answer(int status, String text, java.net.http.HttpHeaders headers) {
        public JsonNode json() {
            return new JsonMapper().readTree(text);
        }

        public JsonNode expect(int expected) {
            assertThat(status).as(text).isEqualTo(expected);
            return json();
        }

        /** Returns the detail. */
        public String expectProblem(int expected, String field) {
            JsonNode problem = expect(expected);
            assertThat(headers.firstValue("Content-Type").orElseThrow()).startsWith("application/problem+json");
            assertThat(problem.path("status").asInt()).isEqualTo(expected);
            assertThat(problem.path("problems").findValuesAsString("field"))
                    .as(text)
                    .contains(field);
            return problem.path("detail").asString();
        }
    }

    public static JsonNode json(String quoted) {
        return new JsonMapper().readTree(quoted.replace('\'', '"'));
    }

    public JsonNode get(String path) {
        return call("GET", path, null).expect(200);
    }

    public List<JsonNode> items(String path) {
        return get(path).path("items").valueStream().toList();
    }

    public Answer call(String method, String path, String quoted, String... headers) {
        return send(
                method,
                path,
                "application/json",
                quoted == null
                        ? HttpRequest.BodyPublishers.noBody()
                        : HttpRequest.BodyPublishers.ofString(quoted.replace('\'', '"')),
                headers);
    }

    public Answer putCells(String query, String csv) {
        return send("PUT", "/cells" + query, "text/csv", HttpRequest.BodyPublishers.ofString(csv));
    }

    public Answer send(String method, String path, String type, HttpRequest.BodyPublisher body, String... headers) {
        HttpRequest.Builder request =
                request(path, headers).method(method, body).header("Content-Type", type);
        HttpResponse<String> response = exchange(request, HttpResponse.BodyHandlers.ofString(UTF_8));
        return new Answer(response.statusCode(), response.body(), response.headers());
    }

    public Stream<String> lines(String path, String... headers) {
        return exchange(request(path, headers), HttpResponse.BodyHandlers.ofLines())
                .body();
    }

    private HttpRequest.Builder request(String path, String... headers) {
        String prefix = path.matches("/(actuator|v3|api|console).*") ? "" : "/api/v1";
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url + prefix + path)).timeout(Duration.ofSeconds(90));
        if (key != null) {
            request.header("Authorization", "Bearer " + key);
        }
        return headers.length == 0 ? request : request.headers(headers);
    }

    private static <T> HttpResponse<T> exchange(HttpRequest.Builder request, HttpResponse.BodyHandler<T> handler) {
        try {
            return HTTP.send(request.build(), handler);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Gives the server a simulator's nodes and cells, and waits for the links. */
    public void attach(Simulator network) {
        network.peerRequests()
                .forEach((name, peer) -> assertThat(
                                call("PUT", "/peers/" + name, new JsonMapper().writeValueAsString(peer))
                                        .status())
                        .isIn(200, 201));
        putCells("?force=true", network.layout().csv()).expect(200);
        eventually(() -> assertThat(get("/peers").findValuesAsString("state")).containsOnly("up"));
    }

    /** As a real sender would: the same request until the server is there to answer it. */
    public static Answer insist(Callable<Answer> request) {
        return await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .atMost(Duration.ofMinutes(3))
                .ignoreException(UncheckedIOException.class)
                .until(request, answer -> answer.status() != 503);
    }

    public static void eventually(org.awaitility.core.ThrowingRunnable assertion) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(90))
                .untilAsserted(assertion);
    }
}
