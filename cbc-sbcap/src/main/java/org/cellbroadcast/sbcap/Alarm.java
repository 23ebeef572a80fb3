package org.cellbroadcast.sbcap;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A timer that has at most one task waiting. It belongs to one event loop. */
final class Alarm {
    private final EventLoop loop;
    private @Nullable Future<?> waiting;

    Alarm(EventLoop loop) {
        this.loop = loop;
    }

    /** Replaces the task that is waiting. */
    void set(Duration delay, Runnable task) {
        cancel();
        waiting = loop.schedule(
                () -> {
                    waiting = null;
                    task.run();
                },
                delay.toNanos(),
                TimeUnit.NANOSECONDS);
    }

    boolean isSet() {
        return waiting != null;
    }

    void cancel() {
        if (waiting != null) {
            waiting.cancel(false);
            waiting = null;
        }
    }
}
