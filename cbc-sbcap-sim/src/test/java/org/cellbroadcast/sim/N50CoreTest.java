package org.cellbroadcast.sim;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbroadcast.sim.ScriptedAmf.json;
import static org.cellbroadcast.sim.ScriptedAmf.text;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.n50.AmfSet;
import org.cellbroadcast.n50.N50Link;
import org.cellbroadcast.n50.Nnrf;
import org.cellbroadcast.n50.NrfSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the link sends to an SCP and a token server, and the session with an NRF, against scripted answers. */
class N50CoreTest extends N50Bench {
    private static final String OWN_PATH = Nnrf.MANAGEMENT + "/" + NF_ID;

    private final ScriptedAmf nrf = amf(null);
    private final BlockingQueue<List<URI>> found = new LinkedBlockingQueue<>();
    private volatile boolean leading = true;

    private static void eventually(ThrowingRunnable assertion) {
        await().pollInterval(Duration.ofMillis(5)).atMost(Lab.PATIENT).untilAsserted(assertion);
    }

    private static HttpMessage redirect(int status, String location) {
        return HttpMessage.response(status).with("location", location);
    }

    private static HttpMessage amfs(int count) {
        return json(
                200,
                IntStream.rangeClosed(1, count)
                        .mapToObj(port -> """
                        {'nfType': 'AMF', 'amfInfo': {'amfRegionId': 'ca', 'amfSetId': '3f8'}, 'nfServices': [{'serviceName': 'namf-comm',
                         'scheme': 'http', 'ipEndPoints': [{'ipv4Address': '127.0.0.1', 'port': %d}]}]}""".formatted(port))
                        .collect(joining(",", "{'validityPeriod': 100, 'nfInstances': [", "]}")));
    }

    private void useTokensOf(ScriptedAmf... nrfs) {
        oauth = new N50Link.OAuth(
                URI.create(nrf.url() + Nnrf.TOKEN), "namf-comm", "cbc", "hu sh", urls(nrfs), Lab.PLMN);
    }

    private static List<URI> urls(ScriptedAmf... servers) {
        return Stream.of(servers).map(server -> URI.create(server.url())).toList();
    }

    /** The caller closes it. What it discovers is only noted, and never connected to. */
    private NrfSession session(boolean discovering, ScriptedAmf... nrfs) {
        return hub.register(
                new NrfSession.Settings(
                        urls(nrfs),
                        tls,
                        oauth,
                        priority,
                        Lab.PLMN,
                        discovering
                                ? new NrfSession.Discovery(new AmfSet("CA", "3F8", null), Duration.ofMillis(20), false)
                                : null),
                () -> leading,
                members -> {
                    found.add(members);
                    return CompletableFuture.completedFuture(null);
                });
    }

    private void assertDownWith(String problem) {
        amf.demandTokens();
        Link refused = dial(amf.url(), events::add);
        eventually(() -> assertThat(refused.problem()).contains(problem));
    }

    @Test
    void everyRequestNamesTheCbcfAndItsPriority() {
        priority = 7;
        useTokensOf(nrf);
        try (NrfSession session = session(true, nrf)) {
            connect(amf.url());
            transfer();
            open.pop();
            link.close();
            eventually(() -> assertThat(session.problem()).isPresent());
        }

        List<HttpMessage> all =
                Stream.concat(amf.requests.stream(), nrf.requests.stream()).toList();
        assertThat(all).extracting(HttpMessage::method).contains("POST", "PUT", "GET", "DELETE");
        assertThat(all).allSatisfy(request -> {
            assertThat(request.header("user-agent")).contains("CBCF-" + NF_ID);
            assertThat(request.header("3gpp-sbi-message-priority")).contains("7");
        });
    }

    /** These are the apiRoots of the first example in TS 29.500 6.10.2.4. */
    @Test
    void anScpIsSentThePathBelowItsOwnPrefixAndTheAmfsApiRootInAHeader() {
        ScriptedAmf behind = amf(null);
        scp = URI.create(amf.url() + "/1/2/3");
        connect(behind.url() + "/a/b/c");

        assertThat(transfer().cause()).isNull();

        assertThat(behind.connections).isEmpty();
        assertThat(amf.requests).hasSize(3).allSatisfy(request -> {
            assertThat(request.header(":authority")).contains(scp.getAuthority());
            assertThat(request.path()).startsWith("/1/2/3/namf-comm/v1/non-ue-n2-messages/");
            assertThat(request.header("3gpp-sbi-target-apiroot")).contains(behind.url() + "/a/b/c");
        });
    }

    @Test
    void anAmfThatTheScpCannotReachIsDownUntilItCan() {
        scp = URI.create(amf.url());
        connect(nrf.url());
        amf.override = request -> json(504, "{'cause': 'TARGET_NF_NOT_REACHABLE'}");

        link.send(write(KEY, "Test", null));

        assertThat(next()).isEqualTo(new LinkEvent.Down());
        eventually(() -> assertThat(amf.requests("/subscriptions")).hasSizeGreaterThan(4));
        assertThat(link.problem()).contains("the SCP cannot reach the AMF: http-504: TARGET_NF_NOT_REACHABLE");
        assertThat(events).doesNotContain(new LinkEvent.Up());
        amf.override = request -> null;
        eventually(() -> assertThat(events).contains(new LinkEvent.Up()));
    }

    @Test
    void aTokenServersRefusalIsShownWithoutTheSecret() {
        useTokensOf();
        nrf.override = request -> json(400, "{'error': 'invalid_client', 'error_description': 'hu sh\\nor hu+sh'}");

        assertDownWith("no-token: the token server answered http-400: invalid_client: ...?or ...");
        assertThat(text(nrf.requests.get(0)))
                .endsWith("&requesterPlmn=%7B%22mcc%22%3A%22310%22%2C%22mnc%22%3A%22410%22%7D");
    }

