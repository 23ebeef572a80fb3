package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import org.cellbroadcast.area.Footprint;
import org.jspecify.annotations.Nullable;

/** What one pool member has accepted or left unanswered of one message, and may therefore have to be corrected. */
final class MemberBacklog {

    /**
     * The unanswered writes, or the unanswered stops. They may still take effect, even after later requests through
     * another member. A peer handles requests in order, so its answer to any later request ends that risk.
     *
     * @param generation the oldest version of the schedule that any of these requests was sent with
     */
    record Unanswered(Footprint area, long lastSequence, long generation) {}

    final PoolMember member;
    final Map<Operation, Unanswered> unanswered = new EnumMap<>(Operation.class);

    /** The area in which the member has accepted a write and has answered no stop since. */
    Footprint acceptedArea = Footprint.EMPTY;

    @Nullable
    Request inFlight;

    /** Whether the next poll has to check if this member needs a correcting write or stop. */
    boolean needsCheck;

    int failures;
    Instant retryAt = Instant.MIN;

    MemberBacklog(PoolMember member) {
        this.member = member;
    }

    void addUnanswered(Operation operation, Footprint area, long sequence, long generation) {
        unanswered.merge(
                operation,
                new Unanswered(area, sequence, generation),
                (old, added) -> new Unanswered(
                        old.area.union(area),
                        Math.max(old.lastSequence, sequence),
                        Math.min(old.generation, generation)));
    }

    /** Whether a write through this member may still be in force. */
    boolean mayHoldWrite() {
        return inFlight instanceof Request.Write || !acceptedArea.isEmpty() || unanswered.containsKey(Operation.WRITE);
    }

    /** Whether the member can be sent a request for this message now. An urgent alert ignores the window. */
    boolean isFree(boolean urgent) {
        return inFlight == null && member.isUp() && (urgent || member.inFlight < PoolMember.WINDOW);
    }
}
