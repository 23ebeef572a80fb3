package org.cellbroadcast.cells;

import java.util.List;
import org.cellbroadcast.audit.Audit;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Imports, lists and removes the schemes in which {@link Geocodes} looks codes up. */
@Service
class GeocodeSchemes {
    record SchemeView(String scheme, int geocodes) {}

    private final JdbcTemplate jdbc;
    private final TransactionTemplate transactions;
    private final Audit audit;

    GeocodeSchemes(JdbcTemplate jdbc, TransactionTemplate transactions, Audit audit) {
        this.jdbc = jdbc;
        this.transactions = transactions;
        this.audit = audit;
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
