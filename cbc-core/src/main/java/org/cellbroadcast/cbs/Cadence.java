package org.cellbroadcast.cbs;

/**
 * A repetition period and a count, as a BSC or an RNC can take them. Where the period has to change, the count changes
 * with it, so that the broadcasts end at the same time.
 *
 * @param period in the node's own unit
 */
public record Cadence(int period, int count) {
    /** The CBCH carries one page in each unit (TS 23.041 9.3.8). */
    public static final int GSM_UNIT_MILLIS = 1883;

    private static final int MAX_GSM_UNITS = 4095;
    private static final int MAX_UMTS_SECONDS = 4096;
    private static final int MAX_COUNT = 0xFFFF;

    /** Neither has a period of 0, and a short one would fill a BSC's schedule for a single broadcast. */
    private static final int SECONDS_FOR_ONCE = 60;

    public static Cadence forGsm(int seconds, int count, int pages) {
        return of(seconds, count, GSM_UNIT_MILLIS, pages, MAX_GSM_UNITS);
    }

    public static Cadence forUmts(int seconds, int count) {
        return of(seconds, count, 1000, 1, MAX_UMTS_SECONDS);
    }

    private static Cadence of(int seconds, int count, int unitMillis, int least, int most) {
        long millis = 1000L * (seconds == 0 ? SECONDS_FOR_ONCE : seconds);
        long period = Math.min(most, Math.max(least, roundedUp(millis, unitMillis)));
        long scaled = count == MAX_COUNT || seconds == 0
                ? count
                : Math.min(MAX_COUNT, roundedUp(count * millis, period * unitMillis));
        return new Cadence((int) period, (int) scaled);
    }

    private static long roundedUp(long dividend, long divisor) {
        return (dividend + divisor - 1) / divisor;
    }
}
