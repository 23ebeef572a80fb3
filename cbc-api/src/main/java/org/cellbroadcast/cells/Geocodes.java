package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNull;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.text.HeapUse;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

/** Named areas, such as counties under their SAME codes. Letter case and surrounding spaces do not count. */
@Service
public class Geocodes {
    private static final int MAX_LENGTH = 200;
    private static final int HEAP_BYTES_PER_GEOMETRY_CHAR = 5;
    private static final int HEAP_BYTES_PER_TARGET = 48;

    private record Row(@Nullable String geometry, List<Long> targets) {}

    private final JdbcTemplate jdbc;
    private final Cells cells;

    Geocodes(JdbcTemplate jdbc, Cells cells) {
        this.jdbc = jdbc;
        this.cells = cells;
    }

    static String checked(String text) {
        if (!isName(normal(text))) {
            throw new IllegalArgumentException(
                    "a geocode's scheme or value has 1 to " + MAX_LENGTH + " printable characters");
        }
        return normal(text);
    }

    private static String normal(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC).strip().toUpperCase(Locale.ROOT);
    }

    private static boolean isName(String text) {
        return !text.isEmpty() && text.length() <= MAX_LENGTH && text.chars().noneMatch(Character::isISOControl);
    }

    /** Cells that the inventory lacks are awaited, with a notice, so that an old list cannot block an alert. */
    public Optional<Area> find(String scheme, String value, Findings findings) {
        if (!isName(normal(scheme)) || !isName(normal(value))) {
            return Optional.empty();
        }
        List<Row> rows = rowsOf(normal(scheme), normal(value));
        List<Shape> shapes = rows.stream()
                .flatMap(row -> Stream.ofNullable(row.geometry()))
                .flatMap(json -> GeoJson.polygons(Json.MAPPER.readTree(json)).stream())
                .toList();
        TargetSet listed = TargetSet.ofKeys(
                rows.stream().flatMap(row -> row.targets().stream()).mapToLong(Long::longValue));
        TargetSet known = listed.filter(
                key -> !Target.isCell(key) || cells.inventory().ids().contains(key));
        if (known.size() < listed.size()) {
            findings.notice("The geocode " + normal(value) + " lists cells that the inventory lacks: "
                    + listed.minus(known) + ".");
        }
        return listed.isEmpty() && shapes.isEmpty()
                ? Optional.empty()
                : Optional.of(new Area(known, shapes, listed.minus(known)));
    }

    private List<Row> rowsOf(String scheme, String value) {
        for (String spelling : SameCodes.spellingsOf(scheme, value)) {
            List<Row> rows = rowsWhere("value = ?", scheme, spelling);
            if (!rows.isEmpty()) {
                return rows;
            }
        }
        return SameCodes.countiesOf(scheme, value)
                .map(counties -> rowsWhere("value ~ ?", scheme, counties))
                .orElse(List.of());
    }

    private List<Row> rowsWhere(String condition, String scheme, String value) {
        // A few octets of a request can name millions of points, and name them many times.
        long heap = requireNonNull(jdbc.queryForObject(
                "SELECT coalesce(sum(?::bigint * coalesce(octet_length(geometry), 0) + ?::bigint * cardinality(targets)), 0)"
                        + " FROM geocodes WHERE scheme = ? AND " + condition,
                Long.class,
                HEAP_BYTES_PER_GEOMETRY_CHAR,
                HEAP_BYTES_PER_TARGET,
                scheme,
                value));
        HeapUse.charge(heap);
        return jdbc.query(
                "SELECT geometry, targets FROM geocodes WHERE scheme = ? AND " + condition + " ORDER BY geometry",
                (row, number) -> new Row(
                        row.getString(1), List.of((Long[]) row.getArray(2).getArray())),
                scheme,
                value);
    }
}