    @Test
    void whileNoTokenCanBeHadAnAmfThatDemandsNoneStillGetsWarnings() {
        useTokensOf();
        nrf.override = request -> json(503, "{}");
        connect(amf.url());

        assertThat(transfer().cause()).isNull();
        assertThat(link.notice()).contains("no-token: the token server answered http-503");

        nrf.override = request -> null;
        amf.demandTokens();
        assertThat(transfer().cause()).isNull();
        assertThat(link.notice()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {307, 308})
    void aTokenRequestIsRedirectedOnlyToAConfiguredNrf(int status) {
        ScriptedAmf other = amf(null);
        nrf.override = request -> redirect(status, other.url() + Nnrf.TOKEN);
        useTokensOf();
        assertDownWith("no-token: redirect-refused: " + other.url() + Nnrf.TOKEN + " is not a configured NRF");
        assertThat(other.connections).isEmpty();

        useTokensOf(other);
        connect(amf.url());
        assertThat(other.requests).singleElement().satisfies(request -> {
            assertThat(request.header("authorization")).contains("Basic Y2JjOmh1K3No");
            assertThat(text(request)).startsWith("grant_type=");
        });
    }

    @Test
    void aRegistrationIsRedirectedOnlyToAConfiguredNrfAndNotForEver() {
        ScriptedAmf other = amf(null);
        nrf.override = request -> redirect(307, other.url() + OWN_PATH);
        try (NrfSession session = session(false, nrf)) {
            eventually(() -> assertThat(session.problem().orElse("")).endsWith("is not a configured NRF"));
            nrf.override = request -> redirect(308, OWN_PATH);
            eventually(() -> assertThat(session.problem().orElse("")).endsWith("more than 3 in a row"));
        }
        assertThat(other.connections).isEmpty();
    }

    @Test
    void anAlternateNrfTakesOverRegistrationDiscoveryAndTokens() {
        ScriptedAmf alternate = amf(null);
        alternate.override = request -> request.method().equals("GET") ? amfs(1) : null;
        useTokensOf(nrf, alternate);
        nrf.override = request -> json(503, "{}");

        try (NrfSession session = session(true, nrf, alternate)) {
            connect(amf.url());
            eventually(() -> assertThat(found).hasSizeGreaterThan(1));
            assertThat(session.problem()).isEmpty();
        }

        assertThat(alternate.requests(OWN_PATH)).extracting(HttpMessage::method).containsExactly("PUT", "DELETE");
        assertThat(nrf.requestsBy("GET")).isEmpty();
    }

    @Test
    void theHeartbeatKeepsToTheNrfsTimerAndAForgottenCbcRegistersAgain() {
        nrf.override = request -> request.method().equals("PUT")
                ? json(201, "{'heartBeatTimer': 1}")
                : HttpMessage.response(nrf.requestsBy("PATCH").size() == 1 ? 204 : 404);

        try (NrfSession session = session(false, nrf)) {
            await().atMost(Duration.ofSeconds(7)).until(() -> nrf.requests.size() >= 4);
            assertThat(session.problem()).isEmpty();
        }

        assertThat(nrf.requests)
                .extracting(HttpMessage::method)
                .startsWith("PUT", "PATCH", "PATCH", "PUT")
                .endsWith("DELETE");
        assertThat(nrf.requests).extracting(HttpMessage::path).containsOnly(OWN_PATH);
        assertThat(text(nrf.requests.get(0)).replace('"', '\''))
                .isEqualTo(
                        "{'nfInstanceId':'" + NF_ID + "','nfType':'CBCF','nfStatus':'REGISTERED','heartBeatTimer':10,"
                                + "'plmnList':[{'mcc':'310','mnc':'410'}],'ipv4Addresses':['127.0.0.1']}");
    }

    @Test
    void onlyTheLastSessionOfALeaderDeregisters() {
        NrfSession first = session(false, nrf);
        NrfSession second = session(false, nrf);
        eventually(() -> assertThat(nrf.requests).hasSize(2));
        first.close();
        leading = false;
        second.close();
        assertThat(nrf.requestsBy("DELETE")).isEmpty();

        leading = true;
        session(false, nrf).close();
        assertThat(nrf.requestsBy("DELETE")).hasSize(1);
    }

    static Stream<Arguments> uselessAnswers() {
        return Stream.of(
                Arguments.of(amfs(0), "the NRF names no usable AMF in set 3f8 of region ca"),
                Arguments.of(json(200, "{'nfInstances': null}"), "the NRF names no usable AMF in set 3f8 of region ca"),
                Arguments.of(amfs(65), "the NRF names 65 AMFs, and a set has at most 64"),
                Arguments.of(json(200, " ".repeat(5 << 20)), "the answer is larger than 4 MiB"),
                Arguments.of(json(200, "<html>"), "the JSON is no SearchResult"),
                Arguments.of(json(403, "{'cause': 'NO'}"), "the NRF answered http-403: NO"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("uselessAnswers")
    void aUselessDiscoveryIsAProblemAndNoListOfMembers(HttpMessage answer, String problem) {
        nrf.override = request -> request.method().equals("GET") ? answer : null;
        try (NrfSession session = session(true, nrf)) {
            eventually(() -> assertThat(session.problem()).contains("discovery fails: " + problem));
            assertThat(found).isEmpty();

            nrf.override = request -> request.method().equals("GET") ? amfs(64) : null;
            eventually(() -> assertThat(session.problem()).isEmpty());
            assertThat(found.element()).hasSize(64);
        }
        assertThat(nrf.requestsBy("GET").get(0).path()).contains("&amf-region-id=ca&amf-set-id=3f8&");
    }
}
