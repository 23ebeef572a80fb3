package org.cellbroadcast.peers;

import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;

/** Chooses where a link test goes. A PWS-IWF may lose the Test Flag, so that is never more than a tracking area. */
final class LinkTestPlace {
    private LinkTestPlace() {}

    /** Returns the named cell or tracking area, or else the first cell that the inventory has in the peer's pool. */
    static Footprint of(@Nullable String named, String pool, Inventory inventory) {
        if (named != null) {
            Target target = ApiException.read(
                    "area", () -> named.contains("-ta:") ? TrackingArea.parse(named) : CellId.parse(named));
            TargetSet place = TargetSet.of(target);
            if (place.technologies().stream().anyMatch(Technology::keepsMessages)) {
                throw Refusal.invalid("area", "name one LTE or NR cell or tracking area");
            }
            Route route = target instanceof CellId id
                    ? inventory.find(id).map(Cell::route).orElse(Route.ANY)
                    : Route.ANY;
            return Footprint.of(place, key -> route);
        }
        return inventory.cells().stream()
                .filter(cell -> cell.id().technology() == Technology.NR)
                .filter(cell ->
                        cell.route().pool() == null || pool.equals(cell.route().pool()))
                .findFirst()
                .map(cell -> Footprint.of(TargetSet.of(cell.id()), key -> cell.route()))
                .orElseThrow(() -> Refusal.invalid(
                        "area",
                        "the inventory has no NR cell for the pool " + pool + "; name a cell or tracking area"));
    }
}
