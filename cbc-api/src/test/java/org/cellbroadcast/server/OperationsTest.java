package org.cellbroadcast.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellbroadcast.sim.Fault;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class OperationsTest extends ServerTest {
    @Test
    void withoutItsDatabaseTheServerIsAliveButNotReady() {
        Rest stranger = new Rest(rest.url(), null);
        stranger.get("/actuator/health/readiness");
        DATABASE.setUp(false);
        try {
            stranger.get("/actuator/health/liveness");
            stranger.call("GET", "/actuator/health/readiness", null).expect(503);
        } finally {
            DATABASE.setUp(true);
        }
        Rest.eventually(() -> stranger.get("/actuator/health/readiness"));
    }

    @Test
    void theOpenApiSchemasHaveTheFieldsThatAnswersHave() {
        JsonNode schemas = rest.get("/v3/api-docs").at("/components/schemas");
        JsonNode preview = rest.call("POST", "/warnings/preview", flood("")).expect(200);

        assertThat(schemas.at("/WarningView/properties").propertyNames())
                .containsExactlyInAnyOrderElementsOf(rest.get(send(flood(""))).propertyNames());
        assertThat(schemas.at("/MessageView/properties").propertyNames())
                .containsAll(preview.at("/messages/0").propertyNames());
        assertThat(schemas.at("/PeerView/properties").propertyNames())
                .containsAll(rest.get("/peers/north-1").propertyNames());
        assertThat(schemas.at("/ProblemDetails/properties").propertyNames()).contains("detail", "problems");
    }

    @Test
    void countersExistBeforeTheirFirstEvent() {
        rest.call(
                        "PUT",
                        "/peers/unheard",
                        "{'protocol': 'sbcap', 'transport': 'tcp', 'host': '127.0.0.1', 'port': "
                                + network.mme("north-1").port() + "}")
                .expect(201);

        assertThat(List.of(
                        "cbc_requests_total{operation=\"stop-all\",peer=\"unheard\"}",
                        "cbc_answers_total{cause=\"no-answer\",operation=\"write\",peer=\"unheard\"}",
                        "cbc_retries_total{peer=\"unheard\"}",
                        "cbc_empty_reports_total{peer=\"unheard\"}",
                        "cbc_cell_reports_total{peer=\"unheard\",state=\"failed\"}",
                        "cbc_protocol_errors_total{cause=\"error-indication\",peer=\"unheard\"}"))
                .allSatisfy(series -> assertThat(metric(series)).isZero());
        rest.call("DELETE", "/peers/unheard", null);
    }

    @Test
    void aRefusalShowsInTheMetrics() {
        network.mme("north-1").inject(Fault.refusing(9));
        awaitCells(send(flood("")), "broadcasting", 30);

        assertThat(rest.call("GET", "/actuator/prometheus", null).text())
                .contains(
                        "cbc_peer_up{peer=\"north-1\",pool=\"north\"} 1.0",
                        "cbc_answers_total{cause=\"warning-broadcast-not-supported\",operation=\"write\",peer=\"north-1\"} 1.0",
                        "cbc_inventory_cells 120.0");
    }

    @Test
    void aPeerGetsItsDefaultsAndFaultySettingsAreAllNamed() {
        JsonNode peer = rest.call("PUT", "/peers/mme9", "{'protocol': 'sbcap', 'host': '127.0.0.1'}")
                .expect(201);
        rest.call("DELETE", "/peers/mme9", null);

        assertThat(((ObjectNode) peer)
                        .retain(
                                "name",
                                "transport",
                                "port",
                                "pool",
                                "responseTimeoutSeconds",
                                "indications",
                                "maxPduBytes",
                                "state"))
                .isEqualTo(
                        Rest.json(
                                "{'name': 'mme9', 'transport': 'sctp', 'port': 29168, 'pool': 'mme9', 'responseTimeoutSeconds': 2.0, 'indications': true, 'maxPduBytes': 16000, 'state': 'down'}"));
        rest.call("GET", "/peers/mme9", null).expectProblem(404, "path");
        assertThat(rest.call(
                                "PUT",
                                "/peers/a%22b",
                                "{'protocol': 'x', 'host': 'mme:1', 'port': 0, 'pool': '', 'maxPduBytes': 200001}")
                        .expect(422)
                        .findValuesAsString("field"))
                .containsExactlyInAnyOrder("name", "protocol", "host", "port", "pool", "maxPduBytes");
    }

    @Test
    void aPeerThatCarriesAWarningCannotBeDeletedOrMoved() {
        String warning = send(flood(""));
        String moved = "{'protocol': 'sbcap', 'transport': 'tcp', 'host': '127.0.0.1', 'port': "
                + network.mme("north-1").port() + ", 'pool': 'other'}";

        rest.call("DELETE", "/peers/north-1", null).expectProblem(409, "name");
        rest.call("PUT", "/peers/north-1", moved).expectProblem(409, "pool");
        rest.call("POST", warning + "/cancel?wait=30", null).expect(200);

        assertThat(rest.call("DELETE", "/peers/north-1", null).status()).isEqualTo(204);
    }

    @Test
    void theCatalogueCoversEveryIdentifier() {
        List<JsonNode> ranges = rest.items("/message-identifiers");

        assertThat(ranges.stream()
                        .mapToInt(
                                it -> it.path("last").asInt() - it.path("first").asInt() + 1)
                        .sum())
                .isEqualTo(65_536);
        assertThat(rest.get("/message-identifiers/extreme")).isEqualTo(rest.get("/message-identifiers/4371"));
        assertThat(((ObjectNode) rest.get("/message-identifiers/4383"))
                        .retain("twin", "optOut", "languageFiltering", "sendable", "wea"))
                .isEqualTo(
                        Rest.json(
                                "{'twin': 4370, 'optOut': false, 'languageFiltering': true, 'sendable': true, 'wea': 'Presidential'}"));
        rest.call("GET", "/message-identifiers/65536", null).expectProblem(404, "path");
    }
}
