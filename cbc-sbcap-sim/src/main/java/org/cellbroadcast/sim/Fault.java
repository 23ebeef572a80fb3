package org.cellbroadcast.sim;

import org.jspecify.annotations.Nullable;

/**
 * How a core node mistreats requests.
 *
 * @param refuse the cause with which it refuses them
 * @param silent whether it sends nothing back
 * @param carryOut whether it acts on them even so, when silent
 * @param delayMillis how long it waits before it looks at each
 * @param times how many requests this applies to; absent for all
 */
public record Fault(
        @Nullable Integer refuse,
        boolean silent,
        boolean carryOut,
        int delayMillis,
        @Nullable Integer times) {
    public static final Fault NONE = new Fault(null, false, false, 0, null);
    public static final Fault SILENT = new Fault(null, true, false, 0, null);
    public static final Fault ANSWERS_LOST = new Fault(null, true, true, 0, null);

    private static final int MAX_DELAY_MILLIS = 600_000;

    public Fault {
        if (refuse != null && (refuse < 1 || refuse > 255)) {
            throw new IllegalArgumentException("refuse is a cause from 1 to 255");
        }
        if (delayMillis < 0 || delayMillis > MAX_DELAY_MILLIS || (times != null && times < 1)) {
            throw new IllegalArgumentException("delayMillis is 0 to " + MAX_DELAY_MILLIS + ", and times is at least 1");
        }
    }

    public static Fault refusing(int cause) {
        return new Fault(cause, false, false, 0, null);
    }

    public Fault times(int count) {
        return new Fault(refuse, silent, carryOut, delayMillis, count);
    }

    Fault afterOne() {
        return times == null ? this : times == 1 ? NONE : times(times - 1);
    }
}
