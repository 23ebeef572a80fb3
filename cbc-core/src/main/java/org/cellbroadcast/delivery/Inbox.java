package org.cellbroadcast.delivery;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;

/** The queue of events from the links to the reconciler. It keeps their order and is safe for several threads. */
final class Inbox {
    /** The queue counts as full above this weight, which is about 20 MB of events. */
    private static final long MAX_WEIGHT = 100_000;

    private static final int CELLS_PER_WEIGHT = 25;

    record Entry(String peer, LinkEvent event, int weight) {}

    private final Queue<Entry> entries = new ConcurrentLinkedQueue<>();
    private final AtomicLong weight = new AtomicLong();

    void add(String peer, LinkEvent event) {
        Entry entry = new Entry(peer, event, 1 + cellsIn(event) / CELLS_PER_WEIGHT);
        weight.addAndGet(entry.weight());
        entries.add(entry);
    }

    @Nullable
    Entry poll() {
        Entry entry = entries.poll();
        weight.addAndGet(entry == null ? 0 : -entry.weight());
        return entry;
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    boolean isFull() {
        return weight.get() > MAX_WEIGHT;
    }

    private static int cellsIn(LinkEvent event) {
        if (event instanceof LinkEvent.Scheduled report) {
            return report.cells().size() + report.emptyNodes().size();
        }
        if (event instanceof LinkEvent.Cancelled report) {
            return report.cellsByCount().values().stream()
                            .mapToInt(TargetSet::size)
                            .sum()
                    + report.emptyNodes().size();
        }
        if (event instanceof LinkEvent.EmergencyMessagesLost lost) {
            return lost.cells().size();
        }
        return event instanceof LinkEvent.CellsFailed failure
                ? failure.cells().size()
                : event instanceof LinkEvent.CellsRestarted restart
                        ? restart.cells().size() + restart.areas().size()
                        : 0;
    }
}
