package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.sim.Ask.flood;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Reconciler;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.delivery.SharedRadioNetwork;
import org.cellbroadcast.delivery.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reconciler against scripted MMEs, second by second, with every request counted. */
class RetryLoadTest {
    private static final Plmn PLMN = Plmn.parse("001-01");

    private final TestClock clock = new TestClock();
    private final List<Request> requests = new ArrayList<>();
    private Reconciler reconciler;
    private List<Cell> cells;
    private Desk desk;

    /** Returns what the MME sends back at once. */
    private Function<Request, List<LinkEvent>> mme;

    private void start(int sitesPerArea, Peer... peers) {
        cells = new Layout(PLMN, List.of("north"), 2, sitesPerArea).cells();
        desk = new Desk(new Inventory(cells), clock, new Random(1));
        desk.peers.addAll(List.of(peers));
        desk.onCommit = broadcasts -> broadcasts.forEach(it -> reconciler.offer(it));
        restartCbc();
    }

    private void restartCbc() {
        reconciler = new Reconciler(clock, new Random(2));
        desk.peers.forEach(reconciler::putPeer);
        desk.live().forEach(it -> reconciler.recover(it, desk.deliveries.get(it.id())));
        desk.peers.forEach(peer -> reconciler.handle(peer.name(), new LinkEvent.Up()));
    }

    private static Peer peer(String name) {
        return new Peer(name, "north", Set.of(Technology.LTE), false);
    }

    private static TrackingArea area(int code) {
        return TrackingArea.of(Technology.LTE, PLMN, code);
    }

    private void pass(int seconds) {
        for (int second = 0; second <= seconds; second++) {
            clock.advance(Duration.ofSeconds(Math.min(1, second)));
            for (List<Request> sent = reconciler.poll(); !sent.isEmpty(); sent = reconciler.poll()) {
                requests.addAll(sent);
                sent.forEach(it -> mme.apply(it)
                        .forEach(event -> reconciler.handle(it.ticket().peer(), event)));
            }
        }
        desk.store(reconciler.takeChanges());
    }

    private static LinkEvent refusal(Request request, Outcome.Verdict verdict) {
        return new LinkEvent.Answered(
                request, List.of(new Outcome(request.area().targets(), verdict, "no", false)));
    }

    private static List<LinkEvent> serve(Request request) {
        TargetSet area = request.area().targets();
        return List.of(
                new LinkEvent.Answered(request, List.of(Outcome.accepted(area))),
                request instanceof Request.Write
                        ? new LinkEvent.Scheduled(request.key(), area, List.of())
                        : new LinkEvent.Cancelled(request.key(), Map.of(1, area)));
    }

    private long sentTo(String peer) {
        return requests.stream().filter(it -> it.ticket().peer().equals(peer)).count();
    }

    private int count(UUID warning, DeliveryState state) {
        return desk.progress(warning).count(state);
    }

