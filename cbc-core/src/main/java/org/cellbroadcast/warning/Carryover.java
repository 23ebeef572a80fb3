package org.cellbroadcast.warning;

import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.delivery.Broadcast;

/**
 * What an update does with the warning's earlier messages, beyond what its texts say. It serves a sender that states only
 * its own part of a warning which several share.
 *
 * @param renewed the ids of the texts that take a new Serial Number even if the warning has had them, and so are shown again
 * @param kept by the id of a broadcast, the cells in which it stays on air although the update does not name them
 */
public record Carryover(Set<String> renewed, Map<UUID, TargetSet> kept) {
    public static final Carryover NONE = new Carryover(Set.of(), Map.of());

    public Carryover {
        renewed = Set.copyOf(renewed);
        kept = Map.copyOf(kept);
    }

    Footprint cellsOf(Broadcast broadcast) {
        TargetSet cells = kept.get(broadcast.id());
        return cells == null ? Footprint.EMPTY : broadcast.extent().wantedArea().only(cells);
    }
}
