package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.cellbroadcast.sim.Ask.flood;

import java.io.DataInputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.sbcap.Cause;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.PlmnOrder;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.transport.SocketSettings;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.Test;

/** The link against what real MMEs do, and with the settings that some of them need. */
class MmeHabitsTest {
    private static Lab vectorcore(Layout layout) {
        Lab lab = new Lab(Wire.SBCAP, layout);
        lab.remove("north-2");
        lab.network.mme("north-1").setPersonalities(List.of("vectorcore"), lab.clock);
        return lab;
    }

    @Test
    void everyPartOfALargeAreaGoesOnAirAndStopsWhileVectorcoreStillAwaitsItsEnbs() {
        try (Lab lab = vectorcore(new Layout(Lab.PLMN, List.of("north"), 2, 667))) {
            List<CellId> cells = lab.cellsOf(lab.riverside, lab.oldTown);

            UUID warning = lab.send(flood().in(cells.toArray(Target[]::new)));

            assertThat(lab.orders("north"))
                    .extracting(order -> order.area().size())
                    .containsOnly(2001);
            assertThat(lab.carrying(lab.key(warning))).hasSize(4002);
            assertThat(lab.cells(warning)).isEqualTo(Map.of("accepted", 4002L));

            lab.cancel(warning);
            assertThat(lab.carrying(lab.key(warning))).isEmpty();
        }
    }

    @Test
    void vectorcoreReportsAfter30SecondsAndRefusesMeanwhileToGatherAnotherIndication() throws Exception {
        try (Lab lab = vectorcore(Layout.sample(Lab.PLMN))) {
            UUID warning = lab.send(flood().in(lab.riverside));
            lab.clock.advance(Duration.ofSeconds(29));
            lab.update(warning, flood().in(lab.riverside, lab.oldTown));

            assertThat(lab.node("north-1").received().stream().map(Sbcap.PROTOCOL::decode))
                    .filteredOn(pdu -> pdu.is(Sbcap.WRITE_REQUEST))
                    .extracting(pdu -> pdu.has(Ies.SEND_WRITE_INDICATION))
                    .startsWith(true, true, false);
            assertThat(lab.events).noneMatch(LinkEvent.Scheduled.class::isInstance);
            lab.clock.advance(Duration.ofSeconds(1));
            lab.awaitCells(warning, "broadcasting", 30);
        }
    }

    @Test
    void aPartThatIsRefusedWithoutAnIndicationTooIsReportedAsRefused() throws Exception {
        try (ScriptedMme mme = new ScriptedMme(SbcapLink.Node.MME, Lab.PATIENT)) {
            CellId cell = CellId.lte(Lab.PLMN, 1);
            TrackingArea unknown = TrackingArea.of(Technology.LTE, Lab.PLMN, 99);
            mme.answer(4);
            mme.link.send(ScriptedMme.write(cell, unknown));

            for (int cause : new int[] {0, 4, 4, 0, 4, 4}) {
                mme.answer(cause);
            }

            assertThat(mme.next(LinkEvent.Answered.class).outcomes())
                    .extracting(Outcome::targets, Outcome::verdict)
                    .containsExactly(
                            tuple(TargetSet.of(cell), Outcome.Verdict.ACCEPTED),
                            tuple(TargetSet.of(unknown), Outcome.Verdict.UNKNOWN));
        }
    }

    @Test
    void cellsThatRestartBehindVectorcoreAreReloaded() {
        try (Lab lab = vectorcore(Layout.sample(Lab.PLMN))) {
            UUID warning = lab.send(flood().in(lab.riverside));

            lab.network.restart(lab.cellsOf(lab.riverside).subList(0, 6));
            lab.flush();

            assertThat(lab.carrying(lab.key(warning))).hasSize(30);
            assertThat(lab.events)
                    .anyMatch(it -> it instanceof LinkEvent.Trouble trouble
                            && trouble.detail().contains("out of order"));
            assertThat(lab.objectionsTo("north-1")).isEmpty();
        }
    }

    @Test
    void vectorcoreRefusesAStopAllForAnArea() {
        try (Lab lab = vectorcore(Layout.sample(Lab.PLMN))) {
            UUID order = lab.desk.stopAll(Area.of(lab.riverside));

            lab.eventually(() -> assertThat(
                            Lab.describe(lab.desk.standing(order).pools().get("north")))
                    .isEqualTo("stopping: semantic-error (14): procedure 1"));
        }
    }

    @Test
    void afterAnUnreadableRestartThePeerHasAProblemAndItsPoolIsWrittenAgain() {
        try (Lab lab = new Lab(Wire.SBCAP, Layout.sample(Lab.PLMN))) {
            UUID warning = lab.send(flood().in(lab.riverside));

            CellId cell = lab.cellIn(lab.riverside);
            lab.network.radio().setFailed(cell, false);
            lab.node("north-1").send(Octets.fromHex("00054004deadbeef"));

            lab.eventually(() -> assertThat(lab.onAir(cell)).containsExactly(lab.key(warning)));
            assertThat(lab.link("north-1").notice().orElseThrow()).startsWith("unreadable-report");
            assertThat(lab.link("north-1").problem()).isEmpty();
        }
    }

    @Test
    void theSimulatedMmeStillRefusesIesOutOfOrder() throws Exception {
        try (Simulator network = new Simulator(
                        Layout.sample(Lab.PLMN), Simulator.Options.onLoopback(Transport.TCP), new TestClock());
                Socket socket = new Socket(
                        InetAddress.getLoopbackAddress(), network.mme("north-1").port())) {
            socket.getOutputStream()
                    .write(Octets.fromHex("00000013 000100 0f 000002 000b00024010 000500021112")
                            .toArray());

            DataInputStream in = new DataInputStream(socket.getInputStream());
            assertThat(Sbcap.PROTOCOL
                            .decode(Octets.of(in.readNBytes(in.readInt())))
                            .get(Ies.CAUSE))
                    .isEqualTo(new Cause(18));
        }
    }

    @Test
    void anUnknownPersonalityIsRefusedWithTheNamesThatThereAre() {
        try (Simulator network =
                new Simulator(Layout.sample(Lab.PLMN), Simulator.Options.onLoopback(Transport.TCP), new TestClock())) {
            assertThatThrownBy(() -> network.mme("north-1").setPersonalities(List.of("grumpy"), new TestClock()))
                    .hasMessageContaining("[vectorcore, plain-mme, nas-order, any-tracking-area, drops-area-list]");
        }
    }

    @Test
    void aLinkThatAnswersNothingIsDroppedAndComesBackFromTheSameLocalPort() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        try (ScriptedMme mme = new ScriptedMme(
                        SbcapLink.Node.MME,
                        Lab.PATIENT,
                        new SbcapLink.Options(Duration.ofMillis(200), PlmnOrder.S1AP, null, true),
                        new SocketSettings(port, Lab.PATIENT, 0));
                Socket first = mme.socket) {
            mme.next(LinkEvent.Down.class);
            mme.accept();

            assertThat(List.of(first.getPort(), mme.socket.getPort())).containsOnly(port);
        }
    }

    @Test
    void aLinkThatHasAnsweredMayBeIdle() throws Exception {
        try (ScriptedMme mme = new ScriptedMme(
                SbcapLink.Node.MME,
                Lab.PATIENT,
                new SbcapLink.Options(Duration.ofMillis(700), PlmnOrder.S1AP, null, true),
                SocketSettings.DEFAULT)) {
            mme.answer(4);
            mme.next(LinkEvent.Up.class);

            assertThat(mme.events.poll(900, TimeUnit.MILLISECONDS)).isNull();
        }
    }
}
