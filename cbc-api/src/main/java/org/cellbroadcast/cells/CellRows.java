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

    /** What spreadsheets put around a value to keep it as text. */
    private static final Pattern AS_TEXT = Pattern.compile("=\"(.*)\"|'([\\d=+@'-].*)", Pattern.DOTALL);

    private static final Set<String> NOTHING = Set.of("null", "n/a", "#n/a", "na", "nan", "-", "\\n");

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
    private final Networks spellings;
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
        this.spellings = new Networks(ownNetworks, findings);
    }

    Cell read(List<String> fields) {
        row = fields;
        Technology technology = required(Column.RADIO, Radios::technology);
        String mcc = required(Column.MCC, value -> Numbers.digits(value, 3));
        Plmn plmn = required(
                Column.MNC, value -> spellings.of(mcc, value));
        boolean unplaced = text(Column.AREA).equalsIgnoreCase(NO_AREA)
                && (technology == Technology.LTE || technology == Technology.NR);
        TrackingArea area = unplaced
                ? null
                : required(Column.AREA, value -> TrackingArea.of(technology, plmn, Numbers.whole(value, Unit.UNSTATED)));
        CellId id = required(
                Column.CELL,
                value -> CellId.of(technology, plmn, area == null ? 0 : area.code(), Numbers.whole(value, Unit.UNSTATED)));
        Route route = new Route(area, optional(Column.POOL, Route::checkedName));
        return new Cell(
                id,
                routes.computeIfAbsent(route, same -> same),
                coverage(),
                requireNonNullElse(optional(Column.EMERGENCY_AREA, CellRows::emergencyAreas), List.of()),
                optional(Column.NAME, CellRows::name));
    }

    private @Nullable Coverage coverage() {
        Double lat = optional(Column.LAT, value -> new Position(Numbers.decimal(value), 0).lat());
        Double lon = optional(Column.LON, value -> new Position(0, Numbers.decimal(value)).lon());
        Outline outline = optional(Column.COVERAGE, Outline::new);
        if ((lat == null) != (lon == null)) {
            throw new Fault(lat == null ? Column.LAT : Column.LON, "missing; lat and lon go together");
        }
        Position position =
                lat != null && lon != null ? new Position(lat, lon) : outline == null ? null : outline.innerPoint();
        if (position == null) {
            return null;
        }
        Double range = optional(Column.RANGE, value -> Numbers.metres(value, Unit.UNSTATED));
        Double azimuth = optional(Column.AZIMUTH, Numbers::decimal);
        Double beamwidth = optional(Column.BEAMWIDTH, Numbers::decimal);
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

    private static List<EmergencyArea> emergencyAreas(String value) {
        return Arrays.stream(value.split("[ ;|]+"))
                .map(id -> new EmergencyArea((int) Math.min(Integer.MAX_VALUE, Numbers.whole(id, Unit.UNSTATED))))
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
