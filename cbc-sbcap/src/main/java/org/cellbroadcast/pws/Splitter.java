package org.cellbroadcast.pws;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.delivery.Request;

/**
 * Splits a warning area into parts that each fit in one PDU. Cuts fall between tracking areas where possible, and never
 * within an eNB, which could ignore a second write of the same message as a repeat (TS 36.413 8.12). So an eNB that
 * alone exceeds the room gets a part that is too large.
 *
 * @param room the octets that the area lists of one PDU may take
 * @param areasPerPart how many tracking areas one Warning Area List can hold
 */
public record Splitter(int room, int areasPerPart) {
    public static final int MAX_ITEMS = 0xFFFF;

    private static final int EAI_OCTETS = 3;
    private static final int MACRO_ENB_BITS = 20;

    /** A gNB ID has 22 to 32 bits and its length is not known, so the shortest length whose cells fit is assumed. */
    private static final int SHORTEST_GNB_BITS = 22;

    private static final int LONGEST_GNB_BITS = 32;

    /** Adjacent radio nodes of a tracking area are packed as one while they fill at most this fraction of a part. */
    private static final int SMALL_SHARE = 64;

    /** The consecutive positions of the cells of one radio node, or of a few, which are never split. */
    private record CellRun(int from, int to, List<TrackingArea> areas, boolean routable) {}

    /**
     * Splits a request for a 5G core, which takes gNBs and ng-eNBs in separate requests.
     *
     * @param ngEnbs whether there are ng-eNBs even if the message has no known cell in one
     */
    public List<Part> splitForNgRan(Request request, boolean ngEnbs) {
        RadioNode node = request instanceof Request.Write write ? write.restartedNode() : null;
        boolean blanketsToo = node != null || ngEnbs || request.technologies().contains(Technology.LTE);
        Footprint area = request.area();
        List<Part> parts = new ArrayList<>();
        for (Ran ran : node == null ? List.of(Ran.GNB, Ran.NG_ENB) : List.of(Ran.ngRanOf(node.technology()))) {
            Set<Technology> own = Set.of(ran.technology);
            parts.addAll(split(
                    area.select(i -> {
                        long key = area.targets().keyAt(i);
                        boolean forBoth = key == WholeNetwork.KEY || Target.isEmergencyArea(key);
                        return forBoth ? ran == Ran.GNB || blanketsToo : Target.concerns(key, own);
                    }),
                    ran));
        }
        if (!blanketsToo && request instanceof Request.Stop) {
            // A reload, another sender or an earlier setting may have put something on air in ng-eNBs.
            Footprint blankets =
                    area.only(area.targets().filter(key -> key == WholeNetwork.KEY || Target.isEmergencyArea(key)));
            split(blankets, Ran.NG_ENB).forEach(part -> parts.add(new Part(part.area(), Ran.NG_ENB, true)));
        }
        return parts;
    }

    public List<Part> split(Footprint area, Ran ran) {
        if (area.targets().hasWholeNetwork()) {
            return List.of(new Part(area, ran));
        }
        List<Part> parts = new ArrayList<>();
        Map<Optional<TrackingArea>, List<CellRun>> groups = new LinkedHashMap<>();
        List<CellRun> group = List.of();
        for (CellRun node : nodesOf(area, ran)) {
            // Consecutive radio nodes mostly lie in the same tracking area, which saves the look-up.
            if (group.isEmpty()
                    || !group.get(0).areas().equals(node.areas())
                    || group.get(0).routable() != node.routable()) {
                group = groups.computeIfAbsent(
                        node.routable() ? Optional.of(node.areas().get(0)) : Optional.empty(),
                        key -> new ArrayList<>());
            }
            group.add(node);
        }
        Packer routed = new Packer(area, ran, Math.min(room, MAX_ITEMS * ran.cellOctets), parts);
        Packer unrouted = new Packer(area, ran, Math.min(room, MAX_ITEMS * ran.cellOctets), parts);
        groups.forEach((tai, nodes) -> (tai.isPresent() ? routed : unrouted).add(nodes));
        routed.flush();
        unrouted.flush();
        TargetSet blankets = area.targets().blankets();
        // A tracking area takes room twice: in the List of TAIs and in the Warning Area List.
        int areas = Math.min(areasPerPart, room / (2 * ran.taiOctets));
        Stream.concat(
                        chunks(blankets.filter(key -> !Target.isEmergencyArea(key)), areas).stream(),
                        chunks(blankets.filter(Target::isEmergencyArea), room / EAI_OCTETS).stream())
                .forEach(chunk -> parts.add(new Part(Footprint.of(chunk), ran)));
        return parts;
    }