    @Test
    void anAreaThatNoMemberKnowsCostsEachOfThemAboutOneRequestAMinuteAndIsNoBacklog() {
        start(1, peer("one"), peer("two"));
        mme = request -> List.of(refusal(request, Outcome.Verdict.UNKNOWN));
        desk.send(flood().in(area(1)));

        pass(3600);

        assertThat(List.of(sentTo("one"), sentTo("two")))
                .allSatisfy(sent -> assertThat(sent).isBetween(30L, 67L));
        assertThat(reconciler.backlog()).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"REFUSED", "BUSY"})
    void aThousandRefusedWarningsMakeTenRetriesASecondAndNoneStarves(Outcome.Verdict verdict) {
        start(1, peer("one"));
        mme = request -> List.of(refusal(request, verdict));
        List<UUID> warnings = IntStream.range(0, 1000)
                .mapToObj(i -> desk.send(flood().in(area(1))))
                .toList();

        pass(60);

        assertThat(sentTo("one") - warnings.size()).isBetween(500L, 60L * 10 + 51);

        UUID urgent = desk.send(flood().as("presidential").in(area(1)));
        pass(0);
        mme = RetryLoadTest::serve;
        pass(1);

        assertThat(count(urgent, DeliveryState.BROADCASTING)).isEqualTo(3);

        pass(110);

        assertThat(warnings).allMatch(warning -> count(warning, DeliveryState.BROADCASTING) == 3);
    }

    @Test
    void aRadioNodeThatIsGoneCostsAboutOneRequestAMinuteForItsOwnCells() {
        start(1, peer("one"));
        mme = request -> request.area().size() == 6
                ? List.of(
                        serve(request).get(0),
                        new LinkEvent.Scheduled(
                                request.key(),
                                TargetSet.of(
                                        cells.stream().limit(3).map(Cell::id).toList()),
                                List.of()))
                : serve(request).subList(0, 1);
        UUID warning = desk.send(flood().in(area(1), area(2)));

        pass(3600);

        assertThat(requests.subList(1, requests.size()))
                .hasSizeBetween(30, 67)
                .allMatch(it -> it.area().size() == 3);
        assertThat(count(warning, DeliveryState.UNCERTAIN)).isEqualTo(3);
    }

    /**
     * vectorcore-mme takes one request for a message at a time, and reports after 30 s if an eNB is silent. A link that
     * sends the parts together cannot tell which of them was taken.
     */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void bothPartsOfFourThousandCellsGoOnAirThroughAnMmeThatTakesOneEveryThirtySeconds(boolean linkKnowsWhich) {
        start(667, peer("one"));
        Deque<TargetSet> awaitingEnbs = new ArrayDeque<>();
        mme = request -> {
            TargetSet area = request.area().targets();
            TargetSet taken = awaitingEnbs.isEmpty() ? area.filter(key -> area.indexOf(key) < 2001) : TargetSet.EMPTY;
            awaitingEnbs.add(taken);
            awaitingEnbs.remove(TargetSet.EMPTY);
            TargetSet known = linkKnowsWhich || taken.equals(area) ? taken : TargetSet.EMPTY;
            Outcome rest = new Outcome(area.minus(known), Outcome.Verdict.UNKNOWN, "cause 4", !linkKnowsWhich);
            return List.of(new LinkEvent.Answered(request, List.of(Outcome.accepted(known), rest)));
        };
        UUID warning = desk.send(flood().in(area(1), area(2)));
        MessageKey key = desk.live().get(0).key();

        for (int part = 0; part < 2; part++) {
            pass(31);
            reconciler.handle("one", new LinkEvent.Scheduled(key, awaitingEnbs.remove(), List.of()));
        }
        pass(0);

        assertThat(count(warning, DeliveryState.BROADCASTING)).isEqualTo(4002);
        assertThat(requests).hasSizeLessThan(15);
    }

    @Test
    void lostReportsHaveThePoolWrittenAgainAtOnceAndThenEveryThirtySecondsAtMost() {
        start(1, peer("one"));
        mme = RetryLoadTest::serve;
        desk.send(flood().in(area(1)));
        pass(0);

        for (int second = 0; second < 40; second++) {
            reconciler.handle("one", new LinkEvent.ReportsLost());
            pass(1);
        }
        assertThat(requests).hasSize(1 + 2);

        pass(600);
        assertThat(requests).as("with the write that the last losses were owed").hasSize(1 + 3);
    }

    @Test
    void aReportAgainstTheStatusChangesItAndIsPutRight() {
        start(1, peer("one"));
        mme = RetryLoadTest::serve;
        UUID warning = desk.send(flood().in(area(1)));
        MessageKey key = desk.live().get(0).key();
        TargetSet cell = TargetSet.of(cells.get(0).id());
        pass(0);

        reconciler.handle("one", new LinkEvent.Cancelled(key, Map.of(1, cell)));
        desk.store(reconciler.takeChanges());
        assertThat(count(warning, DeliveryState.BROADCASTING)).isEqualTo(2);
        pass(0);
        assertThat(count(warning, DeliveryState.BROADCASTING)).isEqualTo(3);

        desk.cancel(warning, List.of(), null);
        pass(0);
        reconciler.handle("one", new LinkEvent.Scheduled(key, cell, List.of()));
        desk.store(reconciler.takeChanges());
        assertThat(count(warning, DeliveryState.STOPPED)).isEqualTo(2);
        pass(0);
        assertThat(count(warning, DeliveryState.STOPPED)).isEqualTo(3);
    }

    private Broadcast sendToTwoAreasAndCancelTheFirst(int secondsAfterEach) {
        UUID warning = desk.send(flood().in(area(1), area(2)));
        pass(secondsAfterEach);
        desk.cancel(warning, List.of(), Area.of(area(1)));
        pass(secondsAfterEach);
        return desk.live().get(0);
    }

    /** The new process stops them again as a precaution, before it has learnt that the pool sends reports. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void cellsThatHadStoppedKeepTheirTimeAndCountThroughARestartOfTheCbcUnlessNoReportComes(boolean reported) {
        start(1, peer("one"));
        mme = RetryLoadTest::serve;
        Broadcast message = sendToTwoAreasAndCancelTheFirst(5);
        Status stopped = desk.standing(message.id()).statusAt(0);
        assertThat(stopped.state()).isEqualTo(DeliveryState.STOPPED);
        assertThat(stopped.broadcasts()).isEqualTo(1);

        restartCbc();
        mme = request -> serve(request).subList(0, 1);
        pass(1);
        TargetSet wanted = message.extent().wanted();
        reconciler.handle("one", new LinkEvent.Scheduled(message.key(), wanted, List.of()));
        pass(0);
        assertThat(desk.standing(message.id()).statusAt(0)).isEqualTo(stopped);

        if (reported) {
            TargetSet cancelled = message.extent().reach().targets().minus(wanted);
            reconciler.handle("one", new LinkEvent.Cancelled(message.key(), Map.of(0, cancelled)));
        }
        pass(20);
        assertThat(desk.standing(message.id()).statusAt(0))
                .matches(it -> reported ? it.equals(stopped) : it.state() == DeliveryState.STOPPING);
    }

    @Test
    void aLateCountOfNoBroadcastsLeavesTheTimeAtWhichTheCellStopped() {
        start(1, peer("one"));
        mme = request -> serve(request).subList(0, 1);
        Broadcast message = sendToTwoAreasAndCancelTheFirst(20);
        Status stopped = desk.standing(message.id()).statusAt(0);

        TargetSet cell = TargetSet.of(cells.get(0).id());
        reconciler.handle("one", new LinkEvent.Cancelled(message.key(), Map.of(0, cell)));
        pass(0);

        assertThat(desk.standing(message.id()).statusAt(0))
                .isEqualTo(new Status(DeliveryState.STOPPED, null, stopped.since(), 0));
    }

    @Test
    void renewalsKeepTheirTimesAndTheirSerialNumberThroughARestartOfTheCbc() {
        start(1, new Peer("one", "north", Set.of(Technology.LTE), false, 4, false, SharedRadioNetwork.NONE));
        mme = RetryLoadTest::serve;
        desk.send(flood().in(area(1)));
        pass(100);
        restartCbc();
        pass(79);
        requests.clear();

        pass(1);

        assertThat(requests)
                .extracting(Request::key)
                .containsOnly(desk.live().get(0).key());
        assertThat(requests)
                .satisfiesExactly(
                        stop -> assertThat(stop).isInstanceOf(Request.Stop.class),
                        write -> assertThat((Request.Write) write)
                                .extracting(Request.Write::numberOfBroadcasts, Request.Write::concurrent)
                                .containsExactly(4, false));
    }
}
