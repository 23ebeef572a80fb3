package org.cellbroadcast.cells;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the numbers of an inventory. */
final class Numbers {
    private static final Pattern WHOLE = Pattern.compile("(\\d{1,15})(?:[.,]00?)?");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][+-]?\\d{1,2})?");
    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");

    private Numbers() {}

    static String digits(String value, int least) {
        String digits = wholeDigits(value);
        if (digits.length() > 3) {
            throw new IllegalArgumentException("'" + value + "' has more than three digits");
        }
        return "0".repeat(Math.max(0, least - digits.length())) + digits;
    }

    static long whole(String value) {
        return Long.parseLong(wholeDigits(value));
    }

    static String wholeDigits(String value) {
        Matcher number = WHOLE.matcher(value);
        if (!number.matches()) {
            throw new IllegalArgumentException(
                    "'" + value + "' is not a whole number; write it in decimal digits alone");
        }
        return number.group(1);
    }

    static double decimal(String value) {
        String plain = value.replace('\u2212', '-');
        if (!DECIMAL.matcher(plain).matches()) {
            throw new IllegalArgumentException("'" + value + "' is not a number such as 12.5");
        }
        return Double.parseDouble(plain.replace(',', '.'));
    }

    static double metres(String value) {
        if (THOUSANDS.matcher(value).matches()) {
            throw new IllegalArgumentException("'" + value
                    + "' may be a decimal or have a thousands separator; write whole metres in digits alone");
        }
        return decimal(value);
    }
}
