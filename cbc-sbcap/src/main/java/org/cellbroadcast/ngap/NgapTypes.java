package org.cellbroadcast.ngap;

import static org.cellbroadcast.aper.Sequence.EXTENSIBLE;

import java.util.List;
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

/** The ASN.1 types of cells and areas. */
final class NgapTypes {
    static final Asn<CellId> ECGI = Elements.quickly(
            28,
            EXTENSIBLE.of(
                    Component.of("pLMNIdentity", Elements.PLMN, CellId::plmn),
                    Component.of("eUTRACellIdentity", Types.bits(28), CellId::number),
                    CellId::lte));
    static final Asn<CellId> NCGI = Elements.quickly(
            36,
            EXTENSIBLE.of(
                    Component.of("pLMNIdentity", Elements.PLMN, CellId::plmn),
                    Component.of("nRCellIdentity", Types.bits(36), CellId::number),
                    CellId::nr));
    static final Asn<TrackingArea> TAI = EXTENSIBLE.of(
            Component.of("pLMNIdentity", Elements.PLMN, TrackingArea::plmn),
            Component.of("tAC", Types.octetNumber(3), TrackingArea::code),
            (plmn, tac) -> TrackingArea.of(Technology.NR, plmn, tac));
    static final Asn<List<Target>> WARNING_AREA = new Choice<List<Target>>()
            .arm(
                    "eUTRA-CGIListForWarning",
                    Elements.targets(ECGI, 0xFFFF),
                    list -> Elements.areCellsOf(Technology.LTE, list))
            .arm(
                    "nR-CGIListForWarning",
                    Elements.targets(NCGI, 0xFFFF),
                    list -> Elements.areCellsOf(Technology.NR, list))
            .arm("tAIListForWarning", Elements.targets(TAI, 0xFFFF), Elements.holds(TrackingArea.class))
            .arm("emergencyAreaIDList", Elements.targets(Elements.EAI, 0xFFFF), Elements.holds(EmergencyArea.class))
            .buildWithContainer();

    private NgapTypes() {}

    /** The cells of one radio node, under the name that follows their kind. */
    static Asn<List<CellId>> cellsOfNode(String name) {
        return new Choice<List<CellId>>()
                .arm("eUTRA-CGI" + name, Types.listOf(ECGI, 1, 256), list -> Elements.areCellsOf(Technology.LTE, list))
                .arm("nR-CGI" + name, Types.listOf(NCGI, 1, 16_384), list -> Elements.areCellsOf(Technology.NR, list))
                .buildWithContainer();
    }
}
