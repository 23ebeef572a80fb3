package org.cellbroadcast.warnings.rest;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.PreviewView;
import org.cellbroadcast.warnings.StopAllRequest;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.VersionView;
import org.cellbroadcast.warnings.Waiters;
import org.cellbroadcast.warnings.WarningRequest;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.warnings.change.Previews;
import org.cellbroadcast.warnings.change.StopAllOrders;
import org.cellbroadcast.warnings.change.WarningChanges;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.WarningQueries;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = Api.V1, produces = Api.JSON)
class WarningController {
    private static final Pattern IDEMPOTENCY_KEY = Pattern.compile("[ -~]{1,255}");

    private final WarningChanges warnings;
    private final Previews previews;
    private final WarningQueries queries;
    private final Waiters waiters;
    private final Intake intake;
    private final StopAllOrders stopAlls;
    private final Cells cells;

    WarningController(
            WarningChanges warnings,
            Previews previews,
            WarningQueries queries,
            Waiters waiters,
            Intake intake,
            StopAllOrders stopAlls,
            Cells cells) {
        this.stopAlls = stopAlls;
        this.intake = intake;
        this.warnings = warnings;
        this.previews = previews;
        this.queries = queries;
        this.waiters = waiters;
        this.cells = cells;
    }

    @PostMapping("/warnings")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Send a warning; the answer comes once it is committed")
    CompletableFuture<ResponseEntity<WarningView>> send(
            @RequestBody WarningRequest request,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key,
            @RequestParam(defaultValue = "0") double wait) {

        return after(
                        wait,
                        () -> warnings.send(
                                Submission.of(request), key == null ? null : checked("Idempotency-Key", key)))
                .thenApply(view -> tagged(ResponseEntity.created(URI.create(Api.V1 + "/warnings/" + view.id())), view));
    }

    @PostMapping("/warnings/preview")
    @Operation(summary = "See what a request would become, and why it would be refused; nothing is stored or sent")
    PreviewView preview(@RequestBody WarningRequest request) {
        return previews.of(Submission.of(request));
    }

    @GetMapping("/warnings")
    @Operation(summary = "List warnings, newest first")
    Paged<WarningView> listWarnings(
            @RequestParam(required = false) @Nullable String state,
            @RequestParam(required = false) @Nullable String idempotencyKey,
            Paging paging) {
        Warning.State chosen =
                state == null ? null : ApiException.read("state", () -> Words.parse(Warning.State.class, state));
        return idempotencyKey == null
                ? queries.list(chosen, paging)
                : new Paged<>(
                        queries
                                .sentWith(checked("idempotencyKey", idempotencyKey))
                                .filter(it -> chosen == null || it.state().equals(Words.of(chosen)))
                                .stream()
                                .toList(),
                        null);
    }

    /** Written by hand, since Spring would answer If-None-Match with 304 although the delivery has moved on. */
    @GetMapping("/warnings/{id}")
    @Operation(summary = "Get a warning with its delivery")
    WarningView getWarning(@PathVariable UUID id, HttpServletResponse response) {
        WarningView view = queries.get(id);
        response.setHeader(HttpHeaders.ETAG, tag(view.version()));
        return view;
    }

    @PutMapping("/warnings/{id}")
    @Operation(summary = "Update a warning with its whole request, changed")
    CompletableFuture<ResponseEntity<WarningView>> update(
            @PathVariable UUID id,
            @RequestBody WarningRequest request,
            @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable String match,
            @RequestParam(defaultValue = "0") double wait) {
        return after(wait, () -> warnings.update(id, Submission.of(request), matching(match)))
                .thenApply(view -> tagged(ResponseEntity.ok(), view));
    }

    @PostMapping("/warnings/{id}/cancel")
    @Operation(summary = "Cancel a warning, or some of its area or languages")
    CompletableFuture<ResponseEntity<WarningView>> cancel(
            @PathVariable UUID id,
            @RequestBody(required = false) @Nullable CancelRequest request,
            @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable String match,
            @RequestParam(defaultValue = "0") double wait) {
        return after(wait, () -> warnings.cancel(id, requireNonNullElse(request, CancelRequest.ALL), matching(match)))
                .thenApply(view -> tagged(ResponseEntity.ok(), view));
    }

