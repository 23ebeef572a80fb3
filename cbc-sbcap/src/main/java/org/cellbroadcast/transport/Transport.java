package org.cellbroadcast.transport;

import com.sun.nio.sctp.AssociationChangeNotification;
import com.sun.nio.sctp.SctpStandardSocketOptions;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.sctp.SctpChannelOption;
import io.netty.channel.sctp.SctpMessage;
import io.netty.channel.sctp.nio.NioSctpChannel;
import io.netty.channel.sctp.nio.NioSctpServerChannel;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.codec.MessageToMessageCodec;
import io.netty.handler.codec.sctp.SctpMessageCompletionHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import jdk.net.ExtendedSocketOptions;
import org.cellbroadcast.cbs.Octets;

/** The transport protocol of a link. After {@link #frame} a pipeline reads and writes {@link Octets}, one PDU each. */
public enum Transport {
    SCTP,
    /** TCP. For SBc-AP it serves labs and hosts without SCTP, and each PDU then follows its length in four octets. */
    TCP;

    /** The longest PDU that is read. A longer one ends the connection, since what follows it cannot be trusted. */
    public static final int MAX_RECEIVED_BYTES = 4 << 20;

    private static final int LENGTH_OCTETS = 4;

    public static EventLoopGroup newLoops(String name, int threads) {
        return new MultiThreadIoEventLoopGroup(
                threads, new DefaultThreadFactory(name, true), NioIoHandler.newFactory());
    }

    /** Returns what this host lacks for the transport and how to install it, or nothing if it is available. */
    public Optional<String> missing() {
        if (this == TCP) {
            return Optional.empty();
        }
        try {
            com.sun.nio.sctp.SctpChannel.open().close();
            return Optional.empty();
        } catch (IOException | UnsupportedOperationException | LinkageError e) {
            return Optional.of(
                    "SCTP is not available on this host (" + e.getMessage() + "). It needs Linux with the kernel"
                            + " module (modprobe sctp) and the library (Debian: apt install libsctp1; RHEL: dnf install"
                            + " lksctp-tools), then a restart. A lab peer can use \"transport\": \"tcp\" instead");
        }
    }

    /**
     * A socket with a fixed port is aborted when it is closed. An orderly close holds the port until the peer answers,
     * which takes minutes if the peer is gone.
     */
    Bootstrap client(SocketSettings settings) {
        io.netty.channel.ChannelFactory<Channel> sockets =
                () -> this == SCTP ? sctpSocket(settings) : tcpSocket(settings);
        return new Bootstrap().channelFactory(sockets);
    }

    /** Netty passes on only some of the JDK's options. */
    private static Channel sctpSocket(SocketSettings settings) {
        try {
            com.sun.nio.sctp.SctpChannel socket = com.sun.nio.sctp.SctpChannel.open();
            socket.setOption(SctpStandardSocketOptions.SCTP_NODELAY, true);
            if (settings.localPort() != 0) {
                socket.setOption(SctpStandardSocketOptions.SO_LINGER, 0);
            }
            if (settings.streams() != 0) {
                socket.setOption(
                        SctpStandardSocketOptions.SCTP_INIT_MAXSTREAMS,
                        SctpStandardSocketOptions.InitMaxStreams.create(settings.streams(), settings.streams()));
            }
            return new NioSctpChannel(socket);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Channel tcpSocket(SocketSettings settings) {
        NioSocketChannel socket = new NioSocketChannel();
        if (settings.localPort() != 0) {
            socket.config().setReuseAddress(true).setSoLinger(0);
        }
        return enableTcpKeepAlive(socket);
    }

    /** SABP has no keep-alive of its own, and the system's default would leave a dead peer unnoticed for two hours. */
    static Channel enableTcpKeepAlive(Channel tcp) {
        tcp.config().setOption(ChannelOption.SO_KEEPALIVE, true);
        tcp.config().setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), 15);
        tcp.config().setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), 5);
        tcp.config().setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), 3);
        return tcp;
    }

    public ServerBootstrap server() {
        return this == SCTP
                ? new ServerBootstrap()
                        .channel(NioSctpServerChannel.class)
                        .childOption(SctpChannelOption.SCTP_NODELAY, true)
                : new ServerBootstrap().channel(NioServerSocketChannel.class).option(ChannelOption.SO_REUSEADDR, true);
    }

    /** Sets up a channel so that the handler, which must be sharable or used once, gets whole PDUs. */
    public ChannelHandler frame(int payloadProtocol, ChannelHandler handler) {
        return new ChannelInitializer<Channel>() {
            @Override
            protected void initChannel(Channel channel) {
                if (Transport.this == SCTP) {
                    // A message arrives in as many pieces as there were reads, so only its size is limited.
                    channel.pipeline()
                            .addLast(
                                    new SctpMessageCompletionHandler(16, MAX_RECEIVED_BYTES, MAX_RECEIVED_BYTES),
                                    new SctpFraming(payloadProtocol));
                } else {
                    channel.pipeline()
                            .addLast(
                                    new LengthFieldBasedFrameDecoder(
                                            MAX_RECEIVED_BYTES + LENGTH_OCTETS, 0, LENGTH_OCTETS, 0, LENGTH_OCTETS),
                                    new TcpFraming());
                }
                channel.pipeline().addLast(handler);
            }
        };
    }

    private static final class TcpFraming extends MessageToMessageCodec<ByteBuf, Octets> {
        @Override
        protected void encode(ChannelHandlerContext context, Octets pdu, List<Object> out) {
            out.add(context.alloc()
                    .buffer(LENGTH_OCTETS + pdu.length())
                    .writeInt(pdu.length())
                    .writeBytes(pdu.toArray()));
        }

        @Override
        protected void decode(ChannelHandlerContext context, ByteBuf frame, List<Object> out) {
            out.add(Octets.of(ByteBufUtil.getBytes(frame)));
        }
    }

    private static final class SctpFraming extends MessageToMessageCodec<SctpMessage, Octets> {
        /** Everything is sent on one SCTP stream, so that a stop cannot overtake its write. */
        private static final int STREAM = 0;

        private final int payloadProtocol;

        SctpFraming(int payloadProtocol) {
            this.payloadProtocol = payloadProtocol;
        }

        @Override
        protected void encode(ChannelHandlerContext context, Octets pdu, List<Object> out) {
            out.add(new SctpMessage(payloadProtocol, STREAM, Unpooled.wrappedBuffer(pdu.toArray())));
        }

        @Override
        protected void decode(ChannelHandlerContext context, SctpMessage message, List<Object> out) {
            out.add(Octets.of(ByteBufUtil.getBytes(message.content())));
        }

        /** Ends the association when the peer restarts: SCTP would keep it, but the peer has lost our requests. */
        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof AssociationChangeNotification change
                    && change.event() != AssociationChangeNotification.AssocChangeEvent.COMM_UP) {
                context.fireExceptionCaught(new IOException("SCTP reports " + change.event()));
            }
        }
    }
}
