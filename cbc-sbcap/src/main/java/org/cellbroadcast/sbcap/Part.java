package org.cellbroadcast.sbcap;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.jspecify.annotations.Nullable;

/** As much of a request's area as one PDU holds: the whole network, or targets of one kind. */
record Part(Footprint area) {
    /** In octets of aligned PER. */
    private static final int CELL = 7;

    private static final int TAI = 6;
    private static final int EAI = 3;
    private static final int MAX_ITEMS = 0xFFFF;

    /**
     * Splits an area so that its lists take at most so many octets in each part. Cuts fall between tracking areas where
     * possible and never within an eNB, which would take a second write of one message for a repeat. So an eNB that
     * alone exceeds the room gets a part that is too large.
     */
    static List<Part> split(Footprint area, int room) {
        if (area.targets().hasWholeNetwork()) {
            return List.of(new Part(area));
        }
        List<Part> parts = new ArrayList<>();
        Packer routed = new Packer(area, Math.min(room, MAX_ITEMS * CELL), parts);
        Packer unrouted = new Packer(area, Math.min(room, MAX_ITEMS * CELL), parts);
        enbsByTrackingArea(area).forEach((tai, enbs) -> (tai.isPresent() ? routed : unrouted).add(enbs));
        routed.flush();
        unrouted.flush();
        TargetSet blankets = area.targets().filter(key -> !Target.isCell(key));
        // A tracking area stands in both lists: one routes, the other selects cells.
        chunks(blankets.filter(key -> !Target.isEmergencyArea(key)), room / (2 * TAI), parts);
        chunks(blankets.filter(Target::isEmergencyArea), room / EAI, parts);
        return parts;
    }

    /** What the MME routes by. Empty, so that it asks every eNB, unless each target's tracking area is known. */
    List<TrackingArea> trackingAreas() {
        Set<TrackingArea> areas = new LinkedHashSet<>();
        for (int i = 0; i < area.size(); i++) {
            TrackingArea tai = trackingAreaAt(i);
            if (tai == null) {
                return List.of();
            }
            areas.add(tai);
        }
        return List.copyOf(areas);
    }

    List<Target> warningArea() {
        return area.targets().hasWholeNetwork()
                ? List.of()
                : area.targets().stream().toList();
    }

    TargetSet within(Set<TrackingArea> areas) {
        return areas.isEmpty()
                ? TargetSet.EMPTY
                : area.select(i -> Stream.ofNullable(trackingAreaAt(i)).anyMatch(areas::contains))
                        .targets();
    }

    private @Nullable TrackingArea trackingAreaAt(int position) {
        return Target.of(area.targets().keyAt(position)) instanceof TrackingArea itself
                ? itself
                : area.routeAt(position).trackingArea();
    }

    /** The positions of one eNB's cells. */
    private record Enb(int from, int to, Set<TrackingArea> areas) {}

    private static Map<Optional<TrackingArea>, List<Enb>> enbsByTrackingArea(Footprint area) {
        Map<Optional<TrackingArea>, List<Enb>> groups = new LinkedHashMap<>();
        TargetSet targets = area.targets();
        int cells = targets.cellCount();
        int from = 0;
        while (from < cells) {
            int to = targets.indexFrom(
                    RadioNode.macroEnbOf(new CellId(targets.keyAt(from))).lastCellKey() + 1);
            Set<TrackingArea> areas = new LinkedHashSet<>();
            boolean routable = true;
            for (int i = from; i < to; i++) {
                TrackingArea tai = area.routeAt(i).trackingArea();
                routable &= tai != null;
                if (tai != null) {
                    areas.add(tai);
                }
            }
            Optional<TrackingArea> first = routable ? areas.stream().findFirst() : Optional.empty();
            groups.computeIfAbsent(first, key -> new ArrayList<>()).add(new Enb(from, to, areas));
            from = to;
        }
        return groups;
    }

    private static void chunks(TargetSet targets, int fitting, List<Part> parts) {
        int size = Math.max(1, Math.min(MAX_ITEMS, fitting));
        targets.groupBy(position -> position / size)
                .values()
                .forEach(chunk -> parts.add(new Part(Footprint.of(chunk))));
    }

    private static final class Packer {
        private final Footprint area;
        private final int room;
        private final List<Part> parts;
        private final List<Enb> taken = new ArrayList<>();
        private final Set<TrackingArea> areas = new HashSet<>();
        private long used;

        Packer(Footprint area, int room, List<Part> parts) {
            this.area = area;
            this.room = room;
            this.parts = parts;
        }

        void add(List<Enb> trackingArea) {
            if (used + costOf(trackingArea) > room) {
                flush();
            }
            for (Enb enb : trackingArea) {
                if (used + costOf(List.of(enb)) > room) {
                    flush();
                }
                used += costOf(List.of(enb));
                taken.add(enb);
                areas.addAll(enb.areas());
            }
        }

        private long costOf(List<Enb> enbs) {
            long cells = 0;
            Set<TrackingArea> added = new HashSet<>();
            for (Enb enb : enbs) {
                cells += enb.to() - enb.from();
                added.addAll(enb.areas());
            }
            added.removeIf(areas::contains);
            return cells * CELL + (long) added.size() * TAI;
        }

        void flush() {
            if (!taken.isEmpty()) {
                parts.add(new Part(area.at(taken.stream()
                        .flatMapToInt(enb -> IntStream.range(enb.from(), enb.to()))
                        .sorted())));
            }
            taken.clear();
            areas.clear();
            used = 0;
        }
    }
}
