package org.cellbroadcast.warnings;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.warning.Warning;
import org.springframework.stereotype.Service;

/** Our own warnings in its area are cancelled with a Stop-All, or the reconciler would bring them back. */
@Service
class StopAllOrders {
    /** A Stop-All, and the warnings that it has cancelled in whole or in part. */
    record Sweep(Broadcast order, List<UUID> warnings) {}

    private final WarningStore store;
    private final Transactions transactions;
    private final ChangeWriter writer;
    private final Cells cells;
    private final Geocodes geocodes;
    private final Peers peers;
    private final Audit audit;
    private final Clock clock;

    StopAllOrders(
            WarningStore store,
            Transactions transactions,
            ChangeWriter writer,
            Cells cells,
            Geocodes geocodes,
            Peers peers,
            Audit audit,
            Clock clock) {
        this.store = store;
        this.transactions = transactions;
        this.writer = writer;
        this.cells = cells;
        this.geocodes = geocodes;
        this.peers = peers;
        this.audit = audit;
        this.clock = clock;
    }

    Sweep stopAll(StopAllRequest request) {
        StopAllRequest.Scope scope = request.read(cells.inventory(), geocodes, peers.all());
        return transactions.write(() -> {
            Instant now = clock.instant();
            Broadcast order = Broadcast.stopAll(TimeOrderedIds.at(now), scope.footprint(), now);
            audit.record("stop-all", order.id(), new Audit.Nothing());
            List<UUID> cancelled = new ArrayList<>();
            for (UUID id : store.liveWarnings()) {
                StoredWarning old = writer.lock(id);
                Warning next = old.warning().narrow(message -> true, scope.cut(), now);
                if (next.version() != old.warning().version()) {
                    writer.save(old, next, "stop-all", request);
                    cancelled.add(id);
                }
            }
            store.saveStopAll(order);
            writer.offer(List.of(order));
            return new Sweep(order, cancelled);
        });
    }
}
