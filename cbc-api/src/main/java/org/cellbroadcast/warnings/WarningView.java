package org.cellbroadcast.warnings;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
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
}
