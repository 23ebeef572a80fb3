package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http2.DefaultHttp2PingFrame;
import io.netty.handler.codec.http2.Http2PingFrame;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.controller.Dialect;
import org.cellbroadcast.sabp.Sabp;
import org.cellbroadcast.sbcap.Reception;

/** A round trip from a core node through the CBC's link. Links keep order, so all that was sent before has arrived. */
final class Echo {
    static final int FIRST_PROBE = 100;

    final Set<Octets> objections = new HashSet<>();
    private final Lab lab;
    private int probes;

    Echo(Lab lab) {
        this.lab = lab;
    }

    void from(CoreNode node, BooleanSupplier up) {
        if (node instanceof Amf amf) {
            lab.eventually(() -> assertThat(amf.isNotifying()).isFalse());
            List.copyOf(amf.connections).forEach(Echo::ping);
            return;
        }
        // The CBC objects to an unknown procedure, or on CBSP an unknown type.
        Octets probe = Octets.fromHex(
                node instanceof Bsc ? "63000000" : "00%02x00 01 00".formatted(FIRST_PROBE + probes++ % 150));
        Octets objection = node instanceof Mme
                ? Reception.of(probe).fault().errorIndication().encode()
                : ((Dialect.Heard.Retort) (node instanceof Bsc ? Lab.CBSP : new Sabp())
                                .read(probe, TargetSet.EMPTY)
                                .get(1))
                        .pdu();
        objections.add(objection);
        int before = Collections.frequency(node.received(), objection);
        Set<Channel> probed = new HashSet<>();
        lab.eventually(() -> {
            // The node may have yet to accept the link's connection.
            node.connections.stream().filter(probed::add).forEach(connection -> connection.writeAndFlush(probe));
            if (Collections.frequency(node.received(), objection) == before && up.getAsBoolean()) {
                throw new AssertionError(node.name() + " has had no answer");
            }
        });
    }

    private static void ping(Channel connection) {
        CompletableFuture<Void> acknowledged = new CompletableFuture<>();
        connection.closeFuture().addListener(closed -> acknowledged.complete(null));
        connection.pipeline().addLast(new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext context, Object frame) {
                if (frame instanceof Http2PingFrame ping && ping.ack()) {
                    context.pipeline().remove(this);
                    acknowledged.complete(null);
                } else {
                    context.fireChannelRead(frame);
                }
            }
        });
        connection.writeAndFlush(new DefaultHttp2PingFrame(1));
        acknowledged.orTimeout(Lab.PATIENT.toSeconds(), TimeUnit.SECONDS).join();
    }
}
