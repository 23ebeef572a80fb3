package org.cellbroadcast.ngap;

import static java.util.Objects.requireNonNull;
import static org.cellbroadcast.aper.Sequence.EXTENSIBLE;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Asn;
import org.cellbroadcast.aper.Choice;
import org.cellbroadcast.aper.Component;
import org.cellbroadcast.aper.Types;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.pws.Elements;
import org.jspecify.annotations.Nullable;

/**
 * The cells in which a broadcast was scheduled or cancelled (TS 38.413 9.3.1.43 and 9.3.1.44). They are of one
 * technology, and grouped as the request named its area.
 */
public record CellReport(List<Group> groups) {
    /** The number of broadcasts counts only in a report of cancellation. */
    public record Entry(CellId cell, int broadcasts) {}

    /** A report by cells is one group with no area. */
    public record Group(@Nullable Target area, List<Entry> cells) {}

    static final Asn<CellReport> COMPLETED = type(false);
    static final Asn<CellReport> CANCELLED = type(true);

    public Stream<Entry> entries() {
        return groups.stream().flatMap(group -> group.cells().stream());
    }

    private static Asn<CellReport> type(boolean cancelled) {
        String verb = cancelled ? "Cancelled" : "Broadcast";
        String members = cancelled ? "cancelledCellsIn" : "completedCellsIn";
        Asn<Target> tai = Elements.target(NgapTypes.TAI, TrackingArea.class);
        Asn<Target> eai = Elements.target(Elements.EAI, EmergencyArea.class);
        Choice<CellReport> choice = new Choice<>();
        for (Technology technology : List.of(Technology.LTE, Technology.NR)) {
            String radio = technology == Technology.NR ? "NR" : "EUTRA";
            Asn<List<Entry>> cells = Types.listOf(entry(technology, cancelled), 1, 0xFFFF);
            choice.arm(
                            "cellID" + verb + radio,
                            cells.map(
                                    list -> new CellReport(List.of(new Group(null, list))),
                                    report -> report.entries().toList()),
                            report -> report.is(technology, group -> group.area() == null))
                    .arm(
                            "tAI" + verb + radio,
                            grouped("tAI", tai, members + "TAI-" + radio, cells),
                            report -> report.is(technology, group -> group.area() instanceof TrackingArea))
                    .arm(
                            "emergencyAreaID" + verb + radio,
                            grouped("emergencyAreaID", eai, members + "EAI-" + radio, cells),
                            report -> report.is(technology, group -> group.area() instanceof EmergencyArea));
        }
        return choice.buildWithContainer();
    }

    private boolean is(Technology technology, Predicate<Group> grouping) {
        return groups.stream().allMatch(grouping)
                && entries().allMatch(entry -> entry.cell().technology() == technology);
    }

    private static Asn<Entry> entry(Technology technology, boolean counted) {
        Component<Entry, CellId> cell = technology == Technology.NR
                ? Component.of("nR-CGI", NgapTypes.NCGI, Entry::cell)
                : Component.of("eUTRA-CGI", NgapTypes.ECGI, Entry::cell);
        return counted
                ? EXTENSIBLE.of(
                        cell,
                        Component.of("numberOfBroadcasts", Types.integer(0, 0xFFFF), Entry::broadcasts),
                        Entry::new)
                : EXTENSIBLE.of(cell, id -> new Entry(id, 0));
    }

    private static Asn<CellReport> grouped(String name, Asn<Target> area, String members, Asn<List<Entry>> cells) {
        Asn<Group> group = EXTENSIBLE.of(
                Component.of(name, area, (Group it) -> requireNonNull(it.area())),
                Component.of(members, cells, Group::cells),
                Group::new);
        return Types.listOf(group, 1, 0xFFFF).map(CellReport::new, CellReport::groups);
    }
}
