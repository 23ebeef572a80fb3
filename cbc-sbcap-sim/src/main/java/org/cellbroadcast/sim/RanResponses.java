package org.cellbroadcast.sim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;

/**
 * The responses of several eNBs or gNBs to one request, which a simulated MME or AMF relays to the CBC in one report.
 *
 * @param cells the cells that carried out the request, with their numbers of broadcasts
 * @param emptyNodes the radio nodes that carried it out in none of their cells
 */
record RanResponses(Order order, Map<Cell, Integer> cells, List<RadioNode> emptyNodes) {
    /** A real MME or AMF may send several reports for one request, so the simulated ones do too. */
    private static final int NODES_PER_REPORT = 8;

    static List<RanResponses> inParts(Order order, List<RadioNetwork.Report> reports) {
        List<RanResponses> parts = new ArrayList<>();
        for (int from = 0; from < reports.size(); from += NODES_PER_REPORT) {
            RanResponses part = new RanResponses(order, new LinkedHashMap<>(), new ArrayList<>());
            for (RadioNetwork.Report report :
                    reports.subList(from, Math.min(reports.size(), from + NODES_PER_REPORT))) {
                part.cells.putAll(report.cells());
                if (report.cells().isEmpty()) {
                    part.emptyNodes.add(report.node());
                }
            }
            parts.add(part);
        }
        return parts;
    }

    static List<CellId> ids(List<Cell> cells) {
        return cells.stream().map(Cell::id).toList();
    }

    static List<TrackingArea> trackingAreas(List<Cell> cells) {
        return cells.stream()
                .map(cell -> requireNonNull(cell.route().trackingArea()))
                .distinct()
                .toList();
    }

    static List<EmergencyArea> emergencyAreas(List<Cell> cells) {
        return cells.stream()
                .flatMap(cell -> cell.emergencyAreas().stream())
                .distinct()
                .toList();
    }

    /**
     * Whether the cells are reported by this kind of target. A radio node groups them as the request named its area.
     */
    boolean areBy(Class<? extends Target> kind) {
        return order.area().isEmpty()
                ? kind == CellId.class
                : kind.isInstance(order.area().get(0));
    }

    <E> List<E> entries(BiFunction<CellId, Integer, E> entry) {
        return entries(cell -> true, entry);
    }

    <E, G> List<G> groups(BiFunction<CellId, Integer, E> entry, BiFunction<Target, List<E>, G> group) {
        return order.area().stream()
                .flatMap(area -> {
                    List<E> members = entries(
                            cell -> area.equals(cell.route().trackingArea())
                                    || cell.emergencyAreas().stream().anyMatch(area::equals),
                            entry);
                    return members.isEmpty() ? Stream.empty() : Stream.of(group.apply(area, members));
                })
                .toList();
    }

    private <E> List<E> entries(Predicate<Cell> chosen, BiFunction<CellId, Integer, E> entry) {
        return cells.entrySet().stream()
                .filter(it -> chosen.test(it.getKey()))
                .map(it -> entry.apply(it.getKey().id(), it.getValue()))
                .toList();
    }
}
