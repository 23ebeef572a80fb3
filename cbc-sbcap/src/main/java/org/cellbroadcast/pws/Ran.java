package org.cellbroadcast.pws;

import java.util.List;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;

/** The kinds of radio node that a core node passes requests on to. One request goes to one kind. */
public enum Ran {
    ENB(Technology.LTE, 7, 6),
    GNB(Technology.NR, 8, 7),
    /** An LTE node behind a 5G core. Its cells are in 5GS tracking areas. */
    NG_ENB(Technology.LTE, 7, 7);

    private static final int MAX_LTE_TAC = 0xFFFF;

    final Technology technology;

    /** Of one item in a list, in aligned PER. */
    final int cellOctets;

    final int taiOctets;

    Ran(Technology technology, int cellOctets, int taiOctets) {
        this.technology = technology;
        this.cellOctets = cellOctets;
        this.taiOctets = taiOctets;
    }

    /** Behind a 5G core. */
    public static Ran ngRanOf(Technology technology) {
        return technology == Technology.NR ? GNB : NG_ENB;
    }

    /** A tracking area of the inventory, as the core node names it. */
    public TrackingArea onWire(TrackingArea area) {
        return this == NG_ENB ? TrackingArea.of(Technology.NR, area.plmn(), area.code()) : area;
    }

    /** The inverse of {@link #onWire}, less what the inventory cannot name. */
    public List<TrackingArea> inInventory(List<TrackingArea> areas) {
        return this != NG_ENB
                ? areas
                : areas.stream()
                        .filter(area -> area.code() <= MAX_LTE_TAC)
                        .map(area -> TrackingArea.of(Technology.LTE, area.plmn(), area.code()))
                        .toList();
    }
}
