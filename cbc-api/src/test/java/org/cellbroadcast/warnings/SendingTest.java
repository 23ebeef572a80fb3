package org.cellbroadcast.warnings;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.server.Server;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;

class SendingTest extends ServerTest {
    @Test
    void aSenderCanLookUpWhetherItsSendWentThrough() {
        String lookUp = "/warnings?idempotencyKey=looked-up";
        assertThat(rest.items(lookUp)).isEmpty();
        JsonNode id = rest.call("POST", "/warnings", flood(""), "Idempotency-Key", "looked-up")
                .expect(201)
                .path("id");

        assertThat(rest.items(lookUp)).extracting(it -> it.path("id")).containsExactly(id);
        assertThat(rest.items(lookUp + "&state=cancelled")).isEmpty();
        assertThat(key("'role': 'sender'").items(lookUp)).isEmpty();
        rest.call("GET", lookUp + "%00", null).expectProblem(400, "idempotencyKey");
    }

    @Test
    void aWarningIsStoredSentConfirmedAndShown() {
        Rest.Answer answer = rest.call(
                "POST",
                "/warnings?wait=30",
                flood("'texts': [{'language': 'en', 'text': 'Flood'}, {'language': 'cy', 'text': 'Dŵr\\r\\nuchel'}]"));

        JsonNode warning = answer.expect(201);
        String path = "/warnings/" + warning.path("id").asString();
        assertThat(answer.headers().firstValue("Location")).contains("/api/v1" + path);
        assertThat(warning.path("state").asString()).isEqualTo("active");
        assertThat(warning.at("/delivery/pending").asInt()).isZero();
        assertThat(warning.path("messages").findValuesAsString("messageIdentifier"))
                .containsExactly("4371", "4384");
        assertThat(warning.path("messages").findValuesAsString("dataCodingScheme"))
                .containsExactly("1", "17");
        awaitCells(path, "broadcasting", 30);
        assertThat(rest.get(path).path("delivery")).isEqualTo(Rest.json("""
                {'cells': 30, 'pending': 0, 'accepted': 0, 'broadcasting': 30, 'uncertain': 0, 'failed': 0, 'stopping': 0,
                 'stopped': 0, 'replaced': 0, 'pools': [{'pool': 'north', 'state': 'accepted', 'cause': null}]}"""));
        assertThat(shown()).containsExactly("Flood", "Dŵr\nuchel");
        assertThat(rest.items("/references?cell=" + FIRST_CELL))
                .extracting(
                        it -> it.path("messageIdentifier").asInt(),
                        it -> it.path("state").asString(),
                        it -> it.path("warning"),
                        it -> it.path("cell").asString())
                .containsExactly(
                        tuple(4371, "broadcasting", warning.path("id"), FIRST_CELL.toString()),
                        tuple(4384, "broadcasting", warning.path("id"), FIRST_CELL.toString()));
    }

    @Test
    void twoHundredParallelSendsOnTwoServersGetTwoHundredCodes() throws Exception {
        ExecutorService senders = Executors.newFixedThreadPool(200);
        try (ConfigurableApplicationContext second = startServer()) {
            List<Rest> servers = List.of(rest, new Rest(Server.urlOf(second), KEY));
            List<Callable<Integer>> sends = IntStream.range(0, 200)
                    .<Callable<Integer>>mapToObj(i -> () -> servers.get(i % 2)
                            .call(
                                    "POST",
                                    "/warnings",
                                    flood("'category': 'public-safety', 'area': {'cells': ['" + FIRST_CELL + "']}"))
                            .expect(201)
                            .at("/messages/0/messageCode")
                            .asInt())
                    .toList();
            Set<Integer> codes = new HashSet<>();
            for (Future<Integer> code : senders.invokeAll(sends)) {
                codes.add(code.get());
            }

            assertThat(codes).hasSize(200);
            Rest.eventually(() -> assertThat(shown()).hasSize(200));
        } finally {
            senders.shutdown();
        }
    }

    @Test
    void anIdempotencyKeyMakesRetriesOneWarningEvenAtOnceOrAfterItsExpiry() {
        String request = flood("'expiresAt': '" + CLOCK.instant().plusSeconds(100) + "'");
        Supplier<JsonNode> retry = () -> rest.call("POST", "/warnings?wait=30", request, "Idempotency-Key", "flood-1")
                .expect(201)
                .path("id");

        Set<JsonNode> ids = Stream.generate(
                        () -> CompletableFuture.supplyAsync(retry, task -> new Thread(task).start()))
                .limit(8)
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .collect(toSet());
        CLOCK.pass(200);

        assertThat(ids).containsExactly(retry.get());
        assertThat(shown()).containsExactly(FLOOD);
        rest.call("POST", "/warnings", flood(""), "Idempotency-Key", "flood-1").expectProblem(409, "Idempotency-Key");
    }

    @Test
    void waitingEndsOnTimeWhileAPoolIsDown() {

        network.mme("north-2").close();
        network.mme("north-1").close();
        Rest.eventually(() ->
                assertThat(rest.get("/peers").findValuesAsString("state")).containsExactly("down", "down", "up", "up"));

        JsonNode warning = rest.call("POST", "/warnings?wait=0.5", flood("")).expect(201);

        assertThat(warning.at("/delivery/pending").asInt()).isEqualTo(30);
        Rest.eventually(() -> assertThat(
                        rest.get("/warnings/" + warning.path("id").asString())
                                .at("/delivery/pools/0/cause")
                                .asString(""))
                .isEqualTo("link-down"));
    }

