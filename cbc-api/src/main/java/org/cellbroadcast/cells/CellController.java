package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(Api.V1)
class CellController {
    private static final String XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private enum Mode {
        REPLACE,
        MERGE
    }

    private final Cells cells;
    private final Set<Plmn> ownNetworks;

    CellController(Cells cells, @Value("${cbc.plmns:}") List<String> plmns) {
        this.cells = cells;
        this.ownNetworks = plmns.stream().map(String::strip).map(Plmn::parse).collect(toSet());
    }

    @PutMapping(path = "/cells", produces = Api.JSON)
    @Operation(
            summary = "Import the inventory, all or nothing",
            description = "The parameter columns says what headers mean, as in cell:Zelle,range:Reach (km)."
                    + " The parameters from plmn on give values for columns that the file lacks.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            content = {@Content(mediaType = "text/csv"), @Content(mediaType = XLSX)}))
    Cells.ImportReport importCells(
            HttpServletRequest request,
            @RequestParam(defaultValue = "replace") String mode,
            @RequestParam(defaultValue = "false") boolean dryRun,
            @RequestParam(defaultValue = "false") boolean skipInvalid,
            @RequestParam(defaultValue = "false") boolean force,
            @RequestParam(required = false) @Nullable String columns,
            @RequestParam(required = false) @Nullable String sheet,
            Defaults given)
            throws IOException {
        boolean merge = ApiException.read("mode", () -> Words.parse(Mode.class, mode)) == Mode.MERGE;
        ColumnMapping mapping =
                columns == null ? ColumnMapping.NONE : ApiException.read("columns", () -> ColumnMapping.parse(columns));
        CellFile.Hints hints = new CellFile.Hints(Api.charsetOf(request), given.byColumn(), mapping, sheet);
        InputStream body = request.getInputStream();
        return cells.importFile(
                () -> CellFile.read(body, hints, ownNetworks), new Cells.Options(merge, dryRun, skipInvalid, force));
    }

    @org.springdoc.core.annotations.ParameterObject
    record Defaults(
            @Nullable String plmn,
            @Nullable String radio,
            @Nullable String mcc,
            @Nullable String mnc,
            @Nullable String area,
            @Nullable String range,
            @Nullable String beamwidth,
            @Nullable String pool,
            @Nullable String gnbIdLength) {

        Map<Column, String> byColumn() {
            Networks.Written network = plmn == null
                    ? null
                    : ApiException.read(
                            "plmn", () -> Networks.split(requireNonNull(plmn).strip()));
            Map<Column, @Nullable String> all = new EnumMap<>(Column.class);
            all.put(Column.RADIO, radio);
            all.put(Column.MCC, network == null ? mcc : network.mcc());
            all.put(Column.MNC, network == null ? mnc : network.mnc());
            all.put(Column.AREA, area);
            all.put(Column.RANGE, range);
            all.put(Column.BEAMWIDTH, beamwidth);
            all.put(Column.POOL, pool);
            if (gnbIdLength != null) {
                int length =
                        ApiException.read("gnbIdLength", () -> CellNumbers.gnbIdLength(requireNonNull(gnbIdLength)));
                all.put(Column.GNB_ID_LENGTH, Integer.toString(length));
            }
            all.values().removeIf(Objects::isNull);
            return all;
        }
    }

    @GetMapping("/cells")
    @Operation(summary = "List the inventory")
    Paged<CellView> listCells(
            @RequestParam(required = false) @Nullable String cell,
            @RequestParam(required = false) @Nullable String trackingArea,
            @RequestParam(required = false) @Nullable String pool,
            Paging paging) {
        CellId id = cell == null ? null : ApiException.read("cell", () -> CellId.parse(cell));
        TrackingArea area =
                trackingArea == null ? null : ApiException.read("trackingArea", () -> TrackingArea.parse(trackingArea));
        Inventory inventory = cells.inventory();
        Predicate<Cell> chosen = it -> (id == null || id.equals(it.id()))
                && (area == null || area.equals(it.route().trackingArea()))
                && (pool == null || pool.equals(it.route().pool()));
        return paging.of(
                inventory.ids(),
                i -> chosen.test(inventory.cells().get(i)),
                i -> CellView.of(inventory.cells().get(i)));
    }

    record TrackingAreaView(String trackingArea, int cells) {}

    @GetMapping("/tracking-areas")
    @Operation(summary = "List the inventory's tracking and location areas, or those whose name holds a text")
    Paged<TrackingAreaView> listTrackingAreas(@RequestParam(defaultValue = "") String search, Paging paging) {
        String part = search.strip().toLowerCase(Locale.ROOT);
        long after = paging.after(-1);
        return paging.of(
                cells.inventory().trackingAreas().entrySet().stream()
                        .filter(it -> it.getKey().key() > after
                                && it.getKey().toString().contains(part))
                        .sorted(Comparator.comparingLong(it -> it.getKey().key())),
                it -> it.getKey().key(),
                it -> new TrackingAreaView(it.getKey().toString(), it.getValue()));
    }

    @GetMapping("/cells.csv")
    @Operation(summary = "Export the inventory as a file that imports again")
    void exportCells(HttpServletResponse response) throws IOException {
        response.setContentType("text/csv;charset=UTF-8");
        try (CsvWriter csv = CsvWriter.builder().build(response.getWriter())) {
            csv.writeRecord(Column.EXPORTED.stream().map(column -> column.title).toList());
            cells.inventory().cells().forEach(cell -> csv.writeRecord(CellView.csvRow(cell)));
        }
    }
}
