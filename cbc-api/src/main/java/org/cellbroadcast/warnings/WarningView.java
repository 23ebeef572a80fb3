package org.cellbroadcast.warnings;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.List;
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
        @JsonIgnore boolean settled) {

    static WarningView of(Stored stored, List<Peer> peers, Instant now) {
        Warning warning = stored.warning();
        Schedule schedule = warning.term().schedule();
        Progress progress = stored.progress(peers, now);
        return new WarningView(
                warning.id(),
                warning.version(),
                Words.of(warning.stateAt(now)),
                stored.row().createdAt,
                schedule.startsAt(),
                schedule.endsAt(),
                warning.cancelledAt(),
                schedule.repetitionSeconds(),
                MessageView.of(warning),
                DeliveryView.of(progress),
                List.of(stored.row().notices),
                progress.isSettled());
    }
}
