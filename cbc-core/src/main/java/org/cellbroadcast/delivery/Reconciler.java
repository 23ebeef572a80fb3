package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.time.MonotonicTime;
import org.jspecify.annotations.Nullable;

/**
 * Compares what should be on air with what each pool has acknowledged, and issues requests for the difference. Sending,
 * updating, cancelling, expiry, retry, reload and crash recovery are all this one mechanism.
 *
 * <p>It does no I/O and has no thread: one caller feeds it intents and events, sends what {@link #poll()} returns and
 * stores what {@link #takeChanges()} returns.
 */
public final class Reconciler {
    private final ReconcilerContext context;
    private final Map<String, Pool> pools = new LinkedHashMap<>();
    private final Map<String, PoolMember> members = new HashMap<>();
    private final Map<UUID, TrackedBroadcast> byId = new LinkedHashMap<>();
    private final Map<MessageKey, TrackedBroadcast> byKey = new HashMap<>();
    /** The messages that are unfinished or have just changed. They are kept apart because far more are finished. */
    private final Set<TrackedBroadcast> active =
            new TreeSet<>(Comparator.comparingLong(tracked -> tracked.arrivalOrder));

    private final PollQueue toPoll = new PollQueue();
    /** The messages whose status has changed since {@link #takeChanges()} was last called. */
    private final Set<TrackedBroadcast> changed = new LinkedHashSet<>();

    private final ActiveDeliveries activeDeliveries = new Callbacks();
    private final LinkEventRouter events;
    private final FinishedBroadcasts finished = new FinishedBroadcasts();

    private Instant nextChange = Instant.MAX;

    /** Schedules follow the clock, and waits and retries its {@link MonotonicTime}. */
    public Reconciler(Clock clock, RandomGenerator random) {
        context = new ReconcilerContext(clock, random);
        events = new LinkEventRouter(context, pools.values(), byId, byKey, activeDeliveries);
    }

    // Peers

    /** Adds a peer, or replaces the one of that name. Its link counts as down until it reports otherwise. */
    public void putPeer(Peer peer) {
        tick();
        PoolMember member = members.get(peer.name());
        if (member != null && member.peer.pool().equals(peer.pool())) {
            member.peer = peer;
            member.reported.clear();
            member.down(context.monotonic());
        } else {
            removePeer(peer.name());
            member = new PoolMember(peer, context.monotonic());
            members.put(peer.name(), member);
            pools.computeIfAbsent(peer.pool(), Pool::new).members.add(member);
        }
        byId.values().stream().filter(it -> it.finishedAt == null).forEach(this::applyIntent);
    }

    /** Removes a peer. Its requests in flight count as unanswered. */
    public void removePeer(String name) {
        tick();
        PoolMember member = members.remove(name);
        if (member == null) {
            return;
        }
        Pool pool = poolOf(member);
        pool.members.remove(member);
        for (PoolDelivery poolDelivery : deliveriesIn(pool)) {
            poolDelivery.memberRemoved(member);
            if (member.peer.maxBroadcasts() > 0 || !member.peer.concurrentBroadcast()) {
                applyIntent(poolDelivery.tracked);
            }
            markChanged(poolDelivery);
            if (pool.members.isEmpty() && !poolDelivery.cellStates.mayBeOnAirAnywhere()) {
                poolDelivery.tracked.poolDeliveries.remove(pool.name);
                toPoll.sleep(poolDelivery, Instant.MAX);
            }
        }
    }

    /** Returns the messages that may be on air through a peer, and could not all be stopped without it. */
    public List<MessageKey> carriedBy(String peer) {
        PoolMember member = members.get(peer);
        return member == null
                ? List.of()
                : deliveriesIn(poolOf(member)).stream()
                        .filter(poolDelivery -> poolDelivery.isCarriedBy(member))
                        .map(poolDelivery -> poolDelivery.tracked.broadcast.key())
                        .toList();
    }

    // Intents

