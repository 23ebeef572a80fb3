package org.cellbroadcast.sbcap;

import static org.cellbroadcast.aper.Sequence.EXTENSIBLE;
import static org.cellbroadcast.aper.Sequence.PLAIN;
import static org.cellbroadcast.aper.Sequence.WITH_CONTAINER;
import static org.cellbroadcast.pws.Elements.EAI;
import static org.cellbroadcast.pws.Elements.PLMN;
import static org.cellbroadcast.pws.Elements.holds;
import static org.cellbroadcast.pws.Elements.nodeId;
import static org.cellbroadcast.pws.Elements.targets;

import java.util.List;
import org.cellbroadcast.aper.Asn;
import org.cellbroadcast.aper.Choice;
import org.cellbroadcast.aper.Component;
import org.cellbroadcast.aper.Types;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.pws.Elements;

/** The ASN.1 types by which SBc-AP identifies tracking areas, cells and radio nodes. */
final class SbcapTypes {

    static final Asn<CellId> ECGI = Elements.quickly(
            28,
            EXTENSIBLE.of(
                    Component.of("pLMNidentity", PLMN, CellId::plmn),
                    Component.of("cell-ID", Types.bits(28), CellId::number),
                    CellId::lte));
    static final Asn<CellId> NCGI = Elements.quickly(
            36,
            EXTENSIBLE.of(
                    Component.of("pLMNidentity", PLMN, CellId::plmn),
                    Component.of("nRCellIdentity", Types.bits(36), CellId::number),
                    CellId::nr));
    static final Asn<TrackingArea> TAI = trackingArea(Technology.LTE, "tAC", 2);
    static final Asn<TrackingArea> TAI_5GS = trackingArea(Technology.NR, "tAC-5GS", 3);
    static final Asn<TrackingArea> TAI_ITEM = PLAIN.of(Component.of("tai", TAI, area -> area), area -> area);

    private static final Asn<Types.Bits> ENB_ID = new Choice<Types.Bits>()
            .arm("macroENB-ID", nodeId(20), id -> id.size() == 20)
            .arm("homeENB-ID", nodeId(28), id -> id.size() == 28)
            .addition("short-macroENB-ID", nodeId(18), id -> id.size() == 18)
            .addition("long-macroENB-ID", nodeId(21), id -> id.size() == 21)
            .build();
    private static final Asn<Types.Bits> GNB_ID = new Choice<Types.Bits>()
            .arm("gNB-ID", Types.bits(22, 32), id -> true)
            .build();

    static final Asn<RadioNode> ENB = node(Technology.LTE, "eNB-ID", ENB_ID);
    static final Asn<RadioNode> GNB = node(Technology.NR, "gNB-ID", GNB_ID);
    static final Asn<RadioNode> RAN_NODE = new Choice<RadioNode>()
            .arm("global-GNB-ID", GNB, node -> node.technology() == Technology.NR)
            .arm("global-NgENB-ID", node(Technology.LTE, "ngENB-ID", ENB_ID), node -> true)
            .build();

    /** The Warning Area List holds either cells, or tracking areas, or emergency areas. */
    static final Asn<List<Target>> WARNING_AREA = new Choice<List<Target>>()
            .arm("cell-ID-List", targets(ECGI, 0xFFFF), holds(CellId.class))
            .arm("tracking-Area-List-for-Warning", targets(TAI, 0xFFFF), holds(TrackingArea.class))
            .arm("emergency-Area-ID-List", targets(EAI, 0xFFFF), holds(EmergencyArea.class))
            .build();

    static final Asn<List<Target>> WARNING_AREA_5GS = new Choice<List<Target>>()
            .arm("cell-ID-List", targets(ECGI, 0xFFFF), list -> Elements.areCellsOf(Technology.LTE, list))
            .arm("nR-CGIList", targets(NCGI, 16_384), holds(CellId.class))
            // Named like a list, but the ASN.1 makes it one TAI.
            .arm(
                    "tAIList-5GS",
                    TAI_5GS.map(area -> List.<Target>of(area), list -> (TrackingArea) list.get(0)),
                    holds(TrackingArea.class).and(list -> list.size() == 1))
            .arm("emergencyAreaIDList", targets(EAI, 0xFFFF), holds(EmergencyArea.class))
            .build();

    private SbcapTypes() {}

    private static Asn<TrackingArea> trackingArea(Technology technology, String code, int octets) {
        return WITH_CONTAINER.of(
                Component.of("pLMNidentity", PLMN, TrackingArea::plmn),
                Component.of(code, Types.octetNumber(octets), TrackingArea::code),
                (plmn, tac) -> TrackingArea.of(technology, plmn, tac));
    }

    private static Asn<RadioNode> node(Technology technology, String name, Asn<Types.Bits> ids) {
        return EXTENSIBLE.of(
                Component.of("pLMNidentity", PLMN, RadioNode::plmn),
                Component.of(name, ids, node -> new Types.Bits(node.bits(), node.id())),
                (plmn, id) -> new RadioNode(technology, plmn, id.value(), id.size()));
    }
}
