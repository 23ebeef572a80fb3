package org.cellbroadcast.cells;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The location codes of the US Specific Area Message Encoding, PSSCCC: a part of a county or 0 for all of it, the state
 * and the county, or 000 for all of the state (47 CFR 11.31).
 */
final class SameCodes {
    private SameCodes() {}

    /** The census has no P, and a spreadsheet drops the zero before a state. */
    static List<String> spellingsOf(String scheme, String value) {
        return isWholeCountyOrState(scheme, value)
                ? Stream.of(value, value.substring(1), value.startsWith("00") ? value.substring(2) : value)
                        .distinct()
                        .toList()
                : List.of(value);
    }

    /** For the code of a state, a regular expression for the codes of its counties. */
    static Optional<String> countiesOf(String scheme, String value) {
        return isWholeCountyOrState(scheme, value) && value.endsWith("000") && !value.equals("000000")
                ? Optional.of("^0{0,2}" + Integer.parseInt(value.substring(1, 3)) + "[0-9]{3}$")
                : Optional.empty();
    }

    /** FIPS6 is the name of the same codes in CAP 1.1 feeds. */
    private static boolean isWholeCountyOrState(String scheme, String value) {
        return scheme.matches("SAME|FIPS6") && value.matches("0\\d{5}");
    }
}
