package org.cellbroadcast.sim.radio;

import java.util.Set;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TrackingArea;

/**
 * The parts of its pool's radio network that one core node does not reach, though the other members may.
 *
 * @param radioNodes the eNBs or gNBs whose S1 or N2 link to it is down
 * @param trackingAreas the tracking or location areas that it does not know
 */
public record Gaps(Set<RadioNode> radioNodes, Set<TrackingArea> trackingAreas) {
    public static final Gaps NONE = new Gaps(Set.of(), Set.of());

    public Gaps {
        radioNodes = Set.copyOf(radioNodes);
        trackingAreas = Set.copyOf(trackingAreas);
    }

    /** Returns the gap that is left when the link to this cell's radio node is down. */
    public static Gaps cutOffFrom(CellId cell) {
        return new Gaps(Set.of(RadioNetwork.nodeOf(cell)), Set.of());
    }

    public static Gaps notKnowing(TrackingArea... areas) {
        return new Gaps(Set.of(), Set.of(areas));
    }

    boolean hide(RadioNode node, TrackingArea area) {
        return radioNodes.contains(node) || trackingAreas.contains(area);
    }
}
