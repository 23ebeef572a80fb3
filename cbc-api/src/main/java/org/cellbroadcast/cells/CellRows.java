package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Outline;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;

/** Makes cells of a file's rows. A value that could be read in two ways is refused, not guessed at. */
final class CellRows {
    /** In place of a tracking area that is not known. The MME then asks every eNB. */
    static final String NO_AREA = "none";

    private static final Pattern WHOLE = Pattern.compile("(\\d{1,15})(?:[.,]00?)?");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][+-]?\\d{1,2})?");
    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    /** What spreadsheets put around a value to keep it as text. */
    private static final Pattern AS_TEXT = Pattern.compile("=\"(.*)\"|'([\\d=+@'-].*)", Pattern.DOTALL);

    private static final Set<String> NOTHING = Set.of("null", "n/a", "#n/a", "na", "nan", "-", "\\n");
    /** The countries whose networks all have MNCs of three digits. */
    private static final Pattern LONG_MNCS =
            Pattern.compile("302|31[0-6]|33[48]|34[2468]|35[468]|36[056]|376|708|722|732");

    private static final double SECTOR_DEGREES = 120;
    private static final int MAX_NAME = 200;

    /** A value that cannot be used. */
    static final class Fault extends RuntimeException {
        private static final long serialVersionUID = 1;

        Fault(Column column, @Nullable String message) {
            super(column.title + ": " + message, null, false, false);
        }
    }

    private final Map<Column, List<Integer>> positions;
    private final Map<Column, String> defaults;
    private final Set<Plmn> ownNetworks;
    private final Findings findings;
    private final Map<String, Plmn> networks = new HashMap<>();
    /** So that a million cells share a few thousand routes. */
    private final Map<Route, Route> routes = new HashMap<>();

    private List<String> row = List.of();

    CellRows(
            Map<Column, List<Integer>> positions,
            Map<Column, String> defaults,
            Set<Plmn> ownNetworks,
            Findings findings) {
        this.positions = positions;
        this.defaults = defaults;
        this.ownNetworks = ownNetworks;
        this.findings = findings;
    }

    Cell read(List<String> fields) {
        row = fields;
        Technology technology = required(Column.RADIO, CellRows::technology);
        String mcc = required(Column.MCC, value -> digits(value, 3));
        Plmn plmn = required(Column.MNC, value -> networks.computeIfAbsent(mcc + value, key -> network(mcc, value)));
        boolean unplaced = text(Column.AREA).equalsIgnoreCase(NO_AREA)
                && (technology == Technology.LTE || technology == Technology.NR);
        TrackingArea area =
                unplaced ? null : required(Column.AREA, value -> TrackingArea.of(technology, plmn, whole(value)));
        CellId id = required(
                Column.CELL, value -> CellId.of(technology, plmn, area == null ? 0 : area.code(), whole(value)));
        Route route = new Route(area, optional(Column.POOL, Route::checkedName));
        return new Cell(
                id,
                routes.computeIfAbsent(route, same -> same),
                coverage(),
                requireNonNullElse(optional(Column.EMERGENCY_AREA, CellRows::emergencyAreas), List.of()),
                optional(Column.NAME, CellRows::name));
    }

    private @Nullable Coverage coverage() {
        Double lat = optional(Column.LAT, value -> new Position(decimal(value), 0).lat());
        Double lon = optional(Column.LON, value -> new Position(0, decimal(value)).lon());
        Outline outline = optional(Column.COVERAGE, Outline::new);
        if ((lat == null) != (lon == null)) {
            throw new Fault(lat == null ? Column.LAT : Column.LON, "missing; lat and lon go together");
        }
        Position position =
                lat != null && lon != null ? new Position(lat, lon) : outline == null ? null : outline.innerPoint();
        if (position == null) {
            return null;
        }
        Double range = optional(Column.RANGE, CellRows::metres);
        Double azimuth = optional(Column.AZIMUTH, CellRows::decimal);
        Double beamwidth = optional(Column.BEAMWIDTH, CellRows::decimal);
        return new Coverage(
                position,
                requireNonNullElse(range, 0.0),
                azimuth,
                requireNonNullElse(beamwidth, azimuth == null ? 360 : SECTOR_DEGREES),
                outline);
    }

    private <T> T required(Column column, Function<String, T> parser) {
        T value = optional(column, parser);
        if (value == null) {
            throw new Fault(column, "missing");
        }
        return value;
    }

    private <T> @Nullable T optional(Column column, Function<String, T> parser) {
        String text = text(column);
        try {
            return text.isEmpty() ? null : parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new Fault(column, e.getMessage());
        }
    }

    private String text(Column column) {
        String text = "";
        for (int position : positions.getOrDefault(column, List.of())) {
            String value = position < row.size() ? clean(row.get(position), column) : "";
            if (!text.isEmpty() && !value.isEmpty() && !value.equals(text)) {
                throw new Fault(column, "two columns give different values; remove the one that is not meant");
            }
            text = value.isEmpty() ? text : value;
        }
        return text.isEmpty() ? defaults.getOrDefault(column, "") : text;
    }

    private static String clean(String field, Column column) {
        String value = field.replace('\u00A0', ' ').strip();
        if (value.startsWith("=") || value.startsWith("'")) {
            Matcher wrapped = AS_TEXT.matcher(value);
            value = wrapped.matches() ? requireNonNullElse(wrapped.group(1), wrapped.group(2)) : value;
        }
        boolean free = column == Column.NAME || column == Column.POOL;
        if (!free && value.length() <= 4 && NOTHING.contains(value.toLowerCase(Locale.ROOT))) {
            return "";
        }
        // The compatibility form turns full-width digits and letters into plain ones.
        return Normalizer.normalize(value, free ? Normalizer.Form.NFC : Normalizer.Form.NFKC);
    }

    private static Technology technology(String value) {
        return switch (value.toUpperCase(Locale.ROOT)) {
            case "GSM", "2G", "GERAN" -> Technology.GSM;
            case "UMTS", "3G", "WCDMA", "UTRAN" -> Technology.UMTS;
            case "LTE", "4G", "E-UTRAN", "EUTRAN", "E-UTRA", "EUTRA" -> Technology.LTE;
            case "NR", "5G", "5G NR", "5GNR" -> Technology.NR;
            default -> throw new IllegalArgumentException("'" + value + "' is not GSM, UMTS, LTE or NR");
        };
    }

    /** A spreadsheet drops leading zeros, so 1 may be 01 or 001, and 26 may be 026. */
    private Plmn network(String mcc, String mnc) {
        Plmn shorter = new Plmn(mcc, digits(mnc, 2));
        Plmn longer = new Plmn(mcc, digits(mnc, 3));
        boolean asWritten = mnc.equals(shorter.mnc());
        if (shorter.equals(longer) || (asWritten && (mnc.startsWith("0") || ownNetworks.contains(shorter)))) {
            return shorter;
        }
        if (ownNetworks.contains(shorter) && ownNetworks.contains(longer)) {
            throw new IllegalArgumentException(
                    mnc + " may be " + shorter + " or " + longer + "; write its leading zeros");
        }
        boolean three = ownNetworks.contains(longer)
                || (!ownNetworks.contains(shorter) && LONG_MNCS.matcher(mcc).matches());
        Plmn plmn = three ? longer : shorter;
        if (!plmn.mnc().equals(mnc)) {
            findings.notice("MNC " + mnc + " in country " + mcc + " was read as " + plmn + ".");
        }
        return plmn;
    }

    private static String digits(String value, int least) {
        String digits = wholeDigits(value);
        if (digits.length() > 3) {
            throw new IllegalArgumentException("'" + value + "' has more than three digits");
        }
        return "0".repeat(Math.max(0, least - digits.length())) + digits;
    }

    private static long whole(String value) {
        return Long.parseLong(wholeDigits(value));
    }

    private static String wholeDigits(String value) {
        Matcher number = WHOLE.matcher(value);
        if (!number.matches()) {
            throw new IllegalArgumentException(
                    "'" + value + "' is not a whole number; write it in decimal digits alone");
        }
        return number.group(1);
    }

    private static double decimal(String value) {
        String plain = value.replace('\u2212', '-');
        if (!DECIMAL.matcher(plain).matches()) {
            throw new IllegalArgumentException("'" + value + "' is not a number such as 12.5");
        }
        return Double.parseDouble(plain.replace(',', '.'));
    }

    private static double metres(String value) {
        if (THOUSANDS.matcher(value).matches()) {
            throw new IllegalArgumentException("'" + value
                    + "' may be a decimal or have a thousands separator; write whole metres in digits alone");
        }
        return decimal(value);
    }

    private static List<EmergencyArea> emergencyAreas(String value) {
        return Arrays.stream(value.split("[ ;|]+"))
                .map(id -> new EmergencyArea((int) Math.min(Integer.MAX_VALUE, whole(id))))
                .distinct()
                .toList();
    }

    private static String name(String value) {
        String name = value.replaceAll("\\R|\\t", " ");
        if (name.length() > MAX_NAME || name.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException("has over " + MAX_NAME + " characters, or a control character");
        }
        return name;
    }
}
