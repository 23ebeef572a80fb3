package org.cellbroadcast.warnings;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Progress;
import org.springframework.stereotype.Service;

/** The way in for other formats. What comes through it passes the same checks as a JSON request. */
@Service
public class Intake {
    private final WarningChanges warnings;
    private final WarningQueries queries;
    private final Waiters waiters;
    private final Transactions transactions;
    private final RequestResolver resolver;

    private final ChangeWriter writer;

    Intake(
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

    /** Does the work in one transaction, with no other of that name under way. Nothing is sent before it commits. */
    public <T> T atomically(String name, Supplier<T> work) {
        return transactions.write(() -> {
            transactions.lockKey(name);
            return work.get();
        });
    }

    public PreviewView preview(Submission submission) {
        return warnings.preview(submission);
    }

    public WarningView send(Submission submission) {
        return queries.view(warnings.send(submission, null));
    }

    public WarningView update(UUID id, Submission submission) {
        return queries.view(warnings.update(id, submission, version -> true));
    }

    public WarningView cancel(UUID id) {
        return queries.view(warnings.cancel(id, CancelRequest.ALL, version -> true));
    }

    /** Leaves the others on air until the pending version of a warning is approved. It joins the caller's transaction. */
    public void cancelOnApprovalOf(UUID id, List<UUID> others) {
        writer.supersede(id, others);
    }

    public void refuseUnlessMayChange(UUID id) {
        resolver.rights().refuseUnlessMayChange(queries.load(id), null);
    }

    /** The present caller's warnings that are on air or may yet be, and whose first message has this identifier. */
    public List<UUID> ownLive(MessageIdentifier identifier) {
        return queries.ownLive(identifier);
    }

    public WarningView get(UUID id) {
        return queries.get(id);
    }

    public Progress progress(UUID id) {
        return queries.progress(id);
    }

    /** Completes when no cell or pool is pending or stopping, or the time is up. */
    public CompletableFuture<WarningView> await(WarningView view, Duration patience) {
        return waiters.await(
                view.id(),
                patience,
                view,
                () -> queries.find(List.of(view.id())).get(0),
                WarningView::settled);
    }
}
