package org.cellbroadcast.warnings;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.cellbroadcast.web.ApiException;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** Answers that {@code ?wait} holds back. They take no thread, so no number of them can keep a cancel out. */
@Component
public class Waiters {
    static final int MAX_SECONDS = 300;

    private final Map<Runnable, UUID> waiting = new ConcurrentHashMap<>();
    private final ScheduledExecutorService checker =
            Executors.newScheduledThreadPool(2, new DefaultThreadFactory("wait", true));

    public static Duration patience(double seconds) {
        if (!(seconds >= 0 && seconds <= MAX_SECONDS)) {
            throw new ApiException(HttpStatus.BAD_REQUEST, "wait", "is 0 to " + MAX_SECONDS + " seconds");
        }
        return Duration.ofMillis((long) (seconds * 1000));
    }

    /** Completes with the first view that is settled, or with the latest when the time is up. It never fails. */
    public <T> CompletableFuture<T> await(
            UUID id, Duration patience, T first, Supplier<T> reader, Predicate<T> settled) {
        if (patience.isZero() || settled.test(first)) {
            return CompletableFuture.completedFuture(first);
        }
        CompletableFuture<T> answer = new CompletableFuture<>();
        AtomicReference<T> latest = new AtomicReference<>(first);
        Runnable check = () -> {
            try {
                T view = reader.get();
                latest.set(view);
                if (settled.test(view)) {
                    answer.complete(view);
                }
            } catch (RuntimeException e) {
                // The change is committed, so its answer must not turn into an error.
                LoggerFactory.getLogger(Waiters.class).debug("A status could not be read", e);
            }
        };
        waiting.put(check, id);
        checker.execute(check);
        Future<?> deadline =
                checker.schedule(() -> answer.complete(latest.get()), patience.toMillis(), TimeUnit.MILLISECONDS);
        return answer.whenComplete((view, error) -> {
            waiting.remove(check);
            deadline.cancel(false);
        });
    }

    /** No ids mean all. */
    public void changed(Collection<UUID> ids) {
        Set<UUID> changed = Set.copyOf(ids);
        waiting.forEach((check, id) -> {
            if (changed.isEmpty() || changed.contains(id)) {
                checker.execute(check);
            }
        });
    }
}
