package org.cellbroadcast.controller;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.delivery.Status;
import org.jspecify.annotations.Nullable;

/**
 * The cells and areas that a BSC or RNC has reported as failed for one type of message. Writes to them should wait for
 * their Restart (TS 25.419 8.8), but a Restart that we missed must not silence them for good, so each hold has a limit.
 */
final class FailedCells {
    private static final Reply.Failure DOWN = new Reply.Failure(Reply.Reason.REFUSED, Status.CELL_FAILED);

    private final EventLoop loop;
    private final long holdNanos;
    private final Runnable onExpiry;

    /** When each hold began, by the target's key and in nanoseconds of the event loop's clock. */
    private final Map<Long, Long> since = new HashMap<>();

    private @Nullable Future<?> timer;

    /** @param onExpiry is run when a hold has ended without a Restart */
    FailedCells(EventLoop loop, Duration hold, Runnable onExpiry) {
        this.loop = loop;
        this.holdNanos = hold.toNanos();
        this.onExpiry = onExpiry;
    }

    void failed(TargetSet area) {
        long now = loop.ticker().nanoTime();
        area.keys().forEach(key -> since.put(key, now));
        if (timer == null) {
            timer = loop.schedule(this::expire, holdNanos, TimeUnit.NANOSECONDS);
        }
    }

    /** Ends the holds in an area, and those of all larger areas, which can no longer be down as a whole. */
    void restarted(TargetSet area) {
        TargetSet blankets = area.blankets();
        since.keySet()
                .removeIf(key -> !Target.isCell(key)
                        || area.contains(key)
                        || blankets.keys().anyMatch(blanket -> Reply.covers(blanket, key)));
    }

    void clear() {
        since.clear();
        if (timer != null) {
            timer.cancel(false);
            timer = null;
        }
    }

    /** Runs a write without the cells that are held, and has them fail in its reply. */
    CompletableFuture<Reply> writeAround(Call write, Function<Call, CompletableFuture<Reply>> caller) {
        if (since.isEmpty()) {
            return caller.apply(write);
        }
        TargetSet failed = TargetSet.ofKeys(since.keySet().stream().mapToLong(key -> key));
        Reply all = Reply.failing(failed, DOWN);
        TargetSet held = write.area()
                .filter(key -> Target.isCell(key) && all.failureOf(key).isPresent());
        // OsmoBSC accepts a write to a larger area even for a cell in it that it has reported as failed.
        Reply down = Reply.failing(held.union(failed.filter(Target::isCell)), DOWN);
        return caller.apply(write.in(write.area().minus(held))).thenApply(reply -> reply.plus(down));
    }

    private void expire() {
        long now = loop.ticker().nanoTime();
        boolean ended = since.values().removeIf(begun -> now - begun >= holdNanos);
        timer = since.isEmpty()
                ? null
                : loop.schedule(this::expire, Collections.min(since.values()) + holdNanos - now, TimeUnit.NANOSECONDS);
        if (ended) {
            onExpiry.run();
        }
    }
}
