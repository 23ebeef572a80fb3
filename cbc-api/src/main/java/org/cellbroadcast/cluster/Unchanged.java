package org.cellbroadcast.cluster;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells by monotonic time which of some values have stayed the same for long, whatever any wall clock does. */
final class Unchanged {
    private final Duration limit;
    private final Map<String, Long> firstSeenNanos = new HashMap<>();

    Unchanged(Duration limit) {
        this.limit = limit;
    }

    /** Takes the values that have just been read, and returns those that were first read at least the limit ago. */
    List<String> among(Collection<String> values) {
        long now = System.nanoTime();
        firstSeenNanos.keySet().retainAll(values);
        return values.stream()
                .filter(value -> now - firstSeenNanos.computeIfAbsent(value, key -> now) >= limit.toNanos())
                .toList();
    }
}
