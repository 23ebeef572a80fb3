package org.cellbroadcast.cap;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Supplier;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** The names of the series that retention has removed, so that a message of one cannot alert again. */
@Component
class RemovedNames {
    /** @param cancelledSha256 of the content of an Alert that an operator has cancelled, which a feed may publish on */
    record Name(String name, @Nullable String cancelledSha256) {}

    private record Found(Instant sentBefore, @Nullable String cancelledSha256) {}

    private final JdbcTemplate jdbc;

    RemovedNames(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    void add(List<Name> names, Instant sentBefore) {
        jdbc.update(
                """
                INSERT INTO removed_cap_names AS old SELECT name, ?, sha256 FROM unnest(?::text[], ?::text[]) AS it (name, sha256)
                ON CONFLICT (name) DO UPDATE
                SET sent_before = greatest(old.sent_before, excluded.sent_before), cancelled_sha256 = excluded.cancelled_sha256""",
                sentBefore.atOffset(ZoneOffset.UTC),
                names.stream().map(Name::name).toArray(String[]::new),
                names.stream().map(Name::cancelledSha256).toArray(String[]::new));
    }

    /**
     * A message that was sent after the series had ended is a new one, as where a sender uses an identifier again. This
     * is no {@link Refusal}, which would be stored as a link of its series.
     */
    void refuseIfRemoved(Entry message, Supplier<Alert> alert) {
        List<Found> found = jdbc.query(
                "SELECT sent_before, cancelled_sha256 FROM removed_cap_names WHERE name = ANY (?)",
                (row, number) ->
                        new Found(row.getObject(1, OffsetDateTime.class).toInstant(), row.getString(2)),
                (Object) message.names().toArray(String[]::new));
        if (found.stream()
                .anyMatch(it -> message.sent().isBefore(it.sentBefore())
                        || (message.type() == Alert.Type.ALERT
                                && it.cancelledSha256() != null
                                && it.cancelledSha256()
                                        .equals(Sha256.of(alert.get().content()))))) {
            throw new ApiException(
                    HttpStatus.CONFLICT,
                    "identifier",
                    "belongs to a series that has ended and been removed, so nothing is sent; a new alert needs a new identifier");
        }
    }
}
