package org.cellbroadcast.warnings.rest;

import io.swagger.v3.oas.annotations.Operation;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Waiters;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.warnings.change.ApprovalDecisions;
import org.cellbroadcast.warnings.store.WarningQueries;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = Api.V1, produces = Api.JSON)
class ApprovalController {
    private static final int MAX_REASON = 1000;

    /** The version may be given as If-Match instead. */
    record DecisionRequest(
            @Nullable Integer version, @Nullable String reason) {}

    private final ApprovalDecisions approvals;
    private final WarningQueries queries;
    private final Intake intake;

    ApprovalController(ApprovalDecisions approvals, WarningQueries queries, Intake intake) {
        this.approvals = approvals;
        this.queries = queries;
        this.intake = intake;
    }

    @GetMapping("/approvals")
    @Operation(summary = "List the warnings of which a version awaits approval, newest first")
    Paged<WarningView> listApprovals(Paging paging) {
        return queries.toApprove(paging);
    }

    @PostMapping("/warnings/{id}/approve")
    @Operation(summary = "Approve one exact version of another's warning, which then goes on air")
    CompletableFuture<WarningView> approve(
            @PathVariable UUID id,
            @RequestBody(required = false) @Nullable DecisionRequest request,
            @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable String match,
            @RequestParam(defaultValue = "0") double wait) {
        Duration patience = Waiters.patience(wait);
        return intake.await(queries.view(approvals.approve(id, version(request, match))), patience);
    }

    @PostMapping("/warnings/{id}/reject")
    @Operation(summary = "Reject a version; what is on air stays")
    WarningView reject(
            @PathVariable UUID id,
            @RequestBody(required = false) @Nullable DecisionRequest request,
            @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Nullable String match) {
        String reason = request == null ? null : request.reason();
        if (reason != null && reason.length() > MAX_REASON) {
            throw Refusal.invalid("reason", "has more than " + MAX_REASON + " characters");
        }
        return queries.view(approvals.reject(id, version(request, match), reason));
    }

    private static int version(@Nullable DecisionRequest request, @Nullable String match) {
        if (request != null && request.version() != null) {
            return request.version();
        }
        if (match == null || !match.strip().matches("(W/)?\"?\\d{1,9}\"?")) {
            throw Refusal.invalid("version", "missing; name the version that you have read, from approval.version");
        }
        return Integer.parseInt(match.replaceAll("\\D", ""));
    }
}
