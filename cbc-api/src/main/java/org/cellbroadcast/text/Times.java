package org.cellbroadcast.text;

import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;

public final class Times {
    private Times() {}

    /** RFC 3339, or with the offset as strftime writes it. Without an offset a time could be hours out. */
    public static OffsetDateTime parse(String text) {
        try {

            return OffsetDateTime.parse(text.strip().replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"))
                    .truncatedTo(ChronoUnit.MILLIS);
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException(
                    "'" + text
                            + "' is not a time with its zone, such as 2027-01-15T12:00:00Z or 2027-01-15T13:00:00+01:00",
                    e);
        }
    }
}
