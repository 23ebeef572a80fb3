package org.cellbroadcast.pws;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.delivery.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * As much of a request's area as one PDU holds: the whole network, or cells, tracking areas or emergency areas.
 *
 * @param precaution whether it is a stop for ng-eNBs that are not known to exist, so that its answer does not count
 */
public record Part(Footprint area, Ran ran, boolean precaution) {
    public Part(Footprint area, Ran ran) {
        this(area, ran, false);
    }

    /** Returns the targets that the answer to this part counts for. */
    public TargetSet targets() {
        return precaution ? TargetSet.EMPTY : area.targets();
    }
    /**
     * Returns the List of TAIs, by which the MME or AMF selects radio nodes. It is empty, so that every radio node is
     * asked, unless the tracking area of each target is known.
     */
    public List<TrackingArea> trackingAreas() {
        Set<TrackingArea> areas = new LinkedHashSet<>();
        int cells = area.targets().cellCount();
        for (int i = 0; i < area.size(); i++) {
            if (i > 0 && i < cells && area.routeAt(i).equals(area.routeAt(i - 1))) {
                continue;
            }
            TrackingArea tai = trackingAreaAt(i);
            if (tai == null) {
                return List.of();
            }
            areas.add(tai);
        }
        return List.copyOf(areas);
    }

    /** Returns the Warning Area List, by which a radio node selects its cells. It is empty for the whole network. */
    public List<Target> warningArea() {
        return area.targets().hasWholeNetwork()
                ? List.of()
                : new AbstractList<>() {
                    @Override
                    public Target get(int position) {
                        Target target = Target.of(area.targets().keyAt(position));
                        return target instanceof TrackingArea tai ? ran.onWire(tai) : target;
                    }

                    @Override
                    public int size() {
                        return area.size();
                    }
                };
    }

    /** Returns the outcomes of an acceptance that lists tracking areas which the MME or AMF does not know. */
    public List<Outcome> acceptedExcept(Set<TrackingArea> unknownAreas, String cause) {
        TargetSet unknown = unknownAreas.isEmpty()
                ? TargetSet.EMPTY
                : area.select(i -> Stream.ofNullable(trackingAreaAt(i)).anyMatch(unknownAreas::contains))
                        .targets();
        return Stream.of(
                        Outcome.accepted(targets().minus(unknown)),
                        new Outcome(unknown, Outcome.Verdict.UNKNOWN, cause, false))
                .filter(outcome -> !outcome.targets().isEmpty())
                .toList();
    }

    /**
     * Returns the outcomes of a request from those of its parts. An area that went both to gNBs and to ng-eNBs is
     * answered only when both parts are, and a refusal of either counts unless it only says that there are no such
     * nodes.
     */
    public static List<Outcome> joined(List<Part> parts, List<Outcome> outcomes) {
        List<Outcome> joined = new ArrayList<>(outcomes);
        joined.removeIf(outcome -> outcome.targets().isEmpty());
        for (Part ngEnbPart : parts) {
            if (ngEnbPart.ran == Ran.NG_ENB
                    && !ngEnbPart.precaution
                    && parts.contains(new Part(ngEnbPart.area, Ran.GNB))) {
                List<Outcome> both = joined.stream()
                        .filter(it -> it.targets().equals(ngEnbPart.area.targets()))
                        .toList();
                joined.removeAll(both);
                if (both.size() == 2) {
                    joined.add(decisive(both.get(0), both.get(1)));
                }
            }
        }
        return List.copyOf(joined);
    }

    private static Outcome decisive(Outcome one, Outcome other) {
        List<Outcome.Verdict> order = List.of(
                Outcome.Verdict.BUSY,
                Outcome.Verdict.REFUSED,
                Outcome.Verdict.DUPLICATE,
                Outcome.Verdict.ACCEPTED,
                Outcome.Verdict.UNKNOWN);
        Outcome first = order.indexOf(one.verdict()) <= order.indexOf(other.verdict()) ? one : other;
        boolean perhapsDone = first.verdict() != Outcome.Verdict.ACCEPTED
                && Stream.of(one, other).anyMatch(it -> it.perhapsDone() || it.verdict() == Outcome.Verdict.ACCEPTED);
        return new Outcome(first.targets(), first.verdict(), first.cause(), perhapsDone);
    }

    private @Nullable TrackingArea trackingAreaAt(int position) {
        TrackingArea tai = Target.of(area.targets().keyAt(position)) instanceof TrackingArea itself
                ? itself
                : area.routeAt(position).trackingArea();
        return tai == null ? null : ran.onWire(tai);
    }
}
