package org.cellbroadcast.area;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One entry of the inventory. */
public record Cell(
        CellId id,
        Route route,
        @Nullable Coverage coverage,
        List<EmergencyArea> emergencyAreas,
        @Nullable String name) {

    public Cell {
        emergencyAreas = List.copyOf(emergencyAreas);
    }

    public Cell(CellId id, TrackingArea trackingArea, @Nullable String pool) {
        this(id, new Route(trackingArea, pool), null, List.of(), null);
    }
}
