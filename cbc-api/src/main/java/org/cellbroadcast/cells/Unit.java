package org.cellbroadcast.cells;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a header says about its column's numbers. Of two columns that differ only in this, the earlier unit is taken. */
enum Unit {
    UNSTATED(""),
    METRES("m|mtrs?|met(er|re)s?"),
    KILOMETRES("kms?|kilomet(er|re)s?"),
    MILES("mi|miles?"),
    FEET("ft|feet"),
    DEGREES("(wgs(84)?|deg(rees?)?|dec(imal)?|dd|grad)+"),
    SEXAGESIMAL("dms"),
    MICRODEGREES("microdeg(rees)?|e6"),
    DECIMAL("dec(imal)?"),
    HEX("hex(adecimal)?");

    /** A pattern over the letters and digits of a header, in lower case. */
    final String spellings;

    private final Pattern suffix;
    private final Pattern prefix;

    Unit(String spellings) {
        this.spellings = spellings;
        suffix = Pattern.compile("(?<rest>.+?)(?:in)?(?:" + spellings + ")");
        prefix = Pattern.compile("(?:" + spellings + ")(?<rest>.+)");
    }

    /** What is left of a header's letters without this unit at their end, or at their start. */
    Stream<String> removedFrom(String letters) {
        return Stream.of(suffix.matcher(letters), prefix.matcher(letters))
                .filter(Matcher::matches)
                .map(match -> match.group("rest"));
    }
}
