package org.cellbroadcast.delivery;

import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.cellbroadcast.area.TargetSet;

/** What all parts of one reconciler share: the time, the sequence numbers of requests and the failed cells. */
final class ReconcilerContext {

    private final Clock clock;
    private final RandomGenerator random;

    /** For each failed cell's key, the sequence number of the first request after its failure. */
    private final Map<Long, Long> failedCells = new HashMap<>();

    private long sequence = 1;
    private Instant now = Instant.MIN;

    ReconcilerContext(Clock clock, RandomGenerator random) {
        this.clock = clock;
        this.random = random;
    }

    /** Reads the clock. This is done once for each event or intent, and not for each of its cells. */
    Instant tick() {
        now = clock.instant();
        return now;
    }

    Instant now() {
        return now;
    }

    Instant retryAfter(Backoff backoff, int failures) {
        return now().plus(backoff.after(failures, random));
    }

    /** Returns the sequence number that the next request will get. */
    long nextSequence() {
        return sequence;
    }

    long takeSequence() {
        return sequence++;
    }

    boolean hasFailedCells() {
        return !failedCells.isEmpty();
    }

    boolean hasFailed(long cell) {
        return !failedCells.isEmpty() && failedCells.containsKey(cell);
    }

    /** Whether the cell has not failed since the request with this sequence number was sent. */
    boolean workedAt(long cell, long request) {
        return !hasFailed(cell) || request >= failedCells.getOrDefault(cell, 0L);
    }

    TargetSet failedCells() {
        return TargetSet.ofKeys(failedCells.keySet().stream().mapToLong(Long::longValue));
    }

    void failed(TargetSet cells) {
        cells.keys().forEach(cell -> failedCells.put(cell, sequence));
    }

    void recovered(TargetSet cells) {
        cells.keys().forEach(failedCells::remove);
    }
}
