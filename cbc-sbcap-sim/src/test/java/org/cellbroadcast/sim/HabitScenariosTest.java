package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.sim.Ask.FLOOD;
import static org.cellbroadcast.sim.Ask.flood;

import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.controller.Dialect;
import org.cellbroadcast.delivery.SharedRadioNetwork;
import org.cellbroadcast.sim.radio.Habits;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.Order;
import org.junit.jupiter.api.Test;

/** Radio nodes and BSCs that can do less than the specifications allow for. */
class HabitScenariosTest {
    private static final String ONLY_ENBS_AND_GNBS = "a BSC or RNC schedules its messages itself";
    private static final String ONLY_CBSP = "only CBSP has a Broadcast Message Type";

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = ONLY_ENBS_AND_GNBS)
    void aNodeThatIgnoresACountOfZeroBroadcastsOnceItsPeerIsSetToFiniteCounts(Lab lab) {
        lab.network.radio().setHabits(Habits.IGNORES_COUNT_OF_ZERO);
        UUID warning = lab.send(flood().in(lab.riverside));
        assertThat(lab.shownIn(lab.riverside)).isEmpty();

        lab.maxBroadcasts = 100;
        lab.reconnect("north");
        lab.settled(warning);

        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
    }

    @OnEveryProtocol
    void aFiniteCountIsRenewedBeforeItRunsOutInThatPoolAloneAndAlertsNobodyAgain(Lab lab) {
        lab.maxBroadcasts = 4;
        lab.reconnect("north");
        UUID warning = lab.send(flood().in(lab.riverside, lab.harbour));

        for (int minute = 0; minute < 9; minute++) {
            lab.clock.advance(Duration.ofMinutes(1));
            assertThat(lab.carrying(lab.key(warning))).hasSize(60);
            lab.passAndFlush(0);
        }

        assertThat(lab.orders("north"))
                .filteredOn(order -> order.kind() == Order.Kind.WRITE)
                .extracting(write -> write.transmission().count())
                .containsExactly(4, 4, 4, 4);
        assertThat(lab.orders("south")).hasSize(1);
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 60L));
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = ONLY_ENBS_AND_GNBS)
    void withoutConcurrentBroadcastTheGravestIsOnAirAndTheOthersComeBackInTurn(Lab lab) {
        withoutConcurrentBroadcast(lab);
        UUID severe = lab.send(Ask.of("severe").saying("Storm").in(lab.riverside, lab.oldTown));
        UUID presidential = lab.send(Ask.of("presidential").saying("Attack").in(lab.riverside));
        UUID extreme = lab.send(flood().in(lab.riverside));

        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactly(lab.key(presidential));
        assertThat(lab.cells(severe)).isEqualTo(Map.of("broadcasting", 30L, "replaced", 30L));
        assertThat(lab.cells(extreme)).isEqualTo(Map.of("replaced", 30L));

        lab.cancel(presidential);
        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactly(lab.key(extreme));

        lab.cancel(extreme);
        assertThat(lab.cells(severe)).isEqualTo(Map.of("broadcasting", 60L));
        assertThat(lab.carrying(lab.key(severe))).hasSize(60);
        assertThat(lab.shownIn(lab.riverside)).containsExactly("Storm", "Attack", FLOOD);
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = ONLY_ENBS_AND_GNBS)
    void withoutConcurrentBroadcastAGraverAlertInAnEmergencyAreaDisplacesTheCellsThatReportIt(Lab lab) {
        withoutConcurrentBroadcast(lab);
        UUID severe = lab.send(Ask.of("severe").saying("Storm").in(lab.riverside));
        lab.desk.inventory = Inventory.EMPTY;

        UUID extreme = lab.send(flood().in(new EmergencyArea(1)));

        assertThat(lab.onAir(lab.cellIn(lab.riverside))).containsExactly(lab.key(extreme));
        assertThat(lab.cells(severe)).isEqualTo(Map.of("broadcasting", 27L, "replaced", 3L));

        lab.cancel(extreme);

        assertThat(lab.carrying(lab.key(severe))).hasSize(30);
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = "a BSC or RNC is given cells, and routes by no area")
    void inASharedRadioNetworkThePeerGetsTheTaisOfItsOwnPlmn(Lab lab) {
        Plmn host = Plmn.parse("999-99");
        UnaryOperator<TrackingArea> ofHost = area -> TrackingArea.of(area.technology(), host, area.code());
        List<CellId> riverside = lab.cellsOf(lab.riverside);
        CellId oldTown = lab.cellIn(lab.oldTown);
        lab.desk.inventory = new Inventory(riverside.stream()
                .map(lab.network.radio()::facts)
                .map(it -> new Cell(
                        it.id(), new Route(ofHost.apply(lab.riverside), "north"), it.coverage(), List.of(), null))
                .toList());
        UUID warning = lab.desk.send(flood().in(ofHost.apply(lab.riverside), ofHost.apply(lab.oldTown)));
        lab.awaitCells(warning, "failed: tracking-area-not-valid (4)", 30);

        lab.sharing = new SharedRadioNetwork(Map.of(host, Lab.PLMN));
        lab.reconnect("north");
        lab.awaitCells(warning, "broadcasting", 30);
        lab.eventually(() -> assertThat(lab.carrying(lab.key(warning))).hasSize(60));
        lab.network.restart(List.of(oldTown));
        lab.eventually(() -> assertThat(lab.onAir(oldTown)).containsExactly(lab.key(warning)));

        lab.desk.cancel(warning, List.of(), null);
        lab.eventually(() -> assertThat(lab.carrying(lab.key(warning))).isEmpty());
    }

    private static void withoutConcurrentBroadcast(Lab lab) {
        lab.network.radio().setHabits(Habits.NO_CONCURRENT_BROADCAST);
        lab.concurrentBroadcast = false;
        List.of("north", "south").forEach(lab::reconnect);
    }

    @OnEveryProtocol(
            except = {Wire.SBCAP, Wire.IWF, Wire.N50, Wire.SABP},
            because = ONLY_CBSP)
    void aFailureForEmergencyMessagesHoldsBackThePrimaryNotificationAloneUntilItsOwnRestart(Lab lab) {
        List<CellId> cell = List.of(lab.cellIn(lab.riverside));
        UUID before = lab.send(flood().in(lab.riverside));
        lab.network.setEmergencyFailed(cell, true);
        lab.network.restart(cell);
        lab.flush();

        UUID after = lab.send(Ask.of("severe").saying("Storm").in(lab.riverside));
        UUID tsunami = lab.send(Ask.of("tsunami").saying("Tsunami").in(lab.riverside));

        assertThat(List.of(lab.cells(before), lab.cells(after))).containsOnly(Map.of("broadcasting", 30L));
        assertThat(lab.cells(tsunami)).isEqualTo(Map.of("broadcasting", 29L, "failed: pws-failure", 1L));
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD, "Storm", "Tsunami");

        lab.network.setEmergencyFailed(cell, false);
        lab.flush();

        assertThat(lab.cells(tsunami)).isEqualTo(Map.of("broadcasting", 30L));
        assertThat(lab.network.radio().handsetOf(cell.get(0)).shown())
                .filteredOn(Handset.Alert::primary)
                .hasSize(1);
    }

    @OnEveryProtocol(
            except = {Wire.SBCAP, Wire.IWF, Wire.N50, Wire.SABP},
            because = ONLY_CBSP)
    void aFailureForEmergencyMessagesShowsOnARunningEtwsWarningWhoseTextIsStillStopped(Lab lab) {
        UUID tsunami = lab.send(Ask.of("tsunami").saying("Tsunami").in(lab.riverside));

        lab.network.setEmergencyFailed(List.of(lab.cellIn(lab.riverside)), true);
        lab.flush();

        assertThat(lab.cells(tsunami)).isEqualTo(Map.of("broadcasting", 29L, "failed: pws-failure", 1L));

        lab.cancel(tsunami);

        assertThat(lab.carrying(lab.key(tsunami))).isEmpty();
    }

    @Test
    void theBroadcastMessageTypeOfAFailureIsRead() {
        TargetSet cell = TargetSet.of(CellId.parse("gsm:001-01-7-1"));

        assertThat(Lab.CBSP.read(Octets.fromHex("1400000e0900090000f110000700010a1601"), TargetSet.EMPTY))
                .containsExactly(new Dialect.Heard.Failure(cell, true));
        assertThat(Lab.CBSP.read(Octets.fromHex("1400000e0900090000f110000700010a1600"), TargetSet.EMPTY))
                .containsExactly(new Dialect.Heard.Failure(cell, false));
    }

    @OnEveryProtocol(
            except = {Wire.SBCAP, Wire.IWF, Wire.N50},
            because = "only a BSC's or RNC's link holds writes back")
    void aCellWhoseRestartWasMissedIsWrittenWhenItsHoldEnds(Lab lab) {
        lab.failedCellHold = Duration.ofMillis(200);
        lab.reconnect("north");
        UUID warning = lab.send(flood().in(lab.riverside));

        lab.network.fail(List.of(lab.cellIn(lab.riverside)));
        lab.network.radio().setFailed(lab.cellIn(lab.riverside), false);

        lab.eventually(() -> assertThat(lab.carrying(lab.key(warning))).hasSize(30));
        lab.awaitCells(warning, "broadcasting", 30);
    }

    @Test
    void eachFaultCanBeSetOverHttp() throws Exception {
        try (Lab lab = new Lab(Wire.SBCAP, Layout.sample(Lab.PLMN).with(Layout.Radio.LTE, Layout.Radio.GSM));
                SimulatorHttp http = new SimulatorHttp(lab.network, new InetSocketAddress("127.0.0.1", 0), lab.clock)) {
            CellId cell = lab.cellIn(lab.riverside);
            CellId gsm = CellId.parse("gsm:310-410-1-1001");
            String gaps = "{\"radioNodesOf\": [\"%s\"], \"trackingAreas\": [\"%s\"]}".formatted(cell, lab.oldTown);
            lab.remove("north-2");

            assertThat(put(http, "/nodes/north-1/gaps", gaps)).isEqualTo(204);
            assertThat(lab.carrying(lab.key(lab.send(flood().in(lab.riverside, lab.oldTown)))))
                    .hasSize(27);
            assertThat(put(http, "/habits", "{\"ignoresCountOfZero\": true}")).isEqualTo(204);
            assertThat(lab.carrying(lab.key(lab.send(flood().in(lab.harbour))))).isEmpty();
            assertThat(put(http, "/cells/" + gsm + "/emergency-failure", "")).isEqualTo(204);
            assertThat(lab.network.radio().hasFailedForEmergencies(gsm)).isTrue();

            assertThat(put(http, "/cells/" + cell + "/emergency-failure", "")).isEqualTo(400);
            assertThat(put(http, "/nodes/north-1/gaps", "{\"radioNodesOf\": [null]}"))
                    .isEqualTo(400);
        }
    }

    private static int put(SimulatorHttp http, String path, String body) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(http.url() + path))
                .PUT(HttpRequest.BodyPublishers.ofString(body))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }
}
