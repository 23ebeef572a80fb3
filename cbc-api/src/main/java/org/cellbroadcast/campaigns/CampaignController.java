package org.cellbroadcast.campaigns;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Waiters;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = Api.V1 + "/campaigns", produces = Api.JSON)
class CampaignController {
    private final Campaigns campaigns;
    private final Intake intake;
    private final Clock clock;

    CampaignController(Campaigns campaigns, Intake intake, Clock clock) {
        this.campaigns = campaigns;
        this.intake = intake;
        this.clock = clock;
    }

    @PostMapping
    @Operation(
            summary =
                    "Submit a campaign in JSON or YAML, all or nothing: 201, or 200 for a dry run or a file that was submitted before",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            content =
                                    @io.swagger.v3.oas.annotations.media.Content(
                                            mediaType = Api.JSON,
                                            schema =
                                                    @io.swagger.v3.oas.annotations.media.Schema(
                                                            implementation = CampaignRequest.class))))
    CompletableFuture<ResponseEntity<CampaignView>> submitCampaign(
            HttpServletRequest request,
            @RequestParam(defaultValue = "false") boolean dryRun,
            @RequestParam(defaultValue = "0") double wait)
            throws IOException {
        Duration patience = Waiters.patience(wait);
        Campaigns.Submitted submitted = campaigns.submit(
                CampaignRequest.read(request.getInputStream().readAllBytes(), Api.charsetOf(request), clock.instant()),
                dryRun);
        return settled(submitted.view(), dryRun ? Duration.ZERO : patience)
                .thenApply(view -> submitted.created()
                        ? ResponseEntity.created(URI.create(Api.V1 + "/campaigns/" + view.id()))
                                .body(view)
                        : ResponseEntity.ok(view));
    }

    @GetMapping
    @Operation(summary = "List campaigns, newest first")
    Paged<CampaignView> listCampaigns(Paging paging) {
        return campaigns.list(paging);
    }

    @GetMapping("/{id}")
    @Operation(summary = "Get a campaign, with the warnings of its latest run")
    CampaignView getCampaign(@PathVariable UUID id) {
        return campaigns.get(id);
    }

    @PostMapping("/{id}/cancel")
    @Operation(summary = "Cancel all its warnings and end its recurrence")
    CompletableFuture<CampaignView> cancelCampaign(
            @PathVariable UUID id, @RequestParam(defaultValue = "0") double wait) {
        Duration patience = Waiters.patience(wait);
        return settled(campaigns.cancel(id), patience);
    }

    @PostMapping("/cancel")
    @Operation(summary = "Cancel the newest campaign of a name")
    CompletableFuture<CampaignView> cancelCampaignByName(
            @RequestParam String name, @RequestParam(defaultValue = "0") double wait) {
        return cancelCampaign(campaigns.idOf(name), wait);
    }

    @PostMapping("/{id}/approve")
    @Operation(summary = "Approve another's campaign as it was submitted, with all its runs")
    CompletableFuture<CampaignView> approveCampaign(
            @PathVariable UUID id, @RequestParam(defaultValue = "0") double wait) {
        Duration patience = Waiters.patience(wait);
        return settled(campaigns.approve(id), patience);
    }

    private CompletableFuture<CampaignView> settled(CampaignView view, Duration patience) {
        List<CompletableFuture<WarningView>> all = requireNonNull(view.warnings()).stream()
                .map(warning -> intake.await(warning, patience))
                .toList();
        return CompletableFuture.allOf(all.toArray(CompletableFuture<?>[]::new))
                .thenApply(done ->
                        view.with(all.stream().map(CompletableFuture::join).toList()));
    }
}
