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
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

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
    void aClosedAssociationIsOpenedAgain() throws Exception {
        mme.close();
        mme = server.accept();

        assertThat(List.of(next(), next())).containsExactly(new LinkEvent.Down(), new LinkEvent.Up());
    }
}
