package org.cellbroadcast.http2;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.ssl.SslContext;
import io.netty.util.AttributeKey;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.transport.Transport;
import org.jspecify.annotations.Nullable;

/** Serves HTTP/2 with prior knowledge or over TLS, on one event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // A client that has gone needs no answer.
public final class Http2Server {
    private static final int MAX_CONNECTIONS = 4096;
    private static final int MAX_STREAMS = 100;

    /** A connection with no admitted request by this time is closed, so that unknown clients cannot fill the server. */
    private static final Duration FIRST_REQUEST_TIMEOUT = Duration.ofSeconds(10);

    /**
     * The rest of a refused request's body is discarded for this long before the stream is reset. Some clients, such as
     * curl 7, lose a response that a reset follows at once.
     */
    private static final Duration DISCARD_PERIOD = Duration.ofSeconds(1);

    private static final AttributeKey<Boolean> ADMITTED = AttributeKey.valueOf(Http2Server.class, "admitted");

    public interface Handler {
        /** Returns the response that refuses a request on its headers alone, or nothing to have its body read. */
        Optional<HttpMessage> turnAway(HttpMessage head);

        CompletableFuture<HttpMessage> serve(HttpMessage request);

        /** Called when a connection opens. */
        default void connected(Channel connection) {}
    }

    private final ChannelGroup connections;
    private final ChannelFuture bound;

    /** Returns before it listens; see {@link #bound()}. */
    public Http2Server(InetSocketAddress address, @Nullable Tls tls, EventLoop loop, Handler handler) {
        SslContext ssl = tls == null ? null : tls.forServer();
        connections = new DefaultChannelGroup(loop);
        bound = Transport.TCP
                .server()
                .group(loop)
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel connection) {
                        if (connections.size() >= MAX_CONNECTIONS) {
                            connection.close();
                        } else {
                            accept(connection, ssl, handler);
                        }
                    }
                })
                .bind(address);
    }

    public ChannelFuture bound() {
        return bound;
    }

    public void close() {
        bound.channel().close().awaitUninterruptibly();
        connections.close().awaitUninterruptibly();
    }

    private void accept(Channel connection, @Nullable SslContext ssl, Handler handler) {
        connections.add(connection);
        if (ssl != null) {
            connection.pipeline().addLast(ssl.newHandler(connection.alloc()));
        }
        connection
                .pipeline()
                .addLast(
                        Http2FrameCodecBuilder.forServer()
                                .initialSettings(Http2Settings.defaultSettings().maxConcurrentStreams(MAX_STREAMS))
                                .gracefulShutdownTimeoutMillis(0)
                                .build(),
                        new Http2MultiplexHandler(new ChannelInitializer<Channel>() {
                            @Override
                            protected void initChannel(Channel stream) {
                                stream.pipeline().addLast(new RequestReader(handler));
                            }
                        }),
                        new ChannelInboundHandlerAdapter() {
                            @Override
                            public void channelActive(ChannelHandlerContext context) {
                                handler.connected(connection);
                            }

                            @Override
                            public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
                                connection.close();
                            }
                        });
        connection
                .eventLoop()
                .schedule(
                        () -> {
                            if (connection.attr(ADMITTED).get() == null) {
                                connection.close();
                            }
                        },
                        FIRST_REQUEST_TIMEOUT.toNanos(),
                        TimeUnit.NANOSECONDS);
    }

    private static final class RequestReader extends StreamAggregator {
        private final Handler handler;

        RequestReader(Handler handler) {
            this.handler = handler;
        }

        @Override
        boolean onHeaders(Channel stream, HttpMessage head) {
            Optional<HttpMessage> refusal = handler.turnAway(head);
            refusal.ifPresentOrElse(
                    answer -> refuse(stream, answer),
                    () -> stream.parent().attr(ADMITTED).set(true));
            return refusal.isEmpty();
        }

        @Override
        void onTooLarge(Channel stream) {
            refuse(stream, HttpMessage.response(413));
        }

        /** RFC 9113 8.1: a reset without error asks the client to stop sending, and keeps the answer valid. */
        private static void refuse(Channel stream, HttpMessage answer) {
            answer.writeTo(stream);
            Future<?> reset = stream.eventLoop()
                    .schedule(
                            () -> stream.writeAndFlush(new DefaultHttp2ResetFrame(Http2Error.NO_ERROR)),
                            DISCARD_PERIOD.toNanos(),
                            TimeUnit.NANOSECONDS);
            stream.closeFuture().addListener(closed -> reset.cancel(false));
        }

        @Override
        void onMessage(Channel stream, HttpMessage request) {
            handler.serve(request)
                    .whenCompleteAsync(
                            (answer, error) -> (error == null ? answer : HttpMessage.response(500)).writeTo(stream),
                            stream.eventLoop());
        }
    }
}