    /** Takes a committed intent. An intent whose revision is not newer than the known one changes nothing. */
    public void offer(Broadcast broadcast) {
        tick();
        TrackedBroadcast tracked = byId.get(broadcast.id());
        if (tracked == null) {
            tracked = track(broadcast);
            if (broadcast.stopAll()) {
                for (Pool pool : pools.values()) {
                    Footprint area = areaServedBy(tracked, pool);
                    if (!area.isEmpty()) {
                        findOrCreate(tracked, pool).assumeOnAir(area, Map.of(), false);
                    }
                }
            }
            applyIntent(tracked);
        } else if (broadcast.revision() > tracked.broadcast.revision()) {
            tracked.revise(broadcast);
            byKey.put(broadcast.key(), tracked);
            applyIntent(tracked);
        }
    }

    /** Takes an intent that an earlier CBC process may have acted on, with the last status that it stored. */
    public void recover(Broadcast broadcast, @Nullable Delivery stored) {
        boolean neverStarted =
                broadcast.scheduleTime(tick()).isBefore(broadcast.schedule().startsAt())
                        && broadcast.timing() == 0
                        && (stored == null || !stored.mayBeOnAir());
        if (neverStarted || byId.containsKey(broadcast.id())) {
            offer(broadcast);
            return;
        }
        TrackedBroadcast tracked = track(broadcast);
        Map<String, Map<Status, TargetSet>> statuses = new HashMap<>();
        if (stored != null) {
            tracked.replaced = stored.replaced();
            stored.pools().forEach(pool -> statuses.put(pool.pool(), pool.targets()));
        }
        boolean current = stored != null && stored.isCurrent(broadcast, context.now());
        statuses.keySet().forEach(name -> pools.computeIfAbsent(name, Pool::new));
        for (Pool pool : pools.values()) {
            Map<Status, TargetSet> known = statuses.getOrDefault(pool.name, Map.of());
            TargetSet before = TargetSet.ofKeys(known.values().stream().flatMapToLong(TargetSet::keys));
            Footprint area =
                    areaServedBy(tracked, pool).union(broadcast.extent().reach().only(before));
            known.forEach((status, targets) -> {
                if (Status.CELL_FAILED.equals(status.cause())) {
                    context.failed(targets);
                }
            });
            if (!area.isEmpty()) {
                findOrCreate(tracked, pool).assumeOnAir(area, known, current);
                findOrCreate(tracked, pool).assumeUnansweredRequests();
            }
        }
        applyIntent(tracked);
    }

    /** Writes or stops a message again, because another process may just have sent a request about it. */
    public void distrust(Broadcast broadcast) {
        recover(broadcast, null);
        TrackedBroadcast tracked = requireNonNull(byId.get(broadcast.id()));
        for (PoolDelivery poolDelivery : tracked.poolDeliveries.values()) {
            poolDelivery.assumeUnansweredRequests();
            markChanged(poolDelivery);
        }
    }

    /** Returns the latest intent that has been offered or recovered for a message. */
    public Optional<Broadcast> intent(UUID broadcast) {
        return Optional.ofNullable(byId.get(broadcast)).map(tracked -> tracked.broadcast);
    }

    /**
     * Goes back to what the database holds, if that has lost a commit. Returns whether it had.
     *
     * @param known what {@link #intent} returned before the database was read
     * @param stored what the database then held. With nothing, the message is stopped
     */
    public boolean rollBack(Broadcast known, @Nullable Broadcast stored) {
        Instant now = tick();
        TrackedBroadcast tracked = byId.get(known.id());
        boolean overtaken = stored != null && stored.revision() > known.revision();
        Broadcast right = stored == null ? known.withdrawn(now) : stored;
        if (tracked == null
                || tracked.broadcast.revision() != known.revision()
                || overtaken
                || right.asksTheSameAs(known)) {
            return false;
        }
        tracked.revise(right);
        if (stored != null && !stored.stopAll()) {
            byKey.put(stored.key(), tracked);
        }
        applyIntent(tracked);
        return true;
    }

