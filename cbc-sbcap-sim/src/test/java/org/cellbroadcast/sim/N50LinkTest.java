package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbroadcast.sim.ScriptedAmf.json;

import io.netty.handler.codec.http2.DefaultHttp2GoAwayFrame;
import io.netty.handler.codec.http2.Http2Error;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.n50.Multipart;
import org.cellbroadcast.n50.N50Link;
import org.cellbroadcast.n50.Namf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The link against scripted answers, Wireshark and curl. */
class N50LinkTest extends N50Bench {
    private JsonNode lastTransfer() {
        List<HttpMessage> transfers = amf.requests("/transfer");
        return new JsonMapper()
                .readTree(Multipart.read(transfers.get(transfers.size() - 1))
                        .json()
                        .toArray());
    }

    private static JsonNode tree(String quoted) {
        return new JsonMapper().readTree(quoted.replace('\'', '"'));
    }

    @Test
    void wiresharkReadsOurTrafficDownToTheText() throws Exception {
        Tap tap = new Tap(amf.port());
        open.add(tap);
        connect("http://127.0.0.1:" + tap.port());
        Request.Write write = write(KEY, "Flood €. ".repeat(15), null);
        transfer(write);
        transfer(new Request.Stop(write.ticket(), KEY, write.area(), true));
        Files.write(folder.resolve("h2.txt"), tap.dump());
        Tools.run(folder, "text2pcap", "-q", "-D", "-T", "40000,7777", "h2.txt", "h2.pcap");

        assertThat(Tools.tshark(
                        folder,
                        "h2.pcap",
                        "-d",
                        "tcp.port==7777,http2",
                        "-Y",
                        "_ws.malformed || _ws.expert.severity >= warning"))
                .isEmpty();
        assertThat(Tools.tshark(
                                folder,
                                "h2.pcap",
                                "-d",
                                "tcp.port==7777,http2",
                                "-Y",
                                "ngap",
                                "-T",
                                "fields",
                                "-E",
                                "aggregator=|",
                                "-e",
                                "ngap.procedureCode",
                                "-e",
                                "ngap.MessageIdentifier",
                                "-e",
                                "e212.nrcgi.mnc",
                                "-e",
                                "ngap.NRCellIdentity",
                                "-e",
                                "ngap.RepetitionPeriod",
                                "-e",
                                "ngap.CancelAllWarningMessages",
                                "-e",
                                "ngap.WarningMessageContents.decoded_page")
                        .replace("|", "")
                        .replace("\\r", "")
                        .lines())
                .containsExactly(
                        "51\t4371\t410\t0x0000000fffffffff\t7200\t\t" + "Flood €. ".repeat(15),
                        "32\t4371\t410\t0x0000000fffffffff\t\t0\t");
    }

