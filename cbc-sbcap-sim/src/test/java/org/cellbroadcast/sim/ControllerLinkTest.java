package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.aper.Criticality;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbsp.Cbsp;
import org.cellbroadcast.cbsp.CellRef;
import org.cellbroadcast.cbsp.RepetitionCoding;
import org.cellbroadcast.controller.ControllerLink;
import org.cellbroadcast.controller.Dialect;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.sabp.Sabp;
import org.cellbroadcast.sabp.SabpDiagnostics;
import org.cellbroadcast.sabp.SabpIes;
import org.cellbroadcast.sabp.SabpMessages;
import org.cellbroadcast.transport.Doors;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A link against a node that is played by hand, in octets that were not made by our codec. */
class ControllerLinkTest {
    private static final CellId CELL = CellId.parse("gsm:001-01-23-42");
    private static final CellId OTHER = CellId.parse("gsm:001-01-23-43");
    private static final CellId AREA = CellId.parse("umts:001-01-1-1");
    private static final MessageKey KEY = MessageKey.of(0x1113, 0x4010);
    private static final InetAddress HERE = InetAddress.getLoopbackAddress();

    private final EventLoopGroup loops = Transport.newLoops("test", 1);
    private final BlockingQueue<LinkEvent> events = new LinkedBlockingQueue<>();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private Duration keepAlive = Lab.PATIENT;
    private List<MessageKey> displaced = List.of();
    private Link link;
    private Socket node;

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable it : opened) {
            it.close();
        }
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private void open(Dialect dialect, int port, boolean listen, Integer reportPort) {
        link = ControllerLink.open(
                new ControllerLink.Settings(
                        Endpoint.of(Transport.TCP, "127.0.0.1", port),
                        listen,
                        reportPort,
                        Lab.PATIENT,
                        keepAlive,
                        16_000),
                dialect,
                loops,
                new Doors(loops.next()),
                events::add);
        opened.push(link);
    }

    private void connect(Dialect dialect, Integer reportPort) throws Exception {
        try (ServerSocket listener = new ServerSocket(0, 1, HERE)) {
            open(dialect, listener.getLocalPort(), false, reportPort);
            node = kept(listener.accept());
        }
        assertThat(next()).isEqualTo(new LinkEvent.Up());
    }

    private Socket kept(Socket socket) throws IOException {
        socket.setSoTimeout((int) Lab.PATIENT.toMillis());
        opened.push(socket);
        return socket;
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, HERE)) {
            return socket.getLocalPort();
        }
    }

    private Socket knock(int port, String from) throws IOException {
        return kept(await().ignoreExceptions()
                .until(() -> new Socket(HERE, port, InetAddress.getByName(from), 0), Socket::isConnected));
    }

    private LinkEvent next() throws InterruptedException {
        return events.poll(Lab.PATIENT.toSeconds(), TimeUnit.SECONDS);
    }

    private void write(Target... area) {
        Content content = Content.ofData(new DataCodingScheme(0xF4), Octets.fromHex("abcd"));
        link.send(new Request.Write(
                new Request.Ticket(1, new UUID(0, 0), "pool", "peer", 0),
                KEY,
                Footprint.of(TargetSet.of(area)),
                new Payload(content, null),
                60,
                0,
                null,
                Set.of(),
                displaced));
    }

    private String hear() throws IOException {
        byte[] header = node.getInputStream().readNBytes(4);
        return Octets.of(header) + ""
                + Octets.of(
                        node.getInputStream().readNBytes(ByteBuffer.wrap(header).getInt() & 0xFF_FFFF));
    }

    private void say(int type, String elements) throws IOException {
        Octets body = Octets.fromHex(elements);
        node.getOutputStream()
                .write(Octets.fromHex("%02x%06x%s".formatted(type, body.length(), body))
                        .toArray());
    }

    private List<String> outcomes() throws InterruptedException {
        return ((LinkEvent.Answered) next())
                .outcomes().stream()
                        .map(it -> it.targets() + " " + it.verdict() + " " + it.cause())
                        .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "STANDARD, CGI, 04 0008 00 00f110 0017 002a, 06 0200 07 0000",
        "OSMOCOM, LAC_CI, 04 0005 01 0017 002a, 06 0020 07 ffff",
        "STANDARD, CI, 04 0003 02 002a, 06 0200 07 0000"
    })
    void aWriteHasTheCellListAndPeriodThatThePeerReads(
            RepetitionCoding coding, CellRef.Kind kind, String cells, String timing) throws Exception {
        connect(new Cbsp(coding, kind, null), null);

        write(CELL);

        assertThat(hear().substring(8))
                .startsWith(("0e1113 034010" + cells + "1200 0500" + timing + "1301 0cf4 0102abcd").replace(" ", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"09 0009 00 00f110 0017 002b 0a", "09 0006 01 0017 002b 0a", "09 0004 02 002b 0a"})
    void aPartialFailureIsReadInEveryKindOfCellList(String failures) throws Exception {
        connect(Lab.CBSP, null);
        write(CELL, OTHER);
        hear();

        say(3, "0e1113 034010" + failures);

        assertThat(outcomes())
                .containsExactly(CELL + " ACCEPTED null", OTHER + " BUSY cell-broadcast-not-operational (10)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"09 0007 04 00f110 0017 09", "09 0004 05 0017 09", "09 0002 06 09", "09 0003 06 00 09"})
    void aFailureOfALocationAreaOrOfAllCountsForEachCell(String failures) throws Exception {
        connect(Lab.CBSP, null);
        write(CELL, OTHER);
        hear();

        say(3, "0e1113 034010" + failures);

        assertThat(outcomes()).containsExactly(CELL + ", " + OTHER + " UNKNOWN cell-broadcast-not-supported (9)");
    }

    @Test
    void osmoBscIsGivenAKillAndAWriteInPlaceOfAReplace() throws Exception {
        connect(new Cbsp(RepetitionCoding.OSMOCOM, CellRef.Kind.CI, null), null);
        displaced = List.of(MessageKey.of(0x1113, 0x401F));
        write(CELL);

        assertThat(hear().substring(8)).isEqualTo("0e111302401f04000302002a1200");
        say(6, "0e1113 02401f 09 0004 02 002a 02");
        assertThat(hear().substring(8)).startsWith("0e111303401004");
        say(2, "0e1113 034010");

        assertThat(outcomes()).containsExactly(CELL + " ACCEPTED null");
    }

    @Test
    void anErrorIndicationThatNamesTheMessageRefusesIt() throws Exception {
        connect(Lab.CBSP, null);
        write(CELL);
        hear();

        say(21, "0b0d 0e1113 034010");

        assertThat(outcomes()).containsExactly(CELL + " REFUSED message-reference-already-used (13)");
    }

    @Test
    void aFailedCellIsSentNothingUntilItRestarts() throws Exception {
        connect(Lab.CBSP, null);
        say(20, "09 0009 00 00f110 0017 002a 0a 1600");
        assertThat(next()).isEqualTo(new LinkEvent.CellsFailed(TargetSet.of(CELL)));

        write(CELL);
        assertThat(outcomes()).containsExactly(CELL + " REFUSED pws-failure");
        assertThat(link.counts().sent()).isZero();

        write(new WholeNetwork());
        hear();
        say(2, "0e1113 034010 04 0009 01 0017 002a 0017 002b");
        assertThat(outcomes()).contains(CELL + " REFUSED pws-failure");

        say(19, "04 0001 06 1600 0d01");
        assertThat(next()).isInstanceOf(LinkEvent.CellsRestarted.class);
        write(CELL);
        assertThat(hear()).startsWith("01");
    }

    @Test
    void aBscThatStopsAnsweringKeepAlivesIsDropped() throws Exception {
        keepAlive = Duration.ofMillis(500);
        connect(Lab.CBSP, null);

        assertThat(hear()).isEqualTo("160000021801");
        say(23, "");
        assertThat(hear()).isEqualTo("160000021801");

        assertThat(next()).isEqualTo(new LinkEvent.Down());
    }

    @Test
    void onlyThePeersOwnHostIsLetInAndItsNewConnectionReplacesTheOld() throws Exception {
        int port = freePort();
        open(Lab.CBSP, port, true, null);

        assertThat(knock(port, "127.0.0.2").getInputStream().read()).isEqualTo(-1);
        assertThat(events).isEmpty();

        Socket first = knock(port, "127.0.0.1");
        assertThat(next()).isEqualTo(new LinkEvent.Up());
        node = knock(port, "127.0.0.1");
        assertThat(List.of(next(), next())).containsExactly(new LinkEvent.Down(), new LinkEvent.Up());
        assertThat(first.getInputStream().read()).isEqualTo(-1);
        write(CELL);
        assertThat(hear()).startsWith("01");
    }

    @Test
    void anRncMayReportOnAConnectionOfItsOwn() throws Exception {
        int port = freePort();
        connect(new Sabp(), port);

        try (Socket own = knock(port, "127.0.0.1")) {
            own.getOutputStream()
                    .write(SabpMessages.FAILURE
                            .builder()
                            .set(SabpIes.AREAS, List.of(AREA))
                            .build()
                            .encode()
                            .toArray());
            assertThat(next()).isEqualTo(new LinkEvent.CellsFailed(TargetSet.of(AREA)));
        }
        assertThat(link.problem()).isEmpty();
    }

    @Test
    void theDiagnosticsOfAnRncsRefusalAreReported() throws Exception {
        connect(new Sabp(), null);
        write(AREA);
        assertThat(node.getInputStream().read()).isZero();

        node.getOutputStream()
                .write(SabpMessages.WRITE
                        .failure()
                        .builder()
                        .set(SabpIes.MESSAGE_IDENTIFIER, KEY.identifier())
                        .set(SabpIes.NEW_SERIAL, KEY.serial())
                        .set(SabpIes.FAILURES, List.of(new SabpIes.Failed(AREA, 15)))
                        .set(
                                SabpIes.DIAGNOSTICS,
                                new SabpDiagnostics(
                                        Optional.of(0),
                                        Optional.empty(),
                                        Optional.empty(),
                                        List.of(new SabpDiagnostics.Item(
                                                Criticality.REJECT, 20, Optional.empty(), List.of()))))
                        .build()
                        .encode()
                        .toArray());

        assertThat(outcomes())
                .containsExactly(
                        AREA + " REFUSED abstract-syntax-error-reject (15): procedure 0, IE 20 not understood");
    }
}
