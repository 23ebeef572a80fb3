package org.cellbroadcast.campaigns;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.warnings.DeliveryView;
import org.cellbroadcast.warnings.WarningRequest;
import org.cellbroadcast.warnings.WarningView;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A campaign, with the warnings of its latest run.
 *
 * @param id absent in a dry run, whose warnings and serial numbers are examples
 * @param counts of those warnings, by their state
 * @param warnings left out of lists
 * @param entries what each run of a recurring campaign sends; left out of lists
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record CampaignView(
        @Nullable UUID id,
        String name,
        String state,
        String owner,
        Instant createdAt,
        @Nullable Instant cancelledAt,
        @Nullable String approvedBy,
        @Nullable Recurrence recurrence,
        @Nullable Instant nextRunAt,
        @Nullable Instant lastRunAt,
        @Nullable String lastRun,
        int runs,
        Map<String, Long> counts,
        DeliveryView delivery,
        @Nullable List<WarningView> warnings,

        @io.swagger.v3.oas.annotations.media.Schema(implementation = WarningRequest[].class) @Nullable
        List<JsonNode> entries,

        @Nullable Boolean dryRun) {

    static CampaignView of(CampaignRow row, List<WarningView> warnings) {
        Map<String, Long> counts = warnings.stream().collect(groupingBy(WarningView::state, TreeMap::new, counting()));
        String state = Stream.of("awaiting-approval", "active", "scheduled")
                .filter(counts::containsKey)
                .findFirst()
                .orElse(row.nextRunAt != null ? "scheduled" : "finished");
        return new CampaignView(
                row.id,
                row.name,
                row.cancelledAt != null ? "cancelled" : row.unapproved ? "awaiting-approval" : state,
                row.owner,
                row.createdAt,
                row.cancelledAt,
                row.approvedBy,
                row.recurrence(),
                row.nextRunAt,
                row.lastRunAt,
                row.lastRun,
                row.runs,
                counts,
                DeliveryView.sum(warnings.stream().map(WarningView::delivery).toList()),
                warnings,
                row.cron == null ? null : row.request().warnings(),
                null);
    }

    boolean over() {
        return state.equals("cancelled") || state.equals("finished");
    }

    /** With later views of the same warnings. */
    CampaignView with(List<WarningView> later) {
        return new CampaignView(
                id,
                name,
                state,
                owner,
                createdAt,
                cancelledAt,
                approvedBy,
                recurrence,
                nextRunAt,
                lastRunAt,
                lastRun,
                runs,
                counts,
                DeliveryView.sum(later.stream().map(WarningView::delivery).toList()),
                later,
                entries,
                dryRun);
    }

    CampaignView brief() {
        return new CampaignView(
                id,
                name,
                state,
                owner,
                createdAt,
                cancelledAt,
                approvedBy,
                recurrence,
                nextRunAt,
                lastRunAt,
                lastRun,
                runs,
                counts,
                delivery,
                null,
                null,
                null);
    }

    CampaignView asDryRun() {
        return new CampaignView(
                null,
                name,
                state,
                owner,
                createdAt,
                cancelledAt,
                approvedBy,
                recurrence,
                nextRunAt,
                lastRunAt,
                lastRun,
                runs,
                counts,
                delivery,
                warnings,
                entries,
                true);
    }
}
