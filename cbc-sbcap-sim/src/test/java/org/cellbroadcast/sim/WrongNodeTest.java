package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cellbroadcast.sim.Ask.flood;

import io.netty.channel.EventLoopGroup;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.sbcap.AreaReport;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.PlmnOrder;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.SocketSettings;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A peer that is not the kind of node that its settings say would ignore the area of a warning. */
class WrongNodeTest {
    private static final TrackingArea LTE_AREA = TrackingArea.of(Technology.LTE, Lab.PLMN, 1);
    private static final CellId NR_CELL = CellId.nr(Lab.PLMN, 1);
    private static final String REFUSED = "failed: wrong-kind-of-node";

    /** One member for the pool north, which has 60 NR cells and 60 LTE cells. */
    private static Lab lab() {
        Lab lab = new Lab(Wire.IWF, Layout.sample(Lab.PLMN).with(Layout.Radio.NR, Layout.Radio.NG_ENB));
        lab.remove("north-2");
        return lab;
    }

    private static Mme become(Lab lab, String... personalities) {
        Mme mme = lab.network.mme("north-1");
        mme.setPersonalities(List.of(personalities), lab.clock);
        return mme;
    }

    private static void awaitNotice(Link link, String start) {
        await().pollInterval(Duration.ofMillis(2))
                .atMost(Lab.PATIENT)
                .untilAsserted(() -> assertThat(link.notice().orElse("")).startsWith(start));
    }

    @ParameterizedTest
    @CsvSource({"plain-mme, true", "plain-mme, false", "plain-mme any-tracking-area, true", "vectorcore, true"})
    void anMmeThatIsTakenForAnIwfIsFoundOutBeforeTheFirstWarning(String personalities, boolean indications) {
        try (Lab lab = lab()) {
            Mme mme = become(lab, personalities.split(" "));
            mme.relayIndications(indications);
            lab.connect("north-1", Lab.PATIENT, true, 16_000, false);
            awaitNotice(lab.link("north-1"), "wrong-kind-of-node: it is an MME and no PWS-IWF");

            UUID warning = lab.desk.send(flood().in(lab.cellIn(lab.riverside)));
            lab.awaitCells(warning, REFUSED, 1);
            lab.desk.stopAll(Area.of(lab.riverside));
            lab.flush();

            assertThat(lab.link("north-1").notice().orElseThrow()).endsWith("set \"iwf\": false");
            assertThat(mme.orders()).isEmpty();
            assertThat(lab.shownIn(LTE_AREA)).isEmpty();
        }
    }

    @Test
    void anIwfThatIsTakenForAnMmeIsFoundOutTooIfTheCheckIsAskedFor() throws Exception {
        EventLoopGroup loops = Transport.newLoops("test", 1);
        BlockingQueue<LinkEvent> events = new LinkedBlockingQueue<>();
        try (Lab lab = lab();
                Link link = SbcapLink.open(
                        new SbcapLink.Settings(
                                Endpoint.of(
                                        Transport.TCP,
                                        "127.0.0.1",
                                        lab.node("north-1").port()),
                                Lab.PATIENT,
                                true,
                                16_000,
                                SbcapLink.Node.MME,
                                ScriptedMme.CHECKED),
                        loops,
                        events::add)) {
            assertThat(events.take()).isEqualTo(new LinkEvent.Up());
            link.send(ScriptedMme.write(lab.cellIn(LTE_AREA)));

            lab.eventually(() -> assertThat(events).anyMatch(LinkEvent.Answered.class::isInstance));
            assertThat(link.notice().orElseThrow()).contains("it is a PWS-IWF and no MME");
            assertThat(lab.node("north-1").orders()).isEmpty();
        } finally {
            loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"any-tracking-area", "plain-mme", "plain-mme any-tracking-area", "vectorcore"})
    void theCheckStartsAndStopsNothingOnAnyKindOfNode(String personalities) throws IOException {
        try (Lab lab = new Lab(Wire.IWF, Layout.sample(Lab.PLMN).with(Layout.Radio.NR, Layout.Radio.NG_ENB))) {
            UUID warning = lab.send(flood().in(Area.WHOLE_NETWORK));
            lab.remove("north-1");
            lab.remove("north-2");
            Mme mme = become(lab, personalities.split(" "));

            // The earlier checks of both kinds of link are replayed, so that no write can repair what they do.
            try (ScriptedMme other = new ScriptedMme(SbcapLink.Node.MME, Lab.PATIENT)) {
                replay(
                        mme,
                        Stream.concat(
                                        mme.checks().stream(),
                                        Stream.of(other.read().encode()))
                                .toList());
            }

            assertThat(lab.network.radio().layout())
                    .allSatisfy(cell -> assertThat(lab.onAir(cell.id())).containsExactly(lab.key(warning)));
        }
    }

