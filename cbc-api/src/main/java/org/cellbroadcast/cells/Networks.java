package org.cellbroadcast.cells;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.warning.Findings;

/** Reads the networks of an inventory. */
final class Networks {
    /** The countries whose networks all have MNCs of three digits. */
    private static final Pattern LONG_MNCS =
            Pattern.compile("302|31[0-6]|33[48]|34[2468]|35[468]|36[056]|376|708|722|732");

    private static final Pattern APART =
            Pattern.compile("(?i)(?:mcc\\W?)?(\\d{1,3})(?:[-_/:,; ]+|\\W*mnc\\W?)(\\d{1,3})");
    private static final Pattern JOINED = Pattern.compile("(\\d{3})(\\d{2,3})(?:[.,]00?)?");
    /** The three octets of TS 24.008 10.5.1.3, which only the filler of a two-digit MNC tells from decimal digits. */
    private static final Pattern OCTETS = Pattern.compile("(?i)(?:0x)?(\\d)(\\d)F(\\d)(\\d)(\\d)");
    /** Only the test country 001 begins with zeros that a spreadsheet can drop. */
    private static final Pattern TEST_COUNTRY = Pattern.compile("1(\\d{2,3})(?:[.,]00?)?");

    private final Map<String, Plmn> known = new HashMap<>();
    private final Set<Plmn> ownNetworks;
    private final Findings findings;

    Networks(Set<Plmn> ownNetworks, Findings findings) {
        this.ownNetworks = ownNetworks;
        this.findings = findings;
    }

    /** The MCC and MNC of one value, such as 00101 or 001/01. The MNC is as it was written. */
    record Written(String mcc, String mnc) {}

    static Written split(String value) {
        Matcher form = JOINED.matcher(value);
        if (form.matches() || form.usePattern(APART).matches()) {
            return new Written(Numbers.digits(form.group(1), 3), form.group(2));
        }
        if (form.usePattern(OCTETS).matches()) {
            return new Written(form.group(2) + form.group(1) + form.group(3), form.group(5) + form.group(4));
        }
        if (form.usePattern(TEST_COUNTRY).matches()) {
            return new Written("001", form.group(1));
        }
        throw new IllegalArgumentException("'" + value + "' is not a network such as 001-01 or 00101");
    }

    Plmn of(String plmn) {
        Written written = split(plmn);
        return of(written.mcc(), written.mnc());
    }

    /** The MCC has three digits. */
    Plmn of(String mcc, String mnc) {
        return known.computeIfAbsent(mcc + mnc, key -> network(mcc, mnc));
    }

    /** A spreadsheet drops leading zeros, so 1 may be 01 or 001, and 26 may be 026. */
    private Plmn network(String mcc, String mnc) {
        Plmn shorter = new Plmn(mcc, Numbers.digits(mnc, 2));
        Plmn longer = new Plmn(mcc, Numbers.digits(mnc, 3));
        boolean asWritten = mnc.equals(shorter.mnc());
        if (shorter.equals(longer) || (asWritten && (mnc.startsWith("0") || ownNetworks.contains(shorter)))) {
            return shorter;
        }
        if (ownNetworks.contains(shorter) && ownNetworks.contains(longer)) {
            throw new RowFault(
                    RowFault.Cause.AMBIGUOUS,
                    mnc + " may be " + shorter + " or " + longer + "; write its leading zeros");
        }
        boolean three = ownNetworks.contains(longer)
                || (!ownNetworks.contains(shorter) && LONG_MNCS.matcher(mcc).matches());
        Plmn plmn = three ? longer : shorter;
        if (!plmn.mnc().equals(mnc)) {
            findings.notice("MNC " + mnc + " in country " + mcc + " was read as " + plmn + ".");
        }
        return plmn;
    }
}
