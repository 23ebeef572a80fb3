package org.cellbroadcast.cells;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** What a column of an inventory file can hold. {@link ColumnNames} has the headers that each goes by. */
enum Column {
    RADIO("radio"),
    MCC("mcc"),
    MNC("mnc"),
    AREA("area"),
    CELL("cell"),
    LAT("lat"),
    LON("lon"),
    RANGE("range"),
    AZIMUTH("azimuth"),
    BEAMWIDTH("beamwidth"),
    COVERAGE("coverage"),
    POOL("pool"),
    EMERGENCY_AREA("emergencyArea"),
    NAME("name"),

    PLMN("plmn"),
    LAC("lac"),
    TAC("tac"),
    NR_TAC("nrTac"),
    CI("ci"),
    SAC("sac"),
    ECI("eci"),
    NCI("nci"),
    CELL_ID("cellId"),
    /** A cell's identity together with its network. */
    CGI("cgi"),
    LOCAL_CELL("localCell"),
    SECTOR("sector"),
    ENB("enb"),
    GNB("gnb"),
    GNB_ID_LENGTH("gnbIdLength"),
    RNC("rnc"),
    /** A number that may or may not be that of an eNB or gNB. */
    SITE("site"),
    LAT_LON("latLon"),
    LON_LAT("lonLat"),
    /** Both coordinates, in an order that the header does not tell. */
    POSITION("position"),
    LAT_HEMISPHERE("latHemisphere"),
    LON_HEMISPHERE("lonHemisphere");

    static final Set<Column> EXPORTED = Collections.unmodifiableSet(EnumSet.range(RADIO, NAME));

    final String title;

    Column(String title) {
        this.title = title;
    }

    /** The column that this one is a more specific form of, or else itself. */
    Column family() {
        return switch (this) {
            case LAC, TAC, NR_TAC -> AREA;
            case CI, SAC, ECI, NCI, CELL_ID, CGI, LOCAL_CELL, SECTOR -> CELL;
            case LAT_LON, LON_LAT -> POSITION;
            default -> this;
        };
    }

    /** The units that a header may name for it. */
    List<Unit> units() {
        return switch (family()) {
            case RANGE -> List.of(Unit.METRES, Unit.KILOMETRES, Unit.MILES, Unit.FEET);
            case LAT, LON, POSITION -> List.of(Unit.DEGREES, Unit.SEXAGESIMAL, Unit.MICRODEGREES);
            case AZIMUTH, BEAMWIDTH -> List.of(Unit.DEGREES);
            case AREA, CELL, ENB, GNB, RNC, EMERGENCY_AREA -> List.of(Unit.DECIMAL, Unit.HEX);
            default -> List.of();
        };
    }
}
