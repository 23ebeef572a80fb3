package org.cellbroadcast.delivery;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;

/**
 * Decides which message each cell carries in a pool without concurrent broadcast. The gravest that is wanted there is
 * on air. The others show as replaced, and are written again with their Serial Numbers when it ends.
 */
final class Ranking {
    /** The categories below presidential and ETWS alerts, from the least grave. */
    private static final List<String> CATEGORIES = List.of("public-safety", "amber", "severe", "extreme");

    /** Of equally grave messages, one in the main language comes first, and then the one that started later. */
    private static final Comparator<Broadcast> ORDER = Comparator.comparingInt(
                    (Broadcast it) -> gravityOf(it.key().identifier()))
            .thenComparing(it -> !it.key().identifier().isAdditionalLanguage())
            .thenComparing(Broadcast::startedAt)
            .thenComparing(Broadcast::id);

    private Ranking() {}

    static boolean outranks(Broadcast one, Broadcast other) {
        return ORDER.compare(one, other) > 0;
    }

    /** Tells each of a pool's deliveries where it must give way. */
    static void apply(Pool pool, List<PoolDelivery> deliveries) {
        List<PoolDelivery> gravestFirst = new ArrayList<>(deliveries);
        gravestFirst.sort(Comparator.comparing(it -> it.tracked.broadcast, ORDER.reversed()));
        Map<PoolDelivery, Footprint> held = new LinkedHashMap<>();
        for (PoolDelivery delivery : gravestFirst) {
            if (delivery.tracked.running) {
                Footprint wanted = delivery.cellStates
                        .footprint()
                        .only(delivery.tracked.broadcast.extent().wanted());
                delivery.displaceFrom(TargetSet.unionOf(held.entrySet().stream()
                        .map(graver -> takenFrom(wanted, graver.getKey(), graver.getValue()))
                        .toList()));
            }
            Footprint own = pool.broadcastsConcurrently() ? Footprint.EMPTY : delivery.heldArea();
            if (!own.isEmpty()) {
                held.put(delivery, own);
            }
        }
        pool.needsRanking = false;
    }

    /** A blanket of the graver message takes what lies in it, except the targets that it lists and does not hold. */
    private static TargetSet takenFrom(Footprint wanted, PoolDelivery graver, Footprint held) {
        return held.covered(wanted).minus(graver.cellStates.targets().minus(held.targets()));
    }

    private static int gravityOf(MessageIdentifier identifier) {
        if (identifier.isTest()) {
            return -2;
        }
        if (identifier.isUrgent()) {
            return CATEGORIES.size();
        }
        return CATEGORIES.indexOf(Catalogue.categoryOf(identifier));
    }
}
