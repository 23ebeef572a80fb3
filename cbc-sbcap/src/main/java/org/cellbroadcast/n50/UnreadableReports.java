package org.cellbroadcast.n50;

import io.netty.channel.EventLoop;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.cellbroadcast.delivery.LinkEvent;
import org.jspecify.annotations.Nullable;

/** Makes up for notifications that could not be read, and may have told of a restart or a failure. */
final class UnreadableReports {
    /** Writing again brings new notifications, which may be unreadable too, so it must not follow each at once. */
    private static final Duration BETWEEN_REWRITES = Duration.ofSeconds(10);

    private static final Duration SHOWN_FOR = Duration.ofHours(1);

    private record Fault(Instant at, String detail) {}

    private final Clock clock;
    private final Throttle rewrites;
    private volatile @Nullable Fault latest;

    UnreadableReports(EventLoop loop, Clock clock, Consumer<LinkEvent> listener) {
        this.clock = clock;
        rewrites = new Throttle(loop, BETWEEN_REWRITES, () -> listener.accept(new LinkEvent.ReportsLost()));
    }

    /** Call it on the link's event loop. */
    void add(String detail) {
        latest = new Fault(clock.instant(), detail);
        rewrites.request();
    }

    Optional<String> notice() {
        return Optional.ofNullable(latest)
                .filter(fault -> clock.instant().isBefore(fault.at().plus(SHOWN_FOR)))
                .map(fault -> "a restart or failure notification could not be read: " + fault.detail());
    }
}
