package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellbroadcast.sim.Ask.FLOOD;
import static org.cellbroadcast.sim.Ask.flood;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.warning.Timing;

/** An inventory that is missing, incomplete or wrong. */
class InventoryScenariosTest {
    private static Inventory rerouted(Lab lab, UnaryOperator<Route> change) {
        return new Inventory(lab.network.radio().layout().stream()
                .map(cell -> new Cell(cell.id(), change.apply(cell.route()), null, List.of(), null))
                .toList());
    }

    @OnEveryProtocol(except = Wire.SABP, because = Wire.ONLY_CELLS)
    void aRestartDoesNotBringAWarningBackIntoACancelledTrackingArea(Lab lab) {
        lab.desk.inventory = Inventory.EMPTY;
        UUID warning = lab.send(flood().in(Area.WHOLE_NETWORK));
        lab.desk.cancel(warning, List.of(), Area.of(lab.riverside));
        lab.settled(warning);

        lab.network.restart(List.of(lab.cellIn(lab.riverside), lab.cellIn(lab.oldTown)));
        lab.flush();

        assertThat(lab.carrying(lab.key(warning))).hasSize(90).doesNotContain(lab.cellIn(lab.riverside));
    }

    @OnEveryProtocol
    void aCancelThatCouldNotBeHonouredAtTheStartIsRefused(Lab lab) {
        lab.desk.inventory = Inventory.EMPTY;
        UUID warning = lab.send(flood().in(Area.WHOLE_NETWORK)
                .timed(new Timing(60, 0, lab.clock.instant().plusSeconds(60), null)));

        assertThatThrownBy(() -> lab.desk.cancel(warning, List.of(), Area.of(lab.riverside)))
                .hasMessageContaining("update the warning");
    }

    @OnEveryProtocol
    void cancellingATrackingAreaReachesItsCellsThatTheInventoryLacks(Lab lab) {
        lab.desk.inventory =
                new Inventory(lab.network.radio().layout().stream().skip(1).toList());
        UUID warning = lab.send(flood().in(Area.WHOLE_NETWORK));

        lab.desk.cancel(warning, List.of(), Area.of(lab.riverside));
        lab.settled(warning);

        assertThat(lab.carrying(lab.key(warning))).hasSize(90);
        assertThat(lab.orders("south")).hasSize(1);
    }

    @OnEveryProtocol
    void aPoolThatWasOnlyOfferedACellNeedNotStopIt(Lab lab) {
        lab.desk.inventory = rerouted(lab, route -> new Route(route.trackingArea(), null));
        UUID warning = lab.send(flood().in(Area.WHOLE_NETWORK));

        lab.update(warning, flood().in(lab.riverside, lab.harbour));
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 60L, "stopped", 60L));
        lab.cancel(warning);

        assertThat(lab.desk.live()).isEmpty();
        assertThat(lab.carrying(lab.key(warning))).isEmpty();
    }

    @OnEveryProtocol
    void newCellsInsideAWarningGetItUnlessItWasCancelledThere(Lab lab) {
        Inventory complete = lab.desk.inventory;
        Set<CellId> missing = Set.of(lab.cellIn(lab.riverside), lab.cellIn(lab.oldTown), lab.cellIn(lab.harbour));
        lab.desk.inventory = new Inventory(complete.cells().stream()
                .filter(cell -> !missing.contains(cell.id()))
                .toList());
        UUID warning = lab.send(flood().in(lab.riverside, lab.oldTown));
        lab.desk.cancel(warning, List.of(), Area.of(lab.oldTown));

        lab.desk.load(complete);
        lab.settled(warning);

        assertThat(lab.carrying(lab.key(warning))).isEqualTo(lab.cellsOf(lab.riverside));
        assertThat(lab.shownIn(lab.oldTown)).isEmpty();
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 30L, "stopped", 29L));
    }

    @OnEveryProtocol
    void anUpdateReachesCellsWhoseEntryHasBeenCorrected(Lab lab) {
        Inventory correct = lab.desk.inventory;
        lab.desk.inventory = rerouted(
                lab,
                route -> route.trackingArea().equals(lab.riverside)
                        ? new Route(lab.riverside, "nroth")
                        : new Route(lab.trackingArea(99), route.pool()));
        Ask ask = flood().in(lab.cellIn(lab.riverside), lab.cellIn(lab.harbour));
        UUID warning = lab.send(ask);
        // A 2G or 3G cell's identity holds its area, so that cannot be wrong.
        assertThat(lab.cells(warning))
                .containsOnlyKeys(
                        "failed: no-peer",
                        lab.wire.isController() ? "broadcasting" : "failed: " + lab.cause(Why.UNKNOWN_AREA));

        lab.desk.inventory = correct;
        lab.desk.update(warning, ask);

        lab.awaitCells(warning, "broadcasting", 2);
        assertThat(List.of(lab.shownIn(lab.riverside), lab.shownIn(lab.harbour)))
                .containsOnly(List.of(FLOOD));
    }
}
