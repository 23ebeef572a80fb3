package org.cellbroadcast.warnings;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.delivery.Schedule;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Warning;
import org.jspecify.annotations.Nullable;

/**
 * A warning. Its state is the intent, and its delivery what the network has confirmed.
 *
 * @param endsAt the expiry, or when the number of broadcasts is used up if that is sooner
 */
public record WarningView(
        UUID id,
        int version,
        String state,
        Instant createdAt,
        Instant startsAt,
        @Nullable Instant endsAt,
        @Nullable Instant cancelledAt,
        int repetitionSeconds,
        List<MessageView> messages,
        DeliveryView delivery,
        List<String> notices,
        @JsonIgnore boolean settled,
        String owner,
        @Nullable ApprovalView approval) {
    /** Of the admin's warning that needed no approval. */
    public WarningView(
            UUID id,
            int version,
            String state,
            Instant createdAt,
            Instant startsAt,
            @Nullable Instant endsAt,
            @Nullable Instant cancelledAt,
            int repetitionSeconds,
            List<MessageView> messages,
            DeliveryView delivery,
            List<String> notices,
            boolean settled) {
        this(
                id,
                version,
                state,
                createdAt,
                startsAt,
                endsAt,
                cancelledAt,
                repetitionSeconds,
                messages,
                delivery,
                notices,
                settled,
                "admin",
                null);
    }

    /** Whether its first version or an update does. */
    public boolean awaitsApproval() {
        return approval != null && approval.pending();
    }

    /** Whether it is on air, or may yet be. */
    public boolean live() {
        return Set.of("active", "scheduled", "awaiting-approval").contains(state);
    }

    static WarningView of(StoredWarning stored, List<Peer> peers, Instant now) {
        Warning warning = stored.warning();
        Schedule schedule = warning.term().schedule();
        Progress progress = stored.progress(peers, now);
        return new WarningView(
                warning.id(),
                warning.version(),
                Words.of(stored.stateAt(now)),
                stored.row().createdAt,
                schedule.startsAt(),
                schedule.endsAt(),
                warning.cancelledAt(),
                schedule.repetitionSeconds(),
                stored.messages(),
                DeliveryView.of(progress),
                List.of(stored.row().notices),
                progress.isSettled(),
                stored.row().owner,
                stored.row()
                        .approval()
                        .map(approval -> ApprovalView.of(approval, stored.stateAt(now) == Warning.State.EXPIRED))
                        .orElse(null));
    }
}
