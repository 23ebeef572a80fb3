package org.cellbroadcast.http2;

import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.UncheckedIOException;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The TLS credentials of a client or a server.
 *
 * @param keys its own certificate and key; a client has them only for mutual TLS
 * @param trust the authorities that it trusts. A client without them trusts the JDK's; a server with them demands a
 *     client certificate
 */
public record Tls(
        @Nullable KeyManagerFactory keys, @Nullable TrustManagerFactory trust) {
    public static final Tls DEFAULT = new Tls(null, null);

    private static final ApplicationProtocolConfig H2 = new ApplicationProtocolConfig(
            ApplicationProtocolConfig.Protocol.ALPN,
            ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
            ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
            ApplicationProtocolNames.HTTP_2);

    SslContext forClient() {
        return build(SslContextBuilder.forClient().keyManager(keys).endpointIdentificationAlgorithm("HTTPS"));
    }

    SslContext forServer() {
        if (keys == null) {
            throw new IllegalArgumentException("a TLS server needs a certificate and its key");
        }
        return build(
                SslContextBuilder.forServer(keys).clientAuth(trust == null ? ClientAuth.NONE : ClientAuth.REQUIRE));
    }

    private SslContext build(SslContextBuilder builder) {
        try {
            return builder.trustManager(trust)
                    .sslProvider(SslProvider.JDK)
                    .protocols("TLSv1.3", "TLSv1.2")
                    .applicationProtocolConfig(H2)
                    .build();
        } catch (SSLException e) {
            throw new UncheckedIOException(e);
        }
    }
}
