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

    /** The message is no longer wanted in the target because another ETWS message has taken its place. */
    static final int LOST_TO_ETWS = 32;

    /** The radio node has confirmed the cell through this pool at some time. */
    static final int EVER_CONFIRMED = 64;

    private byte[] flags = new byte[0];
    private long[] dueFrom = new long[0];
    private int wantedCount;
    private int writesDue;
    private int stopsDue;

    /** Moves each target to its new position. The added targets are unwanted, and nothing is due for them. */
    void grow(int size, int[] newPositions, boolean addedMayBeOnAir) {
        byte[] newFlags = new byte[size];
        long[] newDueFrom = new long[size];
        Arrays.fill(newFlags, (byte) (addedMayBeOnAir ? MAYBE_ON_AIR : 0));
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
        return dueFrom[i];
    }

    @Nullable
    Operation dueOperation(int i) {
        if (dueFrom[i] == 0) {
            return null;
        }
        return has(i, WANTED) && !has(i, OLD_SCHEDULE) ? Operation.WRITE : Operation.STOP;
    }

    boolean hasDue(Operation operation) {
        return (operation == Operation.WRITE ? writesDue : stopsDue) > 0;
    }

    int wantedCount() {
        return wantedCount;
    }

    /** Clears some flags, then raises some, and sets the target's {@link #dueFrom(int)} to {@code due}. */
    void change(int i, int raise, int clear, long due) {
        count(i, -1);
        flags[i] = (byte) ((flags[i] & ~clear) | raise);
        dueFrom[i] = due;
        count(i, 1);
    }

    private void count(int i, int step) {
        Operation operation = dueOperation(i);
        wantedCount += has(i, WANTED) ? step : 0;
        writesDue += operation == Operation.WRITE ? step : 0;
        stopsDue += operation == Operation.STOP ? step : 0;
    }
}
