package org.cellbroadcast.delivery;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;

/**
 * Translates for a core node whose radio network is shared (TS 23.251 4.2). A shared cell has its identity under one PLMN,
 * and a TAI under each PLMN that it serves. An MME or AMF routes only by the TAIs of its own.
 *
 * @param coreByCells for the PLMN of a cell's identity, the one under which the core node knows its tracking area
 */
public record SharedRadioNetwork(Map<Plmn, Plmn> coreByCells) {
    public static final SharedRadioNetwork NONE = new SharedRadioNetwork(Map.of());

    public SharedRadioNetwork {
        coreByCells = Map.copyOf(coreByCells);
    }

    /** The same cells and areas, with the TAIs that the core node knows. */
    public Footprint toCore(Footprint area) {
        Map<Route, TargetSet> cells = new HashMap<>();
        area.only(area.targets().filter(Target::isCell)).byRoute().forEach((route, group) -> {
            TrackingArea tai = route.trackingArea();
            cells.merge(new Route(tai == null ? null : toCore(tai), route.pool()), group, TargetSet::union);
        });
        return Footprint.of(cells)
                .union(Footprint.of(
                        TargetSet.ofKeys(area.targets().blankets().keys().map(this::toCore))));
    }

    Request toCore(Request request, Request.Ticket ticket) {
        if (request instanceof Request.Write it) {
            return new Request.Write(
                    ticket,
                    it.key(),
                    toCore(it.area()),
                    it.payload(),
                    it.repetitionSeconds(),
                    it.numberOfBroadcasts(),
                    it.restartedNode(),
                    it.technologies(),
                    it.displaced(),
                    it.concurrent());
        }
        Request.Stop it = (Request.Stop) request;
        return new Request.Stop(ticket, it.key(), toCore(it.area()), it.all(), it.technologies(), it.payload());
    }

    /** The answer to a translated request, as one to the request that was asked for. */
    LinkEvent.Answered toInventory(LinkEvent.Answered answer, Request asked) {
        TargetSet blankets = asked.area().targets().blankets();
        return new LinkEvent.Answered(
                asked,
                answer.outcomes().stream()
                        .map(it -> new Outcome(
                                it.targets()
                                        .filter(Target::isCell)
                                        .union(blankets.filter(
                                                key -> it.targets().contains(toCore(key)))),
                                it.verdict(),
                                it.cause(),
                                it.perhapsDone()))
                        .toList());
    }

    /** The restart, also in the tracking areas that the reported ones stand for. */
    LinkEvent.CellsRestarted toInventory(LinkEvent.CellsRestarted restart) {
        List<TrackingArea> shared = restart.areas().stream()
                .flatMap(area -> coreByCells.entrySet().stream()
                        .flatMap(plmns ->
                                area instanceof TrackingArea tai && tai.plmn().equals(plmns.getValue())
                                        ? Stream.of(under(plmns.getKey(), tai))
                                        : Stream.empty()))
                .toList();
        return new LinkEvent.CellsRestarted(
                restart.node(), restart.cells(), restart.areas().union(TargetSet.of(shared)));
    }

    private long toCore(long key) {
        return !Target.isCell(key) && Target.of(key) instanceof TrackingArea tai
                ? toCore(tai).key()
                : key;
    }

    private TrackingArea toCore(TrackingArea tai) {
        return under(coreByCells.getOrDefault(tai.plmn(), tai.plmn()), tai);
    }

    private static TrackingArea under(Plmn plmn, TrackingArea tai) {
        return TrackingArea.of(tai.technology(), plmn, tai.code());
    }
}
