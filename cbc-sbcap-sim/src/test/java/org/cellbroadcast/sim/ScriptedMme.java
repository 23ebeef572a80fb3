package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoopGroup;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.TextEncoder;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.sbcap.Cause;
import org.cellbroadcast.sbcap.PlmnOrder;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.SocketSettings;
import org.cellbroadcast.transport.Transport;

/** A link, and the other end of its TCP connection in the hands of a test. */
final class ScriptedMme implements AutoCloseable {
    static final SbcapLink.Options CHECKED = new SbcapLink.Options(null, PlmnOrder.S1AP, null, true);

    final BlockingQueue<LinkEvent> events = new LinkedBlockingQueue<>();
    final Link link;
    Socket socket;

    private final EventLoopGroup loops = Transport.newLoops("test", 1);
    private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());

    ScriptedMme(SbcapLink.Node node, Duration timeout) throws IOException {
        this(node, timeout, CHECKED, SocketSettings.DEFAULT);
    }

    ScriptedMme(SbcapLink.Node node, Duration timeout, SbcapLink.Options options, SocketSettings settings)
            throws IOException {
        server.setSoTimeout((int) Lab.PATIENT.toMillis());
        Endpoint endpoint =
                new Endpoint(Transport.TCP, List.of("127.0.0.1"), server.getLocalPort(), List.of(), settings);
        link = SbcapLink.open(
                new SbcapLink.Settings(endpoint, timeout, true, 16_000, node, options), loops, events::add);
        accept();
    }

    static Request.Write write(Target... targets) {
        return new Request.Write(
                new Request.Ticket(1, new UUID(0, 0), "pool", "peer", 0),
                MessageKey.of(4371, 1),
                Footprint.of(TargetSet.of(targets)),
                new Payload(TextEncoder.of("en").encode("Flood").content(), null),
                60,
                0,
                null);
    }

    void accept() throws IOException {
        socket = server.accept();
        socket.setSoTimeout((int) Lab.PATIENT.toMillis());
    }

    Pdu read() throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        return Sbcap.PROTOCOL.decode(Octets.of(in.readNBytes(in.readInt())));
    }

    void send(Octets pdu) throws IOException {
        socket.getOutputStream()
                .write(ByteBuffer.allocate(4 + pdu.length())
                        .putInt(pdu.length())
                        .put(pdu.toArray())
                        .array());
    }

    /** Reads the next request, answers it and returns it. */
    Pdu answer(int cause) throws IOException {
        Pdu request = read();
        send(MmeMessages.response(request, new Cause(cause)).build().encode());
        return request;
    }

    /** Passes over events until one of this kind comes. */
    <T extends LinkEvent> T next(Class<T> kind) throws InterruptedException {
        while (true) {
            LinkEvent event = events.poll(Lab.PATIENT.toSeconds(), TimeUnit.SECONDS);
            assertThat(event).as("an event of %s", kind).isNotNull();
            if (kind.isInstance(event)) {
                return kind.cast(event);
            }
        }
    }

    @Override
    public void close() throws IOException {
        link.close();
        socket.close();
        server.close();
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
