package org.cellbroadcast.sim;

import java.util.List;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.sbcap.AreaReport;
import org.cellbroadcast.sbcap.Cause;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.sim.radio.Transmission;
import org.jspecify.annotations.Nullable;

/**
 * The SBc-AP codec of the simulated MME or PWS-IWF: it decodes requests, and encodes reports as indications.
 *
 * @param mixedPool whether its pool may have NR cells, which an MME does not reach
 */
record MmeMessages(boolean iwf, boolean mixedPool) {
    static final int MAX_PERIOD = 4095;

    /** What a PWS-IWF puts in the mandatory LTE IEs (TS 29.168 4.3.4.2.7). */
    private static final Plmn ZEROS = new Plmn("000", "000");

    private static final CellId NO_CELL = CellId.lte(ZEROS, 0);

    static boolean isRequest(Pdu pdu) {
        return pdu.is(Sbcap.WRITE_REQUEST) || pdu.is(Sbcap.STOP_REQUEST);
    }

    static boolean asksForIndication(Pdu request) {
        return request.has(Ies.SEND_WRITE_INDICATION) || request.has(Ies.SEND_STOP_INDICATION);
    }

    Order orderOf(Pdu request) {
        MessageKey key = Sbcap.keyOf(request).orElseThrow();
        boolean write = request.is(Sbcap.WRITE_REQUEST);
        Order.Kind kind = write ? Order.Kind.WRITE : request.has(Ies.STOP_ALL) ? Order.Kind.STOP_ALL : Order.Kind.STOP;
        Transmission transmission = !write
                ? null
                : new Transmission(
                        request.find(Ies.EXTENDED_PERIOD)
                                .orElse(Math.min(MAX_PERIOD, request.get(Ies.REPETITION_PERIOD))),
                        request.get(Ies.NUMBER_OF_BROADCASTS),
                        request.has(Ies.CONCURRENT),
                        request.find(Ies.WARNING_TYPE).map(WarningType::decode).orElse(null),
                        request.find(Ies.DATA_CODING_SCHEME).orElse(null),
                        request.find(Ies.CONTENT).orElse(null),
                        request.find(Ies.COORDINATES).orElse(null));
        return iwf
                ? FiveGsTrackingAreas.order(
                        kind,
                        key,
                        request.has(Ies.RAT_SELECTOR) ? Technology.NR : Technology.LTE,
                        request.list(Ies.TAIS_5GS),
                        request.list(Ies.WARNING_AREA_5GS),
                        request.find(Ies.RAN_NODE).orElse(null),
                        transmission)
                : new Order(
                        kind,
                        key,
                        request.list(Ies.TAIS),
                        request.list(Ies.WARNING_AREA),
                        request.find(Ies.ENB).orElse(null),
                        transmission,
                        mixedPool ? Technology.LTE : null);
    }

    static MessageType.Builder response(Pdu request, Cause cause) {
        MessageType type = request.is(Sbcap.WRITE_REQUEST) ? Sbcap.WRITE_RESPONSE : Sbcap.STOP_RESPONSE;
        return Sbcap.about(Sbcap.keyOf(request).orElseThrow(), type).set(Ies.CAUSE, cause);
    }

    List<Pdu> indications(Order order, List<RadioNetwork.Report> reports) {
        boolean write = order.kind() == Order.Kind.WRITE;
        Ie<AreaReport> area = iwf
                ? (write ? Ies.SCHEDULED_AREA_5GS : Ies.CANCELLED_AREA_5GS)
                : (write ? Ies.SCHEDULED_AREA : Ies.CANCELLED_AREA);
        return RanResponses.inParts(order, reports).stream()
                .map(responses -> Sbcap.about(order.key(), write ? Sbcap.WRITE_INDICATION : Sbcap.STOP_INDICATION)
                        .set(area, areaReport(responses))
                        .set(iwf ? Ies.EMPTY_AREA_5GS : Ies.EMPTY_AREA, responses.emptyNodes())
                        .build())
                .toList();
    }

    /** The 5GS report holds NR cells by cell or tracking area, and LTE cells only by emergency area. */
    private @Nullable AreaReport areaReport(RanResponses responses) {
        boolean nr = responses.order().radio() == Technology.NR;
        boolean byEmergencyArea = responses.areBy(EmergencyArea.class) && !nr;
        if (responses.cells().isEmpty() || (iwf && !nr && !byEmergencyArea)) {
            return null;
        }
        if (!byEmergencyArea && !responses.areBy(TrackingArea.class)) {
            return new AreaReport(responses.entries(AreaReport.Entry::new), List.of(), List.of());
        }
        List<AreaReport.Group> groups = responses.groups(AreaReport.Entry::new, AreaReport.Group::new);
        return new AreaReport(List.of(), byEmergencyArea ? List.of() : groups, byEmergencyArea ? groups : List.of());
    }

    Pdu failure(RadioNode node, List<Cell> cells) {
        return ofCells(Sbcap.FAILURE_INDICATION, Ies.FAILED_CELLS, Ies.FAILED_CELLS_NR, node, cells)
                .build();
    }

    Pdu restart(RadioNode node, List<Cell> cells) {
        List<TrackingArea> areas = RanResponses.trackingAreas(cells);
        return ofCells(Sbcap.RESTART_INDICATION, Ies.RESTARTED_CELLS, Ies.RESTARTED_CELLS_NR, node, cells)
                .set(Ies.RESTARTED_TAIS, iwf ? List.of(TrackingArea.of(Technology.LTE, ZEROS, 0)) : areas)
                .set(Ies.RESTARTED_TAIS_5GS, iwf ? FiveGsTrackingAreas.onWire(areas) : null)
                .set(Ies.RESTARTED_EAIS, RanResponses.emergencyAreas(cells))
                .build();
    }

    private static MessageType.Builder ofCells(
            MessageType type, Ie<List<CellId>> lte, Ie<List<CellId>> nr, RadioNode node, List<Cell> cells) {
        return node.technology() == Technology.NR
                ? type.builder()
                        .set(lte, List.of(NO_CELL))
                        .set(Ies.ENB, RadioNode.macroEnbOf(NO_CELL))
                        .set(nr, RanResponses.ids(cells))
                        .set(Ies.GNB, node)
                : type.builder().set(lte, RanResponses.ids(cells)).set(Ies.ENB, node);
    }
}
