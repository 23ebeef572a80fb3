package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cells.RowFault.Cause;
import org.cellbroadcast.cells.RowValues.Value;
import org.jspecify.annotations.Nullable;

/** Makes cells of a sheet's rows. A value that could be read in two ways is refused, not guessed at. */
final class CellRows {
    /** In place of a tracking area that is not known. The MME then asks every eNB. */
    static final String NO_AREA = "none";

    private static final int MAX_NAME = 200;
    private static final int MAX_SPELLINGS = 16;
    private static final List<Column> LACS = List.of(Column.LAC);
    private static final List<Column> TACS = List.of(Column.TAC);
    private static final List<Column> NR_TACS = List.of(Column.NR_TAC, Column.TAC);

    private final RowValues row;
    private final Networks networks;
    private final Doubts doubts;
    private final CellNumbers numbers;
    private final CoverageReader coverages;
    private final Map<String, Technology> technologies = new HashMap<>();
    /** So that a million cells share a few thousand routes. */
    private final Map<Route, Route> routes = new HashMap<>();

    CellRows(RowValues row, Networks networks, Doubts doubts) {
        this.row = row;
        this.networks = networks;
        this.doubts = doubts;
        this.numbers = new CellNumbers(row, networks, doubts);
        this.coverages = new CoverageReader(row, doubts);
    }

    Cell read(List<String> fields) {
        row.moveTo(fields);
        Technology technology = row.required(Column.RADIO, (text, unit) -> technology(text));
        Plmn plmn = network();
        TrackingArea area = area(technology, plmn);
        int lac = area == null ? 0 : area.code();
        CellId id;
        try {
            id = CellId.of(technology, plmn, lac, numbers.read(technology, plmn, lac));
        } catch (IllegalArgumentException e) {
            throw RowFault.of(e, Column.CELL);
        }
        Route route = new Route(area, row.optional(Column.POOL, (text, unit) -> Route.checkedName(text)));
        return new Cell(
                id,
                routes.computeIfAbsent(route, same -> same),
                coverages.read(),
                requireNonNullElse(row.optional(Column.EMERGENCY_AREA, CellRows::emergencyAreas), List.of()),
                row.optional(Column.NAME, (text, unit) -> name(text)));
    }

    /** A file has a few spellings, unless it is made to fill the heap with them. */
    private Technology technology(String text) {
        if (technologies.size() > MAX_SPELLINGS) {
            technologies.clear();
        }
        return technologies.computeIfAbsent(text, Radios::technology);
    }

    private Plmn network() {
        Value plmn = row.find(Column.PLMN);
        if (plmn != null) {
            return row.take(plmn, (text, unit) -> networks.of(text));
        }
        WrittenIdentity global = row.has(Column.MNC) ? null : globalIdentity();
        Networks.Written written = global == null ? null : global.network();
        if (written != null) {
            return networks.of(written.mcc(), written.mnc());
        }
        String mcc = row.required(Column.MCC, (text, unit) -> Numbers.digits(text, 3));
        return row.required(Column.MNC, (text, unit) -> networks.of(mcc, text));
    }

    /** A CGI that has its parts apart, so that it can stand in for the columns of the network and the LAC. */
    private @Nullable WrittenIdentity globalIdentity() {
        Value cgi = row.find(Column.CGI);
        return cgi == null || !WrittenIdentity.hasParts(cgi.text()) ? null : row.take(cgi, WrittenIdentity::parse);
    }

    private @Nullable TrackingArea area(Technology technology, Plmn plmn) {
        boolean locationArea = technology == Technology.GSM || technology == Technology.UMTS;
        Value value = areaValue(locationArea ? LACS : technology == Technology.LTE ? TACS : NR_TACS);
        WrittenIdentity global = value == null && locationArea ? globalIdentity() : null;
        if (global != null && global.network() != null && global.prefix() != null) {
            return TrackingArea.of(technology, plmn, global.prefix());
        }
        value = value == null ? row.byDefault(Column.AREA) : value;
        if (value == null) {
            Value general = row.find(Column.AREA);
            throw new RowFault(
                    Cause.MISSING,
                    Column.AREA,
                    general == null
                            ? "missing"
                            : "missing; if " + general.header() + " holds it, give ?columns=area:" + general.header());
        }
        if (!locationArea && value.text().equalsIgnoreCase(NO_AREA)) {
            row.take(value);
            return null;
        }
        return row.take(value, (text, unit) -> TrackingArea.of(technology, plmn, Numbers.whole(text, unit)));
    }

    /** Beside a column of the row's own generation, one that is only named "area" is a region and never serves. */
    private @Nullable Value areaValue(List<Column> own) {
        Value value = row.first(own);
        if (value != null) {
            return value;
        }
        Value other = row.first(own.contains(Column.LAC) ? TACS : LACS);
        if (row.has(own.get(0)) || row.has(own.get(own.size() - 1))) {
            if (other != null) {
                doubts.note(Doubts.Kind.OTHER_GENERATION);
            }
            return other;
        }
        Value general = row.find(Column.AREA);
        if (general != null && other != null && !general.text().equals(other.text())) {
            throw new RowFault(
                    Cause.AMBIGUOUS,
                    Column.AREA,
                    "two columns give different values; give ?columns=area:" + general.header() + " or area:"
                            + other.header());
        }
        return general == null ? other : general;
    }

    private static List<EmergencyArea> emergencyAreas(String value, Unit unit) {
        return Arrays.stream(value.split("[ ;|]+"))
                .map(id -> new EmergencyArea((int) Math.min(Integer.MAX_VALUE, Numbers.whole(id, unit))))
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
