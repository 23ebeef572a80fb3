package org.cellbroadcast.cells;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The headers that planning tools, network managers and public databases give the columns of an inventory. */
final class ColumnNames {
    /**
     * One thing that a header may mean.
     *
     * @param rank of several headers for one column, those of the lowest rank are taken
     * @param vague the header often means something else, so that the values have to bear it out
     */
    record Meaning(Column column, Unit unit, int rank, boolean vague) {}

    private record Name(Column column, int tier, boolean vague, Pattern pattern) {}

    private static final int MAX_CHARS = 100;
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");
    /** These are what a column holds anyway, so a header ranks the same with them and without. */
    private static final Pattern OUR_UNIT = Pattern.compile("[(\\[](deg|degrees|°|m|met(er|re)s|wgs ?84)[)\\]]");

    private static final String VAGUE = "?";
    private static final String OF_CELL = "(cell|sector|antenna|ant|tx|transmitter)";
    private static final String OF_SITE = "(site|tower|mast|station|bts|[eg]?nodeb|[eg]nb|gps|geo)";
    private static final String ID = "(id|identity|identifier|no|nr|num|number)";
    private static final String ENB = "(enb|enodeb|macroenb)";
    private static final String GNB = "(gnb|gnodeb)";
    private static final String EITHER_NODE = "(" + ENB + "(id)?" + GNB + "|" + GNB + "(id)?" + ENB + "|xnb)(id)?";
    private static final String LAT = "(lat|latitude)";
    private static final String LON = "(lon|lng|long|longitude)";
    private static final String GEOMETRY = "(the)?geom(etry)?(wkt|geojson)?|geojson|wktgeom|shape";

    private static final List<Name> NAMES = new ArrayList<>();

    static {
        add(
                Column.RADIO,
                "rat|technology|tech|radiotype",
                "?(rat|network|net|system|cell)type|(radio|access|network|cell)tech(nology)?|radioaccesstechnology|technologie|tecnologia|techno",
                "?system|generation|standard|network|type|act");
        add(Column.MCC, "mobilecountrycode|plmn(id)?mcc");
        add(Column.MNC, "net", "mobilenetworkcode|plmn(id)?mnc");
        add(Column.PLMN, "?plmn(id|identity|code)?|mccmnc|hni", "?network(id|code)?|operator");
        add(Column.AREA, "areacode");
        add(Column.LAC, "taclac|lactac", "locationarea(code)?|(gsm|umts|[23]g)lac");
        add(Column.TAC, "taclac|lactac|trackingarea(code)?", "(lte|4g|eps)tac|tac(lte|4g)");
        add(Column.NR_TAC, "(5g|5gs)tac|tac(nr|5g)");
        add(Column.CELL);
        add(
                Column.CELL_ID,
                "cid|cellidentity",
                "(lte|nr|nrdu|gsm|umts|[2-5]g)cellid|cellidentifier|(long|full)(cid|cellid)|ucid|ecinci|ncieci");
        add(Column.CI);
        add(Column.SAC, "serviceareacode");
        add(Column.ECI, "ecellid", "eutrancellid(entity|entifier)|eutracel?lid|ecid");
        add(Column.NCI, "nrcellidentity");
        add(Column.CGI, "[en]cgi|nrcgi|globalcell" + ID + "|cellglobal" + ID + "|gci");
        add(
                Column.LOCAL_CELL,
                "(localcell|celllocal|local)" + ID
                        + "|(local|short)(cid|ci)|shortcellid|lcr(id)?|lcid|localcellresourceid",
                "?(lncel|nrcell|eutrancell)id|lncel|cell(no|num|number)|" + ENB + "(id)?(cell|sector)(id)?");
        add(Column.SECTOR, "(cell)?sector" + ID + "|sec(id)?");
        add(Column.ENB, ENB + ID, "enodeb|lnbts(id)?|enodebfunctionenbid|" + EITHER_NODE);
        add(Column.GNB, GNB + ID, "gnodeb|nrbts(id)?|" + EITHER_NODE);
        add(Column.GNB_ID_LENGTH, GNB + "(id)?(length|len|bits|bitlength|size)(bits?)?");
        add(Column.RNC, "rnc" + ID);
        add(Column.SITE, "(site|node|nodeb|bts|mrbts|bs|basestation|tower)" + ID + "|node|mrbts");
        add(
                Column.LAT,
                "latitude",
                OF_CELL + LAT,
                OF_SITE + LAT + "|latitud|latitudine|breitengrad|纬度",
                "?y|ycoord(inate)?");
        add(
                Column.LON,
                "lng|long|longitude",
                OF_CELL + LON,
                OF_SITE + LON + "|longitud|longitudine|langengrad|经度",
                "?x|xcoord(inate)?");
        add(Column.LAT_HEMISPHERE, "?" + LAT + "(dir|direction|hem|hemisphere|ref|ns)|ns");
        add(Column.LON_HEMISPHERE, "?" + LON + "(dir|direction|hem|hemisphere|ref|ew)|ew");
        add(Column.LAT_LON, LAT + LON);
        add(Column.LON_LAT, LON + LAT);
        add(
                Column.POSITION,
                "?" + OF_SITE + "?(position|location|coordinates?|coords)|gps|point|geopoint",
                "?" + GEOMETRY);
        add(
                Column.RANGE,
                "radius|rangem|rangemet(er|re)s",
                "(max|maximum|nominal|planned)?(cell|coverage|sector)?(range|radius)|reichweite|rayon|小区半径");
        add(
                Column.AZIMUTH,
                "bearing",
                OF_CELL + "?(azimuth?|bearing)|方位角",
                "?" + OF_CELL + "?(direction|orientation|heading)|beamdirection|dir|azi?");
        add(
                Column.BEAMWIDTH,
                OF_CELL + "?(h|hor|horiz|horizontal)?beamwidth(h|horizontal)?|hbw|hpbw",
                "?beam|aperture|sectorwidth");
        add(
                Column.COVERAGE,
                "wkt",
                "?(cell|coverage)(wkt|geojson|polygon|geometry)|coveragearea|polygon|footprint",
                "?" + GEOMETRY);
        add(Column.POOL, "mmepool");
        add(Column.EMERGENCY_AREA, "emergencyareas|eai", "emergencyareaids?");
        add(Column.NAME, "cellname");
    }