    /** Cuts the targets into sets of at most {@code fitting}, but at least one, each. */
    public static Collection<TargetSet> chunks(TargetSet targets, int fitting) {
        int size = Math.max(1, Math.min(MAX_ITEMS, fitting));
        return targets.groupBy(position -> position / size).values();
    }

    private List<CellRun> nodesOf(Footprint area, Ran ran) {
        List<CellRun> nodes = new ArrayList<>();
        addNodes(area, ran, 0, area.targets().cellCount(), ran == Ran.GNB ? SHORTEST_GNB_BITS : MACRO_ENB_BITS, nodes);
        return nodes;
    }

    private void addNodes(Footprint area, Ran ran, int start, int end, int bits, List<CellRun> nodes) {
        TargetSet targets = area.targets();
        int from = start;
        while (from < end) {
            long last = RadioNode.of(new CellId(targets.keyAt(from)), bits).lastCellKey();
            List<TrackingArea> areas = List.of();
            boolean routable = true;
            int to = from;
            for (; to < end && targets.keyAt(to) <= last; to++) {
                TrackingArea tai = area.routeAt(to).trackingArea();
                routable &= tai != null;
                if (tai != null && !areas.contains(tai)) {
                    areas = areas.isEmpty()
                            ? List.of(tai)
                            : Stream.concat(areas.stream(), Stream.of(tai)).toList();
                }
            }
            CellRun before = nodes.isEmpty() ? null : nodes.get(nodes.size() - 1);
            if (ran == Ran.GNB
                    && bits < LONGEST_GNB_BITS
                    && (to - from) * ran.cellOctets + areas.size() * ran.taiOctets > room) {
                addNodes(area, ran, from, to, bits + 1, nodes);
            } else if (before != null
                    && before.routable() == routable
                    && before.areas().equals(areas)
                    && (to - before.from()) * ran.cellOctets <= room / SMALL_SHARE) {
                nodes.set(nodes.size() - 1, new CellRun(before.from(), to, areas, routable));
            } else {
                nodes.add(new CellRun(from, to, areas, routable));
            }
            from = to;
        }
    }

    /** Fills one part after the other, keeping each tracking area in one part if it fits. */
    private static final class Packer {
        private final Footprint area;
        private final Ran ran;
        private final int room;
        private final List<Part> parts;
        private final BitSet taken = new BitSet();
        private final Set<TrackingArea> areas = new HashSet<>();
        private long used;

        Packer(Footprint area, Ran ran, int room, List<Part> parts) {
            this.area = area;
            this.ran = ran;
            this.room = room;
            this.parts = parts;
        }

        void add(List<CellRun> trackingArea) {
            long cost = costOf(trackingArea);
            if (used + cost > room) {
                flush();
                cost = costOf(trackingArea);
            }
            if (used + cost <= room) {
                take(trackingArea, cost);
                return;
            }
            for (CellRun node : trackingArea) {
                if (used + costOf(List.of(node)) > room) {
                    flush();
                }
                take(List.of(node), costOf(List.of(node)));
            }
        }

        private void take(List<CellRun> nodes, long cost) {
            used += cost;
            for (CellRun node : nodes) {
                taken.set(node.from(), node.to());
            }
            areas.addAll(areasOf(nodes));
        }

        private long costOf(List<CellRun> nodes) {
            long cells = 0;
            for (CellRun node : nodes) {
                cells += node.to() - node.from();
            }
            Set<TrackingArea> added = areasOf(nodes);
            added.removeIf(areas::contains);
            return cells * ran.cellOctets + (long) added.size() * ran.taiOctets;
        }

        private static Set<TrackingArea> areasOf(List<CellRun> nodes) {
            Set<TrackingArea> all = new HashSet<>();
            List<TrackingArea> last = List.of();
            for (CellRun node : nodes) {
                if (!node.areas().equals(last)) {
                    last = node.areas();
                    all.addAll(last);
                }
            }
            return all;
        }

        void flush() {
            if (!taken.isEmpty()) {
                parts.add(new Part(area.at(taken), ran));
            }
            taken.clear();
            areas.clear();
            used = 0;
        }
    }
}
