package org.cellbroadcast.area;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The global identity of a cell; in UMTS, of a service area. */
public record CellId(long key) implements Target {
    private static final Pattern FORM =
            Pattern.compile("([a-z]+):(\\d+)-(\\d+)-(?:(\\d{1,9})-)?(\\d{1,18})", Pattern.CASE_INSENSITIVE);

    public CellId {
        if (!Target.isCell(key)) {
            throw new IllegalArgumentException("not the key of a cell: " + key);
        }
    }

    public static CellId lte(Plmn plmn, long eci) {
        return of(Technology.LTE, plmn, 0, eci);
    }

    public static CellId nr(Plmn plmn, long nci) {
        return of(Technology.NR, plmn, 0, nci);
    }

    /** The LAC counts for GSM and UMTS only. */
    public static CellId of(Technology technology, Plmn plmn, long lac, long cell) {
        long number = Keys.checked(technology + " cell", cell, technology.cellBits);
        if (technology.cellNamesItsArea()) {
            number |= Keys.checked("LAC", lac, technology.areaBits) << technology.cellBits;
        }
        return new CellId(Keys.pack(Keys.CELL, technology, plmn, number));
    }

    public static CellId parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (form.matches()) {
            String lac = form.group(4);
            for (Technology technology : Technology.values()) {
                if (technology.cellPrefix.equalsIgnoreCase(form.group(1))
                        && technology.cellNamesItsArea() == (lac != null)) {
                    Plmn plmn = new Plmn(form.group(2), form.group(3));
                    return of(technology, plmn, lac == null ? 0 : Long.parseLong(lac), Long.parseLong(form.group(5)));
                }
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not a cell; write lte:MCC-MNC-ECI, nr:MCC-MNC-NCI,"
                + " gsm:MCC-MNC-LAC-CI or umts:MCC-MNC-LAC-SAC, in decimal");
    }

    public Technology technology() {
        return Keys.technology(key);
    }

    public Plmn plmn() {
        return Keys.plmn(key);
    }

    /** The ECI, NCI, CI or SAC. */
    public long number() {
        return key & ((1L << technology().cellBits) - 1);
    }

    /** Of a GSM cell or a UMTS service area. */
    public TrackingArea locationArea() {
        Technology technology = technology();
        if (!technology.cellNamesItsArea()) {
            throw new IllegalStateException(this + " does not name its area");
        }
        return TrackingArea.of(technology, plmn(), Keys.number(key) >> technology.cellBits);
    }

    @Override
    public String toString() {
        Technology technology = technology();
        String lac = technology.cellNamesItsArea() ? (Keys.number(key) >> technology.cellBits) + "-" : "";
        return technology.cellPrefix + ":" + plmn() + "-" + lac + number();
    }
}
