package org.cellbroadcast.warnings.store;

import java.time.Clock;
import java.util.List;
import org.cellbroadcast.warnings.Authorship;
import org.springframework.stereotype.Service;

@Service
class StoredAuthorship extends Authorship {
    private final Sql sql;
    private final Clock clock;

    StoredAuthorship(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    @Override
    public List<LiveWarning> liveBy(String name) {
        return sql.query(
                "SELECT * FROM (SELECT id, position, message_identifier, starts_at, owner, " + WarningRepository.STATE
                        + """
                         AS state FROM warnings) AS it
                        WHERE state IN ('active', 'scheduled', 'awaiting-approval') AND (owner = ? OR ? = (
                            SELECT author FROM warning_versions WHERE warning_id = it.id AND change IN ('send', 'update')
                            ORDER BY version DESC LIMIT 1))
                        ORDER BY position""",
                row -> new LiveWarning(
                        Sql.id(row),
                        row.getString("state"),
                        row.getInt("message_identifier"),
                        Sql.time(row, "starts_at"),
                        row.getString("owner")),
                clock.instant(),
                name,
                name);
    }
}