    @Test
    void theJsonChoosesTheNodesAndNamesThePrivateNetwork() {
        nid = "000007ed9d5";
        connect(amf.url() + "/prefix");
        transfer();
        assertThat(lastTransfer()).isEqualTo(tree("""
                {'taiList': [{'plmnId': {'mcc': '310', 'mnc': '410'}, 'tac': 'ABCDEF', 'nid': '000007ed9d5'}], 'ratSelector': 'NR',
                 'n2Information': {'n2InformationClass': 'PWS', 'pwsInfo': {'messageIdentifier': 4371, 'serialNumber': 16400,
                  'pwsContainer': {'ngapMessageType': 51, 'ngapData': {'contentId': 'n2'}}, 'sendRanResponse': true, 'nfId': '%s'}}}""".formatted(NF_ID)));

        transfer(write(KEY, "Test", RadioNode.of(CELL, 25)));
        assertThat(lastTransfer().propertyNames()).containsExactlyInAnyOrder("globalRanNodeList", "n2Information");
        assertThat(lastTransfer().get("globalRanNodeList"))
                .isEqualTo(
                        tree(
                                "[{'plmnId': {'mcc': '310', 'mnc': '410'}, 'gNbId': {'bitLength': 25, 'gNBValue': '1FFFFFF'}, 'nid': '000007ed9d5'}]"));
        assertThat(amf.requests)
                .allMatch(request -> request.path().startsWith("/prefix/namf-comm/v1/non-ue-n2-messages/"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            403 | {'error': {'cause': 'UNSPECIFIED'}, 'pwsErrorInfo': {'namfCause': 4}} | UNKNOWN | tracking-area-not-valid (4): http-403: UNSPECIFIED | false
            400 | {'error': {'cause': 'MANDATORY_IE_MISSING', 'detail': 'a\\nb'}} | REFUSED | http-400: MANDATORY_IE_MISSING: a?b | false
            503 | {'status': 503, 'cause': 'NF_CONGESTION'} | BUSY | http-503: NF_CONGESTION | false
            500 | {'error': {}, 'pwsErrorInfo': {'namfCause': 0}} | BUSY | http-500 | true
            502 | <html>Bad gateway</html> | BUSY | http-502 | true
            404 | null | BUSY | http-404 | false
            501 | {} | BUSY | http-501 | false
            200 | <html>It works</html> | BUSY | faulty-response: the JSON is no N2InformationTransferRspData | true
            200 | {} | BUSY | faulty-response: result is missing | true
            200 | {'result': 'X', 'pwsRspData': {'serialNumber': 1}} | BUSY | faulty-response: it names another message | true
            200 | {'result': 'OF_A_LATER_RELEASE', 'future': [1]} | ACCEPTED | | false
            200 | {'result': 'X', 'pwsRspData': {'unknownTaiList': [{'plmnId': {'mcc': '310', 'mnc': '410'}, 'tac': 'abcdef'}]}} | UNKNOWN | tracking-area-not-valid (4) | false
            200 | {'result': 'X', 'pwsRspData': {'unknownTAIList': [{'plmnId': {'mcc': '310', 'mnc': '410'}, 'tac': 'abcdef'}]}} | UNKNOWN | tracking-area-not-valid (4) | false
            """)
    void eachShapeOfAnswerHasItsOutcome(
            int status, String body, Outcome.Verdict verdict, String cause, boolean perhapsDone) {
        connect(amf.url());
        amf.script.add(json(status, body));

        assertThat(transfer()).isEqualTo(new Outcome(TargetSet.of(CELL), verdict, cause, perhapsDone));
    }

    @Test
    void error6and7AnUnknownTaiThatWeNeverSentIsIgnoredAndReported() {
        connect(amf.url());
        amf.script.add(
                json(
                        200,
                        "{'result': 'X', 'pwsRspData': {'unknownTaiList': [{'plmnId': {'mcc': '310', 'mnc': '410'}, 'tac': '0063'}]}}"));
        link.send(write(KEY, "Test", null));

        assertThat(next()).isEqualTo(new LinkEvent.Trouble(KEY, "unknown-tai-never-sent", "nr-ta:310-410-99"));
        assertThat(((LinkEvent.Answered) next()).outcomes()).containsExactly(Outcome.accepted(TargetSet.of(CELL)));
    }

    @ParameterizedTest
    @CsvSource({"429, 20, 20", "503, 'Fri, 15 Jan 2027 10:00:20 GMT', 20", "503, 86400, 60"})
    void retryAfterHoldsBackAllButANewUrgentWarning(int status, String value, int seconds) {
        connect(amf.url());
        amf.script.add(json(status, "{}").with("retry-after", value));
        transfer();
        clock.advance(Duration.ofSeconds(seconds - 1));

        assertThat(transfer())
                .isEqualTo(new Outcome(TargetSet.of(CELL), Outcome.Verdict.BUSY, "http-" + status, false));
        assertThat(amf.requests("/transfer")).hasSize(1);
        assertThat(transfer(write(MessageKey.of(4352, 1), "Quake", null)).cause())
                .isNull();
        clock.advance(Duration.ofSeconds(1));
        assertThat(transfer().cause()).isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {307, 308})
    void aRedirectIsFollowedOnlyToAPeerOfThePoolAndNotForEver(int status) {
        ScriptedAmf other = amf(null);
        HttpMessage redirect = HttpMessage.response(status).with("location", other.url() + Namf.TRANSFER);
        connect(amf.url());
        amf.script.addAll(List.of(redirect, redirect, redirect));
        assertThat(transfer().cause()).startsWith("redirect-refused");
        assertThat(other.connections).isEmpty();

        pool = "south";
        dial(other.url(), event -> {});
        assertThat(transfer().cause()).startsWith("redirect-refused");

        pool = "north";
        dial(other.url(), event -> {});
        assertThat(transfer().cause()).isNull();
        assertThat(other.requests("/transfer")).hasSize(1);

        amf.script.addAll(Collections.nCopies(4, HttpMessage.response(status).with("location", Namf.TRANSFER)));
        assertThat(transfer().cause()).isEqualTo("redirect-refused: more than 3 in a row");
    }

    @Test
    void afterAGoAwayTheLinkStaysUpOnANewConnectionAndCatchesUpAtMostOnceAMinute() throws Exception {
        connect(amf.url());

        amf.connections
                .get(0)
                .writeAndFlush(new DefaultHttp2GoAwayFrame(Http2Error.NO_ERROR))
                .sync();
        assertThat(next()).isEqualTo(new LinkEvent.ReportsLost());
        amf.connections
                .get(1)
                .writeAndFlush(new DefaultHttp2GoAwayFrame(Http2Error.NO_ERROR))
                .sync();

        assertThat(transfer().cause()).isNull();
        assertThat(transfer().cause()).isNull();
        assertThat(amf.requests("/subscriptions")).hasSize(4);
        assertThat(amf.connections).hasSize(3);
        assertThat(curl(amf.callback(), "s1", FAILURE)).isEqualTo("204");
        assertThat(next()).isEqualTo(FAILED);
        await().untilAsserted(() ->
                assertThat(amf.requests("/s1")).extracting(HttpMessage::method).containsExactly("DELETE"));
    }

    @Test
    void aPeerThatAnswersNoPingIsDownUntilItAnswersAgain() throws Exception {
        Tap tap = new Tap(amf.port());
        open.add(tap);
        keepAlive = Duration.ofMillis(400);
        connect("http://127.0.0.1:" + tap.port());
        tap.silent = true;

        assertThat(next()).isEqualTo(new LinkEvent.Down());
        assertThat(link.problem().orElseThrow()).contains("PING");
        tap.silent = false;
        assertThat(next()).isEqualTo(new LinkEvent.Up());
        assertThat(amf.requests("/subscriptions")).hasSize(4);
    }

    @Test
    void aRequestThatTimesOutHasTheConnectionPingedAtOnce() throws Exception {
        Tap tap = new Tap(amf.port());
        open.add(tap);
        keepAlive = Duration.ofHours(1);
        timeout = Duration.ofSeconds(1);
        connect("http://127.0.0.1:" + tap.port());
        amf.hanging = true;

        link.send(write(KEY, "Test", null));

        assertThat(((LinkEvent.Answered) next()).outcomes()).isEmpty();
        String pingHeader = "00 00 08 06 00 00 00 00 00";
        await().until(() -> tap.dump().stream().anyMatch(line -> line.startsWith("I") && line.contains(pingHeader)));
        amf.hanging = false;
        assertThat(transfer().cause()).isNull();
    }

    @Test
    void anAmfThatTakesNoSubscriptionStillGetsWarningsAndIsAskedAgain() {
        amf.subscribing = false;
        link = dial(amf.url(), events::add);

        assertThat(((LinkEvent.Trouble) next()).cause()).isEqualTo("no-subscription");
        assertThat(next()).isEqualTo(new LinkEvent.Up());
        assertThat(link.notice().orElseThrow()).contains("http-501");
        assertThat(transfer().cause()).isNull();
        amf.subscribing = true;
        assertThat(next()).isEqualTo(new LinkEvent.ReportsLost());
        assertThat(link.notice()).isEmpty();
    }

    @Test
    void aStopOfTheWholeNetworkAlsoGoesToNgEnbsThatAreNotKnownAndTheirRefusalDoesNotCount() {
        connect(amf.url());
        amf.script.addAll(List.of(ScriptedAmf.ACCEPTED, json(400, "{}")));
        TargetSet everywhere = TargetSet.of(new WholeNetwork());

        link.send(new Request.Stop(write(KEY, "Test", null).ticket(), KEY, Footprint.of(everywhere), true));

        assertThat(((LinkEvent.Answered) next()).outcomes()).containsExactly(Outcome.accepted(everywhere));
        assertThat(lastTransfer().path("ratSelector").asString()).isEqualTo("E-UTRA");
    }

    @Test
    void aTokenThatAnErrorQuotesIsNotPassedOn() {
        oauth = new N50Link.OAuth(URI.create(amf.url() + "/token"), "namf-comm", null, null);
        connect(amf.url());
        amf.script.add(json(400, "{'detail': 'bad Bearer t1'}"));

        assertThat(transfer().cause()).isEqualTo("http-400: bad Bearer ...");
    }

    @Test
    void norIsAnyPartOfACallbackSecretThatALongErrorQuotes() {
        amf.subscribing = false;
        amf.subscriptionRefusal =
                () -> "{'detail': '" + "x".repeat(160) + amf.callback().replaceFirst(".*/", "") + "'}";
        link = dial(amf.url(), events::add);

        assertThat(((LinkEvent.Trouble) next()).detail()).contains("x...");
    }

    @Test
    void closingDeletesBothSubscriptions() {
        connect(amf.url());
        open.pop();
        link.close();

        assertThat(amf.requests)
                .filteredOn(request -> request.method().equals("DELETE"))
                .extracting(HttpMessage::path)
                .containsExactlyInAnyOrder(Namf.SUBSCRIPTIONS + "/s1", Namf.SUBSCRIPTIONS + "/s2");
    }

    @Test
    void curlDeliversANotificationOnlyWithTheSecretAndWithinTheLimit() throws Exception {
        connect(amf.url());

        assertThat(curl(amf.callback().replaceFirst(".$", "x"), "s1", FAILURE)).isEqualTo("404");
        for (int i = 0; i < 5; i++) {
            assertThat(curl(amf.callback(), "s1", Octets.of(new byte[5 << 20]))).isEqualTo("413");
            assertThat(curl(amf.callback().replaceFirst(".$", "x"), "s1", Octets.of(new byte[5 << 20])))
                    .isEqualTo("404");
        }
        assertThat(curl(amf.callback(), "s1", FAILURE, "-X", "PUT")).isEqualTo("405");
        assertThat(events).isEmpty();
        assertThat(curl(amf.callback(), "s1", FAILURE.slice(0, 9))).isEqualTo("400");
        assertThat(((LinkEvent.Trouble) next()).cause()).isEqualTo("faulty-notification");
        assertThat(next()).isEqualTo(new LinkEvent.ReportsLost());
        assertThat(curl(amf.callback(), "s1", FAILURE)).isEqualTo("204");
        assertThat(next()).isEqualTo(FAILED);
    }

    @Test
    void anyOctetsSurviveTheMultipartBody() {
        Random random = new Random(2046);
        for (int i = 0; i < 3000; i++) {
            byte[] octets = new byte[1 + random.nextInt(i % 100 == 0 ? 20_000 : 6)];
            for (int j = 0; j < octets.length; j++) {
                octets[j] = (byte) "\r\n- \0\u00ff".charAt(random.nextInt(6));
            }
            Multipart body = Multipart.of(new Namf.RefToBinaryData("n2"), Octets.of(octets));

            assertThat(Multipart.read(body.asBodyOf(HttpMessage.response(200)))).isEqualTo(body);
        }
    }
}
