package org.cellbroadcast.access;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.proc.SecurityContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * The keys that the issuer last published. They are fetched in the background and kept in the database, so that an issuer
 * that is down or slow locks nobody out, and holds up no token whose key is known.
 */
final class IssuerKeys implements JWKSource<SecurityContext>, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(IssuerKeys.class);
    private static final Duration PERIOD = Duration.ofMinutes(1);

    /** Anyone can name an unknown key, and so have the issuer asked. This is the least time between two such fetches. */
    private static final Duration PAUSE = Duration.ofSeconds(1);

    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private final KeySetAddress address;
    private final JdbcTemplate jdbc;
    private final ScheduledExecutorService fetcher =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("issuer", true));
    private final Future<?> periodic;
    private volatile JWKSet keys;
    private volatile @Nullable String problem;

    /** Completes when the fetch does, or when it has lasted so long that nobody should wait for it any more. */
    private CompletableFuture<@Nullable Void> fetch = CompletableFuture.completedFuture(null);

    private boolean fetching;
    private long fetchedAtNanos = System.nanoTime() - PAUSE.toNanos();

    IssuerKeys(KeySetAddress address, JdbcTemplate jdbc) {
        this.address = address;
        this.jdbc = jdbc;
        keys = stored();
        periodic = fetcher.scheduleWithFixedDelay(this::startFetch, 0, PERIOD.toSeconds(), TimeUnit.SECONDS);
    }

    /** Why the latest fetch failed, if it did. */
    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    /** An unknown key may be a new one, so the issuer is asked (OpenID Connect Core 1.0, 10.1.1). */
    @Override
    public List<JWK> get(JWKSelector selector, @Nullable SecurityContext context) throws KeySourceException {
        List<JWK> known = selector.select(keys);
        if (!known.isEmpty()) {
            return known;
        }
        startFetch();
        if (problem == null) {
            latestFetch().join();
        }
        List<JWK> found = selector.select(keys);
        if (found.isEmpty() && problem != null) {
            throw new KeySourceException("its key is not known, and the issuer's keys cannot be fetched");
        }
        return found;
    }

    private synchronized CompletableFuture<@Nullable Void> latestFetch() {
        return fetch;
    }

    private synchronized void startFetch() {
        if (System.nanoTime() - fetchedAtNanos >= PAUSE.toNanos() && !fetching) {
            fetching = true;
            fetch = CompletableFuture.runAsync(this::fetchAndStore, fetcher)
                    .completeOnTimeout(null, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private void fetchAndStore() {
        try {
            keys = address.fetch();
            if (problem != null) {
                LOG.info("The keys of {} can be fetched again", address.uri());
            }
            problem = null;
            store();
        } catch (IOException | ParseException | RuntimeException e) {
            String cause = Tokens.printable(e.toString());
            if (problem == null) {
                LOG.warn(
                        "The keys of {} cannot be fetched, so the last {} serve on: {}",
                        address.uri(),
                        keys.size(),
                        cause);
            }
            problem = cause;
        } finally {
            synchronized (this) {
                fetching = false;
                fetchedAtNanos = System.nanoTime();
            }
        }
    }

    private void store() {
        try {
            jdbc.update("""
                    INSERT INTO issuer_keys VALUES (?, ?)
                    ON CONFLICT (source) DO UPDATE SET jwk_set = excluded.jwk_set WHERE issuer_keys.jwk_set <> excluded.jwk_set""", address.uri(), keys.toString());
        } catch (DataAccessException e) {
            // The next fetch stores them, and the database's failure is reported by those who need it.
            LOG.debug("The issuer's keys are not stored", e);
        }
    }

    private JWKSet stored() {
        List<String> found = jdbc.query(
                "SELECT jwk_set FROM issuer_keys WHERE source = ?", (row, number) -> row.getString(1), address.uri());
        try {
            return found.isEmpty() ? new JWKSet() : JWKSet.parse(found.get(0));
        } catch (ParseException e) {
            LOG.warn("The stored keys of {} cannot be read: {}", address.uri(), e.getMessage());
            return new JWKSet();
        }
    }

    @Override
    public void close() {
        periodic.cancel(false);
        fetcher.shutdownNow();
    }
}
