package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.time.Instant;
import org.cellbroadcast.testing.Rest;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes requests as the released manual describes them. They must stay as they are, whatever the API gains. */
final class Requests {
    private Requests() {}

    /** Names the area of that number in all four generations. */
    static String area(int number) {
        return "{'trackingAreas': ['lte-ta:001-01-N', 'nr-ta:001-01-N', 'gsm-la:001-01-N', 'umts-la:001-01-N']}"
                .replace("N", Integer.toString(number));
    }

    static String warning(String category, String text, int area) {
        return "{'category': '%s', 'texts': [{'language': 'en', 'text': '%s'}], 'area': %s}"
                .formatted(category, text, area(area));
    }

    /** The given fields replace those of the request. */
    static String with(String request, String fields) {
        return ((ObjectNode) Rest.json(request))
                .setAll((ObjectNode) Rest.json("{" + fields + "}"))
                .toString();
    }

    static JsonNode post(Rest caller, String path, String body, int status) {
        return caller.call("POST", path + "?wait=30", body).expect(status);
    }

    /** Returns the warning's path. */
    static String send(Rest caller, String request) {
        return pathOf(post(caller, "/warnings", request, 201));
    }

    static JsonNode update(Rest caller, String warning, String request) {
        return caller.call("PUT", warning + "?wait=30", request).expect(200);
    }

    static JsonNode approve(Rest caller, String warning, int version) {
        return post(caller, warning + "/approve", "{'version': " + version + "}", 200);
    }

    static String pathOf(JsonNode warning) {
        return "/warnings/" + warning.required("id").asString();
    }

    static void put(Rest caller, String path, String type, String body) {
        caller.send("PUT", path, type, HttpRequest.BodyPublishers.ofString(body))
                .expect(200);
    }

    /** Posts one message of a CAP series, which refers to the one before it, and checks what came of it. */
    static JsonNode postCap(Rest caller, Instant began, int number, String type, String outcome) {
        String references =
                "<references>a@example,storm-%d,%s</references>".formatted(number - 1, began.plusSeconds(number - 1));
        String xml = """
                <alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
                  <identifier>storm-%d</identifier><sender>a@example</sender><sent>%s</sent>
                  <status>Actual</status><msgType>%s</msgType><scope>Public</scope>%s
                  <info>
                    <language>en-GB</language><event>Storm</event><urgency>Expected</urgency>
                    <severity>Severe</severity><certainty>Likely</certainty><headline>Storm bulletin %1$d</headline>
                    <area>
                      <areaDesc>Harbour</areaDesc><geocode><valueName>DISTRICT</valueName><value>harbour</value></geocode>
                    </area>
                  </info>
                </alert>""".formatted(number, began.plusSeconds(number), type, number == 1 ? "" : references);
        JsonNode answer = caller.send(
                        "POST",
                        "/cap?wait=30",
                        "application/cap+xml",
                        HttpRequest.BodyPublishers.ofString(xml),
                        "Accept",
                        "application/json")
                .expect(outcome.equals("sent") ? 201 : 200);
        assertThat(answer.path("outcome").asString()).as(answer.toString()).isEqualTo(outcome);
        return answer;
    }
}
