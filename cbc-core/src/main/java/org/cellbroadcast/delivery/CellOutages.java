package org.cellbroadcast.delivery;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;

/** Failures and restarts of cells, and what they do to the messages there. */
final class CellOutages {
    private final ReconcilerContext context;
    private final Collection<Pool> pools;
    private final ActiveDeliveries activeDeliveries;

    CellOutages(ReconcilerContext context, Collection<Pool> pools, ActiveDeliveries activeDeliveries) {
        this.context = context;
        this.pools = pools;
        this.activeDeliveries = activeDeliveries;
    }

    /** A BSC may name a location area, or all of itself. Of those cells, only the ones that it has taken a message for are its own. */
    void failed(Pool reporter, TargetSet reported) {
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
                            .forEach(poolDelivery.cellStates::reportedFailed));
        }
    }

    void restarted(Pool pool, PoolMember member, LinkEvent.CellsRestarted restart) {
        TargetSet blankets = restart.cells().filter(key -> !Target.isCell(key));
        List<PoolDelivery> blanketed = deliveriesUnder(blankets, pool);
        context.recovered(TargetSet.ofKeys(
                blanketed.stream().flatMapToLong(poolDelivery -> cellsUnder(blankets, poolDelivery.cellStates))));
        updateEach(
                blanketed,
                poolDelivery -> RequestAreas.positionsToRewrite(poolDelivery.cellStates, Footprint.of(blankets))
                        .forEach(poolDelivery.cellStates::markOffAir));

        TargetSet cells = pool.newlyRestarted(member, restart.cells().minus(blankets), context.now());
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

    /** A failed cell that confirms a message has restarted without our hearing of it, and lacks the others. */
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
