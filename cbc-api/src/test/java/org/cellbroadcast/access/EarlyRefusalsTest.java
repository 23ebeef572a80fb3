package org.cellbroadcast.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.cellbroadcast.text.Json;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What is refused before it reaches a route is still refused in a form that its caller can read. */
class EarlyRefusalsTest extends ServerTest {
    private static final String XML = "application/cap+xml";

    /** An HTTP client would not send these. */
    private static String raw(String line, String header) throws IOException {
        URI server = URI.create(rest.url());
        try (Socket socket = new Socket(server.getHost(), server.getPort())) {
            socket.getOutputStream()
                    .write((line + "\r\nHost: localhost\r\nConnection: close\r\n" + header + "\r\n\r\n")
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private static void assertProblem(String answer, int status, String reason) {
        assertThat(answer)
                .startsWith("HTTP/1.1 " + status)
                .contains("Content-Type: application/problem+json")
                .doesNotContain(KEY);
        JsonNode problem = Json.MAPPER.readTree(answer.substring(answer.indexOf('{'), answer.lastIndexOf('}') + 1));
        assertThat(problem.path("status").asInt()).isEqualTo(status);
        assertThat(problem.path("detail").asString()).contains(reason);
    }

    private static void assertCapError(Rest.Answer answer, int status, String reason) {
        assertThat(answer.status()).as(answer.text()).isEqualTo(status);
        assertThat(answer.headers().firstValue("Content-Type").orElseThrow()).startsWith(XML);
        assertThat(new Cap(answer.text()).get("msgType")).isEqualTo("Error");
        assertThat(new Cap(answer.text()).get("note")).contains(reason);
    }

    @Test
    void whatTomcatRefusesIsAProblemToo() throws IOException {
        String key = "Authorization: Bearer " + KEY;

        assertProblem(raw("GET /api/v1/warnings?state=a|b HTTP/1.1", key), 400, "percent-encode");
        assertProblem(raw("GET /api/v1/keys/a%2Fb HTTP/1.1", key), 400, "%2F");
        assertProblem(raw("GET /api/v1/keys/a%zz HTTP/1.1", key), 400, "not valid HTTP");
        assertProblem(raw("GET /api/v1/me HTTP/1.1", key + "x".repeat(9000)), 400, "8192 bytes");
        assertProblem(raw("GET /api/v1/me HTTP/1.1", key.replace(":", " :")), 400, "not valid HTTP");
        assertProblem(raw("GET /api/v1/me HTTP/3.0", key), 505, "Version");
        assertProblem(raw("TRACE /api/v1/me HTTP/1.1", key), 405, "Method Not Allowed");
        assertProblem(raw("GET /WEB-INF/x HTTP/1.1", key), 404, "Not Found");
    }

    @Test
    void aCapSenderThatAsksForXmlGetsACapError() {
        Cap alert = Cap.alert(CLOCK.instant());
        Rest stranger = new Rest(rest.url(), "wrong");
        Rest viewer = key("'role': 'viewer', 'requestsPerSecond': 1");

        Rest.Answer unknown = alert.post(stranger, "/cap", "Accept", XML);
        assertCapError(unknown, 401, "not valid");
        assertThat(unknown.headers().firstValue("WWW-Authenticate")).contains("Bearer");
        assertCapError(alert.post(viewer, "/cap", "Accept", "application/json;q=0.5, text/xml"), 403, "role viewer");
        Rest.Answer tooMany = alert.post(viewer, "/cap", "Accept", "application/xml");
        assertCapError(tooMany, 429, "a second");
        assertThat(tooMany.headers().firstValue("Retry-After")).contains("1");

        for (String accept : List.of("*/*", "application/json, text/xml;q=0.5", "nonsense")) {
            alert.post(stranger, "/cap", "Accept", accept).expectProblem(401, "Authorization");
        }
        alert.post(stranger, "/warnings", "Accept", XML).expectProblem(401, "Authorization");
    }

    @Test
    void headOnTheEventStreamEndsAtOnce() throws IOException {
        assertThat(raw("HEAD /api/v1/events HTTP/1.1", "Authorization: Bearer " + KEY))
                .startsWith("HTTP/1.1 200")
                .contains("text/event-stream");
    }
}
