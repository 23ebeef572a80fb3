package org.cellbroadcast.sim.radio;

/**
 * The ways in which the simulated eNBs and gNBs depart from TS 36.413 8.12 and TS 38.413 8.9.
 *
 * @param ignoresCountOfZero whether they confirm a Number of Broadcasts of 0 and broadcast nothing, as OCUDU's gNB does
 * @param noConcurrentBroadcast whether they take every write as if it had no Concurrent Warning Message Indicator
 * @param ignoresAreaList whether they carry out a write or stop in all their cells, whatever its Warning Area List
 */
public record Habits(boolean ignoresCountOfZero, boolean noConcurrentBroadcast, boolean ignoresAreaList) {
    public static final Habits NONE = new Habits(false, false, false);
    public static final Habits IGNORES_COUNT_OF_ZERO = new Habits(true, false, false);
    public static final Habits NO_CONCURRENT_BROADCAST = new Habits(false, true, false);
    public static final Habits IGNORES_AREA_LIST = new Habits(false, false, true);
}
