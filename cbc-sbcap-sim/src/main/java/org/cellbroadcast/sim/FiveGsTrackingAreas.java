package org.cellbroadcast.sim;

import java.util.List;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.Transmission;
import org.jspecify.annotations.Nullable;

/**
 * Converts the tracking areas of ng-eNBs. The simulated radio network knows them as LTE tracking areas, while a 5G core
 * names them by 5GS TAIs with the same codes.
 */
final class FiveGsTrackingAreas {
    private FiveGsTrackingAreas() {}

    static Order order(
            Order.Kind kind,
            MessageKey key,
            Technology radio,
            List<TrackingArea> routing,
            List<Target> area,
            @Nullable RadioNode node,
            @Nullable Transmission transmission) {
        return new Order(
                kind,
                key,
                routing.stream().map(it -> inRadio(it, radio)).toList(),
                area.stream()
                        .map(it -> it instanceof TrackingArea tai ? inRadio(tai, radio) : it)
                        .toList(),
                node,
                transmission,
                radio);
    }

    static List<TrackingArea> onWire(List<TrackingArea> areas) {
        return areas.stream().map(FiveGsTrackingAreas::onWire).toList();
    }

    static TrackingArea onWire(TrackingArea area) {
        return TrackingArea.of(Technology.NR, area.plmn(), area.code());
    }

    private static TrackingArea inRadio(TrackingArea area, Technology radio) {
        return radio == Technology.LTE && area.code() <= 0xFFFF
                ? TrackingArea.of(radio, area.plmn(), area.code())
                : area;
    }
}
