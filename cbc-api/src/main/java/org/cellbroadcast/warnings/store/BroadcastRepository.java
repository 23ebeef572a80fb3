package org.cellbroadcast.warnings.store;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Schedule;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.SerialRegister;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The table of messages. Each is read with its status. */
@Component
class BroadcastRepository {

    private final Sql sql;

    BroadcastRepository(Sql sql) {
        this.sql = sql;
    }

    void add(@Nullable UUID warning, int position, Message message) {
        Broadcast broadcast = message.broadcast();
        Payload payload = broadcast.payload();
        Optional<Content> content = Optional.ofNullable(payload.content());
        Schedule schedule = broadcast.schedule();
        sql.write(
                """
            INSERT INTO broadcasts (id, warning_id, position, message_id, role, language, text, catchment, revision, message_identifier, serial_number,
                                    data_coding_scheme, cb_data, coordinates, warning_type, priority, extended_channel,
                                    issued_at, starts_at, repetition_seconds, ends_at, timing, extent)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""",
                broadcast.id(),
                warning,
                position,
                message.id(),
                broadcast.stopAll() ? BroadcastRow.STOP_ALL : message.role().name(),
                message.language(),
                message.text(),
                StoredForm.of(message.catchment()),
                broadcast.revision(),
                broadcast.key().identifier().value(),
                broadcast.key().serial().value(),
                content.map(it -> it.coding().value()).orElse(null),
                content.map(it -> it.toCbData().toArray()).orElse(null),
                Optional.ofNullable(payload.coordinates()).map(Octets::toArray).orElse(null),
                Optional.ofNullable(payload.primary()).map(WarningType::encode).orElse(null),
                Optional.ofNullable(payload.handling().priority())
                        .map(Enum::name)
                        .orElse(null),
                payload.handling().extendedChannel(),
                broadcast.issuedAt(),
                schedule.startsAt(),
                schedule.repetitionSeconds(),
                schedule.endsAt(),
                broadcast.timing(),
                ExtentCache.store(broadcast.extent()));
    }

    /** Updates a message. A new revision of its intent makes it live again, so that it holds its message code. */
    void change(int position, Message message, boolean revised) {
        Broadcast broadcast = message.broadcast();
        Schedule schedule = broadcast.schedule();
        List<@Nullable Object> values = new ArrayList<>(Arrays.asList(
                position,
                message.id(),
                message.role().name(),
                message.language(),
                message.text(),
                StoredForm.of(message.catchment())));
        if (revised) {
            Collections.addAll(
                    values,
                    broadcast.revision(),
                    broadcast.issuedAt(),
                    schedule.startsAt(),
                    schedule.repetitionSeconds(),
                    schedule.endsAt(),
                    broadcast.timing(),
                    ExtentCache.store(broadcast.extent()));
        }
        values.add(broadcast.id());
        sql.write(
                "UPDATE broadcasts SET position = ?, message_id = ?, role = ?, language = ?, text = ?, catchment = ?"
                        + (revised
                                ? ", revision = ?, issued_at = ?, starts_at = ?, repetition_seconds = ?, ends_at = ?, timing = ?, extent = ?, released_at = NULL"
                                : "")
                        + " WHERE id = ?",
                values.toArray());
    }

    Optional<BroadcastRow> findById(UUID id) {
        return findAll(List.of(id)).stream().findFirst();
    }

    /** Returns the oldest first. */
    List<BroadcastRow> findAll(Collection<UUID> ids) {
        return where("id = ANY (?) ORDER BY issued_at", ids);
    }

    /** Leaves out the messages that are off the air and have a successor, since a warning may have had thousands. */
    List<BroadcastRow> ofWarnings(Collection<UUID> warnings) {
        return where("""
            warning_id = ANY (?) AND (released_at IS NULL OR role = 'CURRENT' OR position = (
                SELECT max(position) FROM broadcasts later WHERE later.warning_id = b.warning_id AND later.message_id = b.message_id))
            ORDER BY position""", warnings);
    }

    /** The last 32 messages of a warning that had each of these texts. */
    List<BroadcastRow> lastWith(UUID warning, List<String> texts) {
        return findAll(sql.query(
                "SELECT id FROM (SELECT id, rank() OVER (PARTITION BY text ORDER BY position DESC) FROM broadcasts WHERE warning_id = ? AND text = ANY (?)) ranked WHERE rank <= 32",
                Sql::id,
                warning,
                texts.toArray(String[]::new)));
    }

    /** The live messages of the chosen identifiers. */
    List<BroadcastRow> live(Predicate<MessageIdentifier> chosen) {
        return findAll(live().stream()
                .filter(it -> it.warningId() != null && chosen.test(new MessageIdentifier(it.messageIdentifier())))
                .map(LiveMessage::id)
                .toList());
    }

    List<LiveMessage> live() {
        return sql.query(
                "SELECT id, warning_id, revision, message_identifier, serial_number FROM broadcasts WHERE released_at IS NULL",
                row -> new LiveMessage(
                        Sql.id(row), row.getObject(2, UUID.class), row.getInt(3), row.getInt(4), row.getInt(5)));
    }

    /** Those that were released under a clock that was ahead, and whose end is yet to come. */
    List<BroadcastRow> releasedEarly(Instant now) {
        return findAll(sql.query("SELECT id FROM broadcasts WHERE released_at > ? AND ends_at > ?", Sql::id, now, now));
    }

    /** Makes a message live again, unless another has taken its Serial Number meanwhile. */
    void revive(UUID id) {
        sql.write("""
        UPDATE broadcasts b SET released_at = NULL WHERE id = ? AND NOT EXISTS (SELECT FROM broadcasts
            WHERE released_at IS NULL AND message_identifier = b.message_identifier AND serial_number = b.serial_number)""", id);
    }

    /** The warnings with a live message that was to start at once, but was issued after this time. The oldest is first. */
    List<UUID> warningsIssuedAfter(Instant time) {
        return sql.query("""
        SELECT warning_id AS id FROM broadcasts WHERE released_at IS NULL AND issued_at > ? AND starts_at <= issued_at
        AND warning_id IS NOT NULL GROUP BY warning_id ORDER BY max(issued_at)""", Sql::id, time);
    }

    List<SerialRegister.Use> uses(MessageIdentifier identifier, Instant releasedAfter, Set<Integer> codeEnds) {
        return sql.query(
                """
            SELECT id, serial_number, released_at FROM broadcasts WHERE message_identifier = ? AND serial_number >> 4 & 255 = ANY (?)
            AND coalesce(released_at, 'infinity') > ? AND warning_id IS NOT NULL""",
                row -> new SerialRegister.Use(
                        Sql.id(row), new SerialNumber(row.getInt(2)), Sql.timeOrNull(row, "released_at")),
                identifier.value(),
                codeEnds.toArray(Integer[]::new),
                releasedAfter);
    }

    private List<BroadcastRow> where(String condition, Collection<UUID> ids) {
        return sql.query(
                "SELECT b.*, (SELECT status FROM deliveries WHERE broadcast_id = id) FROM broadcasts b WHERE "
                        + condition,
                BroadcastRow::read,
                (Object) ids.toArray(UUID[]::new));
    }
}
