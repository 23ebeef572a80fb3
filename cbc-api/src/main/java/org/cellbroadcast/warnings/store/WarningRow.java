package org.cellbroadcast.warnings.store;

import static java.util.stream.Collectors.toMap;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.approval.Approval;
import org.jspecify.annotations.Nullable;

/**
 * A row of the table of warnings: all of a {@link StoredWarning} but its messages.
 *
 * @param position rises with each new warning, and orders lists
 * @param approval JSON, for {@link ApprovalRepository} to read
 *
 */
record WarningRow(
        UUID id,
        long position,
        StoredWarning.Origin origin,
        int version,
        int lastVersion,
        Timing.Term term,
        @Nullable Instant cancelledAt,
        List<String> notices,
        StoredWarning.Triggers triggers,
        @Nullable String approval) {

    static WarningRow read(ResultSet row) throws SQLException {
        Timing asked = new Timing(
                row.getInt("repetition_seconds"),
                row.getInt("number_of_broadcasts"),
                Sql.timeOrNull(row, "asked_starts_at"),
                Sql.timeOrNull(row, "expires_at"));
        return new WarningRow(
                Sql.id(row),
                row.getLong("position"),
                new StoredWarning.Origin(
                        row.getString("owner"),
                        Sql.time(row, "created_at"),
                        row.getString("idempotency_key"),
                        row.getString("request_sha256")),
                row.getInt("version"),
                row.getInt("last_version"),
                new Timing.Term(asked, Sql.time(row, "starts_at"), Sql.timeOrNull(row, "count_ends_at")),
                Sql.timeOrNull(row, "cancelled_at"),
                List.of((String[]) row.getArray("notices").getArray()),
                new StoredWarning.Triggers(
                        row.getObject("trigger_seconds", Integer.class), Sql.timeOrNull(row, "next_trigger_at")),
                row.getString("approval"));
    }

    StoredWarning with(List<BroadcastRow> messages, @Nullable Approval latest) {
        return new StoredWarning(
                origin,
                new Warning(
                        id,
                        version,
                        term,
                        cancelledAt,
                        messages.stream().map(BroadcastRow::message).toList()),
                notices,
                triggers,
                lastVersion,
                latest,
                messages.stream().collect(toMap(it -> it.broadcast().id(), BroadcastRow::position)),
                BroadcastRow.deliveriesOf(messages));
    }
}
