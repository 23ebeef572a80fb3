package org.cellbroadcast.cbsp;

/** The two ways in which BSCs read a Repetition Period. They agree only up to 15 units. */
public enum RepetitionCoding {
    /** The upper eight bits in the first octet, and the lower four in the second. */
    STANDARD,

    /**
     * A plain 16-bit number, as OsmoBSC reads it. That BSC also broadcasts a message with a count of 0 only once,
     * instead of until it is killed.
     */
    OSMOCOM;

    int octets(int units) {
        return this == OSMOCOM ? units : (units >> 4) << 8 | (units & 0xF);
    }

    public int units(int octets) {
        return this == OSMOCOM ? octets : (octets >> 8) << 4 | (octets & 0xF);
    }

    int count(int count) {
        return this == OSMOCOM && count == 0 ? 0xFFFF : count;
    }
}
