package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.nio.sctp.MessageInfo;
import com.sun.nio.sctp.SctpChannel;
import com.sun.nio.sctp.SctpServerChannel;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.sbcap.AreaReport;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.PlmnOrder;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.SocketSettings;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The link against the JDK's own SCTP sockets. The tag keeps it out of a run on a kernel that may have no SCTP. */
@Tag("sctp")
class SctpTest {
    private final EventLoopGroup loops = Transport.newLoops("test", 1);
    private final BlockingQueue<LinkEvent> events = new LinkedBlockingQueue<>();
    private SctpServerChannel server;
    private Link link;
    private SctpChannel mme;

    @BeforeEach
    void connect() throws Exception {
        server = SctpServerChannel.open().bind(new InetSocketAddress("127.0.0.1", Sbcap.PORT));
        server.bindAddress(InetAddress.getByName("127.0.0.2"));
        Endpoint endpoint =
                new Endpoint(Transport.SCTP, List.of("127.0.0.2"), Sbcap.PORT, List.of("127.0.0.3", "127.0.0.4"));
        link = SbcapLink.open(new SbcapLink.Settings(endpoint, Lab.PATIENT, true, 200_000), loops, events::add);
        mme = server.accept();
        assertThat(next()).isEqualTo(new LinkEvent.Up());
    }

    private void reopen(List<String> localAddresses, SocketSettings socket, SbcapLink.Options options)
            throws IOException {
        link.close();
        mme.close();
        events.clear();
        Endpoint endpoint = new Endpoint(Transport.SCTP, List.of("127.0.0.2"), Sbcap.PORT, localAddresses, socket);
        link = SbcapLink.open(
                new SbcapLink.Settings(endpoint, Lab.PATIENT, true, 16_000, SbcapLink.Node.MME, options),
                loops,
                events::add);
        mme = server.accept();
    }

    private List<Integer> portsOfTheLink() throws IOException {
        return mme.getRemoteAddresses().stream()
                .map(address -> ((InetSocketAddress) address).getPort())
                .toList();
    }

    @AfterEach
    void close() throws IOException {
        link.close();
        mme.close();
        server.close();
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private LinkEvent next() throws InterruptedException {
        return events.poll(Lab.PATIENT.toSeconds(), TimeUnit.SECONDS);
    }

    private static TargetSet cells(int count) {
        return TargetSet.ofKeys(
                LongStream.range(0, count).map(eci -> CellId.lte(Lab.PLMN, eci).key()));
    }

    @Test
    void theAssociationIsMultiHomed() throws IOException {
        assertThat(mme.getRemoteAddresses())
                .extracting(address -> ((InetSocketAddress) address).getHostString())
                .containsExactlyInAnyOrder("127.0.0.3", "127.0.0.4");
    }

    @Test
    void theLargestPduThatWeAllowIsOneMessageWithPayloadProtocol24() throws IOException {
        link.send(new Request.Stop(
                new Request.Ticket(1, new UUID(0, 0), "", "", 0),
                MessageKey.of(4370, 1),
                Footprint.of(cells(28_400)),
                false));

        ByteBuffer buffer = ByteBuffer.allocate(300_000);
        MessageInfo info;
        do {
            info = mme.receive(buffer, null, null);
        } while (!info.isComplete());

        assertThat(info.payloadProtocolID()).isEqualTo(24);
        assertThat(Sbcap.PROTOCOL
                        .decode(Octets.of(Arrays.copyOf(buffer.array(), buffer.position())))
                        .get(Ies.WARNING_AREA))
                .hasSize(28_400);
    }

    @Test
    void aLargeIndicationIsPutTogetherFromItsPieces() throws Exception {
        MessageKey key = MessageKey.of(4370, 1);
        List<AreaReport.Entry> entries = cells(25_000)
                .keys()
                .mapToObj(cell -> new AreaReport.Entry(new CellId(cell), 0))
                .toList();
        Pdu pdu = Sbcap.about(key, Sbcap.WRITE_INDICATION)
                .set(Ies.SCHEDULED_AREA, new AreaReport(entries, List.of(), List.of()))
                .build();

        mme.send(
                ByteBuffer.wrap(pdu.encode().toArray()),
                MessageInfo.createOutgoing(null, 0).payloadProtocolID(24));

        assertThat(next()).isEqualTo(new LinkEvent.Scheduled(key, cells(25_000), List.of()));
    }

    @Test
    void aFixedLocalPortIsUsedOnEveryAddressAndAgainAfterThePeerHasClosed() throws Exception {
        reopen(
                List.of("127.0.0.3", "127.0.0.4"),
                new SocketSettings(29_170, Lab.PATIENT, 2),
                SbcapLink.Options.DEFAULT);
        assertThat(portsOfTheLink()).containsExactly(29_170, 29_170);
        assertThat(mme.association().maxInboundStreams()).isEqualTo(2);
        assertThat(mme.association().maxOutboundStreams()).isEqualTo(2);

        mme.close();
        mme = server.accept();

        assertThat(portsOfTheLink()).containsExactly(29_170, 29_170);
    }

    /** The peer reads none of a megabyte, so an orderly close could never finish and would keep the port. */
    @Test
    @Timeout(120)
    void aSilentAssociationIsAbortedSoThatItsFixedPortIsFreeAgain() throws Exception {
        reopen(
                List.of(),
                new SocketSettings(29_171, Lab.PATIENT, 0),
                new SbcapLink.Options(Duration.ofSeconds(10), PlmnOrder.S1AP, null, null));
        link.send(new Request.Stop(
                new Request.Ticket(1, new UUID(0, 0), "", "", 0),
                MessageKey.of(4370, 1),
                Footprint.of(cells(150_000)),
                false));

        try (SctpChannel silent = mme) {
            mme = server.accept();

            assertThat(mme).isNotSameAs(silent);
            assertThat(portsOfTheLink()).containsOnly(29_171);
            assertThat(List.of(next(), next())).containsExactly(new LinkEvent.Up(), new LinkEvent.Down());
        }
    }

    @Test
    void aClosedAssociationIsOpenedAgain() throws Exception {
        mme.close();
        mme = server.accept();

        assertThat(List.of(next(), next())).containsExactly(new LinkEvent.Down(), new LinkEvent.Up());
    }
}
