package org.cellbroadcast.http2;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http2.Http2DataFrame;
import io.netty.handler.codec.http2.Http2HeadersFrame;
import io.netty.handler.codec.http2.Http2StreamFrame;
import java.io.ByteArrayOutputStream;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.transport.Transport;
import org.jspecify.annotations.Nullable;

/** Gathers the frames of one stream into an {@link HttpMessage}. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing a stream has no result to act on.
abstract class StreamAggregator extends SimpleChannelInboundHandler<Http2StreamFrame> {
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private @Nullable HttpMessage head;
    private boolean done;

    /** Called with the headers, before any of the body. Returns whether to read the rest of the stream. */
    abstract boolean onHeaders(Channel stream, HttpMessage head);

    abstract void onTooLarge(Channel stream);

    abstract void onMessage(Channel stream, HttpMessage message);

    @Override
    protected void channelRead0(ChannelHandlerContext context, Http2StreamFrame frame) {
        if (done) {
            return;
        }
        boolean last = false;
        if (frame instanceof Http2HeadersFrame headers) {
            HttpMessage message = new HttpMessage(headers.headers(), Octets.of(new byte[0]));
            last = headers.isEndStream();
            // Interim (1xx) responses and trailers are ignored.
            if (head == null && message.status() / 100 != 1) {
                head = message;
                done = !onHeaders(context.channel(), message);
            }
        } else if (frame instanceof Http2DataFrame data) {
            last = data.isEndStream();
            if (body.size() + data.content().readableBytes() > Transport.MAX_RECEIVED_BYTES) {
                done = true;
                body.reset();
                onTooLarge(context.channel());
            } else {
                body.writeBytes(ByteBufUtil.getBytes(data.content()));
            }
        }
        if (last && !done && head != null) {
            done = true;
            onMessage(context.channel(), new HttpMessage(head.headers(), Octets.of(body.toByteArray())));
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
        context.close();
    }
}
