package org.cellbroadcast.warnings.change;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Narrowing;
import org.cellbroadcast.warnings.PreviewView;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.Waiters;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.warnings.store.Transactions;
import org.cellbroadcast.warnings.store.WarningQueries;
import org.springframework.stereotype.Service;

/** Passes what other formats ask for to the same services that the JSON routes use. */
@Service
class GatedIntake extends Intake {
    private final WarningChanges warnings;
    private final Previews previews;
    private final ApprovalDecisions approvals;
    private final RequestResolver resolver;
    private final PresentMessages present;
    private final Gate gate;
    private final WarningQueries queries;
    private final Waiters waiters;
    private final Transactions transactions;

    GatedIntake(
            WarningChanges warnings,
            Previews previews,
            ApprovalDecisions approvals,
            RequestResolver resolver,
            PresentMessages present,
            Gate gate,
            WarningQueries queries,
            Waiters waiters,
            Transactions transactions) {
        this.warnings = warnings;
        this.previews = previews;
        this.approvals = approvals;
        this.resolver = resolver;
        this.present = present;
        this.gate = gate;
        this.queries = queries;
        this.waiters = waiters;
        this.transactions = transactions;
    }

    @Override
    public <T> T atomically(String name, Supplier<T> work) {
        return transactions.write(() -> {
            transactions.lockKey(name);
            return work.get();
        });
    }

    @Override
    public PreviewView preview(Submission submission) {
        return previews.of(submission);
    }

    @Override
    public WarningView send(Submission submission) {
        return queries.view(warnings.send(submission, null));
    }

    @Override
    public WarningView update(UUID id, Submission submission) {
        return queries.view(warnings.update(id, submission, version -> true));
    }

    @Override
    public WarningView cancel(UUID id) {
        return queries.view(warnings.cancel(id, CancelRequest.ALL, version -> true));
    }

    @Override
    public WarningView narrow(UUID id, Narrowing narrowing) {
        return queries.view(warnings.narrow(id, narrowing));
    }

    @Override
    public void cancelOnApprovalOf(UUID id, List<UUID> others) {
        approvals.cancelOnApprovalOf(id, others);
    }

    @Override
    public List<Caller> authorsOfProposal(UUID id) {
        return Optional.ofNullable(queries.load(id).approval())
                .map(Approval::authors)
                .orElse(List.of());
    }

    @Override
    public void refuseUnlessMayChange(UUID id) {
        gate.refuseBeyond(resolver.limits(), present.altering(queries.load(id)).toList());
    }

    @Override
    public List<UUID> ownLive(MessageIdentifier identifier) {
        return queries.ownLive(identifier);
    }

    @Override
    public List<WarningView> activeOrScheduled() {
        return queries.activeOrScheduled();
    }

    @Override
    public WarningView get(UUID id) {
        return queries.get(id);
    }

    @Override
    public List<Message> messages(UUID id) {
        return queries.load(id).warning().current();
    }

    @Override
    public Progress progress(UUID id) {
        return queries.progress(id);
    }

    @Override
    public CompletableFuture<WarningView> await(WarningView view, Duration patience) {
        return waiters.await(
                view.id(),
                patience,
                view,
                () -> queries.find(List.of(view.id())).get(0),
                WarningView::settled);
    }
}
