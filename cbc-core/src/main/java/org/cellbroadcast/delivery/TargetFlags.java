package org.cellbroadcast.delivery;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What is wanted and what is known of one message in each cell or area of one pool, and the write or stop that is due
 * there as a result. Targets are addressed by their position in the message's sorted set of targets.
 */
final class TargetFlags {
    /** The message should be on air in the target now. */
    static final int WANTED = 1;

    /** A write may have arrived since the last stop. */
    static final int MAYBE_ON_AIR = 2;

    /** A write is known to have arrived since the last stop. */
    static final int ACKNOWLEDGED = 4;

    /**
     * The message may be on air with an earlier Repetition Period or Number of Broadcasts. It needs a stop before the
     * next write, because a radio node ignores a write for a message that it is broadcasting (TS 36.413 8.12).
     */
    static final int OLD_SCHEDULE = 8;

    /** The radio node has confirmed the cell since the last write. */
    static final int CONFIRMED = 16;

    /** The message is no longer wanted in the target because another message has taken its place. */
    static final int DISPLACED = 32;

    /** The radio node has confirmed the cell through this pool at some time. */
    static final int EVER_CONFIRMED = 64;

    /** The due write or stop was refused, or its report was missing or contrary, so it is retried slowly. */
    static final int DEFERRED = 128;

    /** A peer has accepted the write or stop, and no report has named the cell since. */
    static final int AWAITED = 256;

    /** The radio node has reported the cell as cancelled since the last stop. */
    static final int CANCELLED = 512;

    /** The stop of an earlier schedule was accepted, but no report has shown that it arrived. */
    static final int OLD_STOP_UNREPORTED = 1024;

    /** The cell is offered to every pool, and was last reported through another. */
    static final int FOREIGN = 2048;

    /** An earlier CBC process may have seen the cell confirm the message. */
    static final int INHERITED = 4096;

    /** The stop that counted as done on its acceptance was a precaution: the message had ended in the cell before. */
    static final int ENDED_BEFORE = 8192;

    private short[] flags = new short[0];
    /** Once a target is settled, the number that it had is kept with a minus sign. */
    private long[] dueFrom = new long[0];

    private final int[] dueCounts = new int[Lane.ALL.size()];
    private int wantedCount;
    private int awaitedCount;
    private int heldCount;

    /** Moves each target to its new position. The added targets are unwanted, and nothing is due for them. */
    void grow(int size, int[] newPositions, boolean addedMayBeOnAir) {
        short[] newFlags = new short[size];
        long[] newDueFrom = new long[size];
        Arrays.fill(newFlags, (short) (addedMayBeOnAir ? MAYBE_ON_AIR : 0));
        for (int i = 0; i < newPositions.length; i++) {
            newFlags[newPositions[i]] = flags[i];
            newDueFrom[newPositions[i]] = dueFrom[i];
        }
        flags = newFlags;
        dueFrom = newDueFrom;
    }

    boolean has(int i, int anyOf) {
        return (flags[i] & anyOf) != 0;
    }

    /** Returns the sequence number of the first request that can settle the target, or 0 if nothing is due. */
    long dueFrom(int i) {
        return Math.max(0, dueFrom[i]);
    }

    /** Like {@link #dueFrom(int)}, but a settled target gives the number that it had last. */
    long lastDueFrom(int i) {
        return Math.abs(dueFrom[i]);
    }

    /** Returns the operation that brings the target in line with the intent, whether or not it is due. */
    Operation neededOperation(int i) {
        return has(i, WANTED) && !has(i, OLD_SCHEDULE) ? Operation.WRITE : Operation.STOP;
    }

    @Nullable
    Operation dueOperation(int i) {
        return dueFrom[i] > 0 ? neededOperation(i) : null;
    }

    @Nullable
    Lane laneOf(int i) {
        return dueFrom[i] > 0 ? Lane.of(neededOperation(i), has(i, DEFERRED)) : null;
    }

    /** Whether the time for the cell's report has passed. */
    boolean isOverdue(int i) {
        return has(i, AWAITED) && has(i, DEFERRED);
    }

    /** Whether a stop was accepted for the cell, but does not count until it is reported. */
    boolean holdsForReport(int i) {
        return (flags[i] & (AWAITED | MAYBE_ON_AIR | WANTED)) == (AWAITED | MAYBE_ON_AIR);
    }

    int dueCount(Lane lane) {
        return dueCounts[lane.index];
    }

    int wantedCount() {
        return wantedCount;
    }

    /** Whether any report is awaited that is not overdue yet. */
    boolean awaitsReports() {
        return awaitedCount > 0;
    }

    boolean holdsForReports() {
        return heldCount > 0;
    }

    void raise(int i, int raised) {
        change(i, raised, 0, dueFrom(i));
    }

    void clear(int i, int cleared) {
        change(i, 0, cleared, dueFrom(i));
    }

    /**
     * Clears some flags, then raises some, and sets the target's {@link #dueFrom(int)} to {@code due}. A deferral or a
     * wait for a report belongs to one operation, and ends when the target comes to need the other.
     */
    void change(int i, int raise, int clear, long due) {
        count(i, -1);
        int before = flags[i];
        int after = (before & ~clear) | raise;
        boolean turned =
                ((before ^ after) & WANTED) != 0 || ((after & WANTED) != 0 && ((before ^ after) & OLD_SCHEDULE) != 0);
        if (turned) {
            after &= ~(DEFERRED | AWAITED) | raise;
        } else if (due == 0) {
            after &= ~DEFERRED;
        } else if ((after & DEFERRED) == 0) {
            after &= ~AWAITED;
        }
        flags[i] = (short) after;
        dueFrom[i] = due == 0 ? -lastDueFrom(i) : due;
        count(i, 1);
    }

    private void count(int i, int step) {
        Lane lane = laneOf(i);
        if (lane != null) {
            dueCounts[lane.index] += step;
        }
        wantedCount += has(i, WANTED) ? step : 0;
        awaitedCount += has(i, AWAITED) && !has(i, DEFERRED) ? step : 0;
        heldCount += holdsForReport(i) ? step : 0;
    }
}
