package org.cellbroadcast.bench;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.transport.Transport;

/** MMEs that accept every request at once and only count what is in it. They share one thread. */
final class LeanMmes implements AutoCloseable {
    /** What has come for one identifier. */
    static final class Tally {
        final AtomicLong writes = new AtomicLong();
        final AtomicLong stops = new AtomicLong();
        final AtomicLong cells = new AtomicLong();
        final AtomicLong octets = new AtomicLong();
        final Queue<Map.Entry<Channel, Octets>> kept = new ConcurrentLinkedQueue<>();
        volatile boolean keeping;
        volatile long lastWriteNanos;
    }

    final List<Integer> ports = new ArrayList<>();
    final Map<Integer, Channel> connections = new ConcurrentHashMap<>();
    private final Map<Integer, Tally> tallies = new ConcurrentHashMap<>();
    private final EventLoopGroup loops = Transport.newLoops("mme", 1);

    LeanMmes(int count) {
        for (int i = 0; i < count; i++) {
            Channel listener = Transport.TCP
                    .server()
                    .group(loops)
                    .childHandler(Transport.TCP.frame(Sbcap.PAYLOAD_PROTOCOL, new Mme(i)))
                    .bind("127.0.0.1", 0)
                    .syncUninterruptibly()
                    .channel();
            ports.add(((InetSocketAddress) listener.localAddress()).getPort());
        }
    }

    Tally of(int identifier) {
        return tallies.computeIfAbsent(identifier, key -> new Tally());
    }

    Tally reset(int identifier) {
        tallies.remove(identifier);
        return of(identifier);
    }

    @Override
    public void close() {
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    @ChannelHandler.Sharable
    private final class Mme extends SimpleChannelInboundHandler<Octets> {
        private final int number;

        Mme(int number) {
            this.number = number;
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            connections.put(number, context.channel());
        }

        /** A PDU is below 16K, and starts with the MI and the SN. */
        @Override
        protected void channelRead0(ChannelHandlerContext context, Octets pdu) {
            int first = pdu.at(3) < 0x80 ? 7 : 8;
            Tally tally = of(pdu.uint16At(first + 4));
            if (pdu.at(1) == 0) {
                tally.lastWriteNanos = System.nanoTime();
                tally.octets.addAndGet(4 + pdu.length());
                if (tally.keeping) {
                    tally.kept.add(Map.entry(context.channel(), pdu));
                }
                tally.cells.addAndGet(cellsIn(pdu, first));
            }
            (pdu.at(1) == 0 ? tally.writes : tally.stops).incrementAndGet();
            context.write(Octets.of(ByteBuffer.allocate(24)
                    .put((byte) 0x20)
                    .put((byte) pdu.at(1))
                    .putInt(0x0014_0000)
                    .put((byte) 3)
                    .put(pdu.slice(first, first + 12).toArray())
                    .putInt(0x0001_0001)
                    .array()));
        }

        private int cellsIn(Octets pdu, int first) {
            for (int at = first; at < pdu.length(); ) {
                int value = at + (pdu.at(at + 3) < 0x80 ? 4 : 5);
                if (pdu.uint16At(at) == Ies.WARNING_AREA.id()) {
                    return pdu.uint16At(value + 1) + 1;
                }
                at = value + (pdu.at(at + 3) < 0x80 ? pdu.at(at + 3) : pdu.uint16At(at + 3) & 0x3FFF);
            }
            return 0;
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            context.flush();
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
            context.close();
        }
    }
}