    private ColumnNames() {}

    /** The column's own title comes first, and then the tiers in order. A tier that begins with ? is vague. */
    private static void add(Column column, String... tiers) {
        boolean vagueTitle = tiers.length > 0 && tiers[0].startsWith(VAGUE) && !Column.EXPORTED.contains(column);
        NAMES.add(new Name(column, 0, vagueTitle, Pattern.compile(letters(column.title))));
        for (int i = 0; i < tiers.length; i++) {
            boolean vague = tiers[i].startsWith(VAGUE);
            NAMES.add(new Name(column, i + 1, vague, Pattern.compile(tiers[i].substring(vague ? 1 : 0))));
        }
    }

    /** A header without case, accents, spaces and punctuation. */
    static String letters(String header) {
        String plain = Normalizer.normalize(header, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
        return PUNCTUATION.matcher(plain).replaceAll("");
    }

    static List<Meaning> meanings(String header) {
        if (header.isBlank() || header.length() > MAX_CHARS) {
            return List.of();
        }
        Matcher ourUnit = OUR_UNIT.matcher(header.toLowerCase(Locale.ROOT));
        String letters = letters(ourUnit.replaceFirst(""));
        List<Meaning> meanings = new ArrayList<>();
        for (Name name : NAMES) {
            if (name.pattern().matcher(letters).matches()) {
                meanings.add(meaning(name, Unit.UNSTATED));
            }
        }
        if (meanings.isEmpty()) {
            for (Unit unit : Unit.values()) {
                unit.removedFrom(letters)
                        .forEach(rest -> NAMES.stream()
                                .filter(name -> name.column().units().contains(unit)
                                        && name.pattern().matcher(rest).matches())
                                .forEach(name -> meanings.add(meaning(name, unit))));
            }
        }
        return meanings;
    }

    /** A header with a unit ranks after the same without one, and after the column's usual names. */
    private static Meaning meaning(Name name, Unit unit) {
        int tier = unit == Unit.UNSTATED ? 2 * name.tier() : 2 * Math.max(1, name.tier()) + 1;
        return new Meaning(name.column(), unit, tier, name.vague());
    }

    /** The unit that a header of any wording names as a word of its own, as in "Reach (km)" or "reach_km". */
    static Optional<Unit> unitIn(String header, Column column) {
        return Stream.of(header.split("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})"))
                .map(ColumnNames::letters)
                .flatMap(word -> column.units().stream().filter(unit -> word.matches(unit.spellings)))
                .findFirst()
                .or(() -> meanings(header).stream()
                        .filter(meaning -> meaning.column().family() == column.family())
                        .map(Meaning::unit)
                        .findFirst());
    }
}
