package org.cellbroadcast.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class RevocationTest extends ServerTest {
    private static String nameOf(Rest caller) {
        return caller.get("/me").path("name").asString();
    }

    private static String sendAs(Rest caller, String fields) {
        return caller.call("POST", "/warnings?wait=30", flood(fields))
                .expect(201)
                .path("id")
                .asString();
    }

    private static String later(String text) {
        return saying(text) + ", 'startsAt': '" + CLOCK.instant().plusSeconds(600) + "'";
    }

    private static JsonNode revoke(String name, String body) {
        return rest.call("POST", "/keys/" + name + "/revoke", body).expect(200);
    }

    @Test
    void anEventStreamEndsWithTheSecretThatOpenedIt() {
        Rest reader = key("'role': 'viewer'");
        String name = nameOf(reader);

        try (Stream<String> events = reader.lines("/events")) {
            rest.call("POST", "/keys/" + name + "/rotate", null).expect(200);
            send(flood(""));
            assertThat(events).noneMatch(line -> line.contains("event:warning"));
        }
    }

    @Test
    void revokingListsWhatTheKeyWroteAndCanCancelWhatHasNotStarted() {
        Rest leaver = key("'role': 'sender'");
        String name = nameOf(leaver);
        String active = sendAs(leaver, "");
        String scheduled = sendAs(leaver, later("Its own"));
        String rewritten = sendAs(rest, later("Before"));
        leaver.call("PUT", "/warnings/" + rewritten, flood(later("Rewritten"))).expect(200);
        sendAs(rest, later("Of another"));
        leaver.call("POST", "/warnings/" + sendAs(leaver, later("Over")) + "/cancel", null)
                .expect(200);

        rest.call("POST", "/keys/" + name + "/revoke", "{'cancel': 'some'}").expectProblem(422, "cancel");
        leaver.get("/me");
        JsonNode listed = revoke(name, null);
        assertThat(leaver.call("GET", "/me", null).expectProblem(401, "Authorization"))
                .contains("the key is revoked");
        assertThat(listed.path("cancelled")).isEmpty();
        assertThat(listed.path("remaining").findValuesAsString("id")).containsExactly(active, scheduled, rewritten);
        assertThat(rest.items("/audit?action=key.revoke&subject=" + name).toString())
                .contains(active, scheduled, rewritten);

        JsonNode cancelled = revoke(name, "{'cancel': 'scheduled'}");
        assertThat(cancelled.path("cancelled").findValuesAsString("id")).containsExactly(scheduled, rewritten);
        assertThat(cancelled.path("remaining").findValuesAsString("id")).containsExactly(active);
        CLOCK.pass(600);
        Rest.eventually(() -> assertThat(shown()).containsExactly(FLOOD, "Of another"));

        assertThat(revoke(name, "{'cancel': 'all'}").path("remaining")).isEmpty();
        Rest.eventually(() -> assertThat(serialsOnAir()).hasSize(1));
    }
}
