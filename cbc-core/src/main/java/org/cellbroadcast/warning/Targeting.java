package org.cellbroadcast.warning;

import static java.util.stream.Collectors.toMap;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Fence;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.WarningAreaCoordinates;
import org.jspecify.annotations.Nullable;

/** Finds the cells and the geofence of each area in a draft. An area that is doubtful is refused, never widened. */
final class Targeting {
    /** @param drawn the shapes that the fence is around */
    record Place(
            Footprint footprint,
            Catchment catchment,
            @Nullable Fence fence,
            @Nullable Octets coordinates,
            List<Shape> drawn) {
        static Place unfenced(Footprint footprint, Catchment catchment) {
            return new Place(footprint, catchment, null, null, List.of());
        }
    }

    private final Inventory inventory;
    private final Policy policy;
    private final Draft.@Nullable Geofence geofence;
    private final Findings findings;
    private final Map<String, Place> byField = new HashMap<>();

    Targeting(Inventory inventory, Policy policy, Draft.@Nullable Geofence geofence, Findings findings) {
        this.inventory = inventory;
        this.policy = policy;
        this.geofence = geofence;
        this.findings = findings;
    }

    Place place(String field, @Nullable Area area) {
        Place place = placeAwaitingCells(field, area);
        if (place.footprint().isEmpty() && !findings.hasProblemWith(field)) {
            refuseEmpty(field);
        }
        return place;
    }

    /** It is no problem if no cell lies in the area so far. */
    Place placeAwaitingCells(String field, @Nullable Area area) {
        if (area == null) {
            if (!findings.hasProblemWith(field)) {
                findings.problem(
                        field,
                        "missing; give cells, trackingAreas, emergencyAreas, geometry or circles, or say \"wholeNetwork\": true");
            }
            return Place.unfenced(Footprint.EMPTY, Catchment.NONE);
        }
        return byField.computeIfAbsent(field, unused -> fenced(footprint(field, area), area));
    }

    void refuseEmpty(String field) {
        findings.problem(
                field,
                "no cell in the inventory covers it; check that longitude comes first in GeoJSON, and that the cells have lat and lon");
    }

    private Footprint footprint(String field, Area area) {
        Inventory.Resolution found = inventory.resolve(area);
        Footprint footprint = found.footprint();
        if (!found.unknownCells().isEmpty()) {
            findings.problem(
                    field + ".cells",
                    "not in the inventory: " + found.unknownCells()
                            + "; correct them, or load them with PUT /api/v1/cells");
        } else if (found.emptyShapes() > 0 && !footprint.isEmpty()) {
            findings.notice("No cell covers " + found.emptyShapes() + " of the shapes in " + field + ".");
        }
        TargetSet unknown = footprint.targets().blankets().filter(key -> key != WholeNetwork.KEY);
        TargetSet unplaced = area.except().minus(inventory.ids());
        if (!unplaced.isEmpty() && !unknown.isEmpty()) {
            findings.problem(
                    field,
                    "cannot leave out " + unplaced + ", which may lie in " + unknown + "; the inventory has neither");
        } else if (!unplaced.isEmpty()) {
            findings.notice("The inventory lacks these cells that " + field + " is to leave out: " + unplaced + ".");
        }
        if (!unknown.isEmpty() && !inventory.ids().isEmpty()) {
            findings.notice("The inventory has no cell in " + unknown
                    + ". The network is asked to find them, and they are not counted.");
        }
        return footprint;
    }

    private Place fenced(Footprint footprint, Area area) {
        if (geofence == null) {
            return Place.unfenced(footprint, Catchment.of(area));
        }
        if (!area.targets().isEmpty() || !area.awaited().isEmpty()) {
            findings.problem(
                    "geofence",
                    "needs an area of geometry and circles alone; people in the other cells would not be alerted");
            return Place.unfenced(footprint, Catchment.NONE);
        }
        Integer wait = geofence.maxWaitSeconds();
        // The same shapes in another order must give the same octets, or people would be alerted again.
        List<Shape> shapes = List.copyOf(area.shapes().stream()
                .collect(toMap(Shape::toString, shape -> shape, (one, same) -> one, TreeMap::new))
                .values());
        Optional<Fence> fence = findings.check("geofence", () -> Fence.around(shapes, policy.fenceLimits()));

        Optional<Octets> coordinates = fence.flatMap(it ->
                findings.check("geofenceWaitSeconds", () -> new WarningAreaCoordinates(it.shapes(), wait).encode()));
        return new Place(footprint, Catchment.of(area), fence.orElse(null), coordinates.orElse(null), shapes);
    }

    /** The fence of a message in that place, with its overshoot. Only SIB12 and SIB8 carry shapes, and ETWS is in neither. */
    @Nullable
    Fence fenceFor(MessageIdentifier identifier, Place place) {
        Fence fence = place.fence();
        if (fence != null && identifier.isEtws()) {
            findings.notice("ETWS messages carry no shapes, so handsets in those cells are alerted wherever they are.");
            return fence.ignoredIn(
                    place.drawn(),
                    place.footprint()
                            .targets()
                            .keys()
                            .mapToObj(key -> inventory.find(new CellId(key)))
                            .flatMap(cell -> cell.map(Cell::coverage).stream()));
        }
        if (fence != null && fence.overshootPercent() > 0) {
            findings.notice("To fit what handsets accept, the geofence is " + fence.overshootPercent()
                    + "% larger than the area.");
        }
        return fence;
    }
}
