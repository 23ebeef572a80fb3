package org.cellbroadcast.area;

import java.util.Set;

/** Something that a request to the network can address: a cell, or a blanket whose cells we need not know. */
public sealed interface Target permits CellId, TrackingArea, EmergencyArea, WholeNetwork {

    /** This target as one number, so that a million of them are one array. */
    long key();

    static Target of(long key) {
        return switch (Keys.kind(key)) {
            case Keys.CELL -> new CellId(key);
            case Keys.TRACKING_AREA -> new TrackingArea(key);
            case Keys.EMERGENCY_AREA -> new EmergencyArea((int) Keys.number(key));
            default -> new WholeNetwork();
        };
    }

    static boolean isCell(long key) {
        return Keys.kind(key) == Keys.CELL;
    }

    static boolean isEmergencyArea(long key) {
        return Keys.kind(key) == Keys.EMERGENCY_AREA;
    }

    /** Whether a node that serves these technologies can do anything with the target. */
    static boolean concerns(long key, Set<Technology> served) {
        return switch (Keys.kind(key)) {
            case Keys.WHOLE_NETWORK -> true;
            case Keys.EMERGENCY_AREA -> served.contains(Technology.LTE) || served.contains(Technology.NR);
            default -> served.contains(Keys.technology(key));
        };
    }
}