    public List<UUID> unfinished() {
        return active.stream().map(it -> it.broadcast.id()).toList();
    }

    /** Whether this revision of an intent, or a later one, has been offered or recovered. */
    public boolean knows(UUID broadcast, int revision) {
        TrackedBroadcast tracked = byId.get(broadcast);
        return tracked != null && tracked.broadcast.revision() >= revision;
    }

    private TrackedBroadcast track(Broadcast broadcast) {
        TrackedBroadcast tracked = new TrackedBroadcast(broadcast, context.takeSequence(), context.now());
        byId.put(broadcast.id(), tracked);
        if (!broadcast.stopAll()) {
            byKey.put(broadcast.key(), tracked);
        }
        return tracked;
    }

    /** Settles which ETWS message keeps which cells, and then passes the intent on to each pool. */
    private void applyIntent(TrackedBroadcast tracked) {
        tracked.advanceTo(context.now());
        if (tracked.broadcast.isEtws()) {
            for (TrackedBroadcast other : List.copyOf(active)) {
                if (other.broadcast.isEtws()) {
                    tracked.yieldToEtws(other);
                    if (other.yieldToEtws(tracked)) {
                        applyIntentToPools(other);
                    }
                }
            }
        }
        applyIntentToPools(tracked);
    }

    private void applyIntentToPools(TrackedBroadcast tracked) {
        for (Pool pool : pools.values()) {
            Footprint area = areaServedBy(tracked, pool);
            if (!area.isEmpty() || tracked.poolDeliveries.containsKey(pool.name)) {
                PoolDelivery poolDelivery = findOrCreate(tracked, pool);
                poolDelivery.applyIntent(area);
                toPoll.wake(poolDelivery);
            }
        }
        markStatusChanged(tracked);
        noteNextChange(tracked.nextChange);
    }

    private static Footprint areaServedBy(TrackedBroadcast tracked, Pool pool) {
        return tracked.broadcast.extent().reach().servedBy(pool.name, pool.technologies());
    }

    private PoolDelivery findOrCreate(TrackedBroadcast tracked, Pool pool) {
        return tracked.poolDeliveries.computeIfAbsent(
                pool.name, name -> new PoolDelivery(tracked, pool, context, activeDeliveries));
    }

    // Events

    /** Takes an event from a peer's link. An event from an unknown peer is ignored. */
    public void handle(String peer, LinkEvent event) {
        tick();
        PoolMember member = members.get(peer);
        if (member != null) {
            events.handle(poolOf(member), member, event);
        }
    }

    // Results

    /**
     * Returns the requests to send now, most urgent first. Call it after new input, and a few times a second so that
     * starts, expiries and retries happen on time.
     */
    public List<Request> poll() {
        Instant wall = tick();
        if (!wall.isBefore(nextChange)) {
            advanceTo(wall);
        }
        Instant now = context.monotonic();
        finished.evict(now, this::forget);
        for (Pool pool : pools.values()) {
            pool.takeRewrite(now).ifPresent(member -> events.writeAgainThrough(pool, member));
            if (pool.needsRanking) {
                Ranking.apply(pool, deliveriesIn(pool));
            }
        }
        List<Request> requests = new ArrayList<>();
        for (PoolDelivery poolDelivery : toPoll.due(now)) {
            Instant next = poolDelivery.poll(requests::add);
            if (next.isAfter(now)) {
                toPoll.sleep(poolDelivery, next);
                if (poolDelivery.tracked.finishedAt == null
                        && !changed.contains(poolDelivery.tracked)
                        && poolDelivery.tracked.isFinished(wall)) {
                    markStatusChanged(poolDelivery.tracked);
                }
            }
        }
        return requests;
    }

    /** Reads the time, and returns the wall clock's. */
    private Instant tick() {
        boolean stepped = context.takeClockStep();
        Instant now = context.tick();
        if (stepped) {
            followClockStep(now);
        }
        return now;
    }

