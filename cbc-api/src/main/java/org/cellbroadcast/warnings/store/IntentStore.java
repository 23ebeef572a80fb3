package org.cellbroadcast.warnings.store;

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

    public Intents find(Collection<UUID> ids) {
        List<BroadcastRow> rows = broadcasts.findAll(ids);
        return new Intents(rows.stream().map(BroadcastRow::broadcast).toList(), BroadcastRow.deliveriesOf(rows));
    }
}
