package org.cellbroadcast.warnings.change;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.warnings.StopAllRequest;
import org.cellbroadcast.warnings.store.TimeOrderedIds;
import org.cellbroadcast.warnings.store.Transactions;
import org.cellbroadcast.warnings.store.WarningStore;
import org.springframework.stereotype.Service;

/**
 * Orders the network to stop every broadcast in an area (the Stop-All Indicator of TS 29.168). Our own warnings there
 * are cancelled with it, or the reconciler would bring them back.
 */
@Service
public class StopAllOrders {
    /** A Stop-All, and the warnings that it has cancelled in whole or in part. */
    public record Outcome(Broadcast order, List<UUID> warnings) {}

    private static final MessageIdentifier ANY_ETWS = new MessageIdentifier(4352);

    private final RequestResolver resolver;
    private final CancelPlanner planner;
    private final Gate gate;
    private final ChangeWriter writer;
    private final WarningStore store;
    private final Transactions transactions;
    private final Geocodes geocodes;
    private final Peers peers;
    private final Clock clock;

    StopAllOrders(
            RequestResolver resolver,
            CancelPlanner planner,
            Gate gate,
            ChangeWriter writer,
            WarningStore store,
            Transactions transactions,
            Geocodes geocodes,
            Peers peers,
            Clock clock) {
        this.resolver = resolver;
        this.planner = planner;
        this.gate = gate;
        this.writer = writer;
        this.store = store;
        this.transactions = transactions;
        this.geocodes = geocodes;
        this.peers = peers;
        this.clock = clock;
    }

    public Outcome stopAll(StopAllRequest request) {
        CallerLimits limits = resolver.limits();
        StopAllRequest.Scope scope = request.read(limits.inventory(), geocodes, peers.all());
        // An ETWS change may lock several warnings in another order than this does, so the two take turns.
        return transactions.allocate(Stream.of(ANY_ETWS), () -> {
            Instant now = clock.instant();
            Broadcast order = Broadcast.stopAll(TimeOrderedIds.at(now), scope.footprint(), now);
            List<Plan> cancels = store.liveWarnings().stream()
                    .map(id -> planner.stopAll(store.lock(id), request, scope.cut(), limits))
                    .filter(plan -> plan.action() == Plan.Action.STOP_ALL)
                    .toList();
            writer.writeStopAll(
                    order,
                    cancels.stream()
                            .map(plan -> gate.judge(plan, Authority.of(limits)))
                            .toList());
            return new Outcome(
                    order, cancels.stream().map(plan -> plan.after().id()).toList());
        });
    }
}
