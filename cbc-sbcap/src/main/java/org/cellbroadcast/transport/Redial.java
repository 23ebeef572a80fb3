package org.cellbroadcast.transport;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.delivery.Backoff;
import org.jspecify.annotations.Nullable;

/** Times the attempts to reach a peer, with back-off and jitter. It belongs to one event loop. */
public final class Redial {
    private static final Backoff BACKOFF = new Backoff(Duration.ofMillis(250), Duration.ofSeconds(5));

    /** A connection that ends sooner counts as a failure, so that a peer that accepts and closes is not hammered. */
    private static final Duration STABLE = Duration.ofSeconds(10);

    private final EventLoop loop;
    private @Nullable Future<?> next;
    private @Nullable Long connectedAt;
    private int failures;

    public Redial(EventLoop loop) {
        this.loop = loop;
    }

    public void connected() {
        connectedAt = loop.ticker().nanoTime();
    }

    /** Schedules an attempt after the back-off, unless one is scheduled already. */
    public void later(Runnable attempt) {
        if (next != null) {
            return;
        }
        if (connectedAt != null && loop.ticker().nanoTime() - connectedAt >= STABLE.toNanos()) {
            failures = 0;
        }
        connectedAt = null;
        next = loop.schedule(
                () -> {
                    next = null;
                    attempt.run();
                },
                BACKOFF.after(++failures, ThreadLocalRandom.current()).toMillis(),
                TimeUnit.MILLISECONDS);
    }

    public void cancel() {
        if (next != null) {
            next.cancel(false);
            next = null;
        }
    }
}
