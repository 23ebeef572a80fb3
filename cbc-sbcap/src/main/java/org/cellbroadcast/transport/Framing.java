package org.cellbroadcast.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.handler.codec.ByteToMessageCodec;
import io.netty.handler.codec.TooLongFrameException;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import org.cellbroadcast.cbs.Octets;

/**
 * Cuts a TCP stream into PDUs that carry their own length, as those of CBSP and SABP do. The pipeline after it reads
 * and writes {@link Octets}, one PDU each.
 */
public final class Framing extends ByteToMessageCodec<Octets> {
    private final ToLongFunction<ByteBuf> length;

    private Framing(ToLongFunction<ByteBuf> length) {
        this.length = length;
    }

    /**
     * Creates the framing for a protocol.
     *
     * @param length returns the length of the first PDU in a buffer or, until that is known, any number above the
     *     octets that are there
     */
    public static UnaryOperator<ChannelHandler> by(ToLongFunction<ByteBuf> length) {
        return handler -> new ChannelInitializer<Channel>() {
            @Override
            protected void initChannel(Channel channel) {
                channel.pipeline().addLast(new Framing(length), handler);
            }
        };
    }

    @Override
    protected void encode(ChannelHandlerContext context, Octets pdu, ByteBuf out) {
        out.writeBytes(pdu.toArray());
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        long needed = length.applyAsLong(in.slice());
        if (needed > Transport.MAX_RECEIVED_BYTES) {
            in.skipBytes(in.readableBytes());
            throw new TooLongFrameException("a PDU of over 4 MiB");
        }
        if (needed <= in.readableBytes()) {
            out.add(Octets.of(ByteBufUtil.getBytes(in.readSlice((int) needed))));
        }
    }
}
