package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Failover and back-off for the writes, or the stops, of one message in one pool. Each member whose link is up is tried
 * once; when all have failed, the next round waits for a back-off.
 */
final class Failover {
    private final Set<PoolMember> tried = new HashSet<>();
    private int rounds;
    private Instant backOffUntil = Instant.MIN;

    /** Returns the members that may be asked now, in the pool's order. */
    List<PoolMember> candidates(Pool pool, Instant now) {
        List<PoolMember> up = pool.members.stream().filter(PoolMember::isUp).toList();
        if (tried.containsAll(up) && !now.isBefore(backOffUntil)) {
            tried.clear();
        }
        return up.stream().filter(member -> !tried.contains(member)).toList();
    }

    void failed(PoolMember member, ReconcilerContext context) {
        rounds += tried.isEmpty() ? 1 : 0;
        tried.add(member);
        backOffUntil = context.retryAfter(rounds);
    }

    /** Whether a member has failed and the first round through the pool is still under way. */
    boolean isFailingOver() {
        return rounds == 1 && !tried.isEmpty();
    }

    boolean hasFailed() {
        return rounds > 0;
    }

    void reset() {
        tried.clear();
        rounds = 0;
    }
}
