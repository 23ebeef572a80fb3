package org.cellbroadcast.warnings;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.warning.Message;

/**
 * The way in for other formats, such as CAP. What comes through it passes the same gate as a JSON request. It is
 * abstract so that this package depends on none of those below it.
 */
public abstract class Intake {
    protected Intake() {}

    /** Does the work in one transaction, with no other of that name under way. Nothing is sent before it commits. */
    public abstract <T> T atomically(String name, Supplier<T> work);

    public abstract PreviewView preview(Submission submission);

    public abstract WarningView send(Submission submission);

    public abstract WarningView update(UUID id, Submission submission);

    public abstract WarningView cancel(UUID id);

    /** Like every cancel it never waits for approval. It withdraws a version that does. */
    public abstract WarningView narrow(UUID id, Narrowing narrowing);

    /** Leaves the others on air until the pending version of a warning is approved. It joins the caller's transaction. */
    public abstract void cancelOnApprovalOf(UUID id, List<UUID> others);

    /** Those of the latest version that needed approval, if there is one. The one who proposed it comes first. */
    public abstract List<Caller> authorsOfProposal(UUID id);

    /** Refuses with 403 unless all of the warning lies within the present caller's limits. */
    public abstract void refuseUnlessMayChange(UUID id);

    /** The present caller's warnings that are on air or may yet be, and whose first message has this identifier. */
    public abstract List<UUID> ownLive(MessageIdentifier identifier);

    public abstract WarningView get(UUID id);

    /** Every caller's warnings that are on air or have yet to start, oldest first. */
    public abstract List<WarningView> activeOrScheduled();

    /** The messages of its present version. */
    public abstract List<Message> messages(UUID id);

    public abstract Progress progress(UUID id);

    /** Completes when no cell or pool is pending or stopping, or the time is up. */
    public abstract CompletableFuture<WarningView> await(WarningView view, Duration patience);
}
