package org.cellbroadcast.area;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A tracking area, or in GSM and UMTS a location area. */
public record TrackingArea(long key) implements Target {
    private static final Pattern FORM =
            Pattern.compile("([a-z-]+):(\\d+)-(\\d+)-(\\d{1,18})", Pattern.CASE_INSENSITIVE);

    public TrackingArea {
        if (Keys.kind(key) != Keys.TRACKING_AREA) {
            throw new IllegalArgumentException("not the key of a tracking area: " + key);
        }
    }

    public static TrackingArea of(Technology technology, Plmn plmn, long code) {
        Keys.checked(technology + " area code", code, technology.areaBits);
        return new TrackingArea(Keys.pack(Keys.TRACKING_AREA, technology, plmn, code));
    }

    public static TrackingArea parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (form.matches()) {
            for (Technology technology : Technology.values()) {
                if (technology.areaPrefix.equalsIgnoreCase(form.group(1))) {
                    return of(technology, new Plmn(form.group(2), form.group(3)), Long.parseLong(form.group(4)));
                }
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not a tracking area; write lte-ta:MCC-MNC-TAC,"
                + " nr-ta:MCC-MNC-TAC, gsm-la:MCC-MNC-LAC or umts-la:MCC-MNC-LAC, in decimal");
    }

    public Technology technology() {
        return Keys.technology(key);
    }

    public Plmn plmn() {
        return Keys.plmn(key);
    }

    public int code() {
        return (int) Keys.number(key);
    }

    @Override
    public String toString() {
        return technology().areaPrefix + ":" + plmn() + "-" + code();
    }
}
