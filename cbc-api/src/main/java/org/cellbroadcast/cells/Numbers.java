package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.cells.RowFault.Cause;

/** Reads the numbers of an inventory. One that could be read in two ways is refused. */
final class Numbers {
    private static final int MAX_DIGITS = 15;
    private static final Pattern WHOLE = Pattern.compile("(\\d{1,15})(?:[.,]00?)?");
    private static final Pattern SCIENTIFIC = Pattern.compile("\\d[.,]\\d{1,14}[eE]\\+?\\d{1,2}");
    private static final Pattern HEX = Pattern.compile("\\p{XDigit}{1,15}");
    /** Huawei writes H'1A, and assemblers 1Ah. */
    private static final Pattern MARKED_HEX =
            Pattern.compile("(?i)(?:0x|H')(\\p{XDigit}{1,15})|(\\p{XDigit}{2,15})(?-i:h)");

    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][+-]?\\d{1,2})?");
    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}[ '’]\\d{3}");
    private static final Pattern WITH_UNIT = Pattern.compile("(.*\\d) ?(\\p{Alpha}+)");

    private Numbers() {}

    /** An MCC or MNC, padded with zeros. */
    static String digits(String value, int least) {
        String digits = wholeDigits(value);
        if (digits.length() > 3) {
            throw new IllegalArgumentException("'" + value + "' has more than three digits");
        }
        return "0".repeat(Math.max(0, least - digits.length())) + digits;
    }

    static long whole(String value, Unit unit) {
        if (unit != Unit.HEX && isDigits(value)) {
            return Long.parseLong(value);
        }
        Matcher marked = MARKED_HEX.matcher(value);
        if (marked.matches()) {
            return Long.parseLong(requireNonNullElse(marked.group(1), marked.group(2)), 16);
        }
        boolean hex = HEX.matcher(value).matches();
        if (hex && unit == Unit.HEX) {
            return Long.parseLong(value, 16);
        }
        if (unit == Unit.HEX) {
            throw new IllegalArgumentException("'" + value + "' is not a hexadecimal number");
        }
        if (hex && value.chars().anyMatch(Character::isDigit)) {
            throw new RowFault(
                    Cause.UNMARKED_HEX,
                    "'" + value + "' is not a whole number; if the column is hexadecimal, add (hex) to its header"
                            + " or to its name in ?columns=");
        }
        if (SCIENTIFIC.matcher(value).matches()) {
            // With fewer digits than its exponent asks for, as in 2.56E+07, a spreadsheet has rounded the number.
            BigDecimal number = new BigDecimal(value.replace(',', '.'));
            if (number.scale() == 0) {
                return number.longValue();
            }
        }
        return Long.parseLong(wholeDigits(value));
    }

    static boolean isDigits(String value) {
        for (int i = 0; i < value.length(); i++) {
            if (value.charAt(i) < '0' || value.charAt(i) > '9') {
                return false;
            }
        }
        return !value.isEmpty() && value.length() <= MAX_DIGITS;
    }

    private static String wholeDigits(String value) {
        if (isDigits(value)) {
            return value;
        }
        Matcher number = WHOLE.matcher(value);
        if (!number.matches()) {
            throw new IllegalArgumentException(
                    "'" + value + "' is not a whole number; write it in decimal digits alone");
        }
        return number.group(1);
    }

    static boolean isDecimal(String value) {
        return isDigits(value) || DECIMAL.matcher(value).matches();
    }

    static double decimal(String value) {
        String plain = value.replace('\u2212', '-');
        if (!isDecimal(plain)) {
            throw new IllegalArgumentException("'" + value + "' is not a number such as 12.5");
        }
        return Double.parseDouble(plain.replace(',', '.'));
    }

    /** A unit that follows the value counts for more than the header's. */
    static double metres(String value, Unit unit) {
        Matcher suffix = Character.isLetter(value.charAt(value.length() - 1)) ? WITH_UNIT.matcher(value) : null;
        if (suffix != null && suffix.matches()) {
            return metres(
                    suffix.group(1),
                    Stream.of(Unit.METRES, Unit.KILOMETRES, Unit.MILES, Unit.FEET)
                            .filter(it -> suffix.group(2).matches("(?i)" + it.spellings))
                            .findFirst()
                            .orElseThrow(
                                    () -> new IllegalArgumentException("'" + value + "' is not in m, km, mi or ft")));
        }
        if (!isDigits(value) && GROUPED.matcher(value).matches()) {
            return metres(value.replaceAll("\\D", ""), unit);
        }
        double factor = switch (unit) {
            case KILOMETRES -> 1000;
            case MILES -> 1609.344;
            case FEET -> 0.3048;
            default -> 1;
        };
        // No cell reaches a thousand kilometres, so 1.500 km is a decimal.
        if (factor <= 1 && !isDigits(value) && THOUSANDS.matcher(value).matches()) {
            throw new RowFault(
                    Cause.AMBIGUOUS,
                    "'" + value
                            + "' may be a decimal or have a thousands separator; write whole metres in digits alone");
        }
        return factor == 1 ? decimal(value) : Math.rint(decimal(value) * factor * 1000) / 1000;
    }

    /** Exactly three decimals would look like a thousands separator, so they get a fourth. */
    static String unmistakable(String decimal) {
        int point = decimal.indexOf('.');
        return point >= 0 && point == decimal.length() - 4 && !decimal.contains("E") ? decimal + "0" : decimal;
    }
}
