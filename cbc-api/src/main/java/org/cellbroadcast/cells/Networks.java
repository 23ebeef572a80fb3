package org.cellbroadcast.cells;

import java.util.Set;
import java.util.regex.Pattern;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.warning.Findings;

/** Reads the networks of an inventory. */
final class Networks {
    /** The countries whose networks all have MNCs of three digits. */
    private static final Pattern LONG_MNCS =
            Pattern.compile("302|31[0-6]|33[48]|34[2468]|35[468]|36[056]|376|708|722|732");

    private final Set<Plmn> ownNetworks;
    private final Findings findings;

    Networks(Set<Plmn> ownNetworks, Findings findings) {
        this.ownNetworks = ownNetworks;
        this.findings = findings;
    }

    /** A spreadsheet drops leading zeros, so 1 may be 01 or 001, and 26 may be 026. */
    Plmn network(String mcc, String mnc) {
        Plmn shorter = new Plmn(mcc, Numbers.digits(mnc, 2));
        Plmn longer = new Plmn(mcc, Numbers.digits(mnc, 3));
        boolean asWritten = mnc.equals(shorter.mnc());
        if (shorter.equals(longer) || (asWritten && (mnc.startsWith("0") || ownNetworks.contains(shorter)))) {
            return shorter;
        }
        if (ownNetworks.contains(shorter) && ownNetworks.contains(longer)) {
            throw new IllegalArgumentException(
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
