package org.cellbroadcast.n50;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.cellbroadcast.delivery.Backoff;
import org.cellbroadcast.transport.Names;
import org.jspecify.annotations.Nullable;

/** Repeats an exchange with the NRF on one event loop, and backs off while it fails. */
@SuppressWarnings("FutureReturnValueIgnored") // Each round takes its own failure, and plans the next.
final class Routine {
    private static final Backoff BACKOFF = new Backoff(Duration.ofMillis(250), Duration.ofSeconds(5));

    private final EventLoop loop;
    private final String failure;
    private final Supplier<CompletableFuture<Duration>> round;
    private @Nullable Future<?> next;
    private volatile @Nullable String problem;
    private int failures;
    private boolean stopped;

    /**
     * Does nothing until it is run.
     *
     * @param failure the words with which its problem begins
     * @param round returns how long to wait before the next round
     */
    Routine(EventLoop loop, String failure, Supplier<CompletableFuture<Duration>> round) {
        this.loop = loop;
        this.failure = failure;
        this.round = round;
    }

    /** Runs a round now and the others after it. The result completes when this round has ended, in whatever way. */
    CompletableFuture<Void> run() {
        if (stopped) {
            return CompletableFuture.completedFuture(null);
        }
        return CompletableFuture.completedFuture(round)
                .thenCompose(Supplier::get)
                .handleAsync(
                        (pause, error) -> {
                            failures = error == null ? 0 : failures + 1;
                            problem = error == null ? null : failure + ": " + Namf.sanitize(Names.describe(error));
                            Duration wait =
                                    error == null ? pause : BACKOFF.after(failures, ThreadLocalRandom.current());
                            next = stopped ? null : loop.schedule(this::run, wait.toNanos(), TimeUnit.NANOSECONDS);
                            return null;
                        },
                        loop);
    }

    void stop() {
        stopped = true;
        if (next != null) {
            next.cancel(false);
        }
    }

    /** Returns why the last round failed. This method may be called on any thread. */
    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }
}
