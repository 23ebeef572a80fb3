package org.cellbroadcast.warnings.store;

import static java.util.stream.Collectors.toMap;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.Handling;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.Schedule;
import org.cellbroadcast.warning.Catchment;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Warning;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Message} as it is stored; or, with no warning, a Stop-All.
 *
 * @param position rises along {@link Warning#messages()}
 */
record BroadcastRow(
        @Nullable UUID warningId,
        int position,
        Message message,
        @Nullable Delivery delivery) {
    static final String STOP_ALL = "STOP_ALL";

    Broadcast broadcast() {
        return message.broadcast();
    }

    /** The statuses of those that have one, by the id of their broadcast. */
    static Map<UUID, Delivery> deliveriesOf(List<BroadcastRow> messages) {
        return messages.stream()
                .flatMap(it -> Stream.ofNullable(it.delivery()))
                .collect(toMap(Delivery::broadcast, delivery -> delivery));
    }

    static BroadcastRow read(ResultSet row) throws SQLException {
        boolean stopAll = row.getString("role").equals(STOP_ALL);
        Broadcast broadcast = new Broadcast(
                Sql.id(row),
                row.getInt("revision"),
                MessageKey.of(row.getInt("message_identifier"), row.getInt("serial_number")),
                payload(row),
                Sql.time(row, "issued_at"),
                new Schedule(
                        Sql.time(row, "starts_at"), row.getInt("repetition_seconds"), Sql.timeOrNull(row, "ends_at")),
                row.getInt("timing"),
                ExtentCache.read(row.getBytes("extent")),
                stopAll);
        byte[] status = row.getBytes("status");
        return new BroadcastRow(
                row.getObject("warning_id", UUID.class),
                row.getInt("position"),
                new Message(
                        row.getString("message_id"),
                        stopAll ? Message.Role.CURRENT : Message.Role.valueOf(row.getString("role")),
                        row.getString("language"),
                        row.getString("text"),
                        broadcast,
                        stopAll ? Catchment.NONE : StoredForm.catchment(row.getBytes("catchment"))),
                status == null ? null : StoredForm.delivery(broadcast.id(), status));
    }

    private static Payload payload(ResultSet row) throws SQLException {
        byte[] cbData = row.getBytes("cb_data");
        byte[] coordinates = row.getBytes("coordinates");
        Integer warningType = row.getObject("warning_type", Integer.class);
        String priority = row.getString("priority");
        return new Payload(
                cbData == null
                        ? null
                        : Content.fromCbData(new DataCodingScheme(row.getInt("data_coding_scheme")), Octets.of(cbData)),
                coordinates == null ? null : Octets.of(coordinates),
                warningType == null ? null : WarningType.decode(warningType),
                new Handling(
                        priority == null ? null : Handling.Priority.valueOf(priority),
                        row.getBoolean("extended_channel")));
    }
}
