package org.cellbroadcast.warnings.store;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.database.Writes;
import org.cellbroadcast.delivery.Broadcast;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Transactions, and the locks that make the allocation of serial numbers atomic. */
@Component
public class Transactions {
    private static final int IDENTIFIER_LOCKS = 23_041;
    private static final int KEY_LOCKS = 23_042;
    /** ETWS messages replace each other, so they all share one lock. */
    private static final int ETWS = 4352;

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Hands over the intents of a transaction. It runs after the other actions on commit, which may prepare for it. */
    private static final class Gathered implements TransactionSynchronization {
        final List<Broadcast> items;
        private final Consumer<List<Broadcast>> consumer;

        Gathered(List<Broadcast> items, Consumer<List<Broadcast>> consumer) {
            this.items = items;
            this.consumer = consumer;
        }

        @Override
        public void afterCompletion(int status) {
            if (status == STATUS_COMMITTED) {
                consumer.accept(items);
            }
        }
    }

    private final TransactionTemplate writing;
    private final TransactionTemplate reading;
    private final JdbcTemplate jdbc;
    private final Map<Integer, Semaphore> turns = new ConcurrentHashMap<>();

    private final Writes writes;

    Transactions(PlatformTransactionManager manager, JdbcTemplate jdbc, Writes writes) {
        this.writes = writes;
        this.jdbc = jdbc;
        writing = new TransactionTemplate(manager);
        reading = new TransactionTemplate(manager);
        reading.setReadOnly(true);
        reading.setIsolationLevel(TransactionDefinition.ISOLATION_REPEATABLE_READ);
    }

    /** Runs read-only work that sees the database as of one moment throughout. */
    public <T> T read(Supplier<T> work) {
        return requireNonNull(reading.execute(status -> work.get()));
    }

    /** Returns once the work is committed. */
    public <T> T write(Supplier<T> work) {
        return requireNonNull(writing.execute(status -> {
            T result = work.get();
            writes.flush();
            return result;
        }));
    }

    /**
     * Like {@link #write}, with no other allocation for these identifiers under way on any server. Callers queue before
     * they take a connection, so that a crowd for one identifier cannot use up the pool and hold back another.
     */
    public <T> T allocate(Stream<MessageIdentifier> identifiers, Supplier<T> work) {
        List<Integer> locks = identifiers
                .map(it -> it.isEtws() ? ETWS : it.value())
                .distinct()
                .sorted()
                .toList();
        List<Semaphore> taken = new ArrayList<>();
        Runnable release = () -> {
            taken.forEach(Semaphore::release);
            taken.clear();
        };
        try {
            // A caller that has its connection already gains nothing by queueing.
            for (int lock :
                    TransactionSynchronizationManager.isActualTransactionActive() ? List.<Integer>of() : locks) {
                Semaphore turn = turns.computeIfAbsent(lock, key -> new Semaphore(1, true));
                if (!turn.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                    throw new CannotAcquireLockException("identifier " + lock + " stays locked");
                }
                taken.add(turn);
            }
            return write(() -> {
                // The next caller need not wait while this one's requests are sent.
                onceCommitted(release);
                locks.forEach(lock -> lock(IDENTIFIER_LOCKS, lock));
                return work.get();
            });
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CannotAcquireLockException("interrupted", e);
        } finally {
            release.run();
        }
    }

    /** Runs the action at once, or inside a transaction when that has committed. */
    public void onceCommitted(Runnable action) {
        if (!TransactionSynchronizationManager.isActualTransactionActive()) {
            action.run();
            return;
        }
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                action.run();
            }
        });
    }

    /** Gives the consumer, once the present transaction has committed, all items of every call in it. */
    public void gatherUntilCommitted(List<Broadcast> items, Consumer<List<Broadcast>> consumer) {
        TransactionSynchronizationManager.getSynchronizations().stream()
                .filter(Gathered.class::isInstance)
                .map(Gathered.class::cast)
                .findFirst()
                .ifPresentOrElse(
                        gathered -> gathered.items.addAll(items),
                        () -> TransactionSynchronizationManager.registerSynchronization(
                                new Gathered(new ArrayList<>(items), consumer)));
    }

    /** Keeps out every other transaction that locks the same key, on any server, until the present one ends. */
    public void lockKey(String key) {
        lock(KEY_LOCKS, key.hashCode());
    }

    private void lock(int family, int number) {
        jdbc.query("SELECT pg_advisory_xact_lock(?, ?)", row -> {}, family, number);
    }
}
