package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.jspecify.annotations.Nullable;

/**
 * Gets one message's due targets through to one pool, picking the member and the area of each request. One main
 * request at a time does that work. Beside it, a member is sent a correction when what it may hold no longer matches
 * the intent.
 */
final class Courier {
    /** Past this many waiting reloads, the cells are written in bulk instead of one radio node after the other. */
    private static final int MAX_RELOADS = 32;

    private record Reload(Member reporter, LinkEvent.CellsRestarted restart) {}

    final Dispatch dispatch;
    final Pool pool;
    final CellStates cellStates;

    private final Context context;
    private final Contacts contacts;
    private final Neighbours neighbours;
    private final Bookkeeper bookkeeper;
    private final Attempts writeAttempts = new Attempts();
    private final Attempts stopAttempts = new Attempts();
    private final Deque<Reload> reloads = new ArrayDeque<>();
    private Request.@Nullable Ticket main;
    private @Nullable Member newcomer;
    private @Nullable String remark;
    private long lastWrite;

    Courier(Dispatch dispatch, Pool pool, Context context, Neighbours.Roster roster) {
        neighbours = new Neighbours(dispatch, pool, context, roster);
        this.dispatch = dispatch;
        this.pool = pool;
        this.context = context;
        cellStates = new CellStates(context);
        contacts = new Contacts(cellStates);
        bookkeeper = new Bookkeeper(dispatch, cellStates, contacts, neighbours);
    }

    // The intent

    void follow(Footprint area, boolean retimed) {
        cellStates.addTargets(area);
        if (dispatch.broadcast.extent().wanted().cellCount() > 0) {
            cellStates.cellsAreKnown();
        }
        BitSet writing = contacts.writing();
        LongPredicate wants = dispatch.wants(pool.name);
        TargetSet.Cursor replaced = dispatch.replaced.cursor();
        boolean grown = false;
        for (int i = 0; i < cellStates.targets().size(); i++) {
            long key = cellStates.targets().keyAt(i);
            boolean leftToCells = !Target.isCell(key)
                    && area.targets().cellCount() > 0
                    && pool.technologies().contains(Technology.UMTS);
            boolean wanted = wants.test(key) && !leftToCells;
            grown |= wanted && !cellStates.isWanted(i);
            cellStates.applyIntent(i, wanted, replaced.contains(key), writing.get(i));
            if (retimed) {
                cellStates.scheduleChanged(i);
            }
        }
        if (grown && cellStates.wantsWholeNetwork()) {
            cellStates.markWriteDue(cellStates.targets().size() - 1);
        }
        writeAttempts.reset();
        stopAttempts.reset();
        contacts.recheck();
    }

    /** Starts from a stored status, or none, assuming that the message may be on air anywhere in the area. */
    void distrust(Footprint area, Map<Status, TargetSet> stored, boolean statusIsCurrent) {
        cellStates.addTargets(area);
        Status[] statuses = new Status[cellStates.targets().size()];
        stored.forEach((status, targets) -> {
            if (statusIsCurrent || !status.state().isEnded()) {
                cellStates.positionsOf(targets).forEach(i -> statuses[i] = status);
            }
        });
        LongPredicate wants = dispatch.wants(pool.name);
        cellStates.allPositions().forEach(i -> {
            cellStates.restoreAfterCrash(
                    i, statuses[i], wants.test(cellStates.targets().keyAt(i)));
            if (dispatch.generation != 0) {
                cellStates.scheduleChanged(i);
            }
        });
    }

    /** Requests of a former process may still lie with each member. */
    void suspectMembers() {
        for (Member member : pool.members) {
            contacts.of(member).addStray(Operation.WRITE, cellStates.footprint(), 0, 0);
            if (dispatch.broadcast.revision() > 0 || dispatch.generation != 0) {
                contacts.of(member).addStray(Operation.STOP, cellStates.footprint(), 0, 0);
            }
        }
        contacts.recheck();
    }

