package org.cellbroadcast.admission;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cellbroadcast.web.ApiException;
import org.springframework.http.HttpStatus;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** The places that one request holds, and the heap that it has been charged for. One thread uses it. */
final class Ticket implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Capacity capacity;
    private final String key;
    private final Set<Places> held = new HashSet<>();
    private Lane lane;
    private long charged;

    Ticket(Capacity capacity, String key, Lane lane) {
        this.capacity = capacity;
        this.key = key;
        this.lane = lane;
    }

    /** Call it before the first octet of a body is waited for. */
    void awaitBody() {
        take(lane.isUrgent() ? capacity.arriving : capacity.roomOf(lane).requests(), Duration.ZERO);
    }

    /** Call it before more than a small body is kept. */
    void keepBody() {
        queueFor(capacity.roomOf(lane).bodies());
    }

    /** Waits for a place in the lane that suits a request which is expected to take so much heap. */
    void begin(long expectedHeapBytes) {
        lane = lane.fitting(expectedHeapBytes);
        release(capacity.arriving);
        if (lane == Lane.SMALL_CHANGE) {
            take(capacity.of(lane), PATIENCE);
        } else {
            queueFor(capacity.of(lane));
        }
    }

    /** A request that outgrows its lane moves to a larger one, and one that outgrows them all is refused. */
    void charge(long heapBytes) {
        // A transaction reads what was accepted before. It also holds locks, which whoever it waited for might need.
        if (TransactionSynchronizationManager.isActualTransactionActive()) {
            return;
        }
        charged += heapBytes;
        if (charged > capacity.heapBytesOfOneRequest) {
            throw new ApiException(
                    HttpStatus.CONTENT_TOO_LARGE,
                    "body",
                    "holds or names more than fits the " + (capacity.heapBytesOfOneRequest >> 20)
                            + " MiB of heap that one request may take; simplify it, or raise -Xmx");
        }
        Lane former = lane;
        lane = former.fitting(charged);
        if (lane != former) {
            // Its former place stands for what it has built so far. The room for queueing covers a small change.
            if (former == Lane.SMALL_CHANGE) {
                release(capacity.of(former));
            }
            queueFor(capacity.of(lane));
            release(capacity.of(former));
        }
    }

    @Override
    public void close() {
        List.copyOf(held).forEach(this::release);
    }

    private void queueFor(Places places) {
        take(capacity.roomOf(lane).requests(), Duration.ZERO);
        release(capacity.arriving);
        take(places, PATIENCE);
    }

    private void take(Places places, Duration patience) {
        if (!held.contains(places) && !places.take(key, patience)) {
            throw capacity.shed(lane);
        }
        held.add(places);
    }

    private void release(Places places) {
        if (held.remove(places)) {
            places.release(key);
        }
    }
}
