package org.cellbroadcast.area;

/** A group of LTE or NR cells that the operator has configured in its radio nodes (TS 36.413 9.2.1.47). */
public record EmergencyArea(int id) implements Target {
    public EmergencyArea {
        Keys.checked("emergency area", id, 24);
    }

    @Override
    public long key() {
        return Keys.first(Keys.EMERGENCY_AREA) | id;
    }

    @Override
    public String toString() {
        return "emergency area " + id;
    }
}
