package org.cellbroadcast.maps;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.oas.annotations.Operation;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.warning.Composer;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.AreaRequest;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.WarningRequest;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = Api.V1, produces = Api.JSON)
class MapController {
    private final Cells cells;
    private final Geocodes geocodes;
    private final Intake intake;
    private final Peers peers;
    private final Clock clock;

    MapController(Cells cells, Geocodes geocodes, Intake intake, Peers peers, Clock clock) {
        this.cells = cells;
        this.geocodes = geocodes;
        this.intake = intake;
        this.peers = peers;
        this.clock = clock;
    }

    @org.springdoc.core.annotations.ParameterObject
    record View(@Nullable String bbox, @Nullable String zoom) {
        Optional<Viewport> read() {
            return Viewport.read(bbox, zoom == null ? null : ApiException.read("zoom", () -> Integer.valueOf(zoom)));
        }
    }

    @GetMapping("/map")
    @Operation(summary = "Count the inventory, and group the cells in view")
    CellMap mapInventory(View view) {
        Inventory inventory = cells.inventory();
        return new Plot(inventory, inventory.ids(), i -> null).in(view.read());
    }

    @PostMapping("/map/preview")
    @Operation(summary = "Map the cells that a request's areas choose; its other fields are not looked at")
    CellMap mapRequest(@RequestBody WarningRequest request, View view) {
        Optional<Viewport> viewport = view.read();
        Inventory inventory = cells.inventory();
        TargetSet chosen = areasOf(request).stream()
                .map(area -> inventory.resolve(area).footprint().targets())
                .reduce(TargetSet.EMPTY, TargetSet::union);
        return new Plot(inventory, chosen, i -> null).in(viewport);
    }

    @GetMapping("/warnings/{id}/map")
    @Operation(summary = "Map a warning's cells with their states")
    CellMap mapWarning(@PathVariable UUID id, View view) {
        Optional<Viewport> viewport = view.read();
        Progress progress = intake.progress(id);
        return new Plot(cells.inventory(), progress.cells(), progress::statusAt).in(viewport);
    }

    @GetMapping("/map/failed")
    @Operation(summary = "Map the cells that have reported a failure and no restart")
    CellMap mapFailedCells(View view) {
        Optional<Viewport> viewport = view.read();
        Status failed = new Status(DeliveryState.FAILED, Status.CELL_FAILED, clock.instant(), null);
        return new Plot(cells.inventory(), peers.failedCells(), i -> failed).in(viewport);
    }

    @GetMapping("/cells/failed")
    @Operation(summary = "List the cells that have reported a failure and no restart")
    Paged<CellMap.Member> listFailedCells(Paging paging) {
        TargetSet failed = peers.failedCells();
        return paging.of(
                failed, i -> true, i -> CellMap.Member.of(new CellId(failed.keyAt(i)), cells.inventory(), null));
    }

    /** The request's own area counts only where a text falls back on it. */
    private List<Area> areasOf(WarningRequest request) {
        List<WarningRequest.Text> texts = requireNonNullElse(request.texts(), List.of());
        if (texts.size() > Composer.MAX_TEXTS) {
            throw Refusal.invalid("texts", "there can be at most " + Composer.MAX_TEXTS);
        }
        Findings findings = new Findings();
        Map<AreaRequest, String> fields = new LinkedHashMap<>();
        for (int i = 0; i < texts.size(); i++) {
            AreaRequest own = texts.get(i).area();
            if (own != null) {
                fields.putIfAbsent(own, "texts[" + i + "].area");
            }
        }
        if (request.area() != null && (texts.isEmpty() || texts.stream().anyMatch(text -> text.area() == null))) {
            fields.putIfAbsent(request.area(), "area");
        }
        List<Area> areas = new ArrayList<>();
        fields.forEach((area, field) ->
                area.readAwaitingCells(field, geocodes, findings).ifPresent(areas::add));
        if (fields.isEmpty()) {
            findings.problem("area", "missing");
        }
        findings.refuseIfFaulty();
        return areas;
    }
}
