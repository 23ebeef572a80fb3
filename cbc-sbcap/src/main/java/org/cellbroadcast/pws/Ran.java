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

    /** The octets that one cell takes in a list, in aligned PER. */
    final int cellOctets;

    /** The octets that one TAI takes in a list, in aligned PER. */
    final int taiOctets;

    Ran(Technology technology, int cellOctets, int taiOctets) {
        this.technology = technology;
        this.cellOctets = cellOctets;
        this.taiOctets = taiOctets;
    }

    /** Returns the kind of NG-RAN node that has cells of this technology. */
    public static Ran ngRanOf(Technology technology) {
        return technology == Technology.NR ? GNB : NG_ENB;
    }

    /** Converts a tracking area of the inventory to the TAI that the core network uses: a 5GS TAI for an ng-eNB. */
    public TrackingArea onWire(TrackingArea area) {
        return this == NG_ENB ? TrackingArea.of(Technology.NR, area.plmn(), area.code()) : area;
    }

    /** The inverse of {@link #onWire}. For an ng-eNB it drops TACs above 16 bits, which the inventory cannot hold. */
    public List<TrackingArea> inInventory(List<TrackingArea> areas) {
        return this != NG_ENB
                ? areas
                : areas.stream()
                        .filter(area -> area.code() <= MAX_LTE_TAC)
                        .map(area -> TrackingArea.of(Technology.LTE, area.plmn(), area.code()))
                        .toList();
    }
}
