package org.cellbroadcast.warnings;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class YamlBodiesTest extends ServerTest {
    private static final String HEAD = "category: exercise\narea: " + RIVERSIDE + "\ntexts:\n  - language: no\n";

    private static Rest.Answer post(String path, String type, String body) {
        return rest.send("POST", path, type, HttpRequest.BodyPublishers.ofString(body));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            text: Call #112 now | body
            text: Call\\n      #112 now | body
            text: !Danger ahead | body
            text: *flood | body
            text: Hi\\ncategory: presidential | body
            text: Hi\\nexpirsAt: soon | expirsAt
            """)
    void whatWouldBeCutOrPassedOverIsRefused(String tail, String field) {
        post("/warnings", "application/yaml", HEAD + "    " + tail.replace("\\n", "\n"))
                .expectProblem(400, field);
    }

    @Test
    void aSoundOneIsSentAndAMisspeltFieldWidensNothing() {
        JsonNode warning = post("/warnings?wait=30", "application/yaml", HEAD + "    text: Øvelse\n    # A note")
                .expect(201);
        String path = "/warnings/" + warning.path("id").asString();

        post(path + "/cancel", "application/yaml", "aera: {cells: [" + FIRST_CELL + "]}")
                .expectProblem(400, "aera");
        post("/keys", "application/yaml", "name: yaml\nrole: sender\ncategory: [exercise]")
                .expectProblem(400, "category");

        assertThat(rest.get(path).path("state").asString()).isEqualTo("active");
        assertThat(shown()).containsExactly("Øvelse");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "application/xml",
                "application/cbor",
                "application/x-jackson-smile",
                "text/plain",
                "application/x-yaml",
                "application/x-www-form-urlencoded"
            })
    void noOtherReaderTakesABody(String type) {
        post("/warnings", type, flood("")).expectProblem(415, "Content-Type");
    }
}