    private static void replay(Mme mme, List<Octets> pdus) {
        assertThat(pdus).hasSize(3);
        int before = mme.checks().size();
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), mme.port())) {
            DataOutputStream out = new DataOutputStream(socket.getOutputStream());
            for (Octets pdu : pdus) {
                out.writeInt(pdu.length());
                out.write(pdu.toArray());
            }
            await().pollInterval(Duration.ofMillis(2)).until(() -> mme.checks().size() == before + pdus.size());
            // This returns once the MME has finished with the last of them.
            mme.onLoop(() -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void anMmeThatHadNoEnbWhenTheLinkCameUpIsCheckedAgainBeforeTheFirstWrite() {
        try (Lab lab = lab()) {
            Mme mme = become(lab, "plain-mme");

            UUID warning = lab.desk.send(flood().in(lab.cellIn(lab.riverside)));

            lab.awaitCells(warning, REFUSED, 1);
            assertThat(mme.orders()).isEmpty();
        }
    }

    @Test
    void anIwfThatHasTakenAWarningIsNotCheckedAgain() {
        try (Lab lab = lab()) {
            Mme mme = lab.network.mme("north-1");
            mme.relayIndications(false);
            lab.send(flood().in(lab.riverside));
            lab.send(flood().in(lab.oldTown));

            assertThat(mme.checks()).hasSize(2);
            assertThat(lab.link("north-1").notice()).isEmpty();
        }
    }

    @Test
    void atTheLatestAnLteReportStopsTheMessageAndMarksThePeer() {
        try (Lab lab = lab()) {
            lab.cancel(lab.send(flood().in(lab.oldTown)));
            Mme mme = become(lab, "plain-mme");

            UUID warning = lab.desk.send(flood().in(lab.cellIn(lab.riverside)));

            awaitNotice(lab.link("north-1"), "wrong-kind-of-node");
            lab.eventually(() -> assertThat(lab.carrying(lab.key(warning))).isEmpty());
            assertThat(lab.shownIn(LTE_AREA)).as("it had been on air").isNotEmpty();
            lab.eventually(() -> {
                lab.pass(1);
                assertThat(lab.cells(warning)).containsEntry(REFUSED, 1L);
            });
            lab.awaitCells(lab.desk.send(flood().in(lab.oldTown)), REFUSED, 30);
            assertThat(mme.orders())
                    .filteredOn(order -> order.kind() == Order.Kind.WRITE)
                    .hasSize(2);
        }
    }

    @Test
    void theLteCellsInWhichARecalledMessageIsWantedGetItAgain() {
        try (Lab lab = new Lab(Wire.IWF, Layout.sample(Lab.PLMN).with(Layout.Radio.NR, Layout.Radio.LTE))) {
            UUID warning = lab.send(flood().in(lab.riverside, LTE_AREA));
            Mme mme = lab.network.mme("north-4g-1");
            // The MME of the LTE pool is set up a second time, as a PWS-IWF of the 5G pool.
            lab.remove("north-2");
            lab.connectAs("north-1", mme);
            awaitNotice(lab.link("north-1"), "wrong-kind-of-node");

            lab.desk.cancel(warning, List.of(), Area.of(lab.riverside));

            lab.eventually(() -> assertThat(lab.events).anyMatch(LinkEvent.StoppedEverywhere.class::isInstance));
            lab.eventually(() -> assertThat(lab.carrying(lab.key(warning))).containsAll(lab.cellsOf(LTE_AREA)));
        }
    }

    @Test
    void aRefusedRecallIsRepeated() throws Exception {
        try (ScriptedMme mme = new ScriptedMme(SbcapLink.Node.IWF, Lab.PATIENT)) {
            MessageKey key = reportLteCells(mme);
            mme.answer(0);

            mme.answer(7);
            Pdu recall = mme.answer(0);

            assertThat(recall.encode())
                    .isEqualTo(Sbcap.about(key, Sbcap.STOP_REQUEST)
                            .set(Ies.SEND_STOP_INDICATION, true)
                            .build()
                            .encode());
            assertThat(mme.next(LinkEvent.StoppedEverywhere.class).key()).isEqualTo(key);
        }
    }

    @Test
    void aNodeOfBothKindsIsNotMarkedForTheLteReportsOfItsOtherAssociation() throws Exception {
        try (ScriptedMme mme = new ScriptedMme(SbcapLink.Node.IWF, Lab.PATIENT)) {
            reportLteCells(mme);
            mme.answer(4);
            mme.link.send(ScriptedMme.write(NR_CELL));

            assertThat(mme.read().is(Sbcap.WRITE_REQUEST)).isTrue();
            assertThat(mme.link.notice()).isEmpty();
        }
    }

    /** Passes both checks, accepts a write for an NR cell and reports an LTE cell. */
    private static MessageKey reportLteCells(ScriptedMme mme) throws Exception {
        mme.answer(4);
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .until(() -> mme.link.counts().received() == 1);
        mme.link.send(ScriptedMme.write(NR_CELL));
        mme.answer(4);
        MessageKey key = Sbcap.keyOf(mme.answer(0)).orElseThrow();
        mme.send(scheduled(key, CellId.lte(Lab.PLMN, 1)));
        return key;
    }

    private static Octets scheduled(MessageKey key, CellId... cells) {
        List<AreaReport.Entry> entries =
                Stream.of(cells).map(cell -> new AreaReport.Entry(cell, 0)).toList();
        return Sbcap.about(key, Sbcap.WRITE_INDICATION)
                .set(Ies.SCHEDULED_AREA, new AreaReport(entries, List.of(), List.of()))
                .build()
                .encode();
    }

    @Test
    void anIwfThatAcceptsAnyTrackingAreaIsUsedAndDoubtedUntilItReportsNrCells() {
        try (Lab lab = lab()) {
            become(lab, "any-tracking-area");
            lab.connect("north-1", Duration.ofMillis(300), true, 16_000, false);
            awaitNotice(lab.link("north-1"), "unchecked-node");

            lab.awaitCells(lab.desk.send(flood().in(lab.riverside)), "broadcasting", 30);

            assertThat(lab.link("north-1").notice()).isEmpty();
        }
    }

    @Test
    void anMmeThatNothingTellsFromAnIwfStartsAndStopsNothingInItsLteCells() {
        try (Lab lab = lab()) {
            Mme mme = become(lab, "plain-mme", "any-tracking-area");
            mme.relayIndications(false);
            lab.connect("north-1", Duration.ofMillis(300), true, 16_000, false);
            awaitNotice(lab.link("north-1"), "unchecked-node");

            lab.awaitCells(lab.desk.send(flood().in(lab.cellIn(lab.riverside))), "accepted", 1);
            lab.desk.stopAll(Area.of(lab.riverside));
            lab.flush();

            assertThat(lab.shownIn(LTE_AREA)).isEmpty();
            assertThat(mme.orders()).extracting(Order::kind).contains(Order.Kind.WRITE, Order.Kind.STOP_ALL);
            assertThat(mme.orders())
                    .extracting(order -> order.area().toString())
                    .containsOnly("[lte-ta:001-01-65534]");
        }
    }

    @Test
    void anIwfGetsNoWriteUntilItHasAnsweredTheCheckHoweverLate() throws Exception {
        try (ScriptedMme mme = new ScriptedMme(SbcapLink.Node.IWF, Duration.ofMillis(100))) {
            mme.next(LinkEvent.Up.class);
            mme.link.send(ScriptedMme.write(NR_CELL));
            assertThat(mme.next(LinkEvent.Answered.class).outcomes()).isEmpty();
            assertThat(mme.link.notice().orElseThrow()).contains("has not answered the check");

            assertThat(mme.answer(4).is(Sbcap.STOP_REQUEST)).isTrue();
            await().until(() -> mme.link.notice().isEmpty());
            mme.link.send(ScriptedMme.write(NR_CELL));

            Pdu next = mme.read();
            while (next.is(Sbcap.STOP_REQUEST)) {
                next = mme.read();
            }
            assertThat(next.get(Ies.WARNING_AREA_5GS)).containsExactly(NR_CELL);
        }
    }

    @ParameterizedTest
    @CsvSource({"MME,", "IWF, false"})
    void anMmeIsNotCheckedUnlessThatIsAskedForAndAnIwfCanBeExcused(SbcapLink.Node node, Boolean checkKind)
            throws Exception {
        SbcapLink.Options options = new SbcapLink.Options(null, PlmnOrder.S1AP, null, checkKind);
        try (ScriptedMme mme = new ScriptedMme(node, Lab.PATIENT, options, SocketSettings.DEFAULT)) {
            mme.next(LinkEvent.Up.class);
            mme.link.send(ScriptedMme.write(node == SbcapLink.Node.MME ? LTE_AREA : NR_CELL));

            assertThat(mme.read().type()).isEqualTo(Sbcap.WRITE_REQUEST);
        }
    }

    @Test
    void anMmeThatLeavesTheCheckUnansweredStillGetsItsWarning() throws Exception {
        try (ScriptedMme mme = new ScriptedMme(SbcapLink.Node.MME, Duration.ofMillis(100))) {
            mme.next(LinkEvent.Up.class);
            mme.link.send(ScriptedMme.write(LTE_AREA));

            assertThat(List.of(mme.read().type(), mme.read().type()))
                    .containsExactly(Sbcap.STOP_REQUEST, Sbcap.WRITE_REQUEST);
        }
    }

    @Test
    void aReportOfCellsThatWereNotAskedForShowsAsAProblem() throws Exception {
        try (ScriptedMme mme = new ScriptedMme(SbcapLink.Node.MME, Lab.PATIENT)) {
            CellId asked = CellId.lte(Lab.PLMN, 1);
            mme.answer(4);
            mme.link.send(ScriptedMme.write(asked));
            MessageKey key = Sbcap.keyOf(mme.answer(0)).orElseThrow();

            mme.send(scheduled(key, asked));
            mme.send(scheduled(key, asked, CellId.lte(Lab.PLMN, 2)));

            assertThat(mme.next(LinkEvent.Trouble.class).detail())
                    .contains("1 cells that were not asked for, such as lte:310-410-2");
            assertThat(mme.link.notice().orElseThrow()).startsWith("area-ignored");
        }
    }
}
