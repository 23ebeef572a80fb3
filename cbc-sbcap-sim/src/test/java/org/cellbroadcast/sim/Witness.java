package org.cellbroadcast.sim;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.sim.radio.RadioNetwork;

/** Hears what the CBC hears, and checks that no status says broadcasting or stopped against the last report. */
final class Witness {
    /** For each message, the cells whose last report had it on air. */
    private final Map<MessageKey, Set<Long>> on = new HashMap<>();

    /** For each message, the cells whose last report had it cancelled, or the cell failed. */
    private final Map<MessageKey, Set<Long>> off = new HashMap<>();

    private final Set<Long> everFailed = new HashSet<>();

    /** What a crashed CBC has heard and not yet stored is lost. */
    void forget() {
        on.clear();
        off.clear();
    }

    void hear(LinkEvent event, boolean fromController) {
        if (event instanceof LinkEvent.Scheduled report) {
            report.cells().keys().forEach(cell -> {
                cells(on, report.key()).add(cell);
                cells(off, report.key()).remove(cell);
            });
        } else if (event instanceof LinkEvent.Cancelled report) {
            Set<Long> carrying = cells(on, report.key());
            TargetSet.unionOf(report.cellsByCount().values()).keys().forEach(cell -> {
                cells(off, report.key()).add(cell);
                carrying.removeIf(other -> other == cell
                        || (everFailed.contains(other) && nodeOf(other).equals(nodeOf(cell))));
            });
            carrying.removeIf(cell -> report.emptyNodes().contains(nodeOf(cell)));
        } else if (event instanceof LinkEvent.CellsFailed failure) {
            failure.cells().keys().forEach(everFailed::add);
            off.values().forEach(cells -> failure.cells().keys().forEach(cells::add));
        } else if (fromController
                && event instanceof LinkEvent.Answered answer
                && answer.request() instanceof Request.Write write) {
            answer.outcomes().stream()
                    .filter(it -> it.verdict() == Outcome.Verdict.ACCEPTED || it.verdict() == Outcome.Verdict.DUPLICATE)
                    .forEach(it -> it.targets().keys().forEach(cells(off, write.key())::remove));
        }
    }

    void check(Broadcast broadcast, Delivery delivery) {
        // A cell ends a text by itself when its count is used up, and need not say so.
        boolean usedUp = delivery.ended() && !broadcast.isEtws();
        for (Delivery.InPool pool : broadcast.stopAll() ? List.<Delivery.InPool>of() : delivery.pools()) {
            pool.targets().forEach((status, targets) -> {
                Set<Long> contrary = status.state() == DeliveryState.BROADCASTING
                        ? cells(off, broadcast.key())
                        : status.state() == DeliveryState.STOPPED && !usedUp ? cells(on, broadcast.key()) : Set.of();
                if (targets.keys().anyMatch(contrary::contains)) {
                    throw new AssertionError(broadcast.key() + " is " + status.state() + " against a report in "
                            + targets.filter(contrary::contains));
                }
            });
        }
    }

    private static Set<Long> cells(Map<MessageKey, Set<Long>> reports, MessageKey key) {
        return reports.computeIfAbsent(key, unused -> new HashSet<>());
    }

    private static RadioNode nodeOf(long cell) {
        return RadioNetwork.nodeOf(new CellId(cell));
    }
}
