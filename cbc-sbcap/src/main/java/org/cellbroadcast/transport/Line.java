package org.cellbroadcast.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Link;
import org.jspecify.annotations.Nullable;

/**
 * The current SCTP association or TCP connection of a link, whichever side opened it. A link has at most one at a time.
 * It belongs to one event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty's futures report through listeners and the pipeline.
public final class Line {
    /** A peer that leaves this much unread is assumed to have stopped reading, and its connection is closed. */
    private static final int MAX_UNSENT_BYTES = 64 << 20;

    /**
     * The most that is read from TCP at a time. Netty's default allows a megabyte, and decoding that many small reports
     * would keep a new warning waiting.
     */
    private static final int READ_BYTES = 2048;

    private final EventLoop loop;
    private final UnaryOperator<ChannelHandler> framing;
    private final Dialer.Listener listener;
    private final AtomicLong sent = new AtomicLong();
    private final AtomicLong received = new AtomicLong();
    private volatile @Nullable String problem = "connecting";
    private volatile BooleanSupplier allowed = () -> true;
    private @Nullable Channel channel;

    /** @param framing sets up a channel so that the given handler gets whole PDUs */
    public Line(EventLoop loop, UnaryOperator<ChannelHandler> framing, Dialer.Listener listener) {
        this.loop = loop;
        this.framing = framing;
        this.listener = listener;
    }

    /** Returns why there is no connection, if there is none. This and {@link #counts()} may be called on any thread. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    public Link.Counts counts() {
        return new Link.Counts(sent.get(), received.get());
    }

    /** While the condition is false, a send closes the connection instead. This may be called on any thread. */
    public void sendOnlyWhile(BooleanSupplier condition) {
        allowed = condition;
    }

    public boolean isConnected() {
        return problem == null;
    }

    public void send(Octets pdu) {
        Channel socket = channel;
        if (socket == null) {
            return;
        }
        // Failures are raised from a later task, so that the caller never sees its connection end under it.
        if (socket.bytesBeforeWritable() > MAX_UNSENT_BYTES) {
            loop.execute(() -> drop(socket, "the peer has stopped reading"));
        } else {
            sent.incrementAndGet();
            socket.write(pdu).addListener(done -> {
                if (!done.isSuccess()) {
                    loop.execute(() -> drop(socket, "cannot send: " + Names.describe(done.cause())));
                }
            });
            loop.execute(() -> {
                if (allowed.getAsBoolean()) {
                    socket.flush();
                } else {
                    drop(socket, "this server no longer leads");
                }
            });
        }
    }

    /** Sends a PDU that may be dropped if the peer is not keeping up, such as an Error Indication. */
    public void sendIfRoom(Octets pdu) {
        if (channel != null && channel.isWritable()) {
            send(pdu);
        }
    }

    /** Ends the connection, if there is one, and notes why there is none. */
    public void drop(String why) {
        Channel socket = channel;
        channel = null;
        problem = why;
        if (socket != null) {
            listener.disconnected();
            socket.close();
        }
    }

    EventLoop loop() {
        return loop;
    }

    ChannelHandler newPipeline() {
        return framing.apply(new SimpleChannelInboundHandler<Octets>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, Octets pdu) {
                if (context.channel().equals(channel)) {
                    received.incrementAndGet();
                    listener.received(pdu);
                }
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
                drop(context.channel(), "connection lost: " + Names.describe(error));
            }
        });
    }

    /** Takes a new connection and closes the previous one, which a peer that connects again has given up. */
    void opened(Channel socket) {
        drop("replaced");
        if (socket instanceof SocketChannel) {
            socket.config().setRecvByteBufAllocator(new FixedRecvByteBufAllocator(READ_BYTES).maxMessagesPerRead(1));
        }
        channel = socket;
        problem = null;
        socket.closeFuture().addListener(done -> drop(socket, "the peer closed the connection"));
        listener.connected();
    }

    private void drop(Channel socket, String why) {
        if (socket.equals(channel)) {
            drop(why);
        }
        socket.close();
    }
}
