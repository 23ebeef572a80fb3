package org.cellbroadcast.cells;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.warning.Problem;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Imports, lists and removes the schemes in which {@link Geocodes} looks codes up. */
@Service
class GeocodeSchemes {
    private static final int POINTS_PER_BATCH = 250_000;

    record SchemeView(String scheme, int geocodes) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record ValueView(String value, @Nullable String name) {}

    /** It counts as {@code skipped} the features of which nothing was loaded. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record GeocodeImportReport(
            String scheme,
            int geocodes,
            String format,
            @Nullable String layer,
            String property,
            @Nullable String nameProperty,
            int skipped,
            boolean dryRun,
            List<BoundaryFault.FeatureCount> causes,
            List<Problem> problems,
            List<String> notices) {}

    private final JdbcTemplate jdbc;
    private final TransactionTemplate transactions;
    private final Audit audit;

    GeocodeSchemes(JdbcTemplate jdbc, TransactionTemplate transactions, Audit audit) {
        this.jdbc = jdbc;
        this.transactions = transactions;
        this.audit = audit;
    }

    /** Files are read one at a time, since each may take much of the heap. */
    synchronized GeocodeImportReport replace(String scheme, Supplier<GeocodeFile.Contents> reader, boolean dryRun) {
        GeocodeFile.Contents file = reader.get();
        int count = (int) file.rows().stream().map(GeocodeRow::value).distinct().count();
        if (!dryRun) {
            transactions.executeWithoutResult(status -> {
                audit.record("geocodes.import", scheme, new SchemeView(scheme, count));
                jdbc.update("DELETE FROM geocodes WHERE scheme = ?", scheme);
                insert(scheme, file.rows());
            });
        }
        return new GeocodeImportReport(
                scheme,
                count,
                file.format(),
                file.layer(),
                file.property(),
                file.nameProperty(),
                file.skipped(),
                dryRun,
                file.causes(),
                file.findings().problems(),
                file.findings().notices());
    }

    private void insert(String scheme, List<GeocodeRow> rows) {
        for (int next = 0; next < rows.size(); ) {
            List<Object[]> batch = new ArrayList<>();
            for (int points = 0; next < rows.size() && points < POINTS_PER_BATCH; next++) {
                GeocodeRow row = rows.get(next);
                String name = row.name();
                batch.add(new Object[] {
                    scheme,
                    row.value(),
                    row.geometry(),
                    row.targets().keys().toArray(),
                    name,
                    name == null ? null : folded(name)
                });
                points += row.points();
            }
            jdbc.batchUpdate(
                    "INSERT INTO geocodes (scheme, value, geometry, targets, name, folded_name) VALUES (?, ?, ?, ?, ?, ?)",
                    batch);
        }
    }

    /** A name without case and accents. Unicode does not decompose the letters that have a stroke or are joined. */
    private static String folded(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT)
                .toUpperCase(Locale.ROOT)
                .replace("Æ", "AE")
                .replace("Œ", "OE")
                .replace("Þ", "TH")
                .replace('Ø', 'O')
                .replace('Ł', 'L')
                .replace('Đ', 'D')
                .replace('Ð', 'D')
                .replace('Ħ', 'H')
                .replace('’', '\'');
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

    List<ValueView> values(String scheme, String part, String after, int most) {
        return jdbc.query(
                """
                SELECT value, min(name) FROM geocodes WHERE scheme = ? AND value > ?
                GROUP BY value HAVING strpos(value, ?) > 0 OR bool_or(strpos(folded_name, ?) > 0)
                ORDER BY value LIMIT ?""",
                (row, number) -> new ValueView(row.getString(1), row.getString(2)),
                scheme,
                after,
                part,
                folded(part),
                most);
    }

    List<SchemeView> schemes() {
        return jdbc.query(
                "SELECT scheme, count(DISTINCT value) FROM geocodes GROUP BY scheme",
                (row, number) -> new SchemeView(row.getString(1), row.getInt(2)));
    }
}
