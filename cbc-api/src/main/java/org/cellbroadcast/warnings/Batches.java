package org.cellbroadcast.warnings;

import java.util.Collection;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.web.ApiException;
import org.springframework.http.HttpStatus;

/**
 * The way in for many warnings at once, all or nothing. Their problems are named {@code warnings[i].field}. Like {@link
 * Intake}, it is abstract so that this package depends on none of those below it.
 */
public abstract class Batches {
    /** Requests that have passed every check that needs no lock. Only {@link #prepare} makes one. */
    public abstract static class Batch {
        protected Batch() {}

        /** A hash that changes if a geocode has been given another meaning, or a text another identifier. */
        public abstract String meaning();

        public abstract Stream<MessageIdentifier> identifiersOf(int entry);
    }

    protected Batches() {}

    /** Reads and checks each entry, so that one refusal names all that are faulty. */
    public abstract Batch prepare(int size, IntFunction<Submission> reader);

    public abstract boolean needsApproval(Batch batch);

    /** Refuses with 403 if the present caller is the submitter, since nobody approves their own. */
    public static void refuseOwn(String submitter) {
        if (submitter.equals(Caller.current().name())) {
            throw new ApiException(
                    HttpStatus.FORBIDDEN, "Authorization", "nobody approves their own; another approver must");
        }
    }

    /** Refuses with 403 unless the batch lies within the present caller's limits. */
    public abstract void refuseUnlessMayApprove(Batch batch);

    /**
     * If one entry needs approval all wait for it, or an all-clear could go out without its alarm. It joins the caller's
     * transaction.
     *
     * @param approved whether a second person has approved this very {@linkplain Batch#meaning meaning} beforehand
     */
    public abstract List<WarningView> send(Batch batch, boolean approved);

    /** Approves those whose first version awaits it. One that has been updated needs an approval of its own. */
    public abstract void approve(List<WarningView> all);

    public abstract void cancel(Collection<UUID> ids);

    /** Returns the warnings in the order given. */
    public abstract List<WarningView> find(List<UUID> ids);
}
