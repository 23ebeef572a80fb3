package org.cellbroadcast.delivery;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** Waits that double up to a limit. Each is cut by up to half at random, so that those who failed together part. */
public record Backoff(Duration first, Duration longest) {

    public Duration after(int failures, RandomGenerator random) {
        long full = Math.min(longest.toMillis(), first.toMillis() << Math.min(20, Math.max(0, failures - 1)));
        return Duration.ofMillis(full - random.nextLong(full / 2 + 1));
    }
}
