package org.cellbroadcast.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Issuer;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class KeysTest extends ServerTest {
    private static int status(Rest caller) {
        return caller.call("GET", "/me", null).status();
    }

    @Test
    void aKeyIsShownOnceStoredAsAHashAndEndsByRotationRevocationOrTime() {
        JsonNode made = rest.call(
                        "POST",
                        "/keys",
                        "{'name': 'console', 'role': 'Sender', 'expiresAt': '"
                                + CLOCK.instant().plusSeconds(100) + "'}")
                .expect(201);
        Rest first = new Rest(rest.url(), made.path("key").asString());
        assertThat(first.get("/me").path("role").asString()).isEqualTo("sender");

        Rest second = new Rest(
                rest.url(),
                rest.call("POST", "/keys/console/rotate", null)
                        .expect(200)
                        .path("key")
                        .asString());
        assertThat(List.of(status(first), status(second))).containsExactly(401, 200);
        CLOCK.pass(100);
        assertThat(status(second)).isEqualTo(401);

        Rest third = new Rest(
                rest.url(),
                rest.call("POST", "/keys/console/rotate", "{'expiresAt': '2100-01-01T00:00:00Z'}")
                        .expect(200)
                        .path("key")
                        .asString());
        try (Stream<String> events = third.lines("/events")) {
            assertThat(rest.call("DELETE", "/keys/console", null).status()).isEqualTo(204);
            send(flood(""));
            assertThat(events).noneMatch(line -> line.contains("event:warning"));
        }
        assertThat(status(third)).isEqualTo(401);
        assertThat(rest.get("/keys/console").path("state").asString()).isEqualTo("revoked");
        rest.call("POST", "/keys", "{'name': 'CONSOLE', 'role': 'viewer'}").expectProblem(409, "name");
        assertThat(rest.get("/keys")
                        + rest.call("GET", "/audit/export", null).text()
                        + DATABASE.jdbc().queryForList("SELECT * FROM api_keys"))
                .contains("console")
                .doesNotContain(first.key(), second.key(), third.key(), KEY);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            role | 'name': 'a'
            name | 'name': 'oidc:a', 'role': 'viewer'
            categories | 'name': 'a', 'role': 'sender', 'categories': []
            categories | 'name': 'a', 'role': 'sender', 'categories': ['exercize']
            messageIdentifiers | 'name': 'a', 'role': 'sender', 'messageIdentifiers': [65536]
            area | 'name': 'a', 'role': 'sender', 'area': {}
            area | 'name': 'a', 'role': 'sender', 'area': {'wholeNetwork': true}
            role | 'name': 'a', 'role': 'admin', 'categories': ['exercise']
            expiresAt | 'name': 'a', 'role': 'viewer', 'expiresAt': '2020-01-01T00:00:00Z'
            """)
    void aLimitThatWouldNotLimitIsRefused(String field, String fields) {
        rest.call("POST", "/keys", "{" + fields + "}").expectProblem(422, field);
    }

    @Test
    void aTokenNeedsOurIssuerAudienceAndRoleAndCarriesItsLimits() throws Exception {
        String claims =
                "{'sub': 'ann', 'aud': 'cbc', 'exp': 4102444800, 'roles': ['admin', 'cbc-sender'], 'cbc': {'categories': ['exercise']}}";
        Rest ann = new Rest(rest.url(), ISSUER.sign(claims));

        assertThat(ann.call("POST", "/warnings", flood("'category': 'exercise'"))
                        .expect(201)
                        .path("owner")
                        .asString())
                .isEqualTo("oidc:ann");
        ann.call("POST", "/warnings", flood("")).expectProblem(403, "category");
        ann.call("GET", "/keys", null).expectProblem(403, "Authorization");
        for (String token : List.of(
                Issuer.create().sign(claims),
                ISSUER.sign(claims.replace("'aud': 'cbc'", "'aud': 'mail'")),
                ISSUER.sign(claims.replace("4102444800", "1")),
                ISSUER.sign(claims.replace("'exp': 4102444800,", "")),
                ISSUER.sign(claims.replace("cbc-sender", "sender")),
                ISSUER.sign(claims.replace("categories", "category")),
                "eyJhbGciOiJub25lIn0." + ann.key().split("\\.")[1] + ".")) {
            assertThat(status(new Rest(rest.url(), token))).isEqualTo(401);
        }
    }

    @Test
    void aKeyOverItsRateIsRefusedAloneAndCanStillCancel() {
        Rest busy = key("'role': 'sender', 'requestsPerSecond': 2");
        String id =
                busy.call("POST", "/warnings", flood("")).expect(201).path("id").asString();
        assertThat(status(busy)).isEqualTo(200);

        Rest.Answer refused = busy.call("POST", "/warnings", flood(""));
        refused.expectProblem(429, "Authorization");
        assertThat(refused.headers().firstValue("Retry-After")).contains("1");
        assertThat(status(rest)).isEqualTo(200);
        busy.call("POST", "/warnings/" + id + "/cancel", null).expect(200);
        CLOCK.pass(1);
        assertThat(status(busy)).isEqualTo(200);
    }
}
