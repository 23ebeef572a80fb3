package org.cellbroadcast.cells;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbroadcast.area.Technology;

/** Reads the names of radio technologies, with any duplex mode or band beside them. */
final class Radios {
    /** Any other word may name a technology without Cell Broadcast, as in LTE NB-IoT, and so is refused. */
    private static final Pattern WORD = Pattern.compile("[FT]DD|N?SA|CELLS?|\\d{3,4}(?!G)(MHZ)?|[BN]\\d{1,3}(?!G)"
            + "|(?<GSM>E?GSM|2G|GERAN|E?GPRS|EDGE|DCS)"
            + "|(?<UMTS>UMTS|3G|WCDMA|UTRAN?|HS[DU]?PA\\+?|TDSCDMA)"
            + "|(?<LTE>(TD)?LTE(ADVANCED|A|\\+)?|4G\\+?|EUTRAN?)"
            + "|(?<NR>NR|5G|NGRAN|NEWRADIO)");

    private static final int MAX_CHARS = 40;

    private Radios() {}

    static Technology technology(String value) {
        String words = value.toUpperCase(Locale.ROOT).replaceAll("[\\s_/()-]", "");
        Set<Technology> named = EnumSet.noneOf(Technology.class);
        Matcher word = WORD.matcher(words);
        int end = 0;
        while (words.length() <= MAX_CHARS && word.region(end, words.length()).lookingAt()) {
            end = word.end();
            for (Technology technology : Technology.values()) {
                if (word.group(technology.name()) != null) {
                    named.add(technology);
                }
            }
        }
        if (end < words.length() || named.size() != 1) {
            throw new IllegalArgumentException("'" + value + "' is not GSM, UMTS, LTE or NR");
        }
        return named.iterator().next();
    }
}
