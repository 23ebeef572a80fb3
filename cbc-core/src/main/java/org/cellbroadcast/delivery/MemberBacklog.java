package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import org.cellbroadcast.area.Footprint;
import org.jspecify.annotations.Nullable;

/** What one pool member has been sent of one message, and what it is therefore still owed. */
final class MemberBacklog {

    /**
     * Unanswered requests of one kind. They may yet take effect, even after later ones through another member. A node
     * works in order, so its answer to any later request shows that they are behind us.
     *
     * @param generation the oldest among them
     */
    record Unanswered(Footprint area, long lastSequence, long generation) {}

    final PoolMember member;
    final Map<Operation, Unanswered> unanswered = new EnumMap<>(Operation.class);

    /** Where it accepted a write and has answered no stop since. */
    Footprint acceptedArea = Footprint.EMPTY;

    @Nullable
    Request inFlight;

    /** Whether it has to be looked at again for a correction. */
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

    boolean isFree(boolean urgent) {
        return inFlight == null && member.isUp() && (urgent || member.inFlight < PoolMember.WINDOW);
    }
}
