package org.cellbroadcast.console;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import io.swagger.v3.oas.annotations.Operation;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The demo's simulated network, which runs in the server's process. Any other server answers 404. */
@RestController
@RequestMapping(path = Api.V1 + "/simulator/sites", produces = Api.JSON)
class SimulatorController {
    /** The cells on one mast, with a handset for each generation. Sites count from 1. */
    record SiteView(
            int site, List<String> cells, List<String> trackingAreas, boolean failed, List<HandsetView> handsets) {}

    record HandsetView(String cell, List<AlertView> shown) {}

    record AlertView(
            int messageIdentifier,
            int serialNumber,
            @Nullable String language,
            String text,
            Instant at) {
        static AlertView of(Handset.Alert alert) {
            return new AlertView(
                    alert.key().identifier().value(),
                    alert.key().serial().value(),
                    alert.language(),
                    alert.text(),
                    alert.at());
        }
    }

    private final ObjectProvider<Simulator> simulator;

    SimulatorController(ObjectProvider<Simulator> simulator) {
        this.simulator = simulator;
    }

    @GetMapping
    @Operation(summary = "In the demo, list the simulated sites")
    Paged<SiteView> listSites(Paging paging) {
        long after = paging.after(0);
        return paging.of(
                IntStream.rangeClosed(1, sites().size())
                        .filter(site -> site > after)
                        .boxed(),
                site -> site,
                this::getSite);
    }

    @GetMapping("/{site}")
    @Operation(summary = "In the demo, see what the handsets at a site have shown")
    SiteView getSite(@PathVariable int site) {
        RadioNetwork radio = network().radio();
        List<CellId> cells = cellsOf(site);
        return new SiteView(
                site,
                cells.stream().map(CellId::toString).toList(),
                cells.stream()
                        .map(cell -> String.valueOf(radio.facts(cell).route().trackingArea()))
                        .distinct()
                        .toList(),
                cells.stream().anyMatch(radio::hasFailed),
                cells.stream()
                        .collect(toMap(CellId::technology, cell -> cell, (first, other) -> first, TreeMap::new))
                        .values()
                        .stream()
                        .map(cell -> new HandsetView(
                                cell.toString(),
                                radio.handsetOf(cell).shown().stream()
                                        .map(AlertView::of)
                                        .toList()))
                        .toList());
    }

    @PostMapping("/{site}/fail")
    @Operation(summary = "In the demo, have a site's cells fail and report it")
    SiteView failSite(@PathVariable int site) {
        network().fail(cellsOf(site));
        return getSite(site);
    }

    @PostMapping("/{site}/restart")
    @Operation(summary = "In the demo, have a site's cells come back empty and report it")
    SiteView restartSite(@PathVariable int site) {
        network().restart(cellsOf(site));
        return getSite(site);
    }

    private List<CellId> cellsOf(int site) {
        List<List<CellId>> sites = sites();
        if (site < 1 || site > sites.size()) {
            throw ApiException.notFound("site");
        }
        return sites.get(site - 1);
    }

    private List<List<CellId>> sites() {
        return List.copyOf(network().radio().layout().stream()
                .collect(groupingBy(
                        cell -> requireNonNull(cell.coverage()).position(),
                        LinkedHashMap::new,
                        Collectors.mapping(Cell::id, Collectors.toList())))
                .values());
    }

    private Simulator network() {
        return simulator.getIfAvailable(() -> {
            throw ApiException.notFound("network; only cbc demo has a simulated one");
        });
    }
}
