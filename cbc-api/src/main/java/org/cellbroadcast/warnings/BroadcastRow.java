package org.cellbroadcast.warnings;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.Handling;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Schedule;
import org.cellbroadcast.warning.Message;
import org.jspecify.annotations.Nullable;

/** A {@link Message}; or, with no warning, a Stop-All. */
@Entity
@Table(name = "broadcasts")
class BroadcastRow {
    private static final String STOP_ALL = "STOP_ALL";

    @Id
    UUID id;

    @Nullable
    UUID warningId;
    /** Rises along {@link Warning#messages()}. */
    int position;

    String messageId = "";
    String role = STOP_ALL;

    @Nullable
    String language;

    @Nullable
    String text;

    int revision = -1;
    int messageIdentifier;
    int serialNumber;

    @Nullable
    Integer dataCodingScheme;

    byte @Nullable [] cbData;
    byte @Nullable [] coordinates;

    @Nullable
    Integer warningType;

    @Nullable
    String priority;

    boolean extendedChannel;
    Instant issuedAt;
    Instant startsAt;
    int repetitionSeconds;

    @Nullable
    Instant endsAt;

    int timing;
    byte[] extent = {};
    byte[] catchment = {};

    /** Written only by queries, since the recorder of statuses sets it without a lock on the warning. */
    @jakarta.persistence.Column(insertable = false, updatable = false)
    @Nullable
    Instant releasedAt;

    BroadcastRow() {}

    BroadcastRow(@Nullable UUID warningId, Broadcast broadcast) {
        this.id = broadcast.id();
        this.warningId = warningId;
        this.messageIdentifier = broadcast.key().identifier().value();
        this.serialNumber = broadcast.key().serial().value();
        Content content = broadcast.payload().content();
        Octets shapes = broadcast.payload().coordinates();
        this.dataCodingScheme = content == null ? null : content.coding().value();
        this.cbData = content == null ? null : content.toCbData().toArray();
        this.coordinates = shapes == null ? null : shapes.toArray();
        Handling handling = broadcast.payload().handling();
        this.warningType = Optional.ofNullable(broadcast.payload().primary())
                .map(WarningType::encode)
                .orElse(null);
        this.priority = Optional.ofNullable(handling.priority()).map(Enum::name).orElse(null);
        this.extendedChannel = handling.extendedChannel();
        this.issuedAt = broadcast.issuedAt();
        this.startsAt = broadcast.schedule().startsAt();
    }

    void describe(Message message) {
        messageId = message.id();
        role = message.role().name();
        language = message.language();
        text = message.text();
        catchment = StoredForm.of(message.catchment());
    }

    void set(Broadcast broadcast) {
        revision = broadcast.revision();
        startsAt = broadcast.schedule().startsAt();
        repetitionSeconds = broadcast.schedule().repetitionSeconds();
        endsAt = broadcast.schedule().endsAt();
        timing = broadcast.timing();
        extent = StoredForm.of(broadcast.extent());
    }

    Message message() {
        return new Message(
                messageId, Message.Role.valueOf(role), language, text, broadcast(), StoredForm.catchment(catchment));
    }

    Broadcast broadcast() {
        Content content = cbData == null || dataCodingScheme == null
                ? null
                : Content.fromCbData(new DataCodingScheme(dataCodingScheme), Octets.of(cbData));
        return new Broadcast(
                id,
                revision,
                MessageKey.of(messageIdentifier, serialNumber),
                new Payload(
                        content,
                        coordinates == null ? null : Octets.of(coordinates),
                        warningType == null ? null : WarningType.decode(warningType),
                        new Handling(priority == null ? null : Handling.Priority.valueOf(priority), extendedChannel)),
                issuedAt,
                new Schedule(startsAt, repetitionSeconds, endsAt),
                timing,
                StoredForm.extent(extent),
                role.equals(STOP_ALL));
    }
}
