package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes off a value what spreadsheets and databases put around it, and tells what a column's values look like. */
final class ColumnValues {
    /** In place of a value, this noncharacter begins the reason why a workbook's cell has none. */
    static final String UNUSABLE = "\uFDD0";

    /** What spreadsheets put around a value to keep it as text. */
    private static final Pattern AS_TEXT = Pattern.compile("=\"(.*)\"|'([\\d=+@'-].*)", Pattern.DOTALL);

    private static final Set<String> NOTHING = Set.of("null", "n/a", "#n/a", "na", "nan", "-", "\\n");
    private static final Pattern OMNI = Pattern.compile("(?i)omni([ -]?directional)?|ND");
    /** Digits alone, or in any of the forms of an identity. */
    private static final Pattern NUMBER = Pattern.compile("(?i)(0x|H')?[\\p{XDigit}.,+_:/ -]*+h?");

    private ColumnValues() {}

    static String clean(List<String> row, int position, Column column) {
        String value =
                position < row.size() ? row.get(position).replace('\u00A0', ' ').strip() : "";
        if (value.startsWith("=") || value.startsWith("'")) {
            Matcher wrapped = AS_TEXT.matcher(value);
            value = wrapped.matches() ? requireNonNullElse(wrapped.group(1), wrapped.group(2)) : value;
        }
        boolean free = column == Column.NAME || column == Column.POOL;
        if (!free && value.length() <= 4 && NOTHING.contains(value.toLowerCase(Locale.ROOT))) {
            return "";
        }
        for (int i = 0; i < value.length(); i++) {
            if (value.charAt(i) > 0x7F) {
                // The compatibility form turns full-width digits and letters into plain ones.
                return Normalizer.normalize(value, free ? Normalizer.Form.NFC : Normalizer.Form.NFKC);
            }
        }
        return value;
    }

    static boolean isOmni(String value) {
        return Character.isLetter(value.charAt(0)) && OMNI.matcher(value).matches();
    }

    /** Whether at least half of a column's values are what a vague header may mean. */
    static boolean fit(ColumnNames.Meaning meaning, int position, List<List<String>> rows) {
        List<String> values = values(position, meaning.column(), rows);
        return 2 * values.stream().filter(value -> fits(value, meaning)).count() >= values.size();
    }

    /** Whether a column holds only names, where its header promises numbers. */
    static boolean areNames(ColumnNames.Meaning meaning, int position, List<List<String>> rows) {
        List<String> values = values(position, meaning.column(), rows);
        return !values.isEmpty() && values.stream().allMatch(value -> isName(value, meaning.unit()));
    }

    static boolean isName(String value, Unit unit) {
        boolean start = unit == Unit.HEX || Character.isDigit(value.charAt(0)) || value.startsWith("H'");
        return !Numbers.isDigits(value)
                && !value.startsWith(UNUSABLE)
                && !(start && NUMBER.matcher(value).matches());
    }

    private static List<String> values(int position, Column column, List<List<String>> rows) {
        return rows.stream()
                .map(row -> clean(row, position, column))
                .filter(value -> !value.isEmpty())
                .toList();
    }

    private static boolean fits(String value, ColumnNames.Meaning meaning) {
        if (value.startsWith(UNUSABLE)) {
            return true;
        }
        Unit unit = meaning.unit();
        try {
            switch (meaning.column()) {
                case RADIO -> Radios.technology(value);
                case PLMN -> Networks.split(value);
                case LAT -> Degrees.latitude(value, unit);
                case LON -> Degrees.longitude(value, unit);
                case AZIMUTH, BEAMWIDTH -> Degrees.angle(isOmni(value) ? "0" : value);
                case LAT_HEMISPHERE, LON_HEMISPHERE -> {
                    return value.matches("(?i)[NSEW]|north|south|east|west");
                }
                case COVERAGE -> {
                    return Geometries.read(value).point() == null;
                }
                case POSITION -> {
                    if (Geometries.isGeometry(value)) {
                        return Geometries.read(value).outline() == null;
                    }
                    Degrees.pair(value, unit, true);
                }
                default -> {
                    return Character.isDigit(value.charAt(0));
                }
            }
            return true;
        } catch (IllegalArgumentException e) {
            // Such a value is of the right kind, and its row is to be refused for what is wrong with it.
            RowFault.Cause cause = RowFault.of(e, null).kind;
            return cause == RowFault.Cause.AMBIGUOUS
                    || (cause == RowFault.Cause.OUT_OF_RANGE && Geometries.isGeometry(value));
        }
    }
}
