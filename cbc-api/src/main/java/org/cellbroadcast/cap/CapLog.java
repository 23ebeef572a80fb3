package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.IntStream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Stores the messages of each {@link SeriesGraph}. Its calls join the caller's transaction. */
@Component
class CapLog {
    /** A message as it came. */
    record Document(Octets octets, @Nullable Charset charset) {
        Alert read() {
            return Alert.of(Xml.parse(octets.toArray(), charset));
        }
    }

    private static final String COLUMNS =
            "id, names, reference_times, type, sent, drill, sha256, kind, role, warning_id, limited_sender, profile, caller, lapses_at";

    private final JdbcTemplate jdbc;
    private final RemovedNames removed;
    private final Clock clock;

    CapLog(JdbcTemplate jdbc, RemovedNames removed, Clock clock) {
        this.removed = removed;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** The series of a message with these names. If they lie in several, those become one. */
    UUID join(Entry message) {
        List<UUID> found = jdbc.queryForList(
                "SELECT DISTINCT series FROM cap_messages WHERE names && ?::text[] AND (limited_sender IS NULL OR limited_sender = ? OR (warning_id IS NOT NULL AND names[1] = ANY (?::text[])))",
                UUID.class,
                message.names().toArray(String[]::new),
                Caller.current().name(),
                message.names().toArray(String[]::new));
        UUID id = found.isEmpty() ? UUID.randomUUID() : found.get(0);
        found.stream().skip(1).forEach(other -> merge(other, id));
        return id;
    }

    void merge(UUID series, UUID into) {
        jdbc.update("UPDATE cap_messages SET series = ? WHERE series = ?", into, series);
    }

    /** In the order of their arrival. */
    List<Entry> entries(UUID series) {
        return jdbc.query(
                "SELECT " + COLUMNS + " FROM cap_messages WHERE series = ? ORDER BY id", CapLog::read, series);
    }

    /** A message that is posted again and again, and refused each time, is stored once. */
    Entry add(UUID series, Entry entry, Document document) {
        removed.refuseIfRemoved(entry, document::read);
        List<Entry> same = jdbc.query(
                "SELECT " + COLUMNS
                        + " FROM cap_messages WHERE series = ? AND sha256 = ? AND kind = ? AND drill = ? AND limited_sender IS NOT DISTINCT FROM ?::text",
                CapLog::read,
                series,
                entry.sha256(),
                entry.kind().name(),
                entry.drill(),
                entry.limitedSender());
        if (!same.isEmpty()) {
            return same.get(0);
        }
        Charset charset = document.charset();
        Instant lapse = entry.lapsesAt();
        return requireNonNull(jdbc.queryForObject(
                "INSERT INTO cap_messages (series, names, reference_times, type, sent, drill, sha256, kind, role, received_at, document, charset, limited_sender, profile, caller, lapses_at, lapse_watched)"
                        + " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?::timestamptz, ?) RETURNING "
                        + COLUMNS,
                CapLog::read,
                series,
                entry.names().toArray(String[]::new),
                entry.names().stream()
                        .map(name -> Objects.toString(entry.referenceTimes().get(name), ""))
                        .toArray(String[]::new),
                entry.type().name(),
                entry.sent().atOffset(ZoneOffset.UTC),
                entry.drill(),
                entry.sha256(),
                entry.kind().name(),
                entry.kind() == Entry.Kind.ENDING ? "ENDING" : "LINK",
                clock.instant().atOffset(ZoneOffset.UTC),
                document.octets().toArray(),
                charset == null ? null : charset.name(),
                entry.limitedSender(),
                entry.profile(),
                entry.caller(),
                lapse == null ? null : lapse.atOffset(ZoneOffset.UTC),
                lapse != null));
    }

    /** The series in which a follow-up has expired. */
    List<UUID> seriesWithLapses(Instant now) {
        return jdbc.queryForList(
                "SELECT DISTINCT series FROM cap_messages WHERE lapse_watched AND lapses_at <= ?",
                UUID.class,
                now.atOffset(ZoneOffset.UTC));
    }

    /** Returns whether a follow-up of the series has expired since the last call. */
    boolean takeLapses(UUID series, Instant now) {
        return jdbc.update(
                        "UPDATE cap_messages SET lapse_watched = false WHERE lapse_watched AND lapses_at <= ? AND series = ?",
                        now.atOffset(ZoneOffset.UTC),
                        series)
                > 0;
    }

    void applied(Entry entry, UUID warning) {
        jdbc.update("UPDATE cap_messages SET role = 'APPLIED', warning_id = ? WHERE id = ?", warning, entry.id());
    }

    /** The earlier release did not keep the charset, and ISO 8859-1 reads at least the areas of any document. */
    Alert alertOf(Entry entry) {
        Document document = requireNonNull(jdbc.queryForObject(
                "SELECT document, charset FROM cap_messages WHERE id = ?",
                (row, number) -> new Document(
                        Octets.of(row.getBytes(1)),
                        row.getString(2) == null ? null : Charset.forName(row.getString(2))),
                entry.id()));
        try {
            return document.read();
        } catch (ApiException notUtf8) {
            return new Document(document.octets(), StandardCharsets.ISO_8859_1).read();
        }
    }

    private static Entry read(ResultSet row, int number) throws SQLException {
        List<String> names = List.of((String[]) row.getArray("names").getArray());
        java.sql.Array stated = row.getArray("reference_times");
        String[] times = stated == null ? new String[0] : (String[]) stated.getArray();
        OffsetDateTime lapse = row.getObject("lapses_at", OffsetDateTime.class);
        String kind = requireNonNullElse(
                row.getString("kind"),
                switch (row.getString("role")) {
                    case "APPLIED" -> "BROADCAST";
                    case "ENDING" -> "ENDING";
                    default -> "REFUSED";
                });
        return new Entry(
                row.getLong("id"),
                names,
                IntStream.range(0, times.length)
                        .filter(i -> !times[i].isEmpty())
                        .boxed()
                        .collect(toMap(names::get, i -> Instant.parse(times[i]))),
                Alert.Type.valueOf(row.getString("type")),
                row.getObject("sent", OffsetDateTime.class).toInstant(),
                row.getBoolean("drill"),
                row.getString("sha256"),
                Entry.Kind.valueOf(kind),
                row.getObject("warning_id", UUID.class),
                row.getString("limited_sender"),
                row.getString("profile"),
                row.getString("caller"),
                lapse == null ? null : lapse.toInstant());
    }
}
