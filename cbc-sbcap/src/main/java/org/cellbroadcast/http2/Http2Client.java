package org.cellbroadcast.http2;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2GoAwayFrame;
import io.netty.handler.codec.http2.Http2ResetFrame;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.handler.codec.http2.Http2StreamChannelBootstrap;
import io.netty.handler.ssl.SslContext;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.cellbroadcast.transport.Names;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP/2 client for one origin, over TLS or in cleartext with prior knowledge. It connects when a request needs it
 * to. Everything must be called on its event loop, and its futures complete there.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Every path completes the future that the caller holds.
public final class Http2Client {
    /** The limit is high because a server that closes after every few requests refuses most of a burst many times. */
    private static final int MAX_ATTEMPTS = 32;

    public interface Listener {
        Listener NONE = new Listener() {
            @Override
            public void lost(String why) {}

            @Override
            public void goneAway() {}
        };

        /** A connection that was in use has broken. */
        void lost(String why);

        /** The server takes no more requests on this connection, and finishes those that it has. */
        void goneAway();
    }

    /** The server has said that it did nothing with a request (RFC 9113 8.7). */
    private static final class NotProcessed extends IOException {
        private static final long serialVersionUID = 1;

        NotProcessed() {
            super("the peer refused the stream");
        }
    }

    private final String host;
    private final int port;
    private final @Nullable SslContext ssl;
    private final EventLoop loop;
    private final Duration keepAlive;
    private final Listener listener;
    private @Nullable ClientConnection connection;
    private volatile BooleanSupplier allowed = () -> true;
    private int attempts;
    private boolean closed;

    /** A PING goes out when nothing has come for {@code keepAlive}, and never more often than that. */
    public Http2Client(URI origin, Tls tls, EventLoop loop, Duration keepAlive, Listener listener) {
        host = origin.getHost().replaceAll("[\\[\\]]", "");
        port = portOf(origin);
        ssl = origin.getScheme().equalsIgnoreCase("https") ? tls.forClient() : null;
        this.loop = loop;
        this.keepAlive = keepAlive;
        this.listener = listener;
    }

    /** Makes requests fail while the condition is false. This method may be called on any thread. */
    public void sendOnlyWhile(BooleanSupplier condition) {
        allowed = condition;
    }

    public static boolean haveOneOrigin(URI one, URI other) {
        return one.getScheme().equalsIgnoreCase(other.getScheme())
                && one.getHost().equalsIgnoreCase(other.getHost())
                && portOf(one) == portOf(other);
    }

    private static int portOf(URI url) {
        return url.getPort() >= 0 ? url.getPort() : url.getScheme().equalsIgnoreCase("https") ? 443 : 80;
    }

    public CompletableFuture<Channel> connect() {
        if (closed) {
            return CompletableFuture.failedFuture(new IOException("closed"));
        }
        if (connection == null || !connection.isUsable()) {
            ClientConnection fresh = new ClientConnection(keepAlive, listener);
            connection = fresh;
            int attempt = attempts++;
            CompletableFuture.supplyAsync(() -> Names.resolve(host, attempt), Names.RESOLVER)
                    .whenCompleteAsync(
                            (address, error) -> {
                                if (error != null) {
                                    fresh.end("cannot resolve " + Names.describe(error));
                                } else {
                                    fresh.open(new InetSocketAddress(address, port), host, ssl, loop);
                                }
                            },
                            loop);
        }
        return connection.ready;
    }

    /**
     * Sends a request, and fails unless the whole response comes within the time-out. A request that the server says it
     * has not processed is sent again.
     */
    public CompletableFuture<HttpMessage> send(HttpMessage request, Duration timeout) {
        return send(request, timeout, MAX_ATTEMPTS);
    }

    /**
     * Has the connection checked, because a request has been unanswered for so long. A dead one is reported as lost.
     */
    public void unansweredFor(Duration timeout) {
        if (connection != null) {
            connection.unansweredFor(timeout);
        }
    }

    private CompletableFuture<HttpMessage> send(HttpMessage request, Duration timeout, int attemptsLeft) {
        return attempt(request, timeout)
                .exceptionallyCompose(error -> error instanceof NotProcessed && attemptsLeft > 1
                        ? send(request, timeout, attemptsLeft - 1)
                        : CompletableFuture.failedFuture(error));
    }

    private CompletableFuture<HttpMessage> attempt(HttpMessage request, Duration timeout) {
        CompletableFuture<HttpMessage> answer = new CompletableFuture<>();
        Future<?> timer = loop.schedule(
                () -> {
                    unansweredFor(timeout);
                    answer.completeExceptionally(new IOException("no answer in time"));
                },
                timeout.toNanos(),
                TimeUnit.NANOSECONDS);
        answer.whenComplete((response, error) -> timer.cancel(false));
        connect().whenComplete((channel, error) -> {
            if (error != null) {
                answer.completeExceptionally(error);
            } else if (!answer.isDone()) {
                open(channel, request, answer);
            }
        });
        return answer;
    }

    private void open(Channel channel, HttpMessage request, CompletableFuture<HttpMessage> answer) {
        Future<Http2StreamChannel> opened = new Http2StreamChannelBootstrap(channel)
                .handler(new ResponseReader(answer))
                .open();
        opened.addListener(done -> {
            if (!done.isSuccess()) {
                answer.completeExceptionally(new NotProcessed());
                return;
            }
            Channel stream = opened.getNow();
            // Closing a stream that has not ended resets it.
            answer.whenComplete((response, error) -> loop.execute(stream::close));
            if (allowed.getAsBoolean()) {
                request.writeTo(stream);
            } else {
                answer.completeExceptionally(new IOException("this server no longer leads"));
            }
        });
    }

    public void close() {
        closed = true;
        if (connection != null) {
            connection.end("closed");
        }
    }

    private static final class ResponseReader extends StreamAggregator {
        private final CompletableFuture<HttpMessage> answer;

        ResponseReader(CompletableFuture<HttpMessage> answer) {
            this.answer = answer;
        }

        @Override
        boolean onHeaders(Channel stream, HttpMessage head) {
            return true;
        }

        @Override
        void onTooLarge(Channel stream) {
            answer.completeExceptionally(new IOException("the answer is larger than 4 MiB"));
        }

        @Override
        void onMessage(Channel stream, HttpMessage response) {
            answer.complete(response);
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            // Netty passes a GOAWAY on to the streams that it excludes.
            if (event instanceof Http2GoAwayFrame
                    || (event instanceof Http2ResetFrame reset
                            && reset.errorCode() == Http2Error.REFUSED_STREAM.code())) {
                // The connection learns of the GOAWAY after its streams, and the retry must not use it.
                context.executor().execute(() -> answer.completeExceptionally(new NotProcessed()));
            }
            ReferenceCountUtil.release(event);
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            context.executor()
                    .execute(() -> answer.completeExceptionally(new IOException("the stream ended without an answer")));
        }
    }
}
