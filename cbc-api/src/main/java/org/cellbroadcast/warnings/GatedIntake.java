package org.cellbroadcast.warnings;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Progress;
import org.springframework.stereotype.Service;

/** Passes what other formats ask for to the same services that the JSON routes use. */
@Service
class GatedIntake extends Intake {
    private final WarningChanges warnings;
    private final WarningQueries queries;
    private final Waiters waiters;
    private final Transactions transactions;
    private final RequestResolver resolver;

    private final ChangeWriter writer;

    GatedIntake(
            ChangeWriter writer,
            WarningChanges warnings,
            WarningQueries queries,
            Waiters waiters,
            Transactions transactions,
            RequestResolver resolver) {
        this.writer = writer;
        this.resolver = resolver;
        this.warnings = warnings;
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
        return warnings.preview(submission);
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
    public void cancelOnApprovalOf(UUID id, List<UUID> others) {
        writer.supersede(id, others);
    }

    @Override
    public void refuseUnlessMayChange(UUID id) {
        resolver.rights().refuseUnlessMayChange(queries.load(id), null);
    }

    @Override
    public List<UUID> ownLive(MessageIdentifier identifier) {
        return queries.ownLive(identifier);
    }

    @Override
    public WarningView get(UUID id) {
        return queries.get(id);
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
