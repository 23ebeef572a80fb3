package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Stores each {@link Series}. Its calls join the caller's transaction. */
@Component
class CapLog {
    private final JdbcTemplate jdbc;
    private final Clock clock;

    CapLog(JdbcTemplate jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** The series of a message with these names. If they lie in several, those become one. */
    Series join(Series.Entry message) {
        UUID[] found = jdbc.queryForList(
                        "SELECT DISTINCT series FROM cap_messages WHERE names && ?::text[] AND (limited_sender IS NULL OR limited_sender = ? OR (warning_id IS NOT NULL AND names[1] = ANY (?::text[])))",
                        UUID.class,
                        message.names().toArray(String[]::new),
                        Caller.current().name(),
                        message.names().toArray(String[]::new))
                .toArray(UUID[]::new);
        UUID id = found.length == 0 ? UUID.randomUUID() : found[0];
        if (found.length > 1) {
            jdbc.update("UPDATE cap_messages SET series = ? WHERE series = ANY (?)", id, found);
        }
        return new Series(
                id,
                jdbc.query(
                        "SELECT names, type, sent, drill, sha256, role, warning_id, limited_sender FROM cap_messages WHERE series = ? ORDER BY id",
                        (row, number) -> new Series.Entry(
                                List.of((String[]) row.getArray(1).getArray()),
                                Alert.Type.valueOf(row.getString(2)),
                                row.getObject(3, OffsetDateTime.class).toInstant(),
                                row.getBoolean(4),
                                row.getString(5),
                                Series.Role.valueOf(row.getString(6)),
                                row.getObject(7, UUID.class),
                                row.getString(8)),
                        id));
    }

    /** A message that is posted again and again, and refused each time, is stored once. */
    Series add(Series series, Series.Entry entry, byte[] document) {
        if (series.entries().contains(entry)) {
            return series;
        }
        jdbc.update(
                "INSERT INTO cap_messages (series, names, type, sent, drill, sha256, role, warning_id, received_at, document, limited_sender) VALUES (?, ?, ?, ?, ?, ?, ?, ?::uuid, ?, ?, ?)",
                series.id(),
                entry.names().toArray(String[]::new),
                entry.type().name(),
                entry.sent().atOffset(ZoneOffset.UTC),
                entry.drill(),
                entry.sha256(),
                entry.role().name(),
                entry.warning(),
                clock.instant().atOffset(ZoneOffset.UTC),
                document,
                entry.limitedSender());
        return series.plus(entry);
    }

    /** A message as it came. */
    record Document(byte[] octets, @Nullable Charset charset) {
        Alert read() {
            return Alert.of(Xml.parse(octets, charset));
        }
    }

    void applied(Entry entry, UUID warning) {
        jdbc.update("UPDATE cap_messages SET role = 'APPLIED', warning_id = ? WHERE id = ?", warning, entry.id());
    }

    /** The earlier release did not keep the charset, and ISO 8859-1 reads at least the areas of any document. */
    Alert alertOf(Entry entry) {
        Document document = requireNonNull(jdbc.queryForObject(
                "SELECT document, charset FROM cap_messages WHERE id = ?",
                (row, number) -> new Document(
                        row.getBytes(1), row.getString(2) == null ? null : Charset.forName(row.getString(2))),
                entry.id()));
        try {
            return document.read();
        } catch (ApiException notUtf8) {
            return new Document(document.octets(), StandardCharsets.ISO_8859_1).read();
        }
    }
}
