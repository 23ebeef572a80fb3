package org.cellbroadcast.delivery;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;

/**
 * Applies PWS Failure and PWS Restart Indications (TS 36.413 8.12.4 and 8.12.3), and the Failure and Restart messages
 * of a BSC or RNC, to every message in the cells concerned.
 */
final class CellOutages {
    private final ReconcilerContext context;
    private final Collection<Pool> pools;
    private final ActiveDeliveries activeDeliveries;

    CellOutages(ReconcilerContext context, Collection<Pool> pools, ActiveDeliveries activeDeliveries) {
        this.context = context;
        this.pools = pools;
        this.activeDeliveries = activeDeliveries;
    }

    /**
     * Marks cells as failed. A BSC may name a location area or all its cells; then only the cells for which its pool
     * has accepted a message are taken to be its own.
     */
    void failed(Pool reporter, PoolMember member, TargetSet reported) {
        TargetSet blankets = reported.filter(key -> !Target.isCell(key));
        TargetSet cells = reported.minus(blankets)
                .union(TargetSet.ofKeys(deliveriesUnder(blankets, reporter).stream()
                        .flatMapToLong(poolDelivery -> cellsUnder(blankets, poolDelivery.cellStates)
                                .filter(TargetSet.ofKeys(poolDelivery.cellStates.acceptedKeys())::contains))));
        context.failed(cells);
        for (Pool pool : pools) {
            pool.forgetRestarts(cells);
            updateEach(
                    deliveriesWith(cells, pool),
                    poolDelivery -> poolDelivery
                            .cellStates
                            .positionsOf(cells)
                            .forEach(poolDelivery.cellStates.reports::failed));
        }
        if (member.hasLostReports && !reporter.keepsMessages()) {
            // Cells that work again will confirm this write.
            deliveriesWith(cells, reporter)
                    .forEach(it -> it.cellStates.positionsOf(cells).forEach(it.cellStates::markWriteDue));
        }
    }

    /** Marks cells as working and empty, and has each message that is wanted there written again. */
    void restarted(Pool pool, PoolMember member, LinkEvent.CellsRestarted restart) {
        TargetSet blankets = restart.cells().filter(key -> !Target.isCell(key));
        List<PoolDelivery> blanketed = deliveriesUnder(blankets, pool);
        context.recovered(TargetSet.ofKeys(
                blanketed.stream().flatMapToLong(poolDelivery -> cellsUnder(blankets, poolDelivery.cellStates))));
        updateEach(
                blanketed,
                poolDelivery -> RequestAreas.positionsToRewrite(poolDelivery.cellStates, Footprint.of(blankets))
                        .forEach(poolDelivery.cellStates::markOffAir));

        TargetSet cells = pool.newlyRestarted(member, restart.cells().minus(blankets), context.monotonic());
        if (!cells.isEmpty()) {
            context.recovered(cells);
            LinkEvent.CellsRestarted restarted = new LinkEvent.CellsRestarted(restart.node(), cells, restart.areas());
            updateEach(
                    activeDeliveries.deliveriesIn(pool).stream()
                            .filter(poolDelivery -> !RequestAreas.reloadArea(poolDelivery.cellStates, restarted)
                                    .isEmpty())
                            .toList(),
                    poolDelivery -> poolDelivery.cellsRestarted(member, restarted));
        }
    }

    /** Has the ETWS messages written again, which the link refuses for as long as the cells cannot take them. */
    void emergencyMessagesLost(Pool pool, TargetSet cells) {
        updateEach(
                activeDeliveries.deliveriesIn(pool).stream()
                        .filter(poolDelivery -> poolDelivery.tracked.broadcast.isEtws())
                        .toList(),
                poolDelivery -> RequestAreas.positionsToRewrite(poolDelivery.cellStates, Footprint.of(cells))
                        .forEach(poolDelivery.cellStates::markOffAir));
    }

    /**
     * Marks failed cells as working because they have confirmed a message. They must have restarted without an
     * indication reaching us, so the other messages are written to them again.
     */
    void recoverConfirmedCells(TargetSet cells, PoolDelivery confirming) {
        if (!cells.isEmpty()) {
            context.recovered(cells);
            updateEach(
                    deliveriesWith(cells, confirming.pool).stream()
                            .filter(it -> !it.equals(confirming))
                            .toList(),
                    other -> other.cellStates.positionsOf(cells).forEach(other.cellStates::markOffAir));
        }
    }

    private List<PoolDelivery> deliveriesUnder(TargetSet blankets, Pool pool) {
        return blankets.isEmpty() ? List.of() : activeDeliveries.deliveriesIn(pool);
    }

    private static LongStream cellsUnder(TargetSet blankets, CellStates cellStates) {
        return cellStates
                .positionsCoveredBy(blankets)
                .mapToLong(cellStates.targets()::keyAt)
                .filter(Target::isCell);
    }

    private List<PoolDelivery> deliveriesWith(TargetSet cells, Pool pool) {
        return activeDeliveries.deliveriesIn(pool).stream()
                .filter(poolDelivery -> cells.keys().anyMatch(poolDelivery.cellStates.targets()::contains))
                .toList();
    }

    private void updateEach(List<PoolDelivery> poolDeliveries, Consumer<PoolDelivery> action) {
        poolDeliveries.forEach(action.andThen(activeDeliveries::markChanged));
    }
}
