package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.n50.N50Link;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class N50SecurityTest extends N50Bench {
    private static final char[] PASSWORD = "password".toCharArray();

    @TempDir
    static Path stores;

    private static KeyStore identity(String name) throws Exception {
        Path file = stores.resolve(name + ".p12");
        if (!Files.exists(file)) {
            assertThat(new ProcessBuilder(
                                    Path.of(System.getProperty("java.home"), "bin", "keytool")
                                            .toString(),
                                    "-genkeypair",
                                    "-alias",
                                    "own",
                                    "-keyalg",
                                    "EC",
                                    "-dname",
                                    "CN=" + name,
                                    "-ext",
                                    "san=ip:127.0.0.1",
                                    "-keystore",
                                    file.toString(),
                                    "-storepass",
                                    "password")
                            .start()
                            .waitFor())
                    .isZero();
        }
        return KeyStore.getInstance(file.toFile(), PASSWORD);
    }

    private static Tls tls(String own, String trusted) throws Exception {
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(identity(own), PASSWORD);
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(identity(trusted));
        return new Tls(keys, trust);
    }

    private void assertNeverUp(String url, String why) {
        Link refused = dial(url, events::add);
        await().atMost(Lab.PATIENT)
                .untilAsserted(() -> assertThat(refused.problem().orElseThrow()).containsPattern(why));
        assertThat(events).isEmpty();
    }

    @Test
    void mutualTlsNeedsTrustBothWaysAndTheRightName() throws Exception {
        ScriptedAmf secure = amf(tls("amf", "cbc"));
        tls = tls("cbc", "stranger");
        assertNeverUp(secure.url(), "certification path|Signature");
        tls = tls("stranger", "amf");
        assertNeverUp(secure.url(), "certificate|closed the connection");
        tls = tls("cbc", "amf");
        assertNeverUp(secure.url().replace("127.0.0.1", "localhost"), "localhost found");
        assertThat(secure.requests).isEmpty();

        connect(secure.url());
        assertThat(transfer().cause()).isNull();
    }

    @Test
    void aNotificationWithoutATrustedCertificateChangesNothing() throws Exception {
        hub = hub(tls("cbc", "amf"));
        identity("stranger");
        connect(amf.url());

        assertThat(amf.callback()).startsWith("https://127.0.0.1:");
        assertThat(curl(amf.callback(), "s1", FAILURE, "-k")).isEqualTo("000");
        assertThat(curl(
                        amf.callback(),
                        "s1",
                        FAILURE,
                        "-k",
                        "--cert-type",
                        "P12",
                        "-E",
                        stores.resolve("stranger.p12") + ":password"))
                .isEqualTo("000");
        assertThat(events).isEmpty();
        assertThat(curl(
                        amf.callback(),
                        "s1",
                        FAILURE,
                        "-k",
                        "--cert-type",
                        "P12",
                        "-E",
                        stores.resolve("amf.p12") + ":password"))
                .isEqualTo("204");
        assertThat(next()).isEqualTo(FAILED);
    }

    @Test
    void aTokenIsFetchedOnceAndAgainWhenTheAmfRefusesIt() {
        ScriptedAmf nrf = amf(null);
        oauth = new N50Link.OAuth(URI.create(nrf.url() + "/oauth2/token"), "namf-comm", "cbc", "s e:t");
        connect(amf.url());
        transfer();
        amf.script.add(HttpMessage.response(401));

        assertThat(transfer().cause()).isNull();
        assertThat(amf.requests)
                .extracting(request -> request.header("authorization").orElseThrow())
                .containsExactly("Bearer t1", "Bearer t1", "Bearer t1", "Bearer t1", "Bearer t2");
        assertThat(nrf.requests).hasSize(2).allSatisfy(request -> {
            assertThat(ScriptedAmf.text(request))
                    .isEqualTo("grant_type=client_credentials&nfInstanceId=" + NF_ID
                            + "&nfType=CBCF&targetNfType=AMF&scope=namf-comm");
            assertThat(request.header("authorization")).contains("Basic Y2JjOnMrZSUzQXQ=");
        });
    }

    @Test
    void aTokenIsRenewedWhileIdleAndServesOnWhenTheNrfIsGone() {
        ScriptedAmf nrf = amf(null);
        nrf.tokenSeconds = 1;
        oauth = new N50Link.OAuth(URI.create(nrf.url() + "/oauth2/token"), "namf-comm", null, null);
        connect(amf.url());
        await().until(() -> nrf.requests.size() > 1);
        nrf.server.close();

        assertThat(transfer().cause()).isNull();
        amf.demandTokens();
        assertNeverUp(amf.url(), "no-token: cannot connect");
    }
}
