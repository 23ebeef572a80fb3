package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Decides how long the reconciler keeps a finished message. It is kept for a while because responses and indications
 * about it may still be on their way.
 */
final class FinishedBroadcasts {
    private static final Duration RETENTION = Duration.ofMinutes(2);

    /** Above this total, counted in cells and areas, the oldest messages go early so that they cannot fill the heap. */
    private static final long MAX_WEIGHT = 600_000;

    /** The weight of each finished message, oldest first. */
    private final Map<TrackedBroadcast, Long> weights = new LinkedHashMap<>();

    private long totalWeight;

    void add(TrackedBroadcast tracked) {
        weights.put(tracked, tracked.weight());
        totalWeight += tracked.weight();
    }

    void remove(TrackedBroadcast tracked) {
        totalWeight -= requireNonNullElse(weights.remove(tracked), 0L);
    }

    /** Removes the messages that are too old or too many, and passes each to {@code forget}. */
    void evict(Instant now, Consumer<TrackedBroadcast> forget) {
        while (!weights.isEmpty()) {
            TrackedBroadcast oldest = weights.keySet().iterator().next();
            if (now.isBefore(requireNonNull(oldest.finishedAt).plus(RETENTION))
                    && (totalWeight <= MAX_WEIGHT || weights.size() == 1)) {
                return;
            }
            remove(oldest);
            forget.accept(oldest);
        }
    }
}
