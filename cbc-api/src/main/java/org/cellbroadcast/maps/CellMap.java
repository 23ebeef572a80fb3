package org.cellbroadcast.maps;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * A set of cells. All but the clusters is about the whole set, whatever is in view.
 *
 * @param unplaced how many have no position, or have left the inventory
 * @param bounds west, south, east and north; the east is over 180 where they span the antimeridian
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record CellMap(
        int cells,
        int unplaced,
        Map<String, Integer> technologies,
        @Nullable List<Double> bounds,
        List<Cluster> clusters) {

    /** The cells in one square, at their mean position. Where they are few, they are listed. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Cluster(
            double lat,
            double lon,
            int cells,
            Map<String, Integer> states,
            @Nullable List<Member> members) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Member(
            String cell,
            @Nullable String name,
            @Nullable String trackingArea,
            @Nullable String state,
            @Nullable String cause) {
        static Member of(CellId id, Inventory inventory, @Nullable Status status) {
            Optional<Cell> known = inventory.find(id);
            return new Member(
                    id.toString(),
                    known.map(Cell::name).orElse(null),
                    known.map(cell -> cell.route().trackingArea())
                            .map(TrackingArea::toString)
                            .orElse(null),
                    status == null ? null : Words.of(status.state()),
                    status == null ? null : status.cause());
        }
    }
}
