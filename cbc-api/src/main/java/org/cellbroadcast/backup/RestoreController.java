package org.cellbroadcast.backup;

import io.swagger.v3.oas.annotations.Operation;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.database.Pause;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = Api.V1 + "/restore", produces = Api.JSON)
class RestoreController {
    /**
     * The lists are what a release would start, and are empty after it.
     *
     * @param warnings those that are active or scheduled
     * @param campaigns those that will run again
     */
    record RestoreView(
            boolean paused,
            Instant backupTakenAt,
            Instant restoredAt,
            @Nullable Instant releasedAt,
            List<WarningView> warnings,
            List<RecurringCampaign> campaigns) {}

    record RecurringCampaign(UUID id, String name, Instant nextRunAt) {}

    private record Released(List<UUID> warnings, List<UUID> campaigns) {}

    private final Pause pause;
    private final Intake intake;
    private final JdbcTemplate jdbc;
    private final TransactionTemplate transactions;
    private final Audit audit;
    private final Clock clock;

    RestoreController(
            Pause pause, Intake intake, JdbcTemplate jdbc, TransactionTemplate transactions, Audit audit, Clock clock) {
        this.pause = pause;
        this.intake = intake;
        this.jdbc = jdbc;
        this.transactions = transactions;
        this.audit = audit;
        this.clock = clock;
    }

    @GetMapping
    @Operation(summary = "Get the latest restore and, while the server is paused, what a release would put on air")
    RestoreView getRestore() {
        Pause.Restored restored = pause.latest().orElseThrow(() -> ApiException.notFound("restore of this database"));
        boolean paused = restored.isPaused();
        return new RestoreView(
                paused,
                restored.backupTakenAt(),
                restored.restoredAt(),
                restored.releasedAt(),
                paused ? intake.activeOrScheduled() : List.of(),
                paused ? recurringCampaigns() : List.of());
    }

    @PostMapping("/release")
    @Operation(summary = "End the pause after a restore, and put its warnings on air")
    RestoreView releaseRestore() {
        RestoreView held = getRestore();
        transactions.executeWithoutResult(status -> {
            if (pause.release(clock.instant())) {
                audit.record(
                        "backup.release",
                        "",
                        new Released(
                                held.warnings().stream().map(WarningView::id).toList(),
                                held.campaigns().stream()
                                        .map(RecurringCampaign::id)
                                        .toList()));
            }
        });
        return getRestore();
    }

    private List<RecurringCampaign> recurringCampaigns() {
        return jdbc.query(
                "SELECT id, name, next_run_at FROM campaigns WHERE next_run_at IS NOT NULL ORDER BY next_run_at",
                (row, number) -> new RecurringCampaign(
                        row.getObject(1, UUID.class),
                        row.getString(2),
                        row.getObject(3, OffsetDateTime.class).toInstant()));
    }
}
