package org.cellbroadcast.sim.radio;

import java.util.List;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.jspecify.annotations.Nullable;

/**
 * What a core node passes on to its radio nodes, whatever protocol brought it.
 *
 * @param routing the tracking areas whose radio nodes get it; none means all
 * @param area the cells that it applies to in those nodes; none means all of theirs
 * @param node the only radio node to get it
 * @param transmission present exactly for a write
 * @param radio the only kind of radio node to get it
 */
public record Order(
        Kind kind,
        MessageKey key,
        List<TrackingArea> routing,
        List<Target> area,
        @Nullable RadioNode node,
        @Nullable Transmission transmission,
        @Nullable Technology radio) {
    public Order(
            Kind kind,
            MessageKey key,
            List<TrackingArea> routing,
            List<Target> area,
            @Nullable RadioNode node,
            @Nullable Transmission transmission) {
        this(kind, key, routing, area, node, transmission, null);
    }

    public Order withoutArea() {
        return new Order(kind, key, routing, List.of(), node, transmission, radio);
    }

    public enum Kind {
        WRITE,
        STOP,
        STOP_ALL
    }
}
