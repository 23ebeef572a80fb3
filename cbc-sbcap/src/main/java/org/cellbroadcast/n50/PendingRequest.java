package org.cellbroadcast.n50;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.pws.Part;
import org.jspecify.annotations.Nullable;

/**
 * One of the reconciler's requests while its NonUeN2MessageTransfers are under way, each on an HTTP/2 stream of its
 * own. It is reported as answered when all have ended, or when none has ended for the length of the time-out. What
 * arrives after that is reported as a late answer.
 */
final class PendingRequest {
    private final Request request;
    private final List<Part> parts;
    private final EventLoop loop;
    private final Duration timeout;
    private final Consumer<LinkEvent> listener;
    private final Runnable onTimeout;
    private final List<Outcome> outcomes = new ArrayList<>();
    private @Nullable Future<?> timer;
    private int open;

    /** How many outcomes have been reported, or -1 before the first report. */
    private int reported = -1;

    PendingRequest(
            Request request,
            List<Part> parts,
            EventLoop loop,
            Duration timeout,
            Consumer<LinkEvent> listener,
            Runnable onTimeout) {
        this.onTimeout = onTimeout;
        this.request = request;
        this.parts = parts;
        this.loop = loop;
        this.timeout = timeout;
        this.listener = listener;
        open = parts.size();
        proceed();
    }

    /** Records that one transfer has ended. The list is empty if it went unanswered. */
    void ended(List<Outcome> answer) {
        outcomes.addAll(answer);
        open--;
        proceed();
    }

    boolean isOver() {
        return open == 0;
    }

    /** Reports the outcomes known so far, unless exactly these have been reported already. */
    void conclude() {
        stopTimer();
        if (outcomes.size() > reported) {
            reported = outcomes.size();
            listener.accept(new LinkEvent.Answered(request, Part.joined(parts, outcomes)));
        }
    }

    private void proceed() {
        stopTimer();
        if (isOver()) {
            conclude();
        } else if (reported < 0) {
            timer = loop.schedule(
                    () -> {
                        conclude();
                        onTimeout.run();
                    },
                    timeout.toNanos(),
                    TimeUnit.NANOSECONDS);
        }
    }

    private void stopTimer() {
        if (timer != null) {
            timer.cancel(false);
        }
    }
}
