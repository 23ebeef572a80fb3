package org.cellbroadcast.ecbe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerExpectContinueHandler;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.web.Problems;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes one HTTP request from each connection. No thread waits for a client, so those that hang keep nobody out. */
@SuppressWarnings("FutureReturnValueIgnored") // A write or a close that fails leaves nothing to do.
final class EcbePort implements AutoCloseable {
    static final int MAX_BODY_BYTES = 64 << 10;
    static final int MAX_CONNECTIONS = 256;
    private static final Logger LOG = LoggerFactory.getLogger(EcbePort.class);

    /** @param body cut off one octet past the limit */
    record Call(String method, String target, boolean hasOrigin, Octets body) {}

    record Answer(int status, String text) {}

    private final Function<Call, CompletableFuture<Answer>> handler;
    private final Duration readTimeout;
    private final EventLoopGroup loop =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("ecbe-port", true), NioIoHandler.newFactory());
    /** The oldest comes first. Only the loop's thread uses it. */
    private final Set<Connection> connections = new LinkedHashSet<>();

    private final Channel listener;

    /** The handler must not block. The time-out is for the whole of a request. */
    EcbePort(int port, Duration readTimeout, Function<Call, CompletableFuture<Answer>> handler) throws IOException {
        this.handler = handler;
        this.readTimeout = readTimeout;
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                // A script that pipes its request into nc closes its own side before the answer comes.
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline()
                                .addLast(
                                        new HttpServerCodec(),
                                        new HttpServerExpectContinueHandler(),
                                        new Connection(channel));
                    }
                })
                .bind(InetAddress.getLoopbackAddress(), port)
                .awaitUninterruptibly();
        listener = bound.channel();
        if (!bound.isSuccess()) {
            close();
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
    }

    int port() {
        return ((InetSocketAddress) listener.localAddress()).getPort();
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private final class Connection extends SimpleChannelInboundHandler<HttpObject> {
        private final Channel channel;
        private final ByteArrayOutputStream body = new ByteArrayOutputStream();
        private @Nullable HttpRequest head;
        private boolean receiving = true;

        Connection(Channel channel) {
            this.channel = channel;
        }

        /** Past the limit the client that has been sending for longest gives way, which may be this one. */
        @Override
        public void channelActive(ChannelHandlerContext context) {
            connections.add(this);
            Future<?> deadline = loop.schedule(
                    () -> refuse(408, "the request has not arrived within " + readTimeout.toSeconds() + " s"),
                    readTimeout.toNanos(),
                    TimeUnit.NANOSECONDS);
            channel.closeFuture().addListener(closed -> {
                deadline.cancel(false);
                connections.remove(this);
            });
            if (connections.size() > MAX_CONNECTIONS) {
                connections.stream()
                        .filter(it -> it.receiving)
                        .findFirst()
                        .ifPresent(it -> it.refuse(429, "at most " + MAX_CONNECTIONS + " connections can be open"));
            }
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
            if (part.decoderResult().isFailure()) {
                refuse(400, "this is not HTTP, or its first line or its headers are too long");
            }
            if (!receiving) {
                return;
            }
            if (part instanceof HttpRequest request) {
                head = request;
            }
            if (part instanceof HttpContent content) {
                int kept = Math.min(content.content().readableBytes(), MAX_BODY_BYTES + 1 - body.size());
                body.writeBytes(ByteBufUtil.getBytes(
                        content.content(), content.content().readerIndex(), kept));
            }
            if (part instanceof LastHttpContent) {
                handle(requireNonNull(head));
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
            LOG.debug("A caller has gone", error);
            channel.close();
        }

        private void handle(HttpRequest request) {
            receiving = false;
            handler.apply(new Call(
                            request.method().name(),
                            request.uri(),
                            request.headers().contains(HttpHeaderNames.ORIGIN),
                            Octets.of(body.toByteArray())))
                    .exceptionally(error -> {
                        Problems.Body problem = requireNonNull(Problems.describe(new CompletionException(error))
                                .getBody());
                        return new Answer(problem.status(), problem.detail());
                    })
                    .thenAccept(this::reply);
        }

        private void refuse(int status, String text) {
            if (receiving) {
                receiving = false;
                reply(new Answer(status, text));
            }
        }

        private void reply(Answer answer) {
            byte[] text = answer.text().getBytes(UTF_8);
            FullHttpResponse response = new DefaultFullHttpResponse(
                    HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(answer.status()), Unpooled.wrappedBuffer(text));
            response.headers()
                    .set(HttpHeaderNames.CONTENT_TYPE, "text/plain; charset=utf-8")
                    .setInt(HttpHeaderNames.CONTENT_LENGTH, text.length)
                    .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
            channel.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
        }
    }
}
