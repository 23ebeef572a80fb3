package org.cellbroadcast.cells;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.cells.RowFault.Cause;

/** Reads latitudes, longitudes and bearings: decimal, or in degrees, minutes and seconds. */
final class Degrees {
    private static final int MAX_CHARS = 80;
    private static final String NUMBER = "(\\d{1,3}(?:[.,]\\d+)?)";
    /** The compatibility form of a text has o for º, and two primes for a double prime. */
    private static final Pattern SEXAGESIMAL = Pattern.compile(NUMBER + "(?:(?: ?(?:deg|[°ºodD]|[:-](?= ?\\d)) ?| )(?:"
            + NUMBER + "(?:(?: ?(?:['′’mM]|[:-](?= ?\\d)) ?| )(?:" + NUMBER + " ?(?:[\"″”s]|['′’]{2})?)?)?)?)?");
    /** The form of ICAO and of licence registers, such as 503015N. */
    private static final Pattern PACKED = Pattern.compile("(\\d{2,3})(\\d\\d)(\\d\\d(?:[.,]\\d+)?)");
    /** In 50d30m15s and 50D30M15S the last letter means seconds and not south. */
    private static final Pattern SECONDS_LETTER = Pattern.compile("(m ?[\\d.,]+)s|(M ?[\\d.,]+)S");

    private static final Pattern HEMISPHERE = Pattern.compile("(?i)([^NSEW]*(?:deg[^NSEW]*)?)([NSEW])([^NSEW]*)");
    private static final Pattern DEGREE_SIGN = Pattern.compile("(?i) ?(°|o|deg|degrees)$");
    /** Tried in this order, so that a decimal comma is not taken for the comma between the two. */
    private static final Pattern[] BETWEEN = {
        Pattern.compile(" ?[;/|] ?"),
        Pattern.compile(" ?, "),
        Pattern.compile("(?<=[NSEW])[ ,]*(?=\\d.*[NSEW]$)"),
        Pattern.compile("[ ,]+(?=[NSEW] ?\\d)"),
        Pattern.compile(" +"),
        Pattern.compile(",")
    };

    private Degrees() {}

    static double latitude(String value, Unit unit) {
        return new Position(coordinate(value, unit, 'N', 'S'), 0).lat();
    }

    static double longitude(String value, Unit unit) {
        return new Position(0, coordinate(value, unit, 'E', 'W')).lon();
    }

    /** An azimuth or a beamwidth. */
    static double angle(String value) {
        return Numbers.decimal(
                Numbers.isDigits(value) ? value : DEGREE_SIGN.matcher(value).replaceFirst(""));
    }

    /** Whether a pair says by its letters which of the two is the latitude. */
    static boolean namesHemispheres(String pair) {
        return pair.contains("N") || pair.contains("S");
    }

    /** Two coordinates in one value. Letters for the hemispheres count for more than the order. */
    static Position pair(String value, Unit unit, boolean latitudeFirst) {
        String bare = value.replaceAll("^[(\\[] *| *[)\\]]$", "");
        for (Pattern between : BETWEEN) {
            String[] two = value.length() > MAX_CHARS ? new String[0] : between.split(bare, -1);
            // A lone 50,5 is one number with a decimal comma.
            if (two.length == 2 && !Numbers.isDecimal(bare)) {
                int lat = namesHemispheres(two[0]) || (latitudeFirst && !namesHemispheres(two[1])) ? 0 : 1;
                return new Position(latitude(two[lat].strip(), unit), longitude(two[1 - lat].strip(), unit));
            }
        }
        throw new IllegalArgumentException("'" + value + "' is not a position such as 50.1, 10.2");
    }

    private static double coordinate(String written, Unit unit, char positive, char negative) {
        String value = written.replace('\u2212', '-');
        if (Numbers.isDecimal(value) && unit != Unit.SEXAGESIMAL) {
            return Double.parseDouble(value.replace(',', '.')) / (unit == Unit.MICRODEGREES ? 1e6 : 1);
        }
        if (value.length() > MAX_CHARS) {
            throw unreadable(written);
        }
        value = SECONDS_LETTER.matcher(value).replaceFirst("$1$2\"");
        boolean minus = value.startsWith("-");
        value = minus || value.startsWith("+") ? value.substring(1) : value;
        Matcher lettered = HEMISPHERE.matcher(value);
        boolean hasLetter = lettered.matches() && !value.matches("[^NSEWnsew]*deg[^NSEWnsew]*");
        if (hasLetter) {
            char letter = lettered.group(2).toUpperCase(Locale.ROOT).charAt(0);
            if ((letter != positive && letter != negative) || (minus && letter == positive)) {
                throw new RowFault(
                        Cause.CONFLICTING, "'" + written + "' needs " + positive + ", or " + negative + " or a minus");
            }
            minus = letter == negative;
            value = lettered.group(1).strip() + " " + lettered.group(3).strip();
        }
        double degrees = magnitude(value.strip(), written, hasLetter || unit == Unit.SEXAGESIMAL);
        if (unit == Unit.SEXAGESIMAL && value.strip().matches("\\d{1,3}[.,]\\d*[1-9]\\d*")) {
            throw new RowFault(Cause.AMBIGUOUS, "'" + written + "' may be decimal degrees, or minutes and seconds");
        }
        return minus ? 0 - degrees : degrees;
    }

    private static double magnitude(String value, String written, boolean mayBePacked) {
        Matcher parts = SEXAGESIMAL.matcher(value);
        if (!parts.matches() && !(mayBePacked && parts.usePattern(PACKED).matches())) {
            throw unreadable(written);
        }
        double degrees = Numbers.decimal(parts.group(1));
        double minutes = parts.group(2) == null ? 0 : Numbers.decimal(parts.group(2));
        double seconds = parts.group(3) == null ? 0 : Numbers.decimal(parts.group(3));
        boolean earlyFraction = (parts.group(2) != null && !Numbers.isDigits(parts.group(1)))
                || (parts.group(3) != null && !Numbers.isDigits(parts.group(2)));
        // Exports that round their seconds write 60 at times.
        if (earlyFraction || minutes >= 60 || seconds > 60) {
            throw unreadable(written);
        }
        return degrees + (minutes * 60 + seconds) / 3600;
    }

    private static IllegalArgumentException unreadable(String value) {
        return new IllegalArgumentException("'" + value + "' is not a number such as 12.5, or 12°30'00\"");
    }
}
