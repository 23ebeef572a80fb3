package org.cellbroadcast.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.cellbroadcast.testing.Issuer;
import org.cellbroadcast.testing.IssuerSite;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.boot.security.oauth2.server.resource.autoconfigure.OAuth2ResourceServerProperties;
import org.springframework.security.oauth2.jwt.JwtDecoder;

class OidcTest extends ServerTest {
    private static final String CLAIMS =
            "{'iss': '%s', 'sub': 'ann', 'aud': 'cbc', 'exp': 4102444800, 'roles': ['cbc-sender']}";
    private static final Issuer NEXT = Issuer.create();

    private final List<Oidc> started = new ArrayList<>();

    @AfterEach
    void stop() {
        started.forEach(Oidc::destroy);
        DATABASE.jdbc().update("DELETE FROM issuer_keys");
    }

    /** As a server that starts on the same database would. */
    private Oidc start(Consumer<OAuth2ResourceServerProperties.Jwt> settings) {
        OAuth2ResourceServerProperties properties = new OAuth2ResourceServerProperties();
        properties.getJwt().setAudiences(List.of("cbc"));
        settings.accept(properties.getJwt());
        Oidc oidc = new Oidc(
                properties,
                new StaticListableBeanFactory().getBeanProvider(JwtDecoder.class),
                DATABASE.jdbc(),
                new SimpleMeterRegistry());
        started.add(oidc);
        return oidc;
    }

    /** The token's subject, or why it is refused. */
    private static String verdict(Oidc oidc, String token) {
        try {
            return oidc.decode(token).getSubject();
        } catch (NotAuthenticated e) {
            return e.getMessage();
        }
    }

    private static void awaitVerdict(Oidc oidc, String token, String expected) {
        Rest.eventually(() -> assertThat(verdict(oidc, token)).matches(expected));
    }

    private static Rest holder(String type, String claims) throws Exception {
        return new Rest(rest.url(), ISSUER.sign(type, claims));
    }

    @Test
    void anAccessTokenOfRfc9068PassesAndNoOtherTypeDoes() throws Exception {
        for (String type : List.of("JWT", "at+jwt", "application/at+JWT")) {
            holder(type, CLAIMS).get("/me");
        }
        assertThat(holder("logout+jwt", CLAIMS).call("GET", "/me", null).expectProblem(401, "Authorization"))
                .contains("typ");
    }

    @Test
    void limitsInAStringOfJsonHold() throws Exception {
        Rest ann = holder("JWT", CLAIMS.replace("'sub'", "'cbc': '{\\'categories\\': [\\'exercise\\']}', 'sub'"));

        ann.call("POST", "/warnings", flood("'category': 'exercise'")).expect(201);
        ann.call("POST", "/warnings", flood("")).expectProblem(403, "category");
    }

    @Test
    void eachRefusalNamesItsReason() throws Exception {
        Map<String, String> reasons = new HashMap<>(Map.of(
                NEXT.sign(CLAIMS),
                "signature",
                "a.b.c",
                "Malformed",
                ISSUER.sign(CLAIMS.replace("'cbc',", "'mail',")),
                "aud claim",
                ISSUER.sign(CLAIMS.replace("4102444800", "1")),
                "expired",
                ISSUER.sign(CLAIMS.replace("'exp'", "'other'")),
                "no exp",
                ISSUER.sign(CLAIMS.replace("'sub'", "'other'")),
                "sub claim",
                ISSUER.sign(CLAIMS.replace("cbc-sender", "sender")),
                "roles claim holds none"));
        for (String limits : List.of("''", "'null'", "'exercise'", "[]", "'{} {}'", "{'a\\r\\nb': 1}")) {
            reasons.put(ISSUER.sign(CLAIMS.replace("'sub'", "'cbc': " + limits + ", 'sub'")), "cbc claim");
        }

        reasons.forEach((token, reason) -> assertThat(
                        new Rest(rest.url(), token).call("GET", "/me", null).expectProblem(401, "Authorization"))
                .contains(reason)
                .doesNotContain("\n"));
    }

    @Test
    void theLastKeysServeWhileTheIssuerIsDownAlsoAfterARestartAndEndWhenItDropsThem() throws Exception {
        try (IssuerSite site = new IssuerSite(ISSUER)) {
            String token = ISSUER.sign(CLAIMS.formatted(site.uri()));
            String next = NEXT.sign(CLAIMS.formatted(site.uri()));
            Oidc first = start(it -> it.setIssuerUri(site.uri()));
            Rest.eventually(() -> assertThat(count("issuer_keys WHERE source = '" + site.uri() + "'"))
                    .isOne());

            site.setUp(false);
            Oidc restarted = start(it -> it.setIssuerUri(site.uri()));
            for (Oidc oidc : List.of(restarted, first)) {
                awaitVerdict(oidc, next, ".*cannot be fetched");
                assertThat(oidc.health().toString()).contains("UP", "503");
                assertThat(verdict(oidc, token)).isEqualTo("ann");
            }

            site.publish(NEXT);
            site.setUp(true);
            awaitVerdict(restarted, next, "ann");
            assertThat(verdict(restarted, token)).contains("no matching key");
            Rest.eventually(() -> assertThat(restarted.health().getDetails()).containsEntry("problems", List.of()));
        }
    }

    @Test
    void theKeysAreFoundByEachKindOfMetadataOrByTheirOwnAddress() throws Exception {
        for (String path :
                List.of("/.well-known/openid-configuration/realm", "/.well-known/oauth-authorization-server/realm")) {
            try (IssuerSite site = new IssuerSite(ISSUER, path)) {
                String token = ISSUER.sign(CLAIMS.formatted(site.uri()));
                Oidc oidc = start(it -> it.setIssuerUri(site.uri()));

                awaitVerdict(oidc, token, "ann");
                assertThat(verdict(oidc, ISSUER.sign(CLAIMS.formatted("another"))))
                        .contains("iss claim");
                awaitVerdict(start(it -> it.setJwkSetUri(site.uri() + "/keys")), token, "ann");
                Oidc mistaken = start(it -> it.setIssuerUri(site.uri() + "/"));
                Rest.eventually(() -> assertThat(mistaken.health().toString()).contains("names another issuer"));
            }
        }
    }

    @Test
    void noAudiencesIsAProblemInTheHealthDetailsWhichNeedAKey() throws Exception {
        try (IssuerSite site = new IssuerSite(ISSUER)) {
            Oidc oidc = start(it -> {
                it.setIssuerUri(site.uri());
                it.setAudiences(List.of());
            });

            assertThat(oidc.health().toString()).contains("UP", "no audiences");
            awaitVerdict(oidc, ISSUER.sign(CLAIMS.formatted(site.uri())), "ann");
        }
        assertThat(rest.call("GET", "/actuator/health", null).json().at("/components/oidc/details/problems"))
                .hasToString("[]");
        assertThat(new Rest(rest.url(), null)
                        .call("GET", "/actuator/health", null)
                        .text())
                .contains("status")
                .doesNotContain("problems");
    }
}
