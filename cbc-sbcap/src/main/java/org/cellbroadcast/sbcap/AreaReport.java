package org.cellbroadcast.sbcap;

import static org.cellbroadcast.aper.Sequence.EXTENSIBLE;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Asn;
import org.cellbroadcast.aper.Component;
import org.cellbroadcast.aper.Types;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.pws.Elements;

/**
 * A Broadcast Scheduled Area List or Broadcast Cancelled Area List: the cells in which a broadcast was scheduled or
 * cancelled. Radio nodes group them by cell, tracking area or emergency area, as the request named its area.
 */
public record AreaReport(List<Entry> cells, List<Group> trackingAreas, List<Group> emergencyAreas) {

    /** One cell. The number of broadcasts has a meaning only in a Broadcast Cancelled Area List. */
    public record Entry(CellId cell, int broadcasts) {}

    public record Group(Target area, List<Entry> cells) {}

    static final Asn<AreaReport> SCHEDULED = type(false, false);
    static final Asn<AreaReport> CANCELLED = type(true, false);
    static final Asn<AreaReport> SCHEDULED_5GS = type(false, true);
    static final Asn<AreaReport> CANCELLED_5GS = type(true, true);

    Stream<Entry> entries() {
        return Stream.concat(
                cells.stream(),
                Stream.concat(trackingAreas.stream(), emergencyAreas.stream())
                        .flatMap(group -> group.cells().stream()));
    }

    /** The four types differ only in their names, their kind of cell and whether they count broadcasts. */
    private static Asn<AreaReport> type(boolean cancelled, boolean nr) {
        String list = cancelled ? "-Cancelled-List" : "-Broadcast-List";
        String members = cancelled ? "cancelledCellin" : "scheduledCellin";
        String suffix = nr ? "-5GS" : "";
        Asn<Entry> eutra = entry("eCGI", SbcapTypes.ECGI, cancelled);
        Asn<Entry> entry = nr ? entry("nR-CGI", SbcapTypes.NCGI, cancelled) : eutra;
        Asn<Target> tai = Elements.target(nr ? SbcapTypes.TAI_5GS : SbcapTypes.TAI, TrackingArea.class);
        Asn<Target> eai = Elements.target(Elements.EAI, EmergencyArea.class);
        return EXTENSIBLE.of(
                Component.list(
                        (cancelled ? "cellID" : "cellId") + list + suffix,
                        entry,
                        nr ? 16_776_960 : 0xFFFF,
                        AreaReport::cells),
                Component.list(
                        "tAI" + list + suffix,
                        group("tAI" + suffix, tai, members + "TAI" + suffix, entry),
                        nr ? 2048 : 0xFFFF,
                        AreaReport::trackingAreas),
                Component.list(
                        "emergencyAreaID" + list,
                        group("emergencyAreaID", eai, members + "EAI", eutra),
                        0xFFFF,
                        AreaReport::emergencyAreas),
                AreaReport::new);
    }

    private static Asn<Entry> entry(String name, Asn<CellId> type, boolean counted) {
        Component<Entry, CellId> cell = Component.of(name, type, Entry::cell);
        return counted
                ? EXTENSIBLE.of(
                        cell,
                        Component.of("numberOfBroadcasts", Types.integer(0, 0xFFFF), Entry::broadcasts),
                        Entry::new)
                : EXTENSIBLE.of(cell, id -> new Entry(id, 0));
    }

    private static Asn<Group> group(String name, Asn<Target> area, String members, Asn<Entry> entry) {
        return EXTENSIBLE.of(
                Component.of(name, area, Group::area),
                Component.of(members, Types.listOf(entry, 1, 0xFFFF), Group::cells),
                Group::new);
    }
}
