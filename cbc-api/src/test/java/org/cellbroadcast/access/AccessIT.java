package org.cellbroadcast.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Issuer;
import org.cellbroadcast.testing.IssuerSite;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built jar with a real clock, an issuer that goes down, and the commands of an admin. */
@Tag("system")
class AccessIT {
    private static final String KEY = "the-admin-key/of+this=test";
    private static final String XML = "application/cap+xml";

    private static final Path SIGNED = Path.of("src/test/resources/signatures").toAbsolutePath();

    private final Issuer issuer = Issuer.create();

    private static Rest serve(Jar jar, Jar.Run server) {
        jar.environment.put("CBC_URL", server.await("ready at (http://[\\d.:]+)\\s"));
        return new Rest(jar.environment.get("CBC_URL"), KEY);
    }

    @Test
    void tokensRevocationRefusalsAndTheAuditLogWorkAsTheManualSays(@TempDir(factory = Folders.class) Path folder)
            throws Exception {
        try (IssuerSite site = new IssuerSite(issuer);
                ServerSocket silentMme = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
                Jar jar = new Jar(folder)) {
            jar.environment.putAll(Map.of(
                    "CBC_ADMIN_KEY",
                    KEY,
                    "CBC_KEY",
                    KEY,
                    "CBC_WARM_UP_SECONDS",
                    "0",
                    "SPRING_SECURITY_OAUTH2_RESOURCESERVER_JWT_ISSUER_URI",
                    site.uri(),
                    "CBC_CAP_TRUST_STORE",
                    SIGNED.resolve("trusted.pem").toString()));
            String claims = "{'iss': '" + site.uri()
                    + "', 'sub': 'ann', 'exp': 4102444800, 'roles': ['cbc-viewer'], 'cbc': '{\\'ownWarningsOnly\\': true}'}";
            String token = issuer.sign("at+jwt", claims);
            Jar.Run first = jar.cbc("serve");
            Rest admin = serve(jar, first);

            assertThat(first.output()).containsPattern("ERROR.*no audiences");
            assertThat(admin.call("GET", "/actuator/health", null).text()).contains("no audiences");
            Rest ann = new Rest(admin.url(), token);
            Rest.eventually(
                    () -> assertThat(ann.get("/me").path("ownWarningsOnly").asBoolean())
                            .isTrue());
            refusals(ann);
            revocation(jar, admin, silentMme.getLocalPort());
            signatures(admin);
            audit(jar, admin);

            site.setUp(false);
            first.process().destroy();
            first.process().waitFor();
            Jar.Run second = jar.cbc("serve");
            Rest restarted = serve(jar, second);
            second.await("(cannot be fetched, so the last 1 serve on)");
            new Rest(restarted.url(), token).get("/me");
            new Rest(restarted.url(), issuer.sign(claims.replace("4102444800", "1")))
                    .call("GET", "/me", null)
                    .expect(401);
            second.await("WARN.*(A token is refused: Jwt expired)");
            Rest.eventually(() -> assertThat(
                            restarted.call("GET", "/actuator/prometheus", null).text())
                    .contains("cbc_oidc_problems 2"));
            assertThat(first.output() + second.output()).doesNotContain(KEY, token);
        }
    }

    private static void refusals(Rest viewer) {
        viewer.call("GET", "/warnings/a%2Fb", null).expectProblem(400, "request");
        new Rest(viewer.url(), "x".repeat(9000)).call("GET", "/me", null).expectProblem(400, "request");
        assertThat(viewer.call("HEAD", "/warnings", null).status()).isEqualTo(200);
        assertThat(Cap.alert(Instant.EPOCH).post(viewer, "/cap", "Accept", XML).text())
                .contains("<msgType>Error</msgType>", "role viewer");
    }

    private static void revocation(Jar jar, Rest admin, int mmePort) throws IOException {
        admin.call(
                        "PUT",
                        "/peers/mme",
                        "{'protocol': 'sbcap', 'transport': 'tcp', 'host': '127.0.0.1', 'port': " + mmePort + "}")
                .expect(201);
        Rest leaver = new Rest(
                admin.url(),
                admin.call("POST", "/keys", "{'name': 'leaver', 'role': 'sender', 'wholeNetwork': true}")
                        .expect(201)
                        .path("key")
                        .asString());
        String id = leaver.call(
                        "POST",
                        "/warnings",
                        "{'category': 'exercise', 'texts': [{'language': 'en', 'text': 'Later'}], 'area': {'wholeNetwork': true}, 'startsAt': '"
                                + Clock.systemUTC().instant().plusSeconds(3600) + "'}")
                .expect(201)
                .path("id")
                .asString();
        try (Stream<String> events = leaver.lines("/events")) {
            admin.call("POST", "/keys/leaver/rotate", null).expect(200);
            assertThat(events).contains(":connected");
        }

        assertThat(jar.cbc("keys", "revoke", "leaver").expect(0)).contains("go on", id, "scheduled");
        assertThat(jar.cbc("keys", "revoke", "leaver", "--cancel", "scheduled").expect(0))
                .contains("have been cancelled", id)
                .doesNotContain("go on");
        assertThat(admin.get("/warnings/" + id).path("state").asString()).isEqualTo("cancelled");
    }

    /** This server has no cells, so even a sound message is refused in the end. */
    private static void signatures(Rest admin) throws IOException {
        for (String name : List.of("c14n11-with-comments", "xpointer", "xades", "by-cipher")) {
            String reply = new Cap(Files.readString(SIGNED.resolve(name + ".xml")))
                    .post(admin, "/cap")
                    .text();
            assertThat(reply).contains("," + name + ",");
            assertThat(reply.contains("Signature")).as(reply).isEqualTo(name.equals("by-cipher"));
        }
    }

    private static void audit(Jar jar, Rest admin) throws IOException {
        admin.call("POST", "/warnings", "{'category': '" + KEY + "'}").expect(422);
        String export = admin.call("GET", "/audit/export", null).text();

        assertThat(export).contains("request.refused").doesNotContain(KEY);
        assertThat(jar.piped(export, "audit", "verify", "-").expect(0)).contains("intact");
        assertThat(jar.piped(export.substring(0, export.stripTrailing().lastIndexOf('\n')), "audit", "verify", "-")
                        .expect(1))
                .contains("cut short");
    }
}