    // The network

    /** Restart reports may have been lost while the link was down, so the member is given everything again. */
    void connected(Member member) {
        cellStates.allPositions().forEach(cellStates::markWriteDue);
        newcomer = member;
        writeAttempts.reset();
        stopAttempts.reset();
        contacts.of(member).retryAt = Instant.MIN;
    }

    void removed(Member member) {
        Contact contact = contacts.of(member);
        if (contact.inFlight != null) {
            answered(member, new LinkEvent.Answered(contact.inFlight, List.of()));
        }
        contacts.all().remove(contact);
    }

    void restarted(Member reporter, LinkEvent.CellsRestarted restart) {
        Footprint area = Addressing.reload(cellStates, restart);
        cellStates.positionsOf(restart.cells()).forEach(cellStates::markOffAir);
        if (restart.node() == null) {
            Addressing.restoring(cellStates, area).forEach(cellStates::markWriteDue);
        } else if (!area.isEmpty()) {
            reloads.add(new Reload(reporter, restart));
        }
        if (reloads.size() > MAX_RELOADS) {
            reloadInBulk();
        }
    }

    private void reloadInBulk() {
        reloads.forEach(reload -> Addressing.restoring(cellStates, Addressing.reload(cellStates, reload.restart()))
                .forEach(cellStates::markWriteDue));
        reloads.clear();
    }

    /** Returns the confirmed cells that were thought to have failed. */
    TargetSet scheduled(LinkEvent.Scheduled report) {
        TargetSet cells = report.cells().filter(cell -> context.workedAt(cell, lastWrite));
        cellStates.positionsOf(cells).forEach(i -> cellStates.reportedScheduled(i, lastWrite));
        TargetSet targets = cellStates.targets();
        for (RadioNode node : report.emptyNodes()) {
            IntStream.range(targets.indexFrom(node.firstCellKey()), targets.indexFrom(node.lastCellKey() + 1))
                    .forEach(i -> cellStates.reportedNotScheduled(i, lastWrite));
        }
        return cells.filter(context::hasFailed);
    }

    void remark(String text) {
        remark = text;
    }

    /** Returns the cells that the answer confirms and that were thought to have failed. */
    TargetSet answered(Member member, LinkEvent.Answered answer) {
        Contact contact = contacts.of(member);
        boolean late = contact.inFlight == null
                || !contact.inFlight.ticket().equals(answer.request().ticket());
        if (!late) {
            contact.inFlight = null;
            member.inFlight--;
        }
        boolean whole = bookkeeper.enter(contact, answer, late);
        if (!late) {
            conclude(contact, answer.request(), !whole || callsForRetry(answer));
        }
        contacts.recheck();
        return pool.keepsMessages() && answer.request() instanceof Request.Write write
                ? kept(write, answer.outcomes())
                : TargetSet.EMPTY;
    }

    /** A BSC or RNC speaks for its cells, so its yes confirms them. */
    private TargetSet kept(Request.Write write, List<Outcome> outcomes) {
        Function<Predicate<Outcome.Verdict>, TargetSet> targets = verdicts -> TargetSet.ofKeys(outcomes.stream()
                .filter(it -> verdicts.test(it.verdict()))
                .flatMapToLong(it -> it.targets().keys()));
        TargetSet accepted = targets.apply(verdict -> verdict == Outcome.Verdict.ACCEPTED);
        TargetSet others = targets.apply(verdict -> verdict != Outcome.Verdict.ACCEPTED);
        neighbours.replaced(write, Footprint.of(accepted), others);

        long sequence = write.ticket().sequence();
        TargetSet held = TargetSet.ofKeys(cellStates.acceptedKeys());
        TargetSet cells = accepted.union(targets.apply(verdict -> verdict == Outcome.Verdict.DUPLICATE))
                .filter(key -> Target.isCell(key) && held.contains(key) && context.workedAt(key, sequence));
        cellStates.positionsOf(cells).forEach(i -> cellStates.reportedScheduled(i, sequence));
        // The status has no place for a cell that the inventory lacks.
        outcomes.stream()
                .filter(it -> it.verdict() != Outcome.Verdict.DUPLICATE
                        && it.cause() != null
                        && !it.targets().minus(cellStates.targets()).isEmpty())
                .forEach(it -> remark = it.cause());
        return cells.filter(context::hasFailed);
    }

