package org.cellbroadcast.delivery;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Failover and back-off for the writes, or the stops, of one message in one pool. Each member whose link is up is tried
 * once; when all have had their turn, the next round waits for a back-off, and then for the pool's {@link Pacer}.
 */
final class Failover {
    /** For a pool that is silent or busy, which may end at any moment. */
    static final Backoff QUICK = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(30));

    /** For targets that are refused or that no report names, which may go on for as long as the warning lives. */
    static final Backoff SLOW = new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(2));

    private final Backoff backoff;
    private final Pool pool;
    private final Pacer pacer;
    private final ReconcilerContext context;
    private final Set<PoolMember> tried = new HashSet<>();
    private int rounds;
    private boolean firstRound;
    private Instant nextRound = Instant.MIN;
    /** Whether {@link #nextRound} is a turn that the pacer has given out. */
    private boolean paced;

    private Instant pausedUntil = Instant.MIN;

    Failover(Backoff backoff, Pool pool, Pacer pacer, ReconcilerContext context) {
        this.backoff = backoff;
        this.pool = pool;
        this.pacer = pacer;
        this.context = context;
    }

    /** Returns the members that may be asked now, in the pool's order. */
    List<PoolMember> candidates() {
        Instant now = context.monotonic();
        if (now.isBefore(pausedUntil)) {
            return List.of();
        }
        if (isBetweenRounds() && !now.isBefore(nextRound)) {
            nextRound = paced ? nextRound : pacer.takeTurn(now);
            paced = now.isBefore(nextRound);
            if (!paced) {
                tried.clear();
                firstRound = false;
            }
        }
        return untried();
    }

    /** Returns the time before which there can be no candidate unless a link comes up. */
    Instant readyAt() {
        return isBetweenRounds() && nextRound.isAfter(pausedUntil) ? nextRound : pausedUntil;
    }

    /** Records that a member has had its turn in this round. */
    void tried(PoolMember member) {
        firstRound |= rounds == 0;
        rounds += tried.isEmpty() ? 1 : 0;
        tried.add(member);
        nextRound = context.retryAfter(backoff, rounds);
        paced = false;
    }

    /** Starts afresh, with a member that has just had its turn. */
    void beginAfter(PoolMember member) {
        reset();
        tried(member);
    }

    /** Asks nobody before this time, since an acceptance may yet be followed by its report. */
    void pauseUntil(Instant time) {
        pausedUntil = time;
    }

    /** Goes back to the shortest wait, since a peer that has taken some of the targets may soon take more. */
    void madeProgress() {
        rounds = Math.min(rounds, 1);
        Instant soon = context.retryAfter(backoff, 1);
        nextRound = !paced && soon.isBefore(nextRound) ? soon : nextRound;
    }

    /** Whether a member has failed and the first round through the pool is still under way. */
    boolean isFailingOver() {
        return firstRound && !untried().isEmpty();
    }

    boolean hasFailed() {
        return rounds > 0;
    }

    void reset() {
        tried.clear();
        rounds = 0;
        firstRound = false;
        pausedUntil = Instant.MIN;
    }

    private boolean isBetweenRounds() {
        return !tried.isEmpty() && pool.isReachable() && untried().isEmpty();
    }

    private List<PoolMember> untried() {
        return pool.members.stream()
                .filter(member -> member.isUp() && !tried.contains(member))
                .toList();
    }
}
