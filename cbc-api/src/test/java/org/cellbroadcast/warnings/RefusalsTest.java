package org.cellbroadcast.warnings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.sim.Mme;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class RefusalsTest extends ServerTest {
    private record Case(int status, String field, String words, String body) {}

    private static Case refused(String field, String words, String fields) {
        return new Case(422, field, words, flood(fields));
    }

    private static Case unreadable(String field, String words, String body) {
        return new Case(400, field, words, body);
    }

    private static String polygon(String ring) {
        return "'area': {'geometry': {'type': 'Polygon', 'coordinates': " + ring + "}}";
    }

    private static List<Case> areas() {
        return List.of(
                refused("area", "missing", "'area': null"),
                refused("area", "empty", "'area': {}"),
                refused("area", "empty", "'area': {'cells': [], 'wholeNetwork': false}"),
                refused("area", "wholeNetwork", "'area': {'cells': ['lte:310-410-25601'], 'wholeNetwork': true}"),
                refused("area.cells", "lte:310-410-7", "'area': {'cells': ['lte:310-410-25601', 'lte:310-410-7']}"),
                refused("area.cells", "lte:310-41-25601", "'area': {'cells': ['lte:310-41-25601']}"),
                refused("area.cells[0]", "not a cell", "'area': {'cells': ['lte-ta:310-410-1']}"),
                refused("area.trackingAreas[0]", "outside", "'area': {'trackingAreas': ['lte-ta:310-410-65536']}"),
                refused("area.emergencyAreas[0]", "outside", "'area': {'emergencyAreas': [-1]}"),
                refused("area.circles[0]", "radius", "'area': {'circles': [{'lat': 52, 'lon': 5, 'radiusMeters': 0}]}"),
                refused(
                        "area.geocodes[0]",
                        "not known",
                        "'area': {'geocodes': [{'scheme': 'SAME', 'value': '006037'}]}"),
                refused("area.geometry", "not empty", polygon("[]")),
                refused("area.geometry", "no area", polygon("[[[5, 52], [5, 53], [5, 54], [5, 52]]]")),
                refused(
                        "area.geometry",
                        "cannot be repaired",
                        polygon("[[[0, 0], [1.9656844752075604e-236, 3.2359e-319], [0, 0], [0, 1.1e-234], [0, 0]]]")),
                refused(
                        "area.geometry",
                        "longitude",
                        polygon("[[[1e999, 52], [5, 53], [6, 54], [5, 52]]]").replace("1e999", "361")),
                refused("area.geometry", "Polygon", "'area': {'geometry': 'Utrecht'}"),
                refused(
                        "area.geometry",
                        "Polygon",
                        "'area': {'geometry': {'type': {}, 'crs': {'properties': {'name': []}}}}"),
                refused("area", "longitude comes first", polygon("[[[52, 5], [52.1, 5], [52.1, 5.1], [52, 5]]]")),
                refused("texts[0].area", "empty", "'texts': [{'language': 'en', 'text': 'x', 'area': {}}]"),
                refused("geofence", "alone", "'geofence': true"));
    }

    private static List<Case> contents() {
        return List.of(
                refused("messageIdentifier", "reserved", "'category': null, 'messageIdentifier': 4360"),
                refused("messageIdentifier", "disagrees", "'messageIdentifier': 4370"),
                refused("category", "unknown", "'category': 'extrem'"),
                refused("category", "missing", "'category': null"),
                refused("certainty", "go together", "'severity': 'Extreme', 'urgency': 'Immediate'"),
                refused("texts", "empty", "'texts': []"),
                refused("texts", "missing", "'texts': null"),
                refused("texts[0].text", "empty", saying(" \\n ")),
                refused("texts[0].text", "U+0000", saying("a\\u0000b")),
                refused("texts[0].text", "only 1395 fit", saying("x".repeat(1396))),
                refused("texts[0].text", "only 615 fit", saying("水".repeat(616))),
                refused("texts[0].text", "1395", saying("x".repeat(1_000_000))),
                refused("texts[0].language", "missing", "'texts': [{'text': 'x'}]"),
                refused("texts[0].language", "language code", "'texts': [{'language': 'English', 'text': 'x'}]"),
                refused(
                        "texts",
                        "one text",
                        "'category': 'tsunami', 'texts': [{'language': 'en', 'text': 'x'}, {'language': 'ja', 'text': 'y'}]"),
                refused(
                        "texts[0].category",
                        "test",
                        "'category': 'exercise', 'texts': [{'language': 'en', 'text': 'x', 'category': 'extreme'}]"),
                refused("data", "hex", "'texts': null, 'data': {'dataCodingScheme': 68, 'hex': 'xyz'}"),
                refused("expiresAt", "past", "'expiresAt': '2027-01-15T09:00:00Z'"),
                refused("expiresAt", "zone", "'expiresAt': '2028-01-15T09:00:00'"),
                refused("startsAt", "ten years", "'startsAt': '+999999999-01-15T09:00:00Z'"),
                refused("repetitionSeconds", "outside", "'repetitionSeconds': 131072"),
                refused("messageCode", "outside", "'messageCode': 1024"),
                refused("geographicalScope", "cell-immediate", "'geographicalScope': 'world'"));
    }

    private static List<Case> documents() {
        return List.of(
                unreadable("body", "missing", ""),
                unreadable("body", "missing", "null"),
                unreadable("body", "JSON object", "[]"),
                unreadable("body", "line 1", "{"),
                unreadable("body", "nothing else", flood("") + flood("")),
                unreadable("expires", "expiresAt", flood("'expires': 'soon'")),
                unreadable("area.cell", "cells", flood("'area': {'cell': [], 'wholeNetwork': true}")),
                unreadable("body", "Duplicate", flood("").replaceFirst("\\{", "{'category': 'exercise',")),
                unreadable("area.wholeNetwork", "true or false", flood("'area': {'wholeNetwork': 'true'}")),
                unreadable("area.wholeNetwork", "true or false", flood("'area': {'wholeNetwork': 1}")),
                unreadable("area.cells", "a list", flood("'area': {'cells': 'lte:310-410-25601'}")),
                unreadable("area.cells[0]", "null", flood("'area': {'cells': [null]}")),
                unreadable("texts[0].text", "a string", flood("'texts': [{'language': 'en', 'text': 5}]")),
                unreadable("repetitionSeconds", "whole number", flood("'repetitionSeconds': 1.5")),
                unreadable("numberOfBroadcasts", "too large", flood("'numberOfBroadcasts': 4294967297")),
                unreadable("area.geometry", "64 deep", "{'area': {'geometry': " + "[".repeat(10_000)));
    }

    @Test
    void badInputGetsAProblemThatNamesTheFieldAndNothingIsStoredOrSent() {
        int warnings = count("warnings");

        Assertions.assertAll(Stream.of(areas(), contents(), documents())
                .flatMap(List::stream)
                .map(bad -> () -> {
                    assertThat(rest.call("POST", "/warnings", bad.body).expectProblem(bad.status, bad.field))
                            .contains(bad.words);
                    Rest.Answer preview = rest.call("POST", "/warnings/preview", bad.body);
                    assertThat(preview.expect(bad.status == 422 ? 200 : 400)
                                    .path("problems")
                                    .findValuesAsString("field"))
                            .contains(bad.field);
                }));

        assertThat(count("warnings")).isEqualTo(warnings);
        assertThat(network.mmes()).flatMap(Mme::received).isEmpty();
    }

    @Test
    void badParametersAreRefusedBeforeAnythingIsDone() {
        rest.call("POST", "/warnings?wait=soon", flood("")).expectProblem(400, "wait");
        rest.call("POST", "/warnings?wait=301", flood("")).expectProblem(400, "wait");
        rest.call("POST", "/warnings", flood(""), "Idempotency-Key", "k".repeat(256))
                .expectProblem(400, "Idempotency-Key");
        rest.send("POST", "/warnings", "text/plain", HttpRequest.BodyPublishers.ofString(flood("")))
                .expectProblem(415, "Content-Type");
        rest.call("POST", "/warnings", flood(""), "Accept", "text/plain").expectProblem(406, "request");
        rest.call("POST", "/warnings?dryRun=true", flood("")).expectProblem(400, "dryRun");
        rest.call("POST", "/warnings/" + UUID.randomUUID() + "/cancel?languages=de", null)
                .expectProblem(400, "languages");
        rest.call("GET", "/warnings?state=lost", null).expectProblem(400, "state");
        rest.call("GET", "/warnings?cursor=x", null).expectProblem(400, "cursor");
        rest.call("GET", "/warnings?limit=0", null).expectProblem(400, "limit");
        rest.call("GET", "/references?cell=25601", null).expectProblem(400, "cell");
        rest.call("GET", "/warnings/nothing", null).expectProblem(404, "path");
        rest.call("POST", "/warnings/" + UUID.randomUUID() + "/cancel", null).expectProblem(404, "path");
        rest.call("GET", "/nothing", null).expectProblem(404, "path");
        rest.call("DELETE", "/warnings", null).expectProblem(405, "request");

        assertThat(network.mmes()).flatMap(Mme::received).isEmpty();
    }

    @Test
    void aBodyOver16MibIs413WhetherOrNotItsLengthIsGiven() {
        byte[] body = (" ".repeat(16 << 20) + flood("")).getBytes(UTF_8);

        for (HttpRequest.BodyPublisher publisher : List.of(
                HttpRequest.BodyPublishers.ofByteArray(body),
                HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)))) {
            assertThat(rest.send("POST", "/warnings", "application/json", publisher)
                            .expectProblem(413, "body"))
                    .contains("16 MiB");
        }
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, \uFEFF", "UTF-16LE, \uFEFF", "UTF-16BE, \uFEFF", "UTF-16LE, ''"})
    void aRequestAsWindowsSavesItGivesTheSameText(String charset, String mark) {
        byte[] body = (mark + flood(saying("Höhe ŵ"))).getBytes(Charset.forName(charset));

        JsonNode preview = rest.send(
                        "POST", "/warnings/preview", "application/json", HttpRequest.BodyPublishers.ofByteArray(body))
                .expect(200);

        assertThat(preview.at("/messages/0/text").asString()).isEqualTo("Höhe ŵ");
    }

    @Test
    void timesAndNumbersAreReadAsScriptsWriteThem() {
        JsonNode preview = rest.call(
                        "POST",
                        "/warnings/preview",
                        flood("'repetitionSeconds': 30.0, 'startsAt': '2028-01-15 13:00:00+0100', 'area': null"))
                .expect(200);

        assertThat(preview.path("repetitionSeconds").asInt()).isEqualTo(30);
        assertThat(preview.path("startsAt").asString()).isEqualTo("2028-01-15T12:00:00Z");
    }

    @Test
    void aTextInALegacyCodePageIsRefusedRatherThanGarbled() {
        byte[] body = flood(saying("Höhe")).getBytes(StandardCharsets.ISO_8859_1);

        assertThat(rest.send("POST", "/warnings", "application/json", HttpRequest.BodyPublishers.ofByteArray(body))
                        .expect(400)
                        .path("detail")
                        .asString())
                .contains("UTF-8");
    }
}
