package org.cellbroadcast.cells;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** The columns of an inventory file, with the other names that they go by. */
enum Column {
    RADIO("radio", "rat technology tech radiotype"),
    MCC("mcc", ""),
    MNC("mnc", "net"),
    AREA("area", "tac lac taclac lactac trackingarea trackingareacode areacode"),
    CELL("cell", "eci nci ci cid sac cellid ecellid cellidentity"),
    LAT("lat", "latitude"),
    LON("lon", "lng long longitude"),
    RANGE("range", "radius rangem rangemeters rangemetres"),
    AZIMUTH("azimuth", "bearing"),
    BEAMWIDTH("beamwidth", ""),
    COVERAGE("coverage", "wkt"),
    POOL("pool", "mmepool"),
    EMERGENCY_AREA("emergencyArea", "emergencyareas eai"),
    NAME("name", "cellname");

    static final Set<Column> REQUIRED = Collections.unmodifiableSet(EnumSet.range(RADIO, CELL));

    /** A header that names any other unit is not taken for ours. */
    private static final String OUR_UNIT = "[(\\[](deg|degrees|°|m|met(er|re)s|wgs ?84)[)\\]]";

    final String title;
    private final String aliases;

    Column(String title, String aliases) {
        this.title = title;
        this.aliases = aliases;
    }

    /** Where it stands in a header. Under its own name it is taken alone; otherwise under each of its other names. */
    List<Integer> positionsIn(List<String> header) {
        List<Integer> own = positionsOf(title, header);
        return own.isEmpty() ? positionsOf(aliases, header) : own;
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
