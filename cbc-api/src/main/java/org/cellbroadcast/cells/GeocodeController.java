package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The scheme is a parameter and not part of the path, since some are URLs. */
@RestController
@RequestMapping(path = Api.V1 + "/geocodes", produces = Api.JSON)
class GeocodeController {
    private static final int MOST_PER_PAGE = 10_000;

    private final GeocodeSchemes geocodes;

    GeocodeController(GeocodeSchemes geocodes) {
        this.geocodes = geocodes;
    }

    @GetMapping
    @Operation(summary = "List the schemes of geocodes")
    Paged<GeocodeSchemes.SchemeView> listSchemes(Paging paging) {
        return paging.byKey(geocodes.schemes(), GeocodeSchemes.SchemeView::scheme);
    }

    @GetMapping("/values")
    @Operation(summary = "List the geocodes of a scheme, or those whose code or name holds a text")
    Paged<GeocodeSchemes.ValueView> listGeocodes(
            @RequestParam String scheme, @RequestParam(defaultValue = "") String search, Paging paging) {
        String after = requireNonNullElse(paging.cursor(), "");
        List<GeocodeSchemes.ValueView> values = geocodes.values(
                ApiException.read("scheme", () -> Geocodes.checked(scheme)),
                search.isBlank() ? "" : ApiException.read("search", () -> Geocodes.checked(search)),
                after.isEmpty() ? "" : ApiException.read("cursor", () -> Geocodes.checked(after)),
                paging.size(MOST_PER_PAGE) + 1);
        return paging.of(values.stream(), MOST_PER_PAGE, GeocodeSchemes.ValueView::value, value -> value);
    }

    @PutMapping
    @Operation(
            summary = "Replace a scheme with boundaries, or with CSV that has the columns value and cell",
            description = "Boundaries are GeoJSON, TopoJSON, KML, KMZ or a zipped shapefile.")
    GeocodeSchemes.GeocodeImportReport importScheme(
            HttpServletRequest request,
            @RequestParam String scheme,
            @RequestParam(required = false) @Nullable String property,
            @RequestParam(required = false) @Nullable String nameProperty,
            @RequestParam(required = false) @Nullable String layer,
            @RequestParam(defaultValue = "false") boolean dryRun)
            throws IOException {
        String name = ApiException.read("scheme", () -> Geocodes.checked(scheme));
        GeocodeFile.Options options =
                new GeocodeFile.Options(name, property, nameProperty, layer, Api.charsetOf(request));
        InputStream body = request.getInputStream();
        return geocodes.replace(name, () -> GeocodeFile.read(body, options), dryRun);
    }

    @DeleteMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Remove a scheme")
    void deleteScheme(@RequestParam String scheme) {
        if (!geocodes.delete(ApiException.read("scheme", () -> Geocodes.checked(scheme)))) {
            throw ApiException.notFound("scheme");
        }
    }
}
