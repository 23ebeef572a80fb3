package org.cellbroadcast.delivery;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.jspecify.annotations.Nullable;

/** Passes each event from a link to the deliveries, the pool or the cells that it is about. */
final class LinkEventRouter {
    private final ReconcilerContext context;
    private final Collection<Pool> pools;
    private final Map<UUID, TrackedBroadcast> byId;
    private final Map<MessageKey, TrackedBroadcast> byKey;
    private final ActiveDeliveries active;
    private final CellOutages outages;

    /** The pools and the maps are the reconciler's own, which are only read here. */
    LinkEventRouter(
            ReconcilerContext context,
            Collection<Pool> pools,
            Map<UUID, TrackedBroadcast> byId,
            Map<MessageKey, TrackedBroadcast> byKey,
            ActiveDeliveries active) {
        this.context = context;
        this.pools = pools;
        this.byId = byId;
        this.byKey = byKey;
        this.active = active;
        outages = new CellOutages(context, pools, active);
    }

    void handle(Pool pool, PoolMember member, LinkEvent event) {
        if (event instanceof LinkEvent.Up) {
            member.up();
            writeAgainThrough(pool, member);
        } else if (event instanceof LinkEvent.ReportsLost) {
            pool.reportsLost(member);
        } else if (event instanceof LinkEvent.Down) {
            member.down(context.monotonic());
            active.deliveriesIn(pool).forEach(active::markChanged);
        } else if (event instanceof LinkEvent.Answered answer) {
            Request.Ticket ticket = answer.request().ticket();
            if (ticket.pool().equals(pool.name)) {
                updateEach(
                        poolDeliveryOf(byId.get(ticket.broadcast()), pool),
                        poolDelivery ->
                                outages.recoverConfirmedCells(poolDelivery.handleAnswer(member, answer), poolDelivery));
            }
        } else if (event instanceof LinkEvent.Scheduled report) {
            noteReport(pool, member, report.key(), report.cells(), report.emptyNodes());
            updateEach(
                    poolDeliveryOf(byKey.get(report.key()), pool),
                    poolDelivery ->
                            outages.recoverConfirmedCells(poolDelivery.handleScheduled(member, report), poolDelivery));
        } else if (event instanceof LinkEvent.Cancelled report) {
            pool.reportsStops = !pool.keepsMessages();
            noteReport(pool, member, report.key(), report.cells(), report.emptyNodes());
            updateEach(
                    deliveriesStoppedAs(report.key(), pool),
                    poolDelivery -> poolDelivery.handleCancelled(member, report));
        } else if (event instanceof LinkEvent.StoppedEverywhere stop) {
            pools.forEach(any -> updateEach(
                    poolDeliveryOf(byKey.get(stop.key()), any),
                    it -> it.cellStates.allPositions().forEach(it.cellStates::markOffAir)));
        } else if (event instanceof LinkEvent.CellsFailed failure) {
            outages.failed(pool, member, failure.cells());
        } else if (event instanceof LinkEvent.CellsRestarted restart) {
            outages.restarted(pool, member, restart);
        } else if (event instanceof LinkEvent.EmergencyMessagesLost lost) {
            outages.emergencyMessagesLost(pool, lost.cells());
        } else if (event instanceof LinkEvent.Trouble trouble && trouble.key() != null) {
            updateEach(
                    poolDeliveryOf(byKey.get(trouble.key()), pool),
                    poolDelivery -> poolDelivery.setRemark(trouble.cause()));
        }
    }

    /** A pool's first report may be about a stop that has counted as done already, and must then be taken back. */
    private void noteReport(Pool pool, PoolMember member, MessageKey key, TargetSet cells, List<RadioNode> emptyNodes) {
        if (pool.noteReport(member, cells, emptyNodes)) {
            updateEach(poolDeliveryOf(byKey.get(key), pool), PoolDelivery::expectReports);
        }
    }

    /** Every Stop-All carries the same identifiers, so a report with those may be about any of them. */
    private List<PoolDelivery> deliveriesStoppedAs(MessageKey key, Pool pool) {
        List<PoolDelivery> deliveries = new ArrayList<>(poolDeliveryOf(byKey.get(key), pool));
        if (key.equals(Broadcast.STOP_ALL_KEY)) {
            active.deliveriesIn(pool).stream()
                    .filter(it -> it.tracked.broadcast.stopAll())
                    .forEach(deliveries::add);
        }
        return deliveries;
    }

    void writeAgainThrough(Pool pool, PoolMember member) {
        updateEach(active.deliveriesIn(pool), poolDelivery -> poolDelivery.writeAgainThrough(member));
    }

    private void updateEach(List<PoolDelivery> poolDeliveries, Consumer<PoolDelivery> action) {
        for (PoolDelivery poolDelivery : poolDeliveries) {
            action.accept(poolDelivery);
            active.markChanged(poolDelivery);
        }
    }

    private static List<PoolDelivery> poolDeliveryOf(@Nullable TrackedBroadcast tracked, Pool pool) {
        PoolDelivery poolDelivery = tracked == null ? null : tracked.poolDeliveries.get(pool.name);
        return poolDelivery == null ? List.of() : List.of(poolDelivery);
    }
}
