package org.cellbroadcast.cells;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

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

    static final Set<Column> REQUIRED = Collections.unmodifiableSet(EnumSet.range(RADIO, CELL));

    /** A header that names any other unit is not taken for ours. */
    private static final String OUR_UNIT = "[(\\[](deg|degrees|°|m|met(er|re)s|wgs ?84)[)\\]]";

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

    private String aliases() {
        return switch (this) {
            case RADIO -> "rat technology tech radiotype";
            case MNC -> "net";
            case AREA -> "tac lac taclac lactac trackingarea trackingareacode areacode";
            case CELL -> "eci nci ci cid sac cellid ecellid cellidentity";
            case LAT -> "latitude";
            case LON -> "lng long longitude";
            case RANGE -> "radius rangem rangemeters rangemetres";
            case AZIMUTH -> "bearing";
            case COVERAGE -> "wkt";
            case POOL -> "mmepool";
            case EMERGENCY_AREA -> "emergencyareas eai";
            case NAME -> "cellname";
            default -> "";
        };
    }

    /** Where it stands in a header. Under its own name it is taken alone; otherwise under each of its other names. */
    List<Integer> positionsIn(List<String> header) {
        List<Integer> own = positionsOf(title, header);
        return own.isEmpty() ? positionsOf(aliases(), header) : own;
    }

    private static List<Integer> positionsOf(String names, List<String> header) {
        List<String> wanted = List.of(names.toLowerCase(Locale.ROOT).split(" "));
        return IntStream.range(0, header.size())
                .filter(i -> {
                    String name = header.get(i)
                            .toLowerCase(Locale.ROOT)
                            .replaceFirst(OUR_UNIT, "")
                            .replaceAll("[^\\p{L}\\p{N}]", "");
                    return !name.isEmpty() && wanted.contains(name);
                })
                .boxed()
                .toList();
    }
}
