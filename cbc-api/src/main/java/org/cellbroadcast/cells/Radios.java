package org.cellbroadcast.cells;

import java.util.Locale;
import org.cellbroadcast.area.Technology;

/** Reads the names of radio technologies. */
final class Radios {
    private Radios() {}

    static Technology technology(String value) {
        return switch (value.toUpperCase(Locale.ROOT)) {
            case "GSM", "2G", "GERAN" -> Technology.GSM;
            case "UMTS", "3G", "WCDMA", "UTRAN" -> Technology.UMTS;
            case "LTE", "4G", "E-UTRAN", "EUTRAN", "E-UTRA", "EUTRA" -> Technology.LTE;
            case "NR", "5G", "5G NR", "5GNR" -> Technology.NR;
            default -> throw new IllegalArgumentException("'" + value + "' is not GSM, UMTS, LTE or NR");
        };
    }
}
