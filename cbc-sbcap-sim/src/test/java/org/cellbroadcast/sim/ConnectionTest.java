package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What a link does with its socket. */
class ConnectionTest {
    private final EventLoopGroup loops = Transport.newLoops("test", 1);
    private final BlockingQueue<LinkEvent> events = new LinkedBlockingQueue<>();

    @AfterEach
    void stop() {
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private Link open(Endpoint endpoint) {
        return SbcapLink.open(new SbcapLink.Settings(endpoint, Lab.PATIENT, true, 16_000), loops, events::add);
    }

    private LinkEvent next() throws InterruptedException {
        return events.poll(Lab.PATIENT.toSeconds(), TimeUnit.SECONDS);
    }

    private static ServerSocket listen() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    }

    @Test
    void aPeerThatAcceptsAndClosesIsCalledLessAndLessOften() throws Exception {
        try (ServerSocket peer = listen();
                Link link = open(Endpoint.of(Transport.TCP, "127.0.0.1", peer.getLocalPort()))) {
            peer.accept().close();
            long first = System.nanoTime();
            for (int call = 0; call < 3; call++) {
                peer.accept().close();
            }

            // The waits are at least half of 250, 500 and 1,000 ms. A slow machine only lengthens them.
            assertThat(Duration.ofNanos(System.nanoTime() - first)).isGreaterThan(Duration.ofMillis(750));
            await().untilAsserted(() -> assertThat(link.problem()).isPresent());
        }
    }

    @Test
    void theNextHostIsTriedWhenOneDoesNotAnswer() throws Exception {
        try (ServerSocket peer = listen();
                Link link = open(new Endpoint(
                        Transport.TCP, List.of("127.0.0.9", "127.0.0.1"), peer.getLocalPort(), List.of()))) {
            assertThat(next()).isEqualTo(new LinkEvent.Up());
            assertThat(link.problem()).isEmpty();
        }
    }

    @Test
    void anEmptyFrameIsObjectedToAndAnEndlessOneEndsTheConnection() throws Exception {
        try (ServerSocket peer = listen();
                Link link = open(Endpoint.of(Transport.TCP, "127.0.0.1", peer.getLocalPort()));
                Socket socket = peer.accept()) {
            socket.getOutputStream().write(new byte[4]);
            assertThat(Octets.of(socket.getInputStream().readNBytes(16)))
                    .hasToString("0000000c" + "00024008000001000140010d");

            socket.getOutputStream().write(new byte[] {0x7F, 0, 0, 0});

            assertThat(socket.getInputStream().read()).isEqualTo(-1);
            await().atMost(Lab.PATIENT)
                    .untilAsserted(() -> assertThat(link.problem()).isEmpty());
        }
    }

    @Test
    void anSctpLinkThatIsDownSaysWhyAndOnAHostWithoutSctpHowToGetIt() {
        String expected = Transport.SCTP.missing().isPresent() ? "modprobe sctp" : "cannot connect to 127.0.0.1:1";
        try (Link link = open(Endpoint.of(Transport.SCTP, "127.0.0.1", 1))) {
            await().untilAsserted(() -> assertThat(link.problem().orElseThrow()).contains(expected));
        }
    }
}
