package org.cellbroadcast.delivery;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;

/** Enters a core node's answers, and its silence, in a {@link CellStates} and in that node's {@link Contact}. */
final class Bookkeeper {

    private final Dispatch dispatch;
    private final CellStates cellStates;
    private final Contacts contacts;
    private final Neighbours neighbours;

    Bookkeeper(Dispatch dispatch, CellStates cellStates, Contacts contacts, Neighbours neighbours) {
        this.dispatch = dispatch;
        this.cellStates = cellStates;
        this.contacts = contacts;
        this.neighbours = neighbours;
    }

    /** Returns whether the answer covers the whole request. */
    boolean enter(Contact contact, LinkEvent.Answered answer, boolean late) {
        Request request = answer.request();
        TargetSet answered = TargetSet.unionOf(
                answer.outcomes().stream().map(Outcome::targets).toList());
        Footprint silent = request.area().without(answered);
        if (!answer.outcomes().isEmpty()) {
            for (Operation operation : Operation.values()) {
                clearStray(contact, operation, answer, silent.isEmpty());
            }
        }
        TargetSet asked = request.area().targets();
        TargetSet singledOut = asked.cellCount() == asked.size() ? TargetSet.EMPTY : answered.minus(asked);
        for (Outcome outcome : Outcome.merged(answer.outcomes())) {
            enter(contact, request, request.area().only(outcome.targets()), singledOut, outcome);
            if (!singledOut.isEmpty()) {
                enter(
                        contact,
                        request,
                        cellStates.footprint().only(outcome.targets().minus(asked)),
                        TargetSet.EMPTY,
                        outcome);
            }
        }
        if (!late && !silent.isEmpty()) {
            enterSilence(contact, request, silent);
        }
        return silent.isEmpty();
    }

    /** Another message's write has taken this one's place. */
    void enterReplacement(long sequence, Footprint area, TargetSet except) {
        contacts.all().forEach(contact -> contact.written = contact.written.without(area.covered(contact.written)));
        // A blanket is gone only if none of its cells is excepted.
        under(area, except)
                .filter(i ->
                        except.isEmpty() || Target.isCell(cellStates.targets().keyAt(i)))
                .forEach(i -> cellStates.stopAccepted(i, sequence));
    }

    private void enter(Contact contact, Request request, Footprint area, TargetSet except, Outcome outcome) {
        if (area.isEmpty()) {
            return;
        }
        if (outcome.perhapsDone()) {
            enterDoubt(request, area);
        }
        if (request instanceof Request.Write write) {
            enterWrite(contact, write, area, except, outcome);
        } else {
            enterStop(contact, request.ticket().sequence(), area, except, outcome);
        }
    }

    private IntStream under(Footprint area, TargetSet except) {
        IntStream under = cellStates.positionsCoveredBy(area.targets());
        return except.isEmpty()
                ? under
                : under.filter(i -> !except.contains(cellStates.targets().keyAt(i)));
    }

    private void enterWrite(Contact contact, Request.Write write, Footprint area, TargetSet except, Outcome outcome) {
        long sequence = write.ticket().sequence();
        IntStream positions = under(area, except);
        boolean outdated = write.ticket().generation() != dispatch.generation;
        if (outcome.verdict() != Outcome.Verdict.ACCEPTED) {
            BitSet writing = contacts.writing();
            positions.forEach(i -> cellStates.writeRefused(i, sequence, outcome, writing.get(i)));
            return;
        }
        boolean reload = write.restartedNode() != null;
        positions.forEach(i -> {
            // A reload reaches one radio node, so it settles only the cells that it names.
            long key = cellStates.targets().keyAt(i);
            boolean settles = !reload || (Target.isCell(key) && area.targets().contains(key));
            cellStates.writeAccepted(i, settles ? sequence : 0, outdated);
        });
        if (!reload || contact.written.isEmpty()) {
            contact.written = contact.written.union(area.only(cellStates.targets()));
        }
        sideEffects(Operation.WRITE, area, true);
    }

    private void enterStop(Contact contact, long sequence, Footprint area, TargetSet except, Outcome outcome) {
        contact.written = contact.written.without(area.covered(contact.written));
        if (outcome.verdict() == Outcome.Verdict.ACCEPTED) {
            under(area, except).forEach(i -> cellStates.stopAccepted(i, sequence));
            sideEffects(Operation.STOP, area, true);
        } else {
            under(area, except).forEach(i -> cellStates.stopRefused(i, sequence, outcome, dispatch.hasRunOut));
        }
    }

    private void enterDoubt(Request request, Footprint area) {
        Operation operation = Operation.of(request);
        boolean outdated = request.ticket().generation() != dispatch.generation;
        cellStates
                .positionsCoveredBy(area.targets())
                .forEach(i -> cellStates.mayHaveTakenEffect(i, operation, outdated));
        sideEffects(operation, area, false);
    }

    private void enterSilence(Contact contact, Request request, Footprint area) {
        Operation operation = Operation.of(request);
        Request.Ticket ticket = request.ticket();
        enterDoubt(request, area);
        cellStates.positionsCoveredBy(area.targets()).forEach(i -> cellStates.requestUnanswered(i, operation));
        // A stray Stop-All is as dangerous as a stray write, and is flushed out in the same way: by a stop behind it.
        Operation kind = dispatch.broadcast.stopAll() ? Operation.WRITE : operation;
        contact.addStray(kind, area, ticket.sequence(), ticket.generation());
    }

    private void clearStray(Contact contact, Operation operation, LinkEvent.Answered answer, boolean whole) {
        Request.Ticket ticket = answer.request().ticket();
        Contact.Stray stray = contact.strays.get(operation);
        if (stray == null || stray.lastSequence() > ticket.sequence() - (whole ? 0 : 1)) {
            return;
        }
        contact.strays.remove(operation);
        // Where this very answer undoes the stray or stands for it, it has the last word.
        BitSet overruled = new BitSet();
        if (operation != Operation.of(answer.request()) || stray.generation() == ticket.generation()) {
            answer.outcomes().stream()
                    .filter(outcome -> outcome.verdict() == Outcome.Verdict.ACCEPTED)
                    .forEach(outcome ->
                            cellStates.positionsCoveredBy(outcome.targets()).forEach(overruled::set));
        }
        cellStates
                .positionsCoveredBy(stray.area().targets())
                .filter(i -> !overruled.get(i))
                .forEach(i -> cellStates.mayHaveTakenEffect(i, operation, stray.generation() != dispatch.generation));
        if (operation == Operation.WRITE) {
            contact.written = contact.written.union(stray.area().only(cellStates.targets()));
        }
        sideEffects(operation, stray.area(), false);
    }

    private void sideEffects(Operation operation, Footprint area, boolean certainly) {
        if (operation == Operation.STOP) {
            neighbours.stopped(area, certainly);
        }
        if (dispatch.broadcast.stopAll() || (operation == Operation.WRITE && dispatch.broadcast.isEtws())) {
            neighbours.disturbed(area, certainly);
        } else if (operation == Operation.STOP && !cellStates.wantsWholeNetwork()) {
            // A stopped blanket may share cells with what stays, where one of the two is an emergency area.
            Addressing.restoring(cellStates, area.blankets()).forEach(cellStates::markWriteDue);
        }
    }
}
