package org.cellbroadcast.delivery;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;

/** Failures and restarts of cells, and what they do to the messages there. */
final class Outages {
    private final Context context;
    private final Collection<Pool> pools;
    private final Neighbours.Roster roster;

    Outages(Context context, Collection<Pool> pools, Neighbours.Roster roster) {
        this.context = context;
        this.pools = pools;
        this.roster = roster;
    }

    /** A BSC may name a location area, or all of itself. Of those cells, only the ones that it has taken a message for are its own. */
    void failed(Pool reporter, TargetSet reported) {
        TargetSet blankets = reported.filter(key -> !Target.isCell(key));
        TargetSet cells = reported.minus(blankets)
                .union(TargetSet.ofKeys(couriersUnder(blankets, reporter).stream()
                        .flatMapToLong(courier -> cellsUnder(blankets, courier.cellStates)
                                .filter(TargetSet.ofKeys(courier.cellStates.acceptedKeys())::contains))));
        context.failed(cells);
        for (Pool pool : pools) {
            pool.expectRestart(cells);
            inEach(
                    couriersWith(cells, pool),
                    courier -> courier.cellStates.positionsOf(cells).forEach(courier.cellStates::reportedFailed));
        }
    }

    void restarted(Pool pool, Member member, LinkEvent.CellsRestarted restart) {
        TargetSet blankets = restart.cells().filter(key -> !Target.isCell(key));
        List<Courier> blanketed = couriersUnder(blankets, pool);
        context.recovered(TargetSet.ofKeys(
                blanketed.stream().flatMapToLong(courier -> cellsUnder(blankets, courier.cellStates))));
        inEach(
                blanketed,
                courier -> Addressing.restoring(courier.cellStates, Footprint.of(blankets))
                        .forEach(courier.cellStates::markOffAir));

        TargetSet cells = pool.newlyRestarted(member, restart.cells().minus(blankets), context.now());
        if (!cells.isEmpty()) {
            context.recovered(cells);
            LinkEvent.CellsRestarted news = new LinkEvent.CellsRestarted(restart.node(), cells, restart.areas());
            inEach(
                    roster.couriersIn(pool).stream()
                            .filter(courier ->
                                    !Addressing.reload(courier.cellStates, news).isEmpty())
                            .toList(),
                    courier -> courier.restarted(member, news));
        }
    }

    /** A failed cell that confirms a message has restarted without our hearing of it, and lacks the others. */
    void revive(TargetSet cells, Courier witness) {
        if (!cells.isEmpty()) {
            context.recovered(cells);
            inEach(
                    couriersWith(cells, witness.pool).stream()
                            .filter(it -> !it.equals(witness))
                            .toList(),
                    other -> other.cellStates.positionsOf(cells).forEach(other.cellStates::markOffAir));
        }
    }

    private List<Courier> couriersUnder(TargetSet blankets, Pool pool) {
        return blankets.isEmpty() ? List.of() : roster.couriersIn(pool);
    }

    private static LongStream cellsUnder(TargetSet blankets, CellStates cellStates) {
        return cellStates
                .positionsCoveredBy(blankets)
                .mapToLong(cellStates.targets()::keyAt)
                .filter(Target::isCell);
    }

    private List<Courier> couriersWith(TargetSet cells, Pool pool) {
        return roster.couriersIn(pool).stream()
                .filter(courier -> cells.keys().anyMatch(courier.cellStates.targets()::contains))
                .toList();
    }

    private void inEach(List<Courier> couriers, Consumer<Courier> action) {
        couriers.forEach(action.andThen(roster::wake));
    }
}
