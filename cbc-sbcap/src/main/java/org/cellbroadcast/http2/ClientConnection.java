package org.cellbroadcast.http2;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Frame;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2GoAwayFrame;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2SettingsFrame;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.transport.Names;
import org.jspecify.annotations.Nullable;

/** One connection of an {@link Http2Client}: its set-up and its end. */
@SuppressWarnings("FutureReturnValueIgnored") // Netty's futures report through listeners and the pipeline.
final class ClientConnection extends SimpleChannelInboundHandler<Http2Frame> {
    private static final Duration SET_UP_TIMEOUT = Duration.ofSeconds(5);

    /** Completes when the server's SETTINGS frame has come, which shows that it speaks HTTP/2. */
    final CompletableFuture<Channel> ready = new CompletableFuture<>();

    private final Duration keepAlive;
    private final Http2Client.Listener listener;
    private @Nullable Channel channel;
    private boolean retired;
    private @Nullable Liveness liveness;

    ClientConnection(Duration keepAlive, Http2Client.Listener listener) {
        this.keepAlive = keepAlive;
        this.listener = listener;
    }

    void open(InetSocketAddress remote, String host, @Nullable SslContext ssl, EventLoop loop) {
        if (retired) {
            return;
        }
        Liveness watch = new Liveness(keepAlive, this::end);
        liveness = watch;
        ChannelFuture connecting = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .handler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel socket) {
                        socket.pipeline().addLast(watch);
                        if (ssl != null) {
                            socket.pipeline().addLast(ssl.newHandler(socket.alloc(), host, remote.getPort()));
                        }
                        socket.pipeline()
                                .addLast(
                                        Http2FrameCodecBuilder.forClient()
                                                .initialSettings(Http2Settings.defaultSettings()
                                                        .pushEnabled(false))
                                                .encoderEnforceMaxConcurrentStreams(true)
                                                .gracefulShutdownTimeoutMillis(0)
                                                .build(),
                                        new Http2MultiplexHandler(new ChannelInitializer<Channel>() {
                                            @Override
                                            protected void initChannel(Channel pushed) {
                                                pushed.close();
                                            }
                                        }),
                                        ClientConnection.this);
                    }
                })
                .connect(remote);
        channel = connecting.channel();
        String where = host + ":" + remote.getPort();
        connecting.addListener(done -> {
            if (!done.isSuccess()) {
                end("cannot connect to " + where + ": " + Names.describe(done.cause()));
            }
        });
        loop.schedule(
                () -> {
                    if (!ready.isDone()) {
                        end("no HTTP/2 answer from " + where);
                    }
                },
                SET_UP_TIMEOUT.toNanos(),
                TimeUnit.NANOSECONDS);
    }

    /** Whether the connection takes new requests, or will once it is set up. */
    boolean isUsable() {
        return !retired;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        context.flush();
    }

    void unansweredFor(Duration timeout) {
        if (liveness != null && ready.isDone()) {
            liveness.unansweredFor(timeout);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Http2Frame frame) {
        if (frame instanceof Http2SettingsFrame) {
            ready.complete(context.channel());
        } else if (frame instanceof Http2GoAwayFrame goAway && !retired) {
            if (goAway.errorCode() != Http2Error.NO_ERROR.code() || !ready.isDone()) {
                end("the peer sent GOAWAY with error " + goAway.errorCode());
            } else {
                retired = true;
                listener.goneAway();
            }
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        end(
                ready.isDone()
                        ? "the peer closed the connection"
                        : "the peer closed the connection before it spoke HTTP/2");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
        end("connection lost: " + Names.describe(error));
    }

    void end(String why) {
        boolean wasInUse = !ready.completeExceptionally(new IOException(why)) && !retired;
        retired = true;
        if (wasInUse) {
            listener.lost(why);
        }
        if (channel != null) {
            channel.close();
        }
    }
}
