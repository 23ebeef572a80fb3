package org.cellbroadcast.delivery;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;

/**
 * Records a peer's responses and time-outs for one message: in the {@link CellStates} of its pool, and in that peer's
 * {@link MemberBacklog}. A <em>blanket</em> is a tracking area, an emergency area or the whole network.
 */
final class AnswerRecorder {

    private final TrackedBroadcast tracked;
    private final Pool pool;
    private final ReconcilerContext context;
    private final CellStates cellStates;
    private final PoolBacklog backlogs;
    private final ReplacementRules replacementRules;

    AnswerRecorder(
            TrackedBroadcast tracked,
            Pool pool,
            ReconcilerContext context,
            CellStates cellStates,
            PoolBacklog backlogs,
            ReplacementRules replacementRules) {
        this.tracked = tracked;
        this.pool = pool;
        this.context = context;
        this.cellStates = cellStates;
        this.backlogs = backlogs;
        this.replacementRules = replacementRules;
    }

    /**
     * Records the outcomes of a request. Returns whether they cover its whole area.
     *
     * @param late whether the request has been concluded before, so that what is missing has been recorded already
     */
    boolean recordAnswer(MemberBacklog backlog, LinkEvent.Answered answer, boolean late) {
        Request request = answer.request();
        TargetSet answered = answer.targets(outcome -> true);
        Footprint unansweredArea = request.area().without(answered);
        if (!answer.outcomes().isEmpty()) {
            for (Operation operation : Operation.values()) {
                resolveUnanswered(backlog, operation, answer, unansweredArea.isEmpty());
            }
        }
        TargetSet asked = request.area().targets();
        TargetSet namedCells = asked.cellCount() == asked.size() ? TargetSet.EMPTY : answered.minus(asked);
        for (Outcome outcome : Outcome.merged(answer.outcomes())) {
            recordOutcome(backlog, request, request.area().only(outcome.targets()), namedCells, outcome);
            if (!namedCells.isEmpty()) {
                recordOutcome(
                        backlog,
                        request,
                        cellStates.footprint().only(outcome.targets().minus(asked)),
                        TargetSet.EMPTY,
                        outcome);
            }
        }
        if (!late && !unansweredArea.isEmpty()) {
            recordNoAnswer(backlog, request, unansweredArea);
        }
        backlog.answered(answer, unansweredArea.isEmpty(), context.monotonic());
        return unansweredArea.isEmpty();
    }

    /** Records that the write of a later update has taken this message's place in a BSC or RNC. */
    void recordReplacement(long sequence, Footprint area, TargetSet except) {
        backlogs.all()
                .forEach(backlog ->
                        backlog.acceptedArea = backlog.acceptedArea.without(area.covered(backlog.acceptedArea)));
        // A blanket counts as stopped only if the replacement failed nowhere.
        positionsIn(area, except)
                .filter(i ->
                        except.isEmpty() || Target.isCell(cellStates.targets().keyAt(i)))
                .forEach(i -> cellStates.stops.accepted(i, sequence));
    }

    private void recordOutcome(
            MemberBacklog backlog, Request request, Footprint area, TargetSet except, Outcome outcome) {
        if (area.isEmpty()) {
            return;
        }
        if (outcome.perhapsDone()) {
            recordPossibleEffect(request, area);
        }
        if (request instanceof Request.Write write) {
            recordWrite(backlog, write, area, except, outcome);
        } else {
            recordStop(backlog, request.ticket().sequence(), area, except, outcome);
        }
    }

    private IntStream positionsIn(Footprint area, TargetSet except) {
        IntStream covered = cellStates.positionsCoveredBy(area.targets());
        return except.isEmpty()
                ? covered
                : covered.filter(i -> !except.contains(cellStates.targets().keyAt(i)));
    }

    private void recordWrite(
            MemberBacklog backlog, Request.Write write, Footprint area, TargetSet except, Outcome outcome) {
        long sequence = write.ticket().sequence();
        IntStream positions = positionsIn(area, except);
        boolean outdated = write.ticket().generation() != cellStates.generation();
        if (outcome.verdict() != Outcome.Verdict.ACCEPTED) {
            BitSet writing = backlogs.writesInFlight();
            positions.forEach(i -> cellStates.writeRefused(i, sequence, outcome, writing.get(i)));
            if (outcome.verdict() == Outcome.Verdict.DUPLICATE) {
                // That may have counted as an acceptance, which is what an older ETWS message gives way to.
                applySideEffects(Operation.WRITE, area, false);
            }
            return;
        }
        boolean reload = write.restartedNode() != null;
        positions.forEach(i -> {
            // A reload goes to one radio node, so it settles only the cells that it names.
            long key = cellStates.targets().keyAt(i);
            boolean settles = !reload || (Target.isCell(key) && area.targets().contains(key));
            cellStates.writeAccepted(i, settles ? sequence : 0, outdated);
        });
        if (!reload || backlog.acceptedArea.isEmpty()) {
            backlog.acceptedArea = backlog.acceptedArea.union(area.only(cellStates.targets()));
        }
        applySideEffects(Operation.WRITE, area, true);
    }

