package org.cellbroadcast.sim;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.n50.Namf;
import org.cellbroadcast.ngap.CellReport;
import org.cellbroadcast.ngap.GlobalNodeId;
import org.cellbroadcast.ngap.Ngap;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.Transmission;

/** The simulated AMF's codec: it decodes NonUeN2MessageTransfers, and encodes radio nodes' reports as NGAP PDUs. */
final class AmfMessages {
    private AmfMessages() {}

    /** Throws {@link IllegalArgumentException} for a transfer that a careful AMF would refuse. */
    static Order orderOf(Namf.N2InformationTransferReqData json, Namf.PwsInformation information, Pdu pdu) {
        boolean write = pdu.is(Ngap.WRITE_REQUEST);
        if (!write && !pdu.is(Ngap.CANCEL_REQUEST)) {
            throw new IllegalArgumentException("the PDU is no request");
        }
        MessageKey key = Ngap.keyOf(pdu);
        if (!key.equals(MessageKey.of(
                Namf.required(information.messageIdentifier(), "messageIdentifier"),
                Namf.required(information.serialNumber(), "serialNumber")))) {
            throw new IllegalArgumentException("the JSON and the PDU name different messages");
        }
        if ((json.globalRanNodeList() == null) == (json.ratSelector() == null)) {
            throw new IllegalArgumentException("there must be either globalRanNodeList or ratSelector");
        }
        RadioNode node = Stream.ofNullable(json.globalRanNodeList())
                .flatMap(List::stream)
                .flatMap(id -> id.node().stream())
                .findFirst()
                .orElse(null);
        Technology radio =
                node != null ? node.technology() : "E-UTRA".equals(json.ratSelector()) ? Technology.LTE : Technology.NR;
        Transmission transmission = !write
                ? null
                : new Transmission(
                        pdu.get(Ngap.REPETITION_PERIOD),
                        pdu.get(Ngap.NUMBER_OF_BROADCASTS),
                        pdu.has(Ngap.CONCURRENT),
                        pdu.find(Ngap.WARNING_TYPE).map(WarningType::decode).orElse(null),
                        pdu.find(Ngap.DATA_CODING_SCHEME).orElse(null),
                        pdu.find(Ngap.CONTENT).orElse(null),
                        pdu.find(Ngap.COORDINATES).orElse(null));
        return FiveGsTrackingAreas.order(
                write ? Order.Kind.WRITE : pdu.has(Ngap.CANCEL_ALL) ? Order.Kind.STOP_ALL : Order.Kind.STOP,
                key,
                radio,
                Stream.ofNullable(json.taiList())
                        .flatMap(List::stream)
                        .map(Namf.Tai::area)
                        .toList(),
                pdu.list(Ngap.WARNING_AREA),
                node,
                transmission);
    }

    static Pdu response(RanResponses responses) {
        boolean write = responses.order().kind() == Order.Kind.WRITE;
        List<CellReport.Group> groups = responses.areBy(CellId.class)
                ? List.of(new CellReport.Group(null, responses.entries(CellReport.Entry::new)))
                : responses.groups(
                        CellReport.Entry::new,
                        (area, cells) -> new CellReport.Group(
                                area instanceof TrackingArea tai ? FiveGsTrackingAreas.onWire(tai) : area, cells));
        return Ngap.about(responses.order().key(), write ? Ngap.WRITE_RESPONSE : Ngap.CANCEL_RESPONSE)
                .set(
                        write ? Ngap.COMPLETED_AREA : Ngap.CANCELLED_AREA,
                        responses.cells().isEmpty() ? null : new CellReport(groups))
                .build();
    }

    static Pdu failure(RadioNode node, List<Cell> cells) {
        return Ngap.FAILURE_INDICATION
                .builder()
                .set(Ngap.FAILED_CELLS, RanResponses.ids(cells))
                .set(Ngap.NODE, GlobalNodeId.of(node))
                .build();
    }

    static Pdu restart(RadioNode node, List<Cell> cells) {
        return Ngap.RESTART_INDICATION
                .builder()
                .set(Ngap.RESTARTED_CELLS, RanResponses.ids(cells))
                .set(Ngap.NODE, GlobalNodeId.of(node))
                .set(Ngap.RESTARTED_TAIS, FiveGsTrackingAreas.onWire(RanResponses.trackingAreas(cells)))
                .set(Ngap.RESTARTED_EAIS, RanResponses.emergencyAreas(cells))
                .build();
    }
}
