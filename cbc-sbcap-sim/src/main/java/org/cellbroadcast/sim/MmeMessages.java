package org.cellbroadcast.sim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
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

/** An MME's side of SBc-AP: requests as orders, and what the eNBs report as indications. */
final class MmeMessages {
    /** Real MMEs report in several parts, so this one does too. */
    private static final int NODES_PER_INDICATION = 8;

    private MmeMessages() {}

    static boolean isRequest(Pdu pdu) {
        return pdu.is(Sbcap.WRITE_REQUEST) || pdu.is(Sbcap.STOP_REQUEST);
    }

    static Order orderOf(Pdu request) {
        MessageKey key = Sbcap.keyOf(request).orElseThrow();
        List<TrackingArea> routing = request.list(Ies.TAIS);
        List<Target> area = request.list(Ies.WARNING_AREA);
        if (request.is(Sbcap.STOP_REQUEST)) {
            return new Order(
                    request.has(Ies.STOP_ALL) ? Order.Kind.STOP_ALL : Order.Kind.STOP, key, routing, area, null, null);
        }
        Transmission transmission = new Transmission(
                request.find(Ies.EXTENDED_PERIOD).orElse(Math.min(4095, request.get(Ies.REPETITION_PERIOD))),
                request.get(Ies.NUMBER_OF_BROADCASTS),
                request.has(Ies.CONCURRENT),
                request.find(Ies.WARNING_TYPE).map(WarningType::decode).orElse(null),
                request.find(Ies.DATA_CODING_SCHEME).orElse(null),
                request.find(Ies.CONTENT).orElse(null),
                request.find(Ies.COORDINATES).orElse(null));
        return new Order(
                Order.Kind.WRITE, key, routing, area, request.find(Ies.ENB).orElse(null), transmission);
    }

    static MessageType.Builder response(Pdu request, Cause cause) {
        MessageType type = request.is(Sbcap.WRITE_REQUEST) ? Sbcap.WRITE_RESPONSE : Sbcap.STOP_RESPONSE;
        return Sbcap.about(Sbcap.keyOf(request).orElseThrow(), type).set(Ies.CAUSE, cause);
    }

    static List<Pdu> indications(Order order, List<RadioNetwork.Report> reports) {
        boolean write = order.kind() == Order.Kind.WRITE;
        List<Pdu> indications = new ArrayList<>();
        for (int from = 0; from < reports.size(); from += NODES_PER_INDICATION) {
            Map<Cell, Integer> cells = new LinkedHashMap<>();
            List<RadioNode> empty = new ArrayList<>();
            for (RadioNetwork.Report report :
                    reports.subList(from, Math.min(reports.size(), from + NODES_PER_INDICATION))) {
                cells.putAll(report.cells());
                if (report.cells().isEmpty()) {
                    empty.add(report.node());
                }
            }
            indications.add(Sbcap.about(order.key(), write ? Sbcap.WRITE_INDICATION : Sbcap.STOP_INDICATION)
                    .set(
                            write ? Ies.SCHEDULED_AREA : Ies.CANCELLED_AREA,
                            cells.isEmpty() ? null : areaReport(order, cells))
                    .set(Ies.EMPTY_AREA, empty)
                    .build());
        }
        return indications;
    }

    /** An eNB answers in the terms in which it was asked. */
    private static AreaReport areaReport(Order order, Map<Cell, Integer> cells) {
        if (order.area().isEmpty() || order.area().get(0) instanceof CellId) {
            return new AreaReport(entries(cells, cell -> true), List.of(), List.of());
        }
        List<AreaReport.Group> groups = order.area().stream()
                .map(area -> new AreaReport.Group(
                        area, entries(cells, cell -> areasOf(cell).anyMatch(area::equals))))
                .filter(group -> !group.cells().isEmpty())
                .toList();
        return order.area().get(0) instanceof TrackingArea
                ? new AreaReport(List.of(), groups, List.of())
                : new AreaReport(List.of(), List.of(), groups);
    }

    private static Stream<Target> areasOf(Cell cell) {
        return Stream.concat(Stream.ofNullable(cell.route().trackingArea()), cell.emergencyAreas().stream());
    }

    private static List<AreaReport.Entry> entries(Map<Cell, Integer> cells, Predicate<Cell> chosen) {
        return cells.entrySet().stream()
                .filter(entry -> chosen.test(entry.getKey()))
                .map(entry -> new AreaReport.Entry(entry.getKey().id(), entry.getValue()))
                .toList();
    }

    static Pdu failure(RadioNode node, List<Cell> cells) {
        return Sbcap.FAILURE_INDICATION
                .builder()
                .set(Ies.FAILED_CELLS, cells.stream().map(Cell::id).toList())
                .set(Ies.ENB, node)
                .build();
    }

    static Pdu restart(RadioNode node, List<Cell> cells) {
        return Sbcap.RESTART_INDICATION
                .builder()
                .set(Ies.RESTARTED_CELLS, cells.stream().map(Cell::id).toList())
                .set(Ies.ENB, node)
                .set(
                        Ies.RESTARTED_TAIS,
                        cells.stream()
                                .map(cell -> requireNonNull(cell.route().trackingArea()))
                                .distinct()
                                .toList())
                .set(
                        Ies.RESTARTED_EAIS,
                        cells.stream()
                                .flatMap(cell -> cell.emergencyAreas().stream())
                                .distinct()
                                .toList())
                .build();
    }
}