    private void recordStop(MemberBacklog backlog, long sequence, Footprint area, TargetSet except, Outcome outcome) {
        backlog.acceptedArea = backlog.acceptedArea.without(area.covered(backlog.acceptedArea));
        if (outcome.verdict() == Outcome.Verdict.ACCEPTED) {
            positionsIn(area, except).forEach(i -> cellStates.stops.accepted(i, sequence));
            applySideEffects(Operation.STOP, area, true);
        } else {
            if (outcome.verdict() == Outcome.Verdict.UNKNOWN) {
                backlog.unknown = backlog.unknown.union(area.targets());
            }
            BitSet unknownToAll = backlogs.unknownToAll(pool, context.monotonic());
            positionsIn(area, except).forEach(i -> cellStates.stops.refused(i, sequence, outcome, unknownToAll.get(i)));
        }
    }

    /** Records that a request may have taken effect although it was not accepted. */
    private void recordPossibleEffect(Request request, Footprint area) {
        Operation operation = Operation.of(request);
        boolean outdated = request.ticket().generation() != cellStates.generation();
        cellStates
                .positionsCoveredBy(area.targets())
                .forEach(i -> cellStates.mayHaveTakenEffect(i, operation, outdated));
        applySideEffects(operation, area, false);
    }

    /** Records the part of a request that timed out, which the peer may still act on later. */
    private void recordNoAnswer(MemberBacklog backlog, Request request, Footprint area) {
        Operation operation = Operation.of(request);
        Request.Ticket ticket = request.ticket();
        recordPossibleEffect(request, area);
        cellStates.positionsCoveredBy(area.targets()).forEach(i -> cellStates.requestUnanswered(i, operation));
        // An unanswered Stop-All is as dangerous as an unanswered write, and is resolved in the same way: by a later
        // stop through the same peer.
        Operation kind = tracked.broadcast.stopAll() ? Operation.WRITE : operation;
        backlog.addUnanswered(kind, area, ticket.sequence(), ticket.generation());
    }

    /**
     * A peer handles requests in order, so its answer shows that earlier unanswered requests can no longer take effect.
     * They may have done so until now, and their targets are marked accordingly.
     */
    private void resolveUnanswered(
            MemberBacklog backlog, Operation operation, LinkEvent.Answered answer, boolean whole) {
        Request.Ticket ticket = answer.request().ticket();
        MemberBacklog.Unanswered earlier = backlog.unanswered.get(operation);
        if (earlier == null || earlier.lastSequence() > ticket.sequence() - (whole ? 0 : 1)) {
            return;
        }
        backlog.unanswered.remove(operation);
        // Where the accepted request undoes the unanswered one or repeats it, the acceptance decides.
        BitSet overruled = new BitSet();
        if (operation != Operation.of(answer.request()) || earlier.generation() == ticket.generation()) {
            answer.outcomes().stream()
                    .filter(outcome -> outcome.verdict() == Outcome.Verdict.ACCEPTED)
                    .forEach(outcome ->
                            cellStates.positionsCoveredBy(outcome.targets()).forEach(overruled::set));
        }
        cellStates
                .positionsCoveredBy(earlier.area().targets())
                .filter(i -> !overruled.get(i))
                .forEach(i ->
                        cellStates.mayHaveTakenEffect(i, operation, earlier.generation() != cellStates.generation()));
        if (operation == Operation.WRITE && answer.request() instanceof Request.Stop stop && !stop.all()) {
            cellStates
                    .positionsCoveredBy(earlier.area().targets())
                    .filter(overruled::get)
                    .forEach(i -> cellStates.stops.followsLateWrite(
                            i, ticket.sequence(), earlier.generation() != cellStates.generation()));
        }
        if (operation == Operation.WRITE) {
            backlog.acceptedArea = backlog.acceptedArea.union(earlier.area().only(cellStates.targets()));
        }
        applySideEffects(operation, earlier.area(), false);
    }

    /** Applies what a write or stop does to other messages, and to this message's other targets. */
    private void applySideEffects(Operation operation, Footprint area, boolean certainly) {
        if (operation == Operation.STOP) {
            replacementRules.afterStop(area, certainly);
        }
        if (operation == Operation.WRITE && !pool.broadcastsConcurrently()) {
            replacementRules.afterExclusiveWrite(area, certainly);
        } else if (tracked.broadcast.stopAll() || (operation == Operation.WRITE && tracked.broadcast.isEtws())) {
            replacementRules.afterStopAllOrEtwsWrite(area, certainly);
        } else if (operation == Operation.STOP && !cellStates.wantsWholeNetwork()) {
            // A stopped blanket may share cells with targets that are still wanted, if either is an emergency area.
            RequestAreas.positionsToRewrite(cellStates, area.blankets()).forEach(cellStates::markWriteDue);
        }
    }
}
