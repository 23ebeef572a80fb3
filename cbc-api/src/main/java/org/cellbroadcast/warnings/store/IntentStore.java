package org.cellbroadcast.warnings.store;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.springframework.stereotype.Component;

/** Reads what should be on air, for the reconciler. */
@Component
public class IntentStore {
    /** Intents, the oldest first, with the last status of those that have one. */
    public record Intents(List<Broadcast> broadcasts, Map<UUID, Delivery> deliveries) {}

    private final BroadcastRepository broadcasts;

    IntentStore(BroadcastRepository broadcasts) {
        this.broadcasts = broadcasts;
    }

    public List<LiveMessage> live() {
        return broadcasts.live();
    }

    /** Makes the messages live again that had run out only by a clock that was ahead. */
    public void reviveUnexpired(Instant now) {
        broadcasts.releasedEarly(now).stream()
                .map(BroadcastRow::broadcast)
                .filter(it -> !it.isOver(now))
                .forEach(it -> broadcasts.revive(it.id()));
    }

    /** Returns the warnings that went on air at once at a later time than this, the oldest first. */
    public List<UUID> warningsIssuedAfter(Instant time) {
        return broadcasts.warningsIssuedAfter(time);
    }

    public Intents find(Collection<UUID> ids) {
        List<BroadcastRow> rows = broadcasts.findAll(ids);
        return new Intents(rows.stream().map(BroadcastRow::broadcast).toList(), BroadcastRow.deliveriesOf(rows));
    }
}
