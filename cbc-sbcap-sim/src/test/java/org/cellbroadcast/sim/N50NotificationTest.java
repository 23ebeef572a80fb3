package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbroadcast.sim.ScriptedAmf.json;

import io.netty.channel.EventLoop;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.http2.Http2Client;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.n50.Multipart;
import org.cellbroadcast.n50.Namf;
import org.cellbroadcast.ngap.CellReport;
import org.cellbroadcast.ngap.Ngap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The link's subscriptions, and what it makes of their notifications. */
class N50NotificationTest extends N50Bench {
    private static final RadioNode NODE = RadioNode.of(CELL, 25);

    private int post(String kind, Octets pdu, RadioNode empty, RadioNode sender) {
        Namf.PwsInformation information = new Namf.PwsInformation(
                0,
                0,
                Multipart.reference(0),
                empty == null ? null : List.of(Namf.GlobalRanNodeId.of(empty, null)),
                null,
                null);
        URI callback = URI.create(amf.callback());
        HttpMessage request = Multipart.of(
                        new Namf.N2InformationNotification(
                                "s1",
                                new Namf.N2InfoContainer(kind, information),
                                sender == null ? null : Namf.GlobalRanNodeId.of(sender, null)),
                        pdu)
                .asBodyOf(HttpMessage.request("POST", callback));
        EventLoop loop = loops.next();
        Http2Client client = new Http2Client(callback, Tls.DEFAULT, loop, Lab.PATIENT, Http2Client.Listener.NONE);
        return CompletableFuture.completedFuture(request)
                .thenComposeAsync(it -> client.send(it, Lab.PATIENT), loop)
                .join()
                .status();
    }

    private void awaitDeletions(int count) {
        await().atMost(Lab.PATIENT).until(() -> amf.requestsBy("DELETE").size() >= count);
    }

    @Test
    void subscriptionsAreRenewedBeforeTheOldOnesAreDeletedAndNothingIsWrittenAgain() {
        renewal = Duration.ofMillis(20);
        connect(amf.url());

        awaitDeletions(6);

        assertThat(amf.requests.stream().limit(10))
                .extracting(HttpMessage::method)
                .containsExactly(
                        "POST", "POST", "POST", "POST", "DELETE", "DELETE", "POST", "POST", "DELETE", "DELETE");
        assertThat(amf.requestsBy("DELETE").stream().limit(2))
                .extracting(HttpMessage::path)
                .containsExactlyInAnyOrder(Namf.SUBSCRIPTIONS + "/s1", Namf.SUBSCRIPTIONS + "/s2");
        assertThat(events).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {404, 503})
    void aSubscriptionThatTheAmfDoesNotShowToHaveKeptHasEverythingWrittenAgainOnce(int status) {
        renewal = Duration.ofMillis(20);
        amf.override = request -> request.path().matches(".*/s[12]") ? HttpMessage.response(status) : null;
        connect(amf.url());

        assertThat(((LinkEvent.Trouble) next()).cause()).isEqualTo("subscription-missing");
        assertThat(next()).isEqualTo(new LinkEvent.ReportsLost());
        awaitDeletions(6);
        assertThat(events).isEmpty();
    }

    @Test
    void anIdThatTheAmfGivesOutAgainIsNotDeletedAndCountsAsLost() {
        renewal = Duration.ofMillis(20);
        amf.override = request -> json(201, "{'n2NotifySubscriptionId': '" + amf.requests.size() % 2 + "'}");
        connect(amf.url());

        assertThat(((LinkEvent.Trouble) next()).cause()).isEqualTo("subscription-missing");
        assertThat(next()).isEqualTo(new LinkEvent.ReportsLost());
        assertThat(amf.requestsBy("DELETE")).isEmpty();
    }

    @Test
    void whileRenewalsAreRefusedTheOldSubscriptionsStay() {
        renewal = Duration.ofMillis(20);
        amf.override = request -> amf.requests.size() > 2 ? json(403, "{}") : null;
        connect(amf.url());

        assertThat(((LinkEvent.Trouble) next()).detail()).startsWith("the subscriptions cannot be renewed");
        assertThat(link.notice().orElseThrow()).contains("http-403");
        assertThat(amf.requestsBy("DELETE")).isEmpty();

        amf.override = request -> null;
        awaitDeletions(4);
        assertThat(link.notice()).isEmpty();
        assertThat(events).isEmpty();
    }

    @Test
    void unreadableRestartsHaveEverythingWrittenAgainAtABoundedRateAndShowForAnHour() {
        connect(amf.url());

        assertThat(post(Namf.PWS_BCAL, FAILURE.slice(0, 9), null, null)).isEqualTo(400);
        assertThat(link.notice()).isEmpty();
        assertThat(events).doesNotContain(new LinkEvent.ReportsLost());

        for (int i = 0; i < 5; i++) {
            assertThat(post(Namf.PWS_RF, FAILURE.slice(0, 9), null, null)).isEqualTo(400);
        }
        assertThat(events).containsOnlyOnce(new LinkEvent.ReportsLost());
        assertThat(link.notice().orElseThrow()).startsWith("a restart or failure notification could not be read");
        clock.advance(Duration.ofHours(1));
        assertThat(link.notice()).isEmpty();
    }

    @Test
    void aReportWithSoundIesInTheWrongOrderIsActedOnAndNoted() {
        connect(amf.url());
        Octets reversed =
                Octets.fromHex("0021401e000002" + "001b00078000f110400080" + "0051000c4000000000f1100000190010");

        assertThat(post(Namf.PWS_RF, reversed, null, null)).isEqualTo(204);

        assertThat(((LinkEvent.Trouble) next()).detail()).startsWith("acted on despite: IEs out of order");
        assertThat(next()).isEqualTo(FAILED);
    }

    @Test
    void aCancelResponseWithoutCellsNamesItsNodeIfTheJsonDoes() {
        connect(amf.url());
        Octets empty = Ngap.about(KEY, Ngap.CANCEL_RESPONSE).build().encode();
        Octets full = Ngap.about(KEY, Ngap.CANCEL_RESPONSE)
                .set(
                        Ngap.CANCELLED_AREA,
                        new CellReport(List.of(new CellReport.Group(null, List.of(new CellReport.Entry(CELL, 3))))))
                .build()
                .encode();

        post(Namf.PWS_BCAL, empty, NODE, null);
        post(Namf.PWS_BCAL, empty, null, NODE);
        post(Namf.PWS_BCAL, empty, null, null);
        post(Namf.PWS_BCAL, full, null, NODE);

        assertThat(events)
                .containsExactly(
                        new LinkEvent.Cancelled(KEY, Map.of(), List.of(NODE)),
                        new LinkEvent.Cancelled(KEY, Map.of(), List.of(NODE)),
                        new LinkEvent.Cancelled(KEY, Map.of()),
                        new LinkEvent.Cancelled(KEY, Map.of(3, TargetSet.of(CELL))));
    }
}