    void replaced(long sequence, Footprint area, TargetSet except) {
        bookkeeper.enterReplacement(sequence, area, except);
        contacts.recheck();
    }

    boolean isWritingAfresh() {
        return cellStates.hasDue(Operation.WRITE) && !writeAttempts.hasFailed();
    }

    private static boolean callsForRetry(LinkEvent.Answered answer) {
        return answer.outcomes().stream().anyMatch(outcome -> switch (outcome.verdict()) {
            case ACCEPTED -> false;
            case BUSY -> true;
            case DUPLICATE, UNKNOWN, REFUSED -> answer.request() instanceof Request.Stop;
        });
    }

    private void conclude(Contact contact, Request request, boolean failed) {
        contact.failures = failed ? contact.failures + 1 : 0;
        contact.retryAt = failed ? context.retryAfter(contact.failures) : Instant.MIN;
        if (request.ticket().equals(main)) {
            main = null;
            if (failed) {
                attempts(Operation.of(request)).failed(contact.member, context);
            } else {
                attempts(Operation.of(request)).reset();
            }
        }
        if (failed) {
            pool.askLast(contact.member);
        }
        if (failed && request instanceof Request.Write write && write.restartedNode() != null) {
            // With the pool in trouble, one write in bulk does better than a time-out for each radio node.
            Addressing.restoring(cellStates, request.area()).forEach(cellStates::markWriteDue);
            reloadInBulk();
        }
    }

    // Requests

    /** 0 goes first: urgent alerts, then stops, then the rest. */
    int priority() {
        if (dispatch.isUrgent() && (cellStates.hasDue(Operation.WRITE) || !reloads.isEmpty())) {
            return 0;
        }
        return cellStates.hasDue(Operation.STOP) ? 1 : 2;
    }

    /** Issues what can be sent now. Returns whether more is waiting for a link, for room or for its time. */
    boolean poll(Consumer<Request> out) {
        Instant now = context.now();
        contacts.all().removeIf(contact -> contact.inFlight == null && contact.member.isForgotten(now));
        // A stop of the whole network would undo a write before it; any other write should not wait.
        if (cellStates.wholeNetworkDue() == Operation.STOP) {
            sendDue(Operation.STOP, out);
        }
        while (main == null && !reloads.isEmpty() && sendReload(reloads.element(), out)) {
            reloads.remove();
        }
        sendDue(Operation.WRITE, out);
        sendDue(Operation.STOP, out);
        boolean waiting = main == null && hasWork();
        for (Contact contact : contacts.all()) {
            if (contact.unchecked && contact.isFree(false) && !now.isBefore(contact.retryAt)) {
                contact.unchecked = false;
                contacts.owedTo(contact, dispatch.generation)
                        .ifPresent(owed -> out.accept(request(contact, owed.operation(), owed.area(), null)));
            }
            waiting |= contact.unchecked;
        }
        return waiting;
    }

    private void sendDue(Operation operation, Consumer<Request> out) {
        if (main != null
                || !cellStates.hasDue(operation)
                || (operation == Operation.STOP && neighbours.isBeingReplaced())) {
            return;
        }
        List<Contact> free = free(attempts(operation).candidates(pool, context.now()), operation);
        if (free.isEmpty()) {
            return;
        }
        boolean write = operation == Operation.WRITE;
        if (write && cellStates.wholeNetworkDue() == operation && Addressing.goesByCells(cellStates)) {
            cellStates.writeByCells();
        }
        Footprint area = Addressing.of(cellStates, operation, i -> cellStates.dueOperation(i) == operation);
        if (area.isEmpty()) {
            return;
        }
        Contact first = prefer(free, it -> write ? it.member.equals(newcomer) : it.carries() && it.failures == 0);
        newcomer = null;
        sendMain(request(first, operation, area, null), out);
        for (Contact other : free) {
            if (pool.asksAll() && other.inFlight == null) {
                out.accept(request(other, operation, area, null));
            }
        }
    }

