package org.cellbroadcast.delivery;

import java.time.Duration;
import java.util.random.RandomGenerator;

/**
 * Exponential back-off up to a limit. Each wait is shortened by up to half at random, so that attempts which failed
 * together are not retried together.
 */
public record Backoff(Duration first, Duration longest) {

    public Duration after(int failures, RandomGenerator random) {
        long full = Math.min(longest.toMillis(), first.toMillis() << Math.min(20, Math.max(0, failures - 1)));
        return Duration.ofMillis(full - random.nextLong(full / 2 + 1));
    }
}
