package org.cellbroadcast.delivery;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The concluded writes, or stops, of one message that one pool member may have passed on. A report names no request, so
 * these are all that tells which one it may be about.
 */
final class RecentRequests {
    /** An MME may wait 30 s for a silent eNB before it reports for the others. */
    private static final Duration LONGEST_REPORT_DELAY = Duration.ofSeconds(35);

    private record Concluded(long sequence, Instant at) {}

    private final Deque<Concluded> requests = new ArrayDeque<>(2);

    void add(long sequence, Instant now) {
        if (sequence > latest()) {
            requests.add(new Concluded(sequence, now));
            forgetOld(now);
        }
    }

    /** Returns the sequence number of the latest, or 0 if there is none. */
    long latest() {
        return requests.isEmpty() ? 0 : requests.getLast().sequence();
    }

    /** Returns the sequence number of the earliest that a report may still be about, or 0 if there is none. */
    long earliest(Instant now) {
        forgetOld(now);
        return requests.isEmpty() ? 0 : requests.getFirst().sequence();
    }

    private void forgetOld(Instant now) {
        while (requests.size() > 1 && now.isAfter(requests.getFirst().at().plus(LONGEST_REPORT_DELAY))) {
            requests.removeFirst();
        }
    }
}
