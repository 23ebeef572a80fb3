package org.cellbroadcast.admission;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The test itself holds the places that other work would, so that nothing depends on how long work takes. */
class AdmissionTest extends ServerTest {
    private final List<AutoCloseable> held = new ArrayList<>();

    private static Capacity capacity() {
        return beans(Capacity.class).get(0);
    }

    private void fill(Places places) {
        for (int i = 0; places.take("other " + i, Duration.ZERO); i++) {
            String key = "other " + i;
            held.add(() -> places.release(key));
        }
    }

    private SlowUpload slow(Rest caller, String methodAndPath, String body) throws IOException {
        SlowUpload upload = new SlowUpload(caller, methodAndPath, body);
        held.add(upload);
        return upload;
    }

    @AfterEach
    void letGo() throws Exception {
        for (AutoCloseable place : held) {
            place.close();
        }
        held.clear();
    }

    private static void sendAndCancel(String request) {
        rest.call("POST", send(request) + "/cancel", null).expect(200);
    }

    private void assertWaitsIn(Lane lane, Supplier<Rest.Answer> request) throws Exception {
        fill(capacity().of(lane));
        CompletableFuture<Rest.Answer> answer = CompletableFuture.supplyAsync(request);
        Rest.eventually(() -> assertThat(capacity().of(lane).waiting()).isOne());
        letGo();
        assertThat(answer.get().status()).as(answer.get().text()).isIn(200, 201);
    }

    @Test
    void aSendOfAnySizeNeedsNoPlaceThatOtherWorkCanHold() {
        Arrays.stream(Lane.values())
                .filter(lane -> !lane.isUrgent())
                .forEach(lane -> fill(capacity().of(lane)));
        fill(capacity().roomOf(Lane.PREVIEW).requests());
        fill(capacity().roomOf(Lane.PREVIEW).bodies());

        for (int size : List.of(0, 100_000, 2_000_000)) {
            sendAndCancel(flood("") + " ".repeat(size));
        }

        Rest.Answer preview = rest.call("POST", "/warnings/preview", flood(""));
        assertThat(preview.expectProblem(429, "request")).contains("preview");
        assertThat(preview.headers().firstValue("Retry-After")).isPresent();
        assertThat(rest.call("GET", "/actuator/prometheus", null).text())
                .containsPattern("cbc_requests_shed_total\\{lane=\"preview\"} [1-9]");
    }

    @Test
    void aSmallSendPassesLargeOnesAndACapSenderIsTurnedAwayInCap() {
        fill(capacity().of(Lane.MEDIUM_CHANGE));
        fill(capacity().of(Lane.LARGE_CHANGE));
        fill(capacity().roomOf(Lane.LARGE_CHANGE).requests());

        sendAndCancel(flood(""));

        Rest.Answer large =
                Cap.alert(CLOCK.instant()).inInfo(" ".repeat(100_000)).post(rest, "/cap");
        assertThat(large.status()).isEqualTo(429);
        assertThat(large.text()).contains("<msgType>Error</msgType>", "too many requests");
    }

    @Test
    void eachKindOfWorkWaitsInItsOwnLane() throws Exception {
        assertWaitsIn(Lane.PREVIEW, () -> rest.call("GET", "/map", null));
        assertWaitsIn(Lane.PREVIEW, () -> Cap.alert(CLOCK.instant()).post(rest, "/cap?dryRun=true"));
        assertWaitsIn(Lane.EXPORT, () -> rest.call("GET", "/cells.csv", null));
        assertWaitsIn(Lane.LOOKUP, () -> rest.call("GET", "/warnings?limit=1", null));
        assertWaitsIn(
                Lane.BULK, () -> rest.putCells("?dryRun=true", network.layout().csv()));
        assertWaitsIn(Lane.BULK, () -> rest.call("POST", "/warnings/preview", flood("") + " ".repeat(2_000_000)));
    }

    @Test
    void aSmallBodyThatStandsForMuchMovesToTheLaneOfLargeOnes() throws Exception {
        String yaml = IntStream.range(1, 16)
                .mapToObj(i -> "  - &a%d [*a%d, *a%d]\n".formatted(i, i - 1, i - 1))
                .collect(joining("", "area:\n geometry:\n  - &a0 [{}, {}]\n", ""));

        assertWaitsIn(
                Lane.BULK,
                () -> rest.send(
                        "POST", "/warnings/preview", "application/yaml", HttpRequest.BodyPublishers.ofString(yaml)));
    }

    @Test
    void slowUploadsHoldNoThreadOrPlaceThatASendNeeds() throws IOException {
        Rest viewer = key("'role': 'viewer'");
        SlowUpload first = slow(viewer, "POST /api/v1/warnings/preview", flood(""));
        SlowUpload large = slow(rest, "POST /api/v1/warnings", flood(saying("Slow")) + " ".repeat(2_000_000));
        Rest.eventually(() ->
                assertThat(capacity().roomOf(Lane.PREVIEW).requests().taken()).isOne());
        for (int i = 0; i < 220; i++) {
            slow(viewer, "POST /api/v1/warnings/preview", "{}");
        }
        Rest.eventually(() -> assertThat(capacity().refused.taken()).isEqualTo(64));

        sendAndCancel(flood("") + " ".repeat(2_000_000));

        // Had the send waited for their time-outs, these would have ended.
        assertThat(first.finish()).isEqualTo(200);
        assertThat(large.finish()).isEqualTo(201);
    }

    @Test
    void aRefusedClientThatGoesOnSendingIsHungUpOnWhenTooManyDo() throws IOException {
        fill(capacity().refused);

        SlowUpload stranger = slow(new Rest(rest.url(), "no-key"), "POST /api/v1/warnings", "{}");

        assertThat(stranger.answerUntilClosed()).startsWith("HTTP/1.1 401").contains("Connection: close");
    }

    @Test
    void aPageOfVersionsEndsEarlyWhereTheyAreLarge() {
        String warning = send(flood(""));
        rest.call("PUT", warning, flood(saying("Second"))).expect(200);
        DATABASE.jdbc()
                .update(
                        "UPDATE warning_versions SET request = request || repeat(' ', 16 << 20) WHERE version = 1 AND '/warnings/' || warning_id = ?",
                        warning);

        JsonNode page = rest.get(warning + "/versions");
        JsonNode next =
                rest.get(warning + "/versions?cursor=" + page.path("next").asString());

        assertThat(page.findValuesAsString("version")).containsExactly("1");
        assertThat(next.findValuesAsString("version")).containsExactly("2");
        assertThat(next.hasNonNull("next")).isFalse();
    }

    @Test
    void aListHasLargeAndSmallWarningsInTheirOrder() {
        List<String> sent = Stream.of(flood(""), WorstBodies.polygon(1000), flood(saying("Third")))
                .map(request -> send(request).substring("/warnings/".length()))
                .toList();

        assertThat(rest.items("/warnings?limit=3"))
                .map(it -> it.path("id").asString())
                .containsExactly(sent.get(2), sent.get(1), sent.get(0));
    }
}
