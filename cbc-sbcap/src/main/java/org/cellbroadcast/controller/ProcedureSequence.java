package org.cellbroadcast.controller;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.delivery.Status;

/**
 * The sequence of Write-Replace, Kill and Reset procedures that carries out one of the reconciler's requests in a BSC
 * or RNC, and the outcomes of that request.
 *
 * <p>A controller may identify a message without its Update Number (TS 25.419 8.2.2), so "message reference already
 * used" could mean an earlier update. A write therefore first names each update that may be there as its Old Serial
 * Number, and is a plain write only where none of them is.
 *
 * <p>In CBSP an ETWS message has two <em>forms</em>, which are sent one after the other: the emergency message, which
 * is the primary notification, and the text. A <em>blanket</em> is a location area or all cells of the controller.
 */
final class ProcedureSequence {
    /** Runs one procedure, in as many PDUs as it takes. The future stays incomplete while the controller is silent. */
    interface Caller extends Function<Call, CompletableFuture<Reply>> {}

    private static final Set<Reply.Reason> ABSENT = Set.of(Reply.Reason.NOT_IDENTIFIED);
    private static final Set<Reply.Reason> OCCUPIED = Set.of(Reply.Reason.FULL, Reply.Reason.ALREADY_USED);

    private final Request request;
    private final Caller caller;
    private final boolean hasEmergencyForm;
    private final boolean canReplace;

    /** The replies to the emergency message and to the text, if both were sent. */
    private List<Reply> formReplies = List.of();

    ProcedureSequence(Request request, Dialect dialect, Caller caller) {
        this.request = request;
        this.caller = caller;
        canReplace = dialect.canReplace();
        hasEmergencyForm =
                dialect.hasEmergencyForm() && request.key().identifier().isEtws();
    }

    CompletableFuture<Reply> run(TargetSet area) {
        if (request instanceof Request.Write write) {
            return inBothForms(
                    write.payload(),
                    () -> writeEmergency(write, area),
                    () -> writeText(
                            write,
                            area,
                            write.displaced().stream()
                                    .filter(write.key()::isUpdateOf)
                                    .map(MessageKey::serial)
                                    .toList()));
        }
        Request.Stop stop = (Request.Stop) request;
        boolean extended = stop.payload().handling().extendedChannel();
        return stop.all()
                ? caller.apply(Call.reset(area))
                : inBothForms(
                        stop.payload(),
                        () -> caller.apply(Call.kill(stop.key(), area, false, true)),
                        () -> caller.apply(Call.kill(stop.key(), area, extended, false)));
    }

    private CompletableFuture<Reply> inBothForms(
            Payload payload, Supplier<CompletableFuture<Reply>> emergency, Supplier<CompletableFuture<Reply>> text) {
        if (!hasEmergencyForm) {
            return text.get();
        }
        return payload.content() == null
                ? emergency.get()
                : emergency
                        .get()
                        .thenCompose(first -> text.get().thenApply(second -> {
                            formReplies = List.of(first, second);
                            return first.and(second);
                        }));
    }

    /** Writes the text in place of the first of the {@code earlier} updates, and tries the next where it is absent. */
    private CompletableFuture<Reply> writeText(Request.Write write, TargetSet area, List<SerialNumber> earlier) {
        if (!canReplace && !earlier.isEmpty()) {
            MessageKey old = new MessageKey(write.key().identifier(), earlier.get(0));
            return caller.apply(Call.kill(old, area, write.payload().handling().extendedChannel(), false))
                    .thenCompose(killed -> writeText(write, area, earlier.subList(1, earlier.size()))
                            .thenApply(written -> killed.failingOnlyFor(reason -> !ABSENT.contains(reason))
                                    .and(written)));
        }
        CompletableFuture<Reply> attempt =
                caller.apply(Call.write(write, area, false, earlier.isEmpty() ? null : earlier.get(0)));
        return earlier.isEmpty()
                ? attempt
                : retry(attempt, area, ABSENT, rest -> writeText(write, rest, earlier.subList(1, earlier.size())));
    }

