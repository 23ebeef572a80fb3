package org.cellbroadcast.controller;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;

/**
 * Sends the requests for one Message Identifier to a BSC or RNC, one at a time, and matches their answers. All ETWS
 * messages share one queue, and Reset and each kind of query have their own.
 *
 * <p>An answer has no transaction id: it names only its procedure, its message and some cells. It is matched to the
 * oldest call that it fits, even one that has timed out. A controller works in order, so the calls before that one will
 * never be answered.
 */
final class ControllerRequestQueue {
    /** An answer that has been outstanding for this many time-outs, and at least five seconds, counts as lost. */
    private static final int TIMEOUTS_UNTIL_LOST = 3;

    /** A request or a query, which may take several calls. */
    interface Job {
        /** Starts the job, which makes its calls through {@code caller}. The result completes when the job ends. */
        CompletableFuture<?> start(Function<Call, CompletableFuture<Reply>> caller);

        /**
         * Called when the controller is silent and the queue moves on. A late answer may still complete the job, but
         * its further calls are not sent.
         */
        void timedOut();
    }

    private record SentCall(Call call, CompletableFuture<Reply> answer, long sentAt) {}

    private final EventLoop loop;
    private final Duration timeout;
    private final Consumer<Call> sender;
    private final Deque<Job> queue = new ArrayDeque<>();
    private final List<SentCall> outstanding = new ArrayList<>();
    private @Nullable Future<?> timer;

    ControllerRequestQueue(EventLoop loop, Duration timeout, Consumer<Call> sender) {
        this.loop = loop;
        this.timeout = timeout;
        this.sender = sender;
    }

    int waiting() {
        return queue.size();
    }

    /** Whether no job is queued and no answer is outstanding, so that the queue can be dropped. */
    boolean isUnused() {
        forgetOverdue();
        return queue.isEmpty() && outstanding.isEmpty();
    }

    void submit(Job job) {
        queue.add(job);
        if (queue.size() == 1) {
            start();
        }
    }

    /** Matches an answer to a call. Returns false if no call is waiting for such an answer. */
    boolean answer(Predicate<Call> matches, Function<TargetSet, Reply> reading) {
        for (int at = 0; at < outstanding.size(); at++) {
            SentCall oldest = outstanding.get(at);
            Reply reply =
                    matches.test(oldest.call()) ? reading.apply(oldest.call().area()) : null;
            // The last call takes the answer even if that also names cells outside the call's area.
            if (reply != null
                    && (at == outstanding.size() - 1
                            || fits(reply, oldest.call().area()))) {
                SentCall last = outstanding.get(outstanding.size() - 1);
                boolean copies = outstanding.subList(at, outstanding.size()).stream()
                        .allMatch(it -> it.call().isCopyOf(oldest.call()));
                outstanding.subList(0, at + 1).clear();
                (copies && !last.answer().isDone() ? last : oldest).answer().complete(reply);
                return true;
            }
        }
        return false;
    }

    /** Ends every job as timed out, because the connection has been lost. */
    void abandon() {
        List<Job> jobs = List.copyOf(queue);
        queue.clear();
        outstanding.clear();
        stopTimer();
        jobs.forEach(Job::timedOut);
    }

    private static boolean fits(Reply reply, TargetSet area) {
        TargetSet blankets = area.filter(key -> !Target.isCell(key));
        return Stream.concat(reply.failures().keySet().stream(), reply.results().keySet().stream())
                .allMatch(key -> !Target.isCell(key)
                        || area.contains(key)
                        || blankets.keys().anyMatch(blanket -> Reply.covers(blanket, key)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A job reports its own end.
    private void start() {
        Job job = queue.element();
        forgetOverdue();
        job.start(call -> send(job, call)).whenComplete((result, error) -> next(job));
    }

    private CompletableFuture<Reply> send(Job job, Call call) {
        CompletableFuture<Reply> answer = new CompletableFuture<>();
        if (job.equals(queue.peek())) {
            outstanding.add(new SentCall(call, answer, loop.ticker().nanoTime()));
            sender.accept(call);
            stopTimer();
            timer = loop.schedule(
                    () -> {
                        job.timedOut();
                        next(job);
                    },
                    timeout.toNanos(),
                    TimeUnit.NANOSECONDS);
        }
        return answer;
    }

    private void next(Job ended) {
        if (ended.equals(queue.peek())) {
            stopTimer();
            queue.remove();
            if (!queue.isEmpty()) {
                start();
            }
        }
    }

    private void forgetOverdue() {
        long now = loop.ticker().nanoTime();
        outstanding.removeIf(it ->
                now - it.sentAt() > Math.max(TIMEOUTS_UNTIL_LOST * timeout.toNanos(), TimeUnit.SECONDS.toNanos(5)));
    }

    private void stopTimer() {
        if (timer != null) {
            timer.cancel(false);
        }
    }
}
