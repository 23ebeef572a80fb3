package org.cellbroadcast.delivery;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.time.MonotonicTime;
import org.cellbroadcast.time.StepDetector;

/** What all parts of one reconciler share: the time, the sequence numbers of requests and the failed cells. */
final class ReconcilerContext {

    private final Clock clock;
    private final MonotonicTime time;
    private final StepDetector steps;
    private final RandomGenerator random;

    /** For each failed cell's key, the sequence number of the first request after its failure. */
    private final Map<Long, Long> failedCells = new HashMap<>();

    private long sequence = 1;
    private Instant now = Instant.MIN;
    private Instant monotonic = Instant.MIN;

    /** The monotonic time of the wall clock's last step. */
    private Instant steppedAt = Instant.MIN;

    ReconcilerContext(Clock clock, RandomGenerator random) {
        this.clock = clock;
        this.random = random;
        time = MonotonicTime.of(clock);
        steps = new StepDetector(clock, time);
    }

    /** Reads the clock. This is done once for each event or intent, and not for each of its cells. */
    Instant tick() {
        now = clock.instant();
        monotonic = time.monotonic();
        return now;
    }

    /** Returns the wall clock's time, which is for schedules and statuses. */
    Instant now() {
        return now;
    }

    /** Returns the time for every wait, back-off and time-out. */
    Instant monotonic() {
        return monotonic;
    }

    /** Whether the wall clock has stepped since the last call. */
    boolean takeClockStep() {
        boolean stepped = steps.takeStep().isPresent();
        steppedAt = stepped ? time.monotonic() : steppedAt;
        return stepped;
    }

    /** Whether a status has lasted so long. Its stored time is the wall clock's, so a step starts the wait afresh. */
    boolean hasLasted(Instant since, Duration limit) {
        return !now.isBefore(since.plus(limit)) && !monotonic.isBefore(steppedAt.plus(limit));
    }

    Instant retryAfter(Backoff backoff, int failures) {
        return monotonic.plus(backoff.after(failures, random));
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