    /**
     * Writes the ETWS primary notification. A cell holds only one emergency message, so where it is refused, whatever
     * is in the way is killed or replaced: a message that this one outranks, an earlier update, or this one itself.
     */
    private CompletableFuture<Reply> writeEmergency(Request.Write write, TargetSet area) {
        return retry(caller.apply(Call.write(write, area, true, null)), area, OCCUPIED, occupied -> {
            CompletableFuture<Reply> cleared = CompletableFuture.completedFuture(Reply.NOTHING);
            for (MessageKey other : write.displaced().stream()
                    .filter(key -> !canReplace || !key.isUpdateOf(write.key()))
                    .toList()) {
                cleared = cleared.thenCompose(before -> caller.apply(Call.kill(other, occupied, false, true)));
            }
            if (!canReplace) {
                return cleared.thenCompose(before -> caller.apply(Call.kill(write.key(), occupied, false, true)))
                        .thenCompose(before -> caller.apply(Call.write(write, occupied, true, null)));
            }
            return retry(
                    cleared.thenCompose(before -> caller.apply(
                            Call.write(write, occupied, true, write.key().serial()))),
                    occupied,
                    ABSENT,
                    free -> caller.apply(Call.write(write, free, true, null)));
        });
    }

    /** Runs {@code next} in the part of the area where the attempt failed for one of these reasons. */
    private static CompletableFuture<Reply> retry(
            CompletableFuture<Reply> attempt,
            TargetSet area,
            Set<Reply.Reason> reasons,
            Function<TargetSet, CompletableFuture<Reply>> next) {
        return attempt.thenCompose(first -> {
            TargetSet rest = first.failedFor(area, reasons);
            return rest.isEmpty()
                    ? attempt
                    : next.apply(rest).thenApply(second -> first.retried(rest, reasons, second));
        });
    }

    /** Returns the outcomes for the request's targets, and for the cells in its blankets that the reply names. */
    List<Outcome> outcomes(Reply reply) {
        TargetSet asked = request.area().targets();
        TargetSet blankets = asked.filter(key -> !Target.isCell(key));
        TargetSet all = asked.union(TargetSet.ofKeys(Stream.concat(
                        reply.failures().keySet().stream(), reply.results().keySet().stream())
                .mapToLong(key -> key)
                .filter(key -> Target.isCell(key) && blankets.keys().anyMatch(blanket -> Reply.covers(blanket, key)))));
        return all.groupBy(i -> failureOf(all.keyAt(i), reply)).entrySet().stream()
                .map(group -> group.getKey()
                        .map(failure -> new Outcome(
                                group.getValue(),
                                verdict(failure),
                                failure.cause(),
                                isPartlyDone(group.getValue(), failure)))
                        .orElseGet(() -> Outcome.accepted(group.getValue())))
                .toList();
    }

    /** Returns why a target failed. A write to a blanket succeeds if any cell accepted it, a stop only if all did. */
    private Optional<Reply.Failure> failureOf(long key, Reply reply) {
        boolean someDone = !Target.isCell(key)
                && request instanceof Request.Write
                && reply.results().keySet().stream().anyMatch(cell -> Reply.covers(key, cell));
        List<Reply.Failure> failures = Stream.concat(
                        reply.failureOf(key).stream(),
                        someDone
                                ? Stream.empty()
                                : reply.failuresIn(key)
                                        .filter(failure -> !failure.cause().equals(Status.CELL_FAILED)))
                .filter(failure -> verdict(failure) != Outcome.Verdict.ACCEPTED)
                .toList();
        return failures.stream()
                .filter(failure -> failure.reason() == Reply.Reason.ALREADY_USED)
                .findFirst()
                .or(() -> failures.stream()
                        .max(Comparator.comparing((Reply.Failure failure) -> verdict(failure) == Outcome.Verdict.BUSY)
                                .thenComparing(failure -> verdict(failure) != Outcome.Verdict.UNKNOWN)));
    }

    /**
     * Whether a failed request may still have had an effect. One form may have been accepted although the other failed,
     * and a write to a blanket also reaches the cells that were reported as failed.
     */
    private boolean isPartlyDone(TargetSet targets, Reply.Failure failure) {
        return (failure.cause().equals(Status.CELL_FAILED)
                        && !targets.minus(request.area().targets()).isEmpty())
                || formReplies.stream()
                        .anyMatch(form -> targets.keys()
                                .anyMatch(key -> failureOf(key, form).isEmpty()));
    }

    private Outcome.Verdict verdict(Reply.Failure failure) {
        boolean stop = request instanceof Request.Stop;
        return switch (failure.reason()) {
            // The controller holds the messages itself, so a message that it does not know is not on air.
            case NOT_IDENTIFIED -> stop ? Outcome.Verdict.ACCEPTED : Outcome.Verdict.REFUSED;
            case NO_SUCH_CELL, UNKNOWN -> Outcome.Verdict.UNKNOWN;
            case ALREADY_USED -> Outcome.Verdict.DUPLICATE;
            case FULL, BUSY -> Outcome.Verdict.BUSY;
            case REFUSED -> Outcome.Verdict.REFUSED;
        };
    }
}
