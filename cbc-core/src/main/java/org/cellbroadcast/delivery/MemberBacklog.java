package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;

/** What one pool member has accepted or left unanswered of one message, and may therefore have to be corrected. */
final class MemberBacklog {

    /**
     * The unanswered writes, or the unanswered stops. They may still take effect, even after later requests through
     * another member. A peer handles requests in order, so its answer to any later request ends that risk.
     *
     * @param generation the version of the schedule that these requests were sent with, or {@link #MIXED}
     */
    record Unanswered(Footprint area, long lastSequence, long generation) {}

    /** Stands for several versions of the schedule, of which at least one is out of date. */
    private static final long MIXED = -1;

    final PoolMember member;
    final Map<Operation, Unanswered> unanswered = new EnumMap<>(Operation.class);

    /** The area in which the member has accepted a write and has answered no stop since. */
    Footprint acceptedArea = Footprint.EMPTY;

    @Nullable
    Request inFlight;

    /** The lane that the request in flight serves, or null if it is a correction. */
    @Nullable
    Lane lane;

    /** The last stop that the member was sent. */
    Request.@Nullable Stop lastStop;

    /** The part of that stop which has been accepted. */
    Footprint lastStopArea = Footprint.EMPTY;

    /** The cells whose radio nodes have answered while that stop was in flight, which counts once it is accepted. */
    final List<TargetSet> answeredEarly = new ArrayList<>(0);

    /** The targets that the member, when asked to stop them, has said it does not know. */
    TargetSet unknown = TargetSet.EMPTY;

    /** Whether the next poll has to check if this member needs a correcting write or stop. */
    boolean needsCheck;

    int failures;
    Instant retryAt = Instant.MIN;

    private final RecentRequests writes = new RecentRequests();
    private final RecentRequests stops = new RecentRequests();

    MemberBacklog(PoolMember member) {
        this.member = member;
    }

    void sent(Request request, @Nullable Lane served) {
        inFlight = request;
        lane = served;
        member.inFlight++;
        if (request instanceof Request.Stop stop) {
            lastStop = stop;
            lastStopArea = Footprint.EMPTY;
            answeredEarly.clear();
        }
    }

    /** Notes which of its requests the member may have passed on, and may therefore report on. */
    void answered(LinkEvent.Answered answer, boolean whole, Instant now) {
        Request request = answer.request();
        if (!whole || answer.outcomes().stream().anyMatch(it -> it.isAccepted() || it.perhapsDone())) {
            recent(Operation.of(request)).add(request.ticket().sequence(), now);
        }
        if (lastStop != null && lastStop.ticket().equals(request.ticket())) {
            lastStopArea = request.area().only(answer.targets(Outcome::isAccepted));
        }
    }

    CellReports.Origin originOf(Operation operation, Instant now) {
        RecentRequests recent = recent(operation);
        long latest = inFlight != null && Operation.of(inFlight) == operation
                ? inFlight.ticket().sequence()
                : recent.latest();
        return new CellReports.Origin(latest, recent.latest(), recent.earliest(now));
    }

    private RecentRequests recent(Operation operation) {
        return operation == Operation.WRITE ? writes : stops;
    }

    void addUnanswered(Operation operation, Footprint area, long sequence, long generation) {
        unanswered.merge(
                operation,
                new Unanswered(area, sequence, generation),
                (old, added) -> new Unanswered(
                        old.area.union(area),
                        Math.max(old.lastSequence, sequence),
                        old.generation == generation ? generation : MIXED));
    }

    /** Whether a write through this member may still be in force. */
    boolean mayHoldWrite() {
        return inFlight instanceof Request.Write || !acceptedArea.isEmpty() || unanswered.containsKey(Operation.WRITE);
    }

    /** Whether it may hold the write, and nothing speaks against sending the stop the same way. */
    boolean isBestForStop() {
        return mayHoldWrite() && failures == 0 && !member.ignoresAreaList;
    }

    /** Whether the member can be sent a request for this message now. An urgent alert ignores the window. */
    boolean isFree(boolean urgent) {
        return inFlight == null && member.isUp() && (urgent || member.inFlight < PoolMember.WINDOW);
    }
}
