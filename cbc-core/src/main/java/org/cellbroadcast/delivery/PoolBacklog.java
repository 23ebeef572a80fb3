package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.cellbroadcast.area.Footprint;

/** The {@link MemberBacklog}s of one message in one pool, and the correcting writes and stops that they call for. */
final class PoolBacklog {
    private final Map<PoolMember, MemberBacklog> byMember = new LinkedHashMap<>();
    private final CellStates cellStates;

    record Correction(Operation operation, Footprint area) {}

    PoolBacklog(CellStates cellStates) {
        this.cellStates = cellStates;
    }

    MemberBacklog of(PoolMember member) {
        return byMember.computeIfAbsent(member, MemberBacklog::new);
    }

    Collection<MemberBacklog> all() {
        return byMember.values();
    }

    /** Returns the positions of the targets for which a write is in flight to any member. */
    BitSet writesInFlight() {
        BitSet positions = new BitSet();
        for (MemberBacklog backlog : all()) {
            if (backlog.inFlight instanceof Request.Write write) {
                cellStates.positionsCoveredBy(write.area().targets()).forEach(positions::set);
            }
        }
        return positions;
    }

    /** Returns the positions of the targets that every member has said it does not know, when asked to stop them. */
    BitSet unknownToAll(Pool pool, Instant now) {
        BitSet positions = new BitSet();
        positions.set(0, cellStates.targets().size());
        for (PoolMember member : pool.members) {
            if (!member.isForgotten(now)) {
                BitSet own = new BitSet();
                cellStates.positionsCoveredBy(of(member).unknown).forEach(own::set);
                positions.and(own);
            }
        }
        return positions;
    }

    /** Flags the members that have unanswered requests, or that may hold a write which is no longer wanted. */
    void flagForCheck() {
        for (MemberBacklog backlog : all()) {
            backlog.needsCheck =
                    !backlog.unanswered.isEmpty() || (!backlog.acceptedArea.isEmpty() && !cellStates.wantsAll());
        }
    }

    /**
     * Returns a stop where the member may hold a write that is unwanted or has an earlier schedule, or else a write
     * where it may still act on a stop. Targets with a write or stop due are left to the main request.
     */
    Optional<Correction> correctionFor(MemberBacklog backlog, long generation) {
        BitSet toStop = new BitSet();
        BitSet toWrite = new BitSet();
        cellStates
                .positionsOf(backlog.acceptedArea.targets())
                .filter(i -> !cellStates.isWanted(i))
                .forEach(toStop::set);
        backlog.unanswered.forEach((operation, earlier) -> cellStates
                .positionsCoveredBy(earlier.area().targets())
                .forEach(i -> {
                    if (operation == Operation.STOP) {
                        toWrite.set(i, cellStates.isWanted(i));
                    } else if (!cellStates.isWanted(i) || earlier.generation() != generation) {
                        toStop.set(i);
                    }
                }));
        return correction(Operation.STOP, toStop).or(() -> correction(Operation.WRITE, toWrite));
    }

    private Optional<Correction> correction(Operation operation, BitSet positions) {
        Footprint area =
                RequestAreas.of(cellStates, operation, i -> positions.get(i) && cellStates.dueOperation(i) == null);
        return area.isEmpty() ? Optional.empty() : Optional.of(new Correction(operation, area));
    }
}
