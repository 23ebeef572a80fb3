package org.cellbroadcast.access;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import java.time.Clock;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.cellbroadcast.cluster.News;
import org.cellbroadcast.cluster.Topic;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * The API keys. A key is 192 random bits, so a plain hash keeps it safe. They are held in memory, so that a request
 * needs no query and a caller can be told that the database is down.
 */
@Service
public class Keys {
    private static final int MAX_KEYS = 10_000;

    /** All but its secret. */
    public record Key(
            Caller holder,
            Instant createdAt,
            @Nullable String createdBy,
            @Nullable Instant revokedAt) {
        public boolean isValid(Instant now) {
            return revokedAt == null && (holder.expiresAt() == null || now.isBefore(holder.expiresAt()));
        }
    }

    private final KeyRepository repository;
    private final @Nullable String configured;
    private final Clock clock;
    private final Instant startedAt;
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();

    /** By hash. */
    private volatile Map<String, Key> keys = Map.of();

    private volatile Map<String, Key> passing = Map.of();

    Keys(KeyRepository repository, AdminKey adminKey, News news, Clock clock) {
        this.repository = repository;
        this.configured = adminKey.sha256;
        this.clock = clock;
        startedAt = clock.instant();
        news.listen(Topic.KEYS, ids -> reload());
        reload();
    }

    /** Call it once a change has been committed. */
    public final synchronized void reload() {
        Map<String, Key> all =
                new HashMap<>(repository.findAll().stream().collect(toMap(row -> row.sha256, KeyRow::key)));
        if (configured != null) {
            all.values().removeIf(key -> isConfigured(key.holder().name()));
            all.put(configured, new Key(AdminKey.HOLDER, startedAt, null, null));
        }
        keys = all;
        listeners.forEach(Runnable::run);
    }

    public Collection<Key> all() {
        return List.copyOf(keys.values());
    }

    public Optional<Key> named(String name) {
        return keys.values().stream()
                .filter(key -> key.holder().name().equals(name))
                .findFirst();
    }

    /** An earlier caller as it stands now; absent if its key has been revoked or has expired. A token cannot be asked again. */
    public Optional<Caller> current(Caller earlier) {
        return earlier.name().startsWith(Caller.TOKEN_PREFIX)
                ? Optional.of(earlier)
                : named(earlier.name())
                        .filter(key -> key.isValid(clock.instant()))
                        .map(Key::holder);
    }

    /** The secret works while the action runs, on this server alone, and is stored nowhere. */
    public void withPassingViewer(Consumer<String> action) {
        String secret = AdminKey.generate();
        passing = Map.of(
                Sha256.of(secret),
                new Key(
                        new Caller(
                                Caller.SERVER.name(),
                                Role.VIEWER,
                                new Limits(null, null, null, null, null, 1_000_000),
                                null),
                        startedAt,
                        null,
                        null));
        try {
            action.accept(secret);
        } finally {
            passing = Map.of();
        }
    }

    /** Absent for a secret that is no key's. */
    Optional<Caller> authenticate(String secret) throws NotAuthenticated {
        String hash = Sha256.of(secret);
        Key key = keys.getOrDefault(hash, passing.get(hash));
        if (key != null && !key.isValid(clock.instant())) {
            throw new NotAuthenticated(key.revokedAt() != null ? "the key is revoked" : "the key has expired");
        }
        return Optional.ofNullable(key).map(Key::holder);
    }

    /** Whether a secret that once let this caller in would still do so. */
    boolean stillAdmits(Caller caller, String secret) {
        Instant now = clock.instant();
        if (caller.name().startsWith(Caller.TOKEN_PREFIX)) {
            return caller.expiresAt() == null || now.isBefore(caller.expiresAt());
        }
        Key key = keys.get(Sha256.of(secret));
        return key != null && key.isValid(now);
    }

    /** The listener runs after each change to the keys, on whichever server it was made. */
    public void onChange(Runnable listener) {
        listeners.add(listener);
    }

    // These join the caller's transaction.

    /** Returns the secret. A name is never given out again, so that it means one holder in the audit log. */
    public String create(Caller holder) {
        if (holder.name().equalsIgnoreCase(AdminKey.HOLDER.name())
                || repository.existsByNameIgnoreCase(holder.name())) {
            throw Refusal.conflict("name", "is taken, also if that key is revoked; choose another, or rotate the key");
        }
        if (keys.size() >= MAX_KEYS) {
            throw Refusal.invalid("name", "there can be at most " + MAX_KEYS + " keys");
        }
        String secret = AdminKey.generate();
        repository.save(new KeyRow(
                holder, Sha256.of(secret), clock.instant(), Caller.current().name()));
        return secret;
    }

    /** Returns a new secret in place of the old. */
    public String rotate(String name, @Nullable Instant expiresAt) {
        KeyRow row = stored(name);
        if (row.revokedAt != null) {
            throw Refusal.conflict("name", "the key is revoked; create another");
        }
        String secret = AdminKey.generate();
        row.sha256 = Sha256.of(secret);
        row.expiresAt = expiresAt != null ? expiresAt : row.expiresAt;
        if (!row.key().isValid(clock.instant())) {
            throw Refusal.invalid("expiresAt", "the key has expired; give a new expiry");
        }
        return secret;
    }

    public void revoke(String name) {
        KeyRow row = stored(name);
        if (all().stream()
                .noneMatch(key -> key.holder().role() == Role.ADMIN
                        && key.isValid(clock.instant())
                        && !key.holder().name().equals(name))) {
            throw Refusal.conflict("name", "this is the last admin key; create another first, or rotate it");
        }
        row.revokedAt = requireNonNullElse(row.revokedAt, clock.instant());
    }

    private KeyRow stored(String name) {
        if (isConfigured(name)) {
            throw Refusal.conflict("name", "this key is CBC_ADMIN_KEY; change or remove that setting");
        }
        return repository.findById(name).orElseThrow(() -> ApiException.notFound("key"));
    }

    private boolean isConfigured(String name) {
        return configured != null && name.equals(AdminKey.HOLDER.name());
    }
}