    /** After a step back, a message that had ended may be due again, and one that had started may not be due yet. */
    private void followClockStep(Instant now) {
        List<TrackedBroadcast> affected = byId.values().stream()
                .filter(it ->
                        active.contains(it) || (!it.broadcast.isOver(now) && it.equals(byKey.get(it.broadcast.key()))))
                .toList();
        for (TrackedBroadcast tracked : affected) {
            boolean hadStarted = tracked.running || tracked.hasRunOut;
            tracked.sawClockStep = true;
            tracked.advanceTo(now);
            if (hadStarted && !tracked.running && !tracked.hasRunOut && tracked.broadcast.isEtws()) {
                affected.stream()
                        .filter(other -> other.broadcast.isEtws())
                        .forEach(other -> other.reclaimFrom(tracked.broadcast));
            }
        }
        affected.forEach(this::applyIntent);
    }

    private void advanceTo(Instant now) {
        nextChange = Instant.MAX;
        for (TrackedBroadcast tracked : List.copyOf(active)) {
            if (!now.isBefore(tracked.nextChange)) {
                applyIntent(tracked);
            }
            noteNextChange(tracked.nextChange);
        }
    }

    private void forget(TrackedBroadcast tracked) {
        byId.remove(tracked.broadcast.id());
        byKey.remove(tracked.broadcast.key(), tracked);
        tracked.poolDeliveries.values().forEach(poolDelivery -> toPoll.sleep(poolDelivery, Instant.MAX));
    }

    /** Returns the status of each message that has changed since the last call. */
    public List<Delivery> takeChanges() {
        Instant now = tick();
        List<Delivery> changes = new ArrayList<>();
        for (TrackedBroadcast tracked : changed) {
            Delivery delivery = tracked.snapshot(now);
            changes.add(delivery);
            tracked.finishedAt =
                    delivery.finished() ? requireNonNullElse(tracked.finishedAt, context.monotonic()) : null;
            if (delivery.finished()) {
                active.remove(tracked);
                finished.add(tracked);
            }
        }
        changed.clear();
        return changes;
    }

    /** Returns the cells that were reported as failed, and have neither restarted nor confirmed a message since. */
    TargetSet failedCells() {
        return context.failedCells();
    }

    /**
     * Counts the messages that wait for a link, for room in its window or for a silent or busy pool, once for each
     * pool. Slow retries are left out, since one dead radio node makes them for as long as a warning lives.
     */
    public int backlog() {
        return (int) toPoll.waiting().filter(PoolDelivery::hasBacklog).count();
    }

    private void noteNextChange(Instant time) {
        nextChange = time.isBefore(nextChange) ? time : nextChange;
    }

    private void markChanged(PoolDelivery poolDelivery) {
        toPoll.wake(poolDelivery);
        markStatusChanged(poolDelivery.tracked);
    }

    private void markStatusChanged(TrackedBroadcast tracked) {
        changed.add(tracked);
        if (active.add(tracked)) {
            finished.remove(tracked);
            noteNextChange(tracked.nextChange);
        }
    }

    private Pool poolOf(PoolMember member) {
        return requireNonNull(pools.get(member.peer.pool()));
    }

    /** Returns the deliveries to a pool of all messages that are not finished. */
    private List<PoolDelivery> deliveriesIn(Pool pool) {
        return active.stream()
                .flatMap(tracked -> Stream.ofNullable(tracked.poolDeliveries.get(pool.name)))
                .toList();
    }

    private final class Callbacks implements ActiveDeliveries {
        @Override
        public List<PoolDelivery> deliveriesIn(Pool pool) {
            return Reconciler.this.deliveriesIn(pool);
        }

        @Override
        public void reapplyIntent(TrackedBroadcast tracked) {
            Reconciler.this.applyIntentToPools(tracked);
        }

        @Override
        public void markChanged(PoolDelivery poolDelivery) {
            Reconciler.this.markChanged(poolDelivery);
        }
    }
}
