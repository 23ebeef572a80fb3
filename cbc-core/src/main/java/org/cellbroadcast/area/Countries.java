package org.cellbroadcast.area;

import java.util.Map;
import java.util.TreeMap;

/** Tells where targets are by their Mobile Country Codes. */
public final class Countries {
    private Countries() {}

    /** Counts the cells and tracking areas of each country. Other targets have none. */
    public static Map<String, Integer> of(TargetSet targets) {
        Map<String, Integer> counts = new TreeMap<>();
        int named = targets.indexFrom(Keys.first(Keys.EMERGENCY_AREA));
        int from = 0;
        while (from < named) {
            long key = targets.keyAt(from);
            int to = targets.indexFrom(Keys.afterNetworkOf(key));
            counts.merge(Keys.plmn(key).mcc(), to - from, Integer::sum);
            from = to;
        }
        return counts;
    }
}
