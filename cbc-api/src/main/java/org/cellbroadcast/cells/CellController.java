package org.cellbroadcast.cells;

import static java.util.stream.Collectors.toSet;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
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
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(Api.V1)
class CellController {
    private static final List<Column> DEFAULTABLE =
            List.of(Column.RADIO, Column.MCC, Column.MNC, Column.AREA, Column.RANGE, Column.BEAMWIDTH, Column.POOL);
    private static final List<String> PARAMETERS = Stream.concat(
                    Stream.of("mode", "dryRun", "skipInvalid", "force", "plmn"),
                    DEFAULTABLE.stream().map(it -> it.title))
            .toList();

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

    @PutMapping("/cells")
    @Operation(
            summary = "Import the inventory, all or nothing",
            description =
                    "The parameters plmn, radio, mcc, mnc, area, range, beamwidth and pool give values for columns that the file lacks.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            content = @io.swagger.v3.oas.annotations.media.Content(mediaType = "text/csv")))
    Cells.ImportReport importCells(
            HttpServletRequest request,
            @RequestParam(defaultValue = "replace") String mode,
            @RequestParam(defaultValue = "false") boolean dryRun,
            @RequestParam(defaultValue = "false") boolean skipInvalid,
            @RequestParam(defaultValue = "false") boolean force)
            throws IOException {
        // A misspelt or empty dryRun would replace the inventory.
        request.getParameterMap().forEach((name, values) -> {
            if (!PARAMETERS.contains(name) || values.length != 1 || values[0].isBlank()) {
                throw new ApiException(
                        HttpStatus.BAD_REQUEST,
                        name,
                        "a parameter is one of " + String.join(", ", PARAMETERS) + ", with one value");
            }
        });
        boolean merge = ApiException.read("mode", () -> Words.parse(Mode.class, mode)) == Mode.MERGE;
        String declared = request.getContentType();
        MediaType type = declared == null
                ? MediaType.TEXT_PLAIN
                : ApiException.read("Content-Type", () -> MediaType.parseMediaType(declared));
        Map<Column, String> defaults = defaults(request);
        InputStream body = request.getInputStream();
        return cells.importFile(
                () -> CellFile.read(body, type.getCharset(), defaults, ownNetworks),
                new Cells.Options(merge, dryRun, skipInvalid, force));
    }

    private static Map<Column, String> defaults(HttpServletRequest request) {
        Map<Column, String> defaults = new EnumMap<>(Column.class);
        String network = request.getParameter("plmn");
        if (network != null) {
            Plmn plmn = ApiException.read("plmn", () -> Plmn.parse(network.strip()));
            defaults.putAll(Map.of(Column.MCC, plmn.mcc(), Column.MNC, plmn.mnc()));
        }
        DEFAULTABLE.forEach(column -> Optional.ofNullable(request.getParameter(column.title))
                .ifPresent(value -> defaults.put(column, value.strip())));
        return defaults;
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

    @GetMapping("/cells.csv")
    @Operation(summary = "Export the inventory as a file that imports again")
    void exportCells(HttpServletResponse response) throws IOException {
        response.setContentType("text/csv;charset=UTF-8");
        try (CsvWriter csv = CsvWriter.builder().build(response.getWriter())) {
            csv.writeRecord(
                    Arrays.stream(Column.values()).map(column -> column.title).toList());
            cells.inventory().cells().forEach(cell -> csv.writeRecord(CellView.csvRow(cell)));
        }
    }
}
