package org.cellbroadcast.n50;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Runs an action at most once in a period. A request within the period is carried out when the period ends. It belongs
 * to one event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The end of a period is never cancelled.
final class Throttle {
    private final EventLoop loop;
    private final Duration period;
    private final Runnable action;
    private boolean ranRecently;
    private boolean pending;

    Throttle(EventLoop loop, Duration period, Runnable action) {
        this.loop = loop;
        this.period = period;
        this.action = action;
    }

    void request() {
        pending = ranRecently;
        if (!ranRecently) {
            ranRecently = true;
            action.run();
            loop.schedule(this::endPeriod, period.toNanos(), TimeUnit.NANOSECONDS);
        }
    }

    boolean isPending() {
        return pending;
    }

    private void endPeriod() {
        ranRecently = false;
        if (pending) {
            request();
        }
    }
}
