package org.cellbroadcast.cells;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cell's identity as one value gives it: {@code 25601}, {@code 100-1}, {@code 001-01-25601} or {@code 001-01-100-1}.
 *
 * @param prefix what stands before the cell's number: an eNB, gNB or RNC id, or a LAC
 */
record WrittenIdentity(
        Networks.@Nullable Written network, @Nullable Long prefix, long number) {
    private static final Pattern SEPARATOR = Pattern.compile(" ?[-_:/] ?");
    private static final Pattern PARTS = Pattern.compile("\\p{Alnum}+( ?[-_:/] ?\\p{Alnum}+){1,3}");
    private static final int MCC_DIGITS = 3;

    static WrittenIdentity parse(String text, Unit unit) {
        if (Numbers.isDigits(text) || !PARTS.matcher(text).matches()) {
            return new WrittenIdentity(null, null, Numbers.whole(text, unit));
        }
        String[] parts = SEPARATOR.split(text, -1);
        int count = parts.length;
        long number = Numbers.whole(parts[count - 1], unit);
        if (count == 2) {
            return new WrittenIdentity(null, Numbers.whole(parts[0], unit), number);
        }
        // The network may be one part, as in 00101-100-1.
        boolean joined = count == 3 && parts[0].length() > MCC_DIGITS;
        if (!joined && parts[0].length() != MCC_DIGITS) {
            throw new IllegalArgumentException("'" + text + "' is not a cell such as 25601, 100-1 or 001-01-100-1");
        }
        return new WrittenIdentity(
                Networks.split(joined ? parts[0] : parts[0] + "-" + parts[1]),
                joined || count == 4 ? Long.valueOf(Numbers.whole(parts[count - 2], unit)) : null,
                number);
    }

    static boolean hasParts(String text) {
        return PARTS.matcher(text).matches();
    }
}
