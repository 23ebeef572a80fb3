package org.cellbroadcast.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.testing.Rest.insist;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;

/** What senders, consoles and careless clients do to a server. Each method is one act, and no two texts are the same. */
final class Clients {
    private static final int LIVE = 12;
    private static final List<String> CATEGORIES = List.of("extreme", "severe", "amber", "public-safety", "exercise");
    private static final List<String> AREAS = List.of(
            "{'wholeNetwork': true}",
            "{'trackingAreas': ['lte-ta:001-01-1', 'nr-ta:001-01-3', 'gsm-la:001-01-2', 'umts-la:001-01-4']}",
            "{'circles': [{'lat': 52, 'lon': 5, 'radiusMeters': 3000}]}",
            "{'circles': [{'lat': 52, 'lon': 5, 'radiusMeters': 30000}]}");
    private static final List<String> VIEWS = List.of(
            "/warnings",
            "/warnings?state=active",
            "/approvals",
            "/peers",
            "/cells",
            "/cells.csv",
            "/cells/failed",
            "/audit",
            "/actuator/prometheus");

    private record Live(String path, String category, int text, String area) {
        String request(String more) {
            return "{'category': '" + category + "', 'texts': [{'language': 'en', 'text': 'Text " + text
                    + "'}], 'area': " + area + more + "}";
        }
    }

    final AtomicInteger texts = new AtomicInteger();

    private final Rest rest;
    private final Clock clock;
    private final Random random = new Random(23_041);
    private final Deque<Live> live = new ArrayDeque<>();
    private Cap series;

    Clients(Rest rest, Clock clock) {
        this.rest = rest;
        this.clock = clock;
    }

    /** Sends a warning, changes the text or the area of another, and cancels the oldest. */
    void change() {
        Live next = draft();
        live.add(new Live(send(next.request("")), next.category(), next.text(), next.area()));
        if (live.size() > LIVE) {
            String oldest = live.remove().path();
            insist(() -> rest.call("POST", oldest + "/cancel", null)).expect(200);
        }
        Live old = live.remove();
        Live changed = random.nextBoolean()
                ? new Live(old.path(), old.category(), texts.incrementAndGet(), old.area())
                : new Live(old.path(), old.category(), old.text(), any(AREAS));
        live.add(changed);
        insist(() -> rest.call("PUT", changed.path(), changed.request(""))).expect(200);
    }

    void sendOneThatStartsAndExpiresByItself() {
        send(draft().request(", 'repetitionSeconds': 10, 'startsAt': '"
                + clock.instant().plusSeconds(20) + "', 'expiresAt': '"
                + clock.instant().plusSeconds(120) + "'"));
    }

    /** Goes on with a series of an Alert, its Updates and a Cancel. */
    void postCap() {
        boolean cancel = series != null && random.nextInt(3) == 0;
        Cap message = (series == null
                        ? Cap.alert(clock.instant().truncatedTo(ChronoUnit.SECONDS))
                        : series.next(cancel ? "Cancel" : "Update"))
                .with("headline", "Text " + texts.incrementAndGet());
        Rest.Answer answer = insist(() -> message.post(rest, "/cap"));
        assertThat(answer.status()).as(answer.text()).isIn(200, 201);
        series = cancel ? null : message;
    }

    void look() {
        String view = any(VIEWS);
        assertThat(insist(() -> rest.call("GET", view, null)).status()).as(view).isEqualTo(200);
        String preview = any(List.of("/warnings/preview", "/map/preview"));
        String request = new Live("", "extreme", 0, any(AREAS)).request("");
        insist(() -> rest.call("POST", preview, request)).expect(200);
    }

    /** Makes mistakes, and walks away from an event stream and from a body. */
    void blunder() throws IOException {
        insist(() -> new Rest(rest.url(), UUID.randomUUID().toString()).call("GET", "/me", null))
                .expect(401);
        insist(() -> rest.call("POST", "/warnings/" + UUID.randomUUID() + "/cancel", null))
                .expect(404);
        insist(() -> rest.call("POST", "/warnings", " ".repeat(400_000) + "{'texts': ["))
                .expect(400);
        abandon("GET /api/v1/events", "\r\n", 12);
        abandon("POST /api/v1/warnings", "Content-Type: application/json\r\nContent-Length: 900000\r\n\r\n{", 0);
    }

    private void abandon(String request, String ending, int octetsToRead) throws IOException {
        URI url = URI.create(rest.url());
        try (Socket socket = new Socket(url.getHost(), url.getPort())) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\nHost: cbc\r\nAuthorization: Bearer " + rest.key() + "\r\n" + ending)
                            .getBytes(UTF_8));
            socket.getInputStream().readNBytes(octetsToRead);
        }
    }

    private Live draft() {
        return new Live("", any(CATEGORIES), texts.incrementAndGet(), any(AREAS));
    }

    private String send(String request) {
        String key = UUID.randomUUID().toString();
        return "/warnings/"
                + insist(() -> rest.call("POST", "/warnings", request, "Idempotency-Key", key))
                        .expect(201)
                        .path("id")
                        .asString();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
