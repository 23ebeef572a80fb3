package org.cellbroadcast.campaigns;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Keys;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.Batches;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

@Service
class Campaigns {
    private static final int MOST_PER_PAGE = 20;

    /** @param created false for a file that has been submitted before, and for a dry run */
    record Submitted(CampaignView view, boolean created) {}

    record Entry(String name, int warnings) {}

    private final CampaignRepository rows;
    private final Batches batches;
    private final Intake intake;
    private final TransactionTemplate transactions;
    private final Keys keys;
    private final Audit audit;
    private final Clock clock;

    Campaigns(
            CampaignRepository rows,
            Batches batches,
            Intake intake,
            TransactionTemplate transactions,
            Keys keys,
            Audit audit,
            Clock clock) {
        this.keys = keys;
        this.rows = rows;
        this.batches = batches;
        this.intake = intake;
        this.transactions = transactions;
        this.audit = audit;
        this.clock = clock;
    }

    /** A dry run does all that a real one does, and rolls it back. */
    Submitted submit(CampaignRequest request, boolean dryRun) {
        CampaignRow row = new CampaignRow(request, Caller.current(), clock.instant());
        // A file that has been taken is harmless even when it would no longer pass.
        Optional<Submitted> before = earlier(row);
        if (before.isPresent()) {
            return before.get();
        }
        Batches.Batch batch = prepare(request, requireNonNullElse(row.nextRunAt, row.createdAt));
        return requireNonNull(transactions.execute(status -> intake.atomically(
                "campaign " + row.name,
                () -> earlier(row).orElseGet(() -> {
                    CampaignView view = create(row, request, batch, dryRun);
                    if (dryRun) {
                        status.setRollbackOnly();
                    }
                    return new Submitted(dryRun ? view.asDryRun() : view, !dryRun);
                }))));
    }

    Batches.Batch prepare(CampaignRequest request, Instant base) {
        Batches.Batch batch = batches.prepare(request.size(), i -> request.entry(i, base));
        List<Problem> live = IntStream.range(0, request.recurrence() == null ? 0 : request.size())
                .filter(i -> batch.identifiersOf(i).anyMatch(MessageIdentifier::isLiveAlert))
                .mapToObj(i ->
                        new Problem("warnings[" + i + "].category", "a live alert cannot recur; use a test category"))
                .toList();
        if (!live.isEmpty()) {
            throw Refusal.invalid(live);
        }
        return batch;
    }

    /** Joins the caller's transaction. */
    List<WarningView> run(CampaignRow row, Batches.Batch batch) {
        row.runs++;
        rows.saveAndFlush(row);
        List<WarningView> warnings = batches.send(batch, row.approvedBy != null);
        rows.addRun(row.id, row.runs, warnings.stream().map(WarningView::id).toArray(UUID[]::new));
        return warnings;
    }

    /** A category may have come to need approval, or a geocode to mean more. A run that waited for an approver would be late. */
    boolean lacksApproval(CampaignRow row, Batches.Batch batch) {
        return row.cron != null && !batch.meaning().equals(row.approvedMeaning) && batches.needsApproval(batch);
    }

    CampaignView get(UUID id) {
        return view(visible(rows.findById(id)));
    }

    Paged<CampaignView> list(Paging paging) {
        List<CampaignRow> found = rows.newest(
                paging.after(Long.MAX_VALUE), Caller.current().visibleOwner(), paging.size(MOST_PER_PAGE) + 1);
        return paging.of(
                found.stream(),
                MOST_PER_PAGE,
                row -> row.position,
                row -> view(row).brief());
    }

    UUID idOf(String name) {
        return visible(rows.newestNamed(
                        name.strip().replace('\0', ' '), Caller.current().visibleOwner()))
                .id;
    }

    CampaignView cancel(UUID id) {
        transactions.executeWithoutResult(status -> {
            CampaignRow row = visible(rows.findLockedById(id));
            Caller caller = Caller.current();
            if (row.cron != null && caller.limits().narrows() && !caller.name().equals(row.owner)) {
                throw new ApiException(
                        HttpStatus.FORBIDDEN,
                        "Authorization",
                        "a key with limits cannot end another's recurring campaign");
            }
            List<UUID> warnings = rows.unfinishedWarningsOf(id, clock.instant());
            if (row.cancelledAt == null && (row.cron != null || !warnings.isEmpty())) {
                row.cancelledAt = clock.instant();
                row.nextRunAt = null;
                audit.record("campaign.cancel", id, new Entry(row.name, warnings.size()));
                batches.cancel(warnings);
            }
        });
        return get(id);
    }

    /** A campaign's file never changes, so its id names what is approved. */
    CampaignView approve(UUID id) {
        transactions.executeWithoutResult(status -> {
            CampaignRow row = visible(rows.findLockedById(id));
            CampaignView view = view(row);
            if (!view.state().equals("awaiting-approval")) {
                if (row.approvedBy != null && row.cancelledAt == null) {
                    return;
                }
                throw Refusal.conflict("state", "the campaign is " + view.state() + ", and awaits no approval");
            }
            CampaignRequest request = row.request();
            Batches.refuseOwn(row.owner);
            if (row.unapproved) {
                Batches.Batch batch = sender(row).act(() -> prepare(request, clock.instant()));
                batches.refuseUnlessMayApprove(batch);
                row.approvedMeaning = batch.meaning();
            }
            row.unapproved = false;
            row.approvedBy = Caller.current().name();
            audit.record("campaign.approve", id, new Entry(row.name, request.size()));
            batches.approve(requireNonNull(view.warnings()));
        });
        return get(id);
    }

    /** With its present limits. */
    Caller sender(CampaignRow row) {
        return keys.current(row.submitter())
                .orElseThrow(() -> Refusal.conflict("key", "that of its sender is no longer valid"));
    }

    private Optional<Submitted> earlier(CampaignRow row) {
        return rows.submittedAs(row.name, row.sha256, Caller.current().visibleOwner())
                .map(known -> new Submitted(view(visible(Optional.of(known))), false));
    }

    private CampaignView create(CampaignRow row, CampaignRequest request, Batches.Batch batch, boolean dryRun) {
        rows.newestNamed(row.name, Caller.current().visibleOwner())
                .filter(other -> !view(other).over())
                .ifPresent(other -> {
                    throw Refusal.conflict(
                            "name",
                            "campaign " + other.id
                                    + " has this name and other content; cancel it first, or choose another name");
                });
        audit.record("campaign.submit", row.id, new Entry(row.name, request.size()));
        row.unapproved = lacksApproval(row, batch);
        if (row.cron == null) {
            return CampaignView.of(row, run(row, batch));
        }
        rows.saveAndFlush(row);
        return CampaignView.of(row, dryRun ? batches.send(batch, false) : List.of());
    }

    private CampaignView view(CampaignRow row) {
        return CampaignView.of(row, batches.find(rows.warningsOf(row.id, row.runs)));
    }

    private static CampaignRow visible(Optional<CampaignRow> found) {
        CampaignRow row = found.orElseThrow(() -> ApiException.notFound("campaign"));
        Caller.current().refuseUnlessMaySee(row.owner);
        return row;
    }
}