    @Test
    void aWarningThatNoPeerServesSaysSoAndGoesOutWhenOneIsAdded() {
        rest.call("DELETE", "/peers/north-1", null);
        rest.call("DELETE", "/peers/north-2", null);

        String warning = send(flood(""));
        assertThat(rest.get(warning).path("notices").toString()).contains("no peer served");
        assertThat(rest.items(warning + "/cells?state=failed"))
                .hasSize(30)
                .allMatch(cell -> cell.path("cause").asString().equals("no-peer"));
        rest.attach(network);

        awaitCells(warning, "broadcasting", 30);
    }

    @Test
    void aPreviewShowsPagesRoomAndWhatForcedUcs2AndSendsNothing() {
        int warnings = count("warnings");
        String curly = "Don’t – “stay” " + "x".repeat(30);

        JsonNode preview =
                rest.call("POST", "/warnings/preview", flood(saying(curly))).expect(200);
        JsonNode plain = rest.call("POST", "/warnings/preview", flood(saying(curly) + ", 'plainPunctuation': true"))
                .expect(200);

        assertThat(preview.has("id")).isFalse();
        assertThat(preview.path("problems")).isEmpty();
        assertThat(preview.at("/delivery/cells").asInt()).isEqualTo(30);
        assertThat(preview.at("/messages/0/forcingUcs2")).isEqualTo(Rest.json("['’', '–', '“', '”']"));
        assertThat(preview.at("/messages/0/pageTexts/1").asString()).isEqualTo("xxxxx");
        assertThat(preview.at("/messages/0/room").asInt()).isEqualTo(600 - 45);
        assertThat(plain.at("/messages/0/pages").asInt()).isEqualTo(1);
        assertThat(count("warnings")).isEqualTo(warnings);
        assertThat(network.mme("north-1").received()).isEmpty();
    }

    @Test
    void aPreviewListsEveryProblemAndStillShowsItsMessages() {
        send(flood("'messageCode': 7"));

        JsonNode preview = rest.call(
                        "POST",
                        "/warnings/preview",
                        flood("'area': null, 'expiresAt': '2020-01-01T00:00:00Z', 'messageCode': 7"))
                .expect(200);

        assertThat(preview.path("problems").findValuesAsString("field"))
                .containsExactlyInAnyOrder("area", "expiresAt", "messageCode");
        assertThat(preview.at("/messages/0/text").asString()).isEqualTo(FLOOD);
    }

    @Test
    void binaryDataAndAPrimaryNotificationAloneAreSentAndSurviveStorage() {
        String data = send(
                flood(
                        "'category': null, 'messageIdentifier': 4096, 'texts': null, 'data': {'dataCodingScheme': 246, 'hex': 'c0ffee'}"));
        String primary =
                send(flood("'category': 'tsunami', 'texts': null, 'etws': {'userAlert': true, 'popup': false}"));

        assertThat(rest.get(data).at("/messages/0/dataCodingScheme").asInt()).isEqualTo(246);
        assertThat(serial(rest.get(primary)) & 0x3000).isEqualTo(0x2000);
        assertThat(network.mme("north-1").orders().get(0).transmission().cbData())
                .hasToString("01c0ffee" + "00".repeat(79) + "03");
        assertThat(shown()).containsExactly("tsunami");
        rest.call("POST", "/warnings", flood("'category': 'etws-test'")).expectProblem(409, "category");
    }

    @Test
    void repeatedTriggersAlertAHandsetThatHasMovedInside() {
        String square =
                "{'type': 'Polygon', 'coordinates': [[[4.99, 52.005], [5.01, 52.005], [5.01, 52.01], [4.99, 52.01], [4.99, 52.005]]]}";
        String warning =
                send(flood("'area': {'geometry': " + square + "}, 'geofence': true, 'geofenceTriggerSeconds': 60"));
        rest.call("POST", warning + "/trigger", null).expect(200);
        Rest.eventually(() -> assertThat(serialsOnAir()).hasSize(2));
        network.radio().move(network.radio().handsetOf(FIRST_CELL), FIRST_CELL, new Position(52.007, 5));
        assertThat(shown()).isEmpty();

        CLOCK.pass(60);

        Rest.eventually(() -> assertThat(shown()).containsExactly(FLOOD));
    }

    @Test
    void listsArePagedAndFiltered() {
        String first = send(flood(""));
        String second = send(flood(""));
        rest.call("POST", first + "/cancel", null).expect(200);

        JsonNode page = rest.get("/warnings?limit=1");
        JsonNode cells = rest.get(second + "/cells?limit=20");

        assertThat(second).endsWith(page.at("/items/0/id").asString());
        assertThat(first)
                .endsWith(
                        rest.get("/warnings?limit=1&cursor=" + page.path("next").asString())
                                .at("/items/0/id")
                                .asString());
        assertThat(rest.items("/warnings?state=active"))
                .singleElement()
                .matches(it -> second.endsWith(it.path("id").asString()));
        JsonNode last =
                rest.get(second + "/cells?limit=20&cursor=" + cells.path("next").asString());
        assertThat(last.path("next").isNull()).isTrue();
        assertThat(Stream.of(cells, last).flatMap(it -> it.findValuesAsString("cell").stream()))
                .hasSize(30)
                .doesNotHaveDuplicates();
    }

    @Test
    void anAreaThatNoPoolKnowsIsCountedThoughAnotherIsOnAir() {
        JsonNode delivery = rest.get(
                        send(flood("'area': {'trackingAreas': ['lte-ta:310-410-1', 'lte-ta:310-410-99']}")))
                .path("delivery");

        assertThat(delivery.path("failedAreas").asInt()).isOne();
    }
}
