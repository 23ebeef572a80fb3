package org.cellbroadcast.cbs;

/** Where a handset takes the same identifier and serial number for the same message (TS 23.041 9.4.1.2.1). */
public enum GeographicalScope {
    CELL_IMMEDIATE(0),
    PLMN(1),
    AREA(2),
    CELL(3);

    final int code;

    GeographicalScope(int code) {
        this.code = code;
    }
}
