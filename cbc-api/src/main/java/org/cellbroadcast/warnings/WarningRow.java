package org.cellbroadcast.warnings;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;
import org.jspecify.annotations.Nullable;

/** A row of the table of warnings. A change counts once it is {@linkplain WarningRepository#save saved}. */
final class WarningRow {
    /** Those of its messages, by their broadcasts' ids. */
    final Map<UUID, Integer> positions = new HashMap<>();

    boolean stored;
    UUID id;
    long position;

    int version;
    Instant createdAt;
    int repetitionSeconds;
    int numberOfBroadcasts;

    @Nullable
    Instant askedStartsAt;

    @Nullable
    Instant expiresAt;

    Instant startsAt;

    @Nullable
    Instant countEndsAt;

    @Nullable
    Instant cancelledAt;

    String[] notices = {};

    @Nullable
    Integer triggerSeconds;

    @Nullable
    Instant nextTriggerAt;

    String owner;
    int messageIdentifier;

    /** The highest version that was ever proposed. A number is never given twice, so an approval means one thing. */
    int lastVersion;

    /** Whether no version has been on air or scheduled. */
    boolean held;

    @Nullable
    String approvalState;

    @Nullable
    String approval;

    @Nullable
    String idempotencyKey;

    String requestSha256;

    WarningRow(ResultSet row) throws SQLException {
        stored = true;
        id = Sql.id(row);
        position = row.getLong("position");
        version = row.getInt("version");
        createdAt = Sql.time(row, "created_at");
        repetitionSeconds = row.getInt("repetition_seconds");
        numberOfBroadcasts = row.getInt("number_of_broadcasts");
        askedStartsAt = Sql.timeOrNull(row, "asked_starts_at");
        expiresAt = Sql.timeOrNull(row, "expires_at");
        startsAt = Sql.time(row, "starts_at");
        countEndsAt = Sql.timeOrNull(row, "count_ends_at");
        cancelledAt = Sql.timeOrNull(row, "cancelled_at");
        notices = (String[]) row.getArray("notices").getArray();
        triggerSeconds = row.getObject("trigger_seconds", Integer.class);
        nextTriggerAt = Sql.timeOrNull(row, "next_trigger_at");
        owner = row.getString("owner");
        messageIdentifier = row.getInt("message_identifier");
        lastVersion = row.getInt("last_version");
        held = row.getBoolean("held");
        approvalState = row.getString("approval_state");
        approval = row.getString("approval");
        idempotencyKey = row.getString("idempotency_key");
        requestSha256 = row.getString("request_sha256");
    }

    WarningRow(Warning warning, Instant now, String owner, @Nullable String idempotencyKey, String requestSha256) {
        this.owner = owner;
        this.held = true;
        this.id = warning.id();
        this.createdAt = now;
        this.startsAt = warning.term().startsAt();
        this.idempotencyKey = idempotencyKey;
        this.requestSha256 = requestSha256;
    }

    void set(Warning warning) {
        Timing asked = warning.term().asked();
        version = warning.version();
        repetitionSeconds = asked.repetitionSeconds();
        numberOfBroadcasts = asked.numberOfBroadcasts();
        askedStartsAt = asked.startsAt();
        expiresAt = asked.expiresAt();
        startsAt = warning.term().startsAt();
        countEndsAt = warning.term().countEndsAt();
        cancelledAt = warning.cancelledAt();
        lastVersion = Math.max(lastVersion, version);
        warning.current().stream()
                .findFirst()
                .ifPresent(first ->
                        messageIdentifier = first.broadcast().key().identifier().value());
    }

    void set(Approval latest) {
        approvalState = latest.state().name();
        approval = Json.MAPPER.writeValueAsString(latest);
    }

    Optional<Approval> approval() {
        return Optional.ofNullable(approval).map(json -> Json.MAPPER.readValue(json, Approval.class));
    }

    Optional<Approval> pending() {
        return approval().filter(Approval::isPending);
    }

    Warning warning(List<Message> messages) {
        Timing asked = new Timing(repetitionSeconds, numberOfBroadcasts, askedStartsAt, expiresAt);
        return new Warning(id, version, new Timing.Term(asked, startsAt, countEndsAt), cancelledAt, messages);
    }

    /** Plans the next geo-fencing trigger, if the warning asks for them and lasts. */
    void planTrigger(Warning warning, Instant now) {
        nextTriggerAt = triggerSeconds == null || warning.isOver(now)
                ? null
                : Collections.max(List.of(now, warning.term().startsAt())).plusSeconds(triggerSeconds);
    }
}