    /** Returns false when no member is free to take it. */
    private boolean sendReload(Reload reload, Consumer<Request> out) {
        List<Contact> free = free(pool.members, Operation.WRITE);
        Footprint area = Addressing.reload(cellStates, reload.restart());
        if (!free.isEmpty() && !area.isEmpty()) {
            Contact contact = prefer(free, it -> it.member.equals(reload.reporter()));
            sendMain(request(contact, Operation.WRITE, area, reload.restart().node()), out);
        }
        return !free.isEmpty() || area.isEmpty();
    }

    private void sendMain(Request request, Consumer<Request> out) {
        main = request.ticket();
        out.accept(request);
    }

    private Request request(Contact contact, Operation operation, Footprint area, @Nullable RadioNode node) {
        Broadcast broadcast = dispatch.broadcast;
        Request.Ticket ticket = new Request.Ticket(
                context.takeSequence(), broadcast.id(), pool.name, contact.member.name(), dispatch.generation);
        Set<Technology> technologies = cellStates.targets().technologies();
        Request request;
        if (operation == Operation.STOP) {
            request = new Request.Stop(
                    ticket, broadcast.key(), area, broadcast.stopAll(), technologies, broadcast.payload());
        } else {
            Schedule schedule = broadcast.schedule();
            int count = schedule.countAt(context.now(), broadcast.isEtws());
            request = new Request.Write(
                    ticket,
                    broadcast.key(),
                    area,
                    broadcast.payload(),
                    schedule.repetitionSeconds(),
                    count,
                    node,
                    technologies,
                    neighbours.displaced());
            lastWrite = ticket.sequence();
            (node == null ? cellStates.positionsCoveredBy(area.targets()) : cellStates.positionsOf(area.targets()))
                    .forEach(cellStates::writeSent);
        }
        contact.inFlight = request;
        contact.member.inFlight++;
        return request;
    }

    // State

    /** Whether nothing of this message can be on air through this pool, or nothing more can be done about it. */
    boolean isDone() {
        return pool.members.isEmpty()
                || (!hasWork() && contacts.all().stream().noneMatch(it -> it.inFlight != null || it.carries()));
    }

    boolean isCarriedBy(Member member) {
        return contacts.of(member).carries() || (pool.members.size() == 1 && cellStates.mayBeOnAirAnywhere());
    }

    Delivery.InPool snapshot() {
        boolean abandoned = pool.members.isEmpty();
        String note = hasWork() && !abandoned && !pool.isReachable() ? Status.LINK_DOWN : remark;
        boolean failingOver = main != null && writeAttempts.isFailingOver();
        return new Delivery.InPool(
                pool.name, note, abandoned ? cellStates.snapshotWithoutPeers() : cellStates.snapshot(failingOver));
    }

    boolean hasWork() {
        return cellStates.hasDue(Operation.WRITE) || cellStates.hasDue(Operation.STOP) || !reloads.isEmpty();
    }

    private List<Contact> free(List<Member> members, Operation operation) {
        boolean urgent = operation == Operation.WRITE && dispatch.isUrgent();
        return members.stream()
                .map(contacts::of)
                .filter(contact -> contact.isFree(urgent))
                .toList();
    }

    private static Contact prefer(List<Contact> free, Predicate<Contact> better) {
        return free.stream().filter(better).findFirst().orElse(free.get(0));
    }

    private Attempts attempts(Operation operation) {
        return operation == Operation.WRITE ? writeAttempts : stopAttempts;
    }
}
