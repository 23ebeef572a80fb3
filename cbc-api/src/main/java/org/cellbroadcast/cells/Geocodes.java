package org.cellbroadcast.cells;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Named areas, such as counties under their SAME codes. Letter case and surrounding spaces do not count. */
@Service
public class Geocodes {
    private static final int MAX_LENGTH = 200;

    record SchemeView(String scheme, int geocodes) {}

    private record Row(@Nullable String geometry, List<Long> targets) {}

    private final JdbcTemplate jdbc;
    private final TransactionTemplate transactions;
    private final Cells cells;

    private final Audit audit;

    Geocodes(JdbcTemplate jdbc, TransactionTemplate transactions, Cells cells, Audit audit) {
        this.audit = audit;
        this.jdbc = jdbc;
        this.transactions = transactions;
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

    /** Cells that have left the inventory are left out with a notice, so that an old list cannot block an alert. */
    public Optional<Area> find(String scheme, String value, Findings findings) {
        if (!isName(normal(scheme)) || !isName(normal(value))) {
            return Optional.empty();
        }
        List<Row> rows = jdbc.query(
                "SELECT geometry, targets FROM geocodes WHERE scheme = ? AND value = ? ORDER BY geometry",
                (row, number) -> new Row(
                        row.getString(1), List.of((Long[]) row.getArray(2).getArray())),
                normal(scheme),
                normal(value));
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
        return known.isEmpty() && shapes.isEmpty() ? Optional.empty() : Optional.of(new Area(known, shapes));
    }

    synchronized SchemeView replace(String scheme, List<GeocodeFile.Entry> entries) {
        SchemeView view = new SchemeView(scheme, (int)
                entries.stream().map(GeocodeFile.Entry::value).distinct().count());
        transactions.executeWithoutResult(status -> {
            audit.record("geocodes.import", scheme, view);
            jdbc.update("DELETE FROM geocodes WHERE scheme = ?", scheme);
            jdbc.batchUpdate(
                    "INSERT INTO geocodes VALUES (?, ?, ?, ?)",
                    entries.stream()
                            .map(it -> new Object[] {
                                scheme,
                                it.value(),
                                it.geometry(),
                                it.targets().keys().toArray()
                            })
                            .toList());
        });
        return view;
    }

    boolean delete(String scheme) {
        return Boolean.TRUE.equals(transactions.execute(status -> {
            boolean found = jdbc.update("DELETE FROM geocodes WHERE scheme = ?", scheme) > 0;
            if (found) {
                audit.record("geocodes.delete", scheme, new Audit.Nothing());
            }
            return found;
        }));
    }

    List<String> values(String scheme, String part, String after, int most) {
        return jdbc.query(
                "SELECT DISTINCT value FROM geocodes WHERE scheme = ? AND strpos(value, ?) > 0 AND value > ? ORDER BY value LIMIT ?",
                (row, number) -> row.getString(1),
                scheme,
                part,
                after,
                most);
    }

    List<SchemeView> schemes() {
        return jdbc.query(
                "SELECT scheme, count(DISTINCT value) FROM geocodes GROUP BY scheme",
                (row, number) -> new SchemeView(row.getString(1), row.getInt(2)));
    }
}
