package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Clock;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.n50.N50;
import org.cellbroadcast.transport.Doors;
import org.cellbroadcast.transport.Names;
import org.cellbroadcast.transport.Transport;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** What links need from the server: threads, certificates and the listener for N50 notifications. */
@Component
class Connector implements AutoCloseable {
    /**
     * The listener for N50 notifications.
     *
     * @param port 0 for any free one
     * @param advertisedUrl where AMFs reach it, if not at its own address and port
     * @param tlsBundle with a trust store, it makes a client certificate a must
     */
    @ConfigurationProperties("cbc.n50")
    record N50Settings(
            @DefaultValue("127.0.0.1") InetAddress address,
            @DefaultValue("0") int port,
            @DefaultValue("") String advertisedUrl,
            @DefaultValue("") String tlsBundle,
            @Nullable UUID nfInstanceId) {}

    final EventLoopGroup loops =
            Transport.newLoops("links", Math.max(2, Runtime.getRuntime().availableProcessors()));
    final Doors doors = new Doors(loops.next());
    final ExecutorService reader = Executors.newSingleThreadExecutor(new DefaultThreadFactory("reconciler", true));

    /** Stores what NRFs have found, which an event loop must not wait for. */
    final ExecutorService discoveries =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("discoveries", true));

    final N50 n50;
    private final SslBundles bundles;

    Connector(N50Settings settings, SslBundles bundles, JdbcTemplate jdbc, Clock clock) {
        this.bundles = bundles;
        Tls tls = settings.tlsBundle().isBlank() ? null : tls(bundles, settings.tlsBundle());
        if (tls != null && tls.keys() == null) {
            throw new IllegalArgumentException("the SSL bundle of cbc.n50.tls-bundle has no key store");
        }
        URI advertised = settings.advertisedUrl().isBlank()
                ? null
                : checkedUrl(settings.advertisedUrl().strip().replaceFirst("/+$", ""));
        UUID nfId = settings.nfInstanceId() != null
                ? settings.nfInstanceId()
                : jdbc.queryForObject("SELECT nf_instance_id FROM installation", UUID.class);
        n50 = new N50(
                new N50.Settings(new InetSocketAddress(settings.address(), settings.port()), advertised, tls),
                requireNonNull(nfId),
                loops,
                clock);
    }

    static URI checkedUrl(String text) {
        try {
            URI url = new URI(text.strip());
            if (url.toString().matches("https?://[!-~]{1,1000}")
                    && url.getHost() != null
                    && url.getPort() != 0
                    && url.getPort() <= 0xFFFF
                    && url.getRawUserInfo() == null
                    && url.getRawQuery() == null
                    && url.getRawFragment() == null) {
                return url.normalize();
            }
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("is no URL: " + e.getReason(), e);
        }
        throw new IllegalArgumentException(
                "must be a URL such as http://amf1.example.net:7777, with no user, query or fragment");
    }

    Tls tls(String bundle) {
        return tls(bundles, bundle);
    }

    private static Tls tls(SslBundles bundles, String name) {
        if (!bundles.getBundleNames().contains(name)) {
            throw new IllegalArgumentException(
                    "the server has no such SSL bundle; define it under spring.ssl.bundle. It has "
                            + bundles.getBundleNames());
        }
        SslBundle bundle = bundles.getBundle(name);
        try {
            return new Tls(
                    bundle.getStores().getKeyStore() == null
                            ? null
                            : bundle.getManagers().getKeyManagerFactory(),
                    bundle.getStores().getTrustStore() == null
                            ? null
                            : bundle.getManagers().getTrustManagerFactory());
        } catch (IllegalStateException | UncheckedIOException e) {
            throw new IllegalArgumentException("the SSL bundle " + name + " cannot be read: " + Names.describe(e), e);
        }
    }

    @Override
    public void close() {
        n50.close();
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
        reader.shutdown();
        discoveries.shutdown();
    }
}
