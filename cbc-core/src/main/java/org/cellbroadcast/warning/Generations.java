package org.cellbroadcast.warning;

import java.util.Set;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cbs.Cadence;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.delivery.Broadcast;

/** What 2G and 3G do with a message differently from what was asked. */
public final class Generations {
    private Generations() {}

    /** The served technologies are those that have a peer, and which the whole network therefore reaches. */
    public static void notice(Broadcast broadcast, Set<Technology> served, Findings findings) {
        TargetSet wanted = broadcast.extent().wanted();
        Set<Technology> reached = wanted.technologies();
        wanted.blankets().stream()
                .forEach(blanket -> reached.addAll(
                        blanket instanceof TrackingArea area
                                ? Set.of(area.technology())
                                : blanket instanceof WholeNetwork ? served : Set.of()));
        if (broadcast.payload().coordinates() != null && reached.stream().anyMatch(Technology::keepsMessages)) {
            findings.notice("2G and 3G carry no shapes, so handsets in those cells are alerted wherever they are.");
        }
        Content content = broadcast.payload().content();
        int seconds = broadcast.schedule().repetitionSeconds();
        if (content == null || seconds == 0) {
            return;
        }
        long gsmMillis =
                (long) Cadence.forGsm(seconds, 0, content.pages().size()).period() * Cadence.GSM_UNIT_MILLIS;
        if (reached.contains(Technology.GSM)
                && (gsmMillis < 1000L * seconds
                        || 1000L * seconds < (long) content.pages().size() * Cadence.GSM_UNIT_MILLIS)) {
            findings.notice(
                    gsmMillis < 1000L * seconds
                            ? "2G cannot repeat so seldom; there the period is lowered to " + gsmMillis / 1000 + " s."
                            : "2G takes 1.883 s for each page, so there the period is raised to "
                                    + Math.round(gsmMillis / 1000.0) + " s.");
        }
        if (reached.contains(Technology.UMTS) && Cadence.forUmts(seconds, 0).period() < seconds) {
            findings.notice("3G cannot repeat so seldom; there the period is lowered to "
                    + Cadence.forUmts(seconds, 0).period() + " s.");
        }
    }
}
