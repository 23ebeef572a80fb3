package org.cellbroadcast.http2;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http2.DefaultHttp2PingFrame;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds out that a connection is dead, with at most one PING in each keep-alive period (TS 29.500 5.2.6). A PING goes
 * out when the connection has been idle for that period, or when a request goes unanswered. This handler stands first
 * in the pipeline, so that any octet from the peer counts as an answer.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A PING that cannot be written goes unanswered.
final class Liveness extends ChannelInboundHandlerAdapter {
    private static final Duration PING_TIMEOUT = Duration.ofSeconds(5);

    /** When no PING is allowed yet, a slow peer cannot be told from a dead one, so it gets this much more time. */
    private static final Duration SILENCE_TIMEOUT = Duration.ofSeconds(20);

    private final Duration keepAlive;
    private final Consumer<String> dead;
    private @Nullable Channel channel;
    private @Nullable Future<?> idleCheck;
    private long reads;
    private long lastRead;
    private long lastPing;

    Liveness(Duration keepAlive, Consumer<String> dead) {
        this.keepAlive = keepAlive;
        this.dead = dead;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        channel = context.channel();
        lastRead = now(channel);
        lastPing = lastRead - keepAlive.toNanos();
        checkIdle(channel);
        context.fireChannelActive();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object octets) {
        reads++;
        lastRead = now(context.channel());
        context.fireChannelRead(octets);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        channel = null;
        if (idleCheck != null) {
            idleCheck.cancel(false);
        }
        context.fireChannelInactive();
    }

    void unansweredFor(Duration timeout) {
        if (channel == null || now(channel) - lastRead < timeout.toNanos()) {
            return;
        }
        if (now(channel) - lastPing >= keepAlive.toNanos()) {
            ping(channel);
        } else {
            expectOctets(channel, SILENCE_TIMEOUT, "nothing at all has come since a request timed out");
        }
    }

    private void checkIdle(Channel open) {
        long wait = keepAlive.toNanos() - Math.min(now(open) - lastRead, now(open) - lastPing);
        if (wait <= 0) {
            ping(open);
            wait = keepAlive.toNanos();
        }
        idleCheck = open.eventLoop().schedule(() -> checkIdle(open), wait, TimeUnit.NANOSECONDS);
    }

    private void ping(Channel open) {
        Duration timeout = keepAlive.compareTo(PING_TIMEOUT) < 0 ? keepAlive : PING_TIMEOUT;
        lastPing = now(open);
        open.writeAndFlush(new DefaultHttp2PingFrame(0));
        expectOctets(open, timeout, "no answer to PING in " + timeout.toMillis() / 1000.0 + " s");
    }

    private void expectOctets(Channel open, Duration timeout, String otherwise) {
        long before = reads;
        open.eventLoop()
                .schedule(
                        () -> {
                            if (reads == before) {
                                dead.accept(otherwise);
                            }
                        },
                        timeout.toNanos(),
                        TimeUnit.NANOSECONDS);
    }

    private static long now(Channel open) {
        return open.eventLoop().ticker().nanoTime();
    }
}
