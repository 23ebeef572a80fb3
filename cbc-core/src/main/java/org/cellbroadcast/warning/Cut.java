package org.cellbroadcast.warning;

import java.util.Set;
import java.util.function.UnaryOperator;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.delivery.Extent;
import org.jspecify.annotations.Nullable;

/** What a cancel or a Stop-All takes from a message: from where it is on air, and from where it may yet spread. */
public record Cut(UnaryOperator<Extent> extent, UnaryOperator<Catchment> catchment) {
    static final Cut ALL = new Cut(Extent::withdrawn, any -> Catchment.NONE);

    public static Cut of(Area area, Footprint resolved) {
        return new Cut(extent -> extent.without(resolved, area.targets()), catchment -> catchment.without(area));
    }

    /** Takes away all that is known to lie outside an area, or everything if there is none. */
    public static Cut outside(@Nullable Area area, Inventory inventory) {
        if (area == null) {
            return ALL;
        }
        Footprint kept = inventory.resolve(area).footprint();
        return new Cut(
                extent -> new Extent(
                        extent.reach(),
                        kept.covered(extent.wantedArea())
                                .union(extent.wanted()
                                        .filter(key -> Target.isCell(key)
                                                && !inventory.ids().contains(key))),
                        extent.barredPools()),
                catchment -> catchment.within(area));
    }

    public static Cut ofPool(String pool, Set<String> allPools) {
        return new Cut(
                extent -> {
                    Extent barred = extent.barredFrom(pool);
                    return barred.barredPools().containsAll(allPools) ? barred.withdrawn() : barred;
                },
                catchment -> catchment.without(pool));
    }
}