    @PostMapping("/warnings/{id}/trigger")
    @Operation(summary = "Have handsets check their position against a geofenced warning again")
    WarningView trigger(@PathVariable UUID id) {
        return queries.view(warnings.trigger(id));
    }

    @GetMapping("/warnings/{id}/versions")
    @Operation(summary = "List every version of a warning, oldest first")
    Paged<VersionView> listVersions(@PathVariable UUID id, Paging paging) {
        return queries.versions(id, paging);
    }

    @GetMapping("/warnings/{id}/cells")
    @Operation(summary = "List a warning's cells with their states")
    Paged<WarningQueries.CellStatus> listCellStates(
            @PathVariable UUID id, @RequestParam(required = false) @Nullable String state, Paging paging) {
        return queries.cells(
                id,
                state == null ? null : ApiException.read("state", () -> Words.parse(DeliveryState.class, state)),
                paging);
    }

    @GetMapping("/warnings/{id}/causes")
    @Operation(summary = "Count a warning's cells by the cause of their state, where it has one")
    Paged<WarningQueries.CauseView> listCauses(@PathVariable UUID id, Paging paging) {
        return queries.causes(id, paging);
    }

    @GetMapping("/references")
    @Operation(summary = "List the live message references in a cell")
    Paged<WarningQueries.Reference> listReferences(@RequestParam String cell, Paging paging) {
        CellId id = ApiException.read("cell", () -> CellId.parse(cell));
        TrackingArea area = cells.inventory()
                .find(id)
                .map(known -> known.route().trackingArea())
                .orElse(null);
        return paging.byKey(
                queries.references(id, area),
                it -> "%04x%04x%s".formatted(it.messageIdentifier(), it.serialNumber(), it.warning()));
    }

    @PostMapping("/stop-all")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "End every broadcast in an area or a pool, whoever sent it")
    CompletableFuture<WarningQueries.StopAllView> stopAll(
            @RequestBody StopAllRequest request, @RequestParam(defaultValue = "0") double wait) {
        Duration patience = Waiters.patience(wait);
        StopAllOrders.Outcome outcome = stopAlls.stopAll(request);
        UUID id = outcome.order().id();
        return waiters.await(
                id,
                patience,
                queries.view(outcome.order(), null, outcome.warnings()),
                () -> queries.stopAll(id, outcome.warnings()),
                WarningQueries.StopAllView::settled);
    }

    @GetMapping("/stop-all/{id}")
    @Operation(summary = "See how far a Stop-All has got")
    WarningQueries.StopAllView getStopAll(@PathVariable UUID id) {
        return queries.stopAll(id, null);
    }

    private static String checked(String field, String idempotencyKey) {
        if (!IDEMPOTENCY_KEY.matcher(idempotencyKey).matches()) {
            throw new ApiException(HttpStatus.BAD_REQUEST, field, "is 1 to 255 printable ASCII characters");
        }
        return idempotencyKey;
    }

    private CompletableFuture<WarningView> after(double wait, Supplier<StoredWarning> change) {
        Duration patience = Waiters.patience(wait);
        return intake.await(queries.view(change.get()), patience);
    }

    private static ResponseEntity<WarningView> tagged(ResponseEntity.BodyBuilder answer, WarningView view) {
        return answer.eTag(tag(view.version())).body(view);
    }

    private static String tag(int version) {
        return "\"" + version + "\"";
    }

    /** Shells eat the quotes, and proxies that compress make a tag weak, so both forms are taken too. */
    private static IntPredicate matching(@Nullable String header) {
        return version -> header == null
                || Arrays.stream(header.split(","))
                        .anyMatch(tag -> tag.strip().matches("\\*|(W/)?\"?" + version + "\"?"));
    }
}
