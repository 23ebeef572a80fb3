package org.cellbroadcast.area;

/** A radio generation, with the widths of its identities (TS 23.003). The order is part of stored keys. */
public enum Technology {
    GSM("gsm", "gsm-la", 16, 16),
    UMTS("umts", "umts-la", 16, 16),
    LTE("lte", "lte-ta", 28, 16),
    NR("nr", "nr-ta", 36, 24);

    final String cellPrefix;
    final String areaPrefix;
    final int cellBits;
    final int areaBits;

    Technology(String cellPrefix, String areaPrefix, int cellBits, int areaBits) {
        this.cellPrefix = cellPrefix;
        this.areaPrefix = areaPrefix;
        this.cellBits = cellBits;
        this.areaBits = areaBits;
    }

    /** A BSC or RNC holds the messages of its cells, where a core node only passes them on. */
    public boolean keepsMessages() {
        return this == GSM || this == UMTS;
    }

    /** GSM and UMTS cell numbers are unique only within their location area. */
    boolean cellNamesItsArea() {
        return this == GSM || this == UMTS;
    }
}
