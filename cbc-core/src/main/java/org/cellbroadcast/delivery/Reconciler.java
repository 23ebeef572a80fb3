package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.jspecify.annotations.Nullable;

/**
 * Compares what should be on air with what each pool has acknowledged, and issues requests for the difference. Sending,
 * updating, cancelling, expiry, retry, reload and crash recovery are all this one mechanism.
 *
 * <p>It does no I/O and has no thread: one caller feeds it intents and events, sends what {@link #poll()} returns and
 * stores what {@link #takeChanges()} returns.
 */
public final class Reconciler {
    /** How long a finished message is kept for the reports and answers that are still on their way. */
    private static final Duration LINGER = Duration.ofMinutes(2);

    /** In targets, over all finished messages. Past it the oldest are forgotten sooner, or they could fill the heap. */
    private static final long MAX_LINGERING = 600_000;

    private final Context context;
    private final Map<String, Pool> pools = new LinkedHashMap<>();
    private final Map<String, Member> members = new HashMap<>();
    private final Map<UUID, Dispatch> dispatches = new LinkedHashMap<>();
    private final Map<MessageKey, Dispatch> byKey = new HashMap<>();
    /** Those that are not finished, and those that were a moment ago. The finished ones are far more. */
    private final Set<Dispatch> active = new TreeSet<>(Comparator.comparingLong(dispatch -> dispatch.order));

    private final Set<PoolDelivery> awake = new LinkedHashSet<>();
    private final Set<Dispatch> changed = new LinkedHashSet<>();
    private final Neighbours.Roster roster = new Roster();
    private final Outages outages;
    /** The finished ones with their weights, oldest first. */
    private final Map<Dispatch, Long> lingering = new LinkedHashMap<>();

    private long lingeringWeight;
    private Instant nextChange = Instant.MAX;

    public Reconciler(Clock clock, RandomGenerator random) {
        context = new Context(clock, random);
        outages = new Outages(context, pools.values(), roster);
    }

    // Peers

    /** Adds a peer, or replaces the one of that name. Its link counts as down until it reports otherwise. */
    public void putPeer(Peer peer) {
        context.tick();
        Member member = members.get(peer.name());
        if (member != null && member.peer.pool().equals(peer.pool())) {
            member.peer = peer;
            member.down(context.now());
        } else {
            removePeer(peer.name());
            member = new Member(peer, context.now());
            members.put(peer.name(), member);
            pools.computeIfAbsent(peer.pool(), Pool::new).members.add(member);
        }
        dispatches.values().stream().filter(it -> it.finishedAt == null).forEach(it -> follow(it, false));
    }

    public void removePeer(String name) {
        context.tick();
        Member member = members.remove(name);
        if (member == null) {
            return;
        }
        Pool pool = poolOf(member);
        pool.members.remove(member);
        for (PoolDelivery poolDelivery : deliveriesIn(pool)) {
            poolDelivery.memberRemoved(member);
            wake(poolDelivery);
            if (pool.members.isEmpty() && !poolDelivery.cellStates.mayBeOnAirAnywhere()) {
                poolDelivery.dispatch.poolDeliveries.remove(pool.name);
                awake.remove(poolDelivery);
            }
        }
    }

    /** The messages that may be on air through a peer, and could not all be stopped without it. */
    public List<MessageKey> carriedBy(String peer) {
        Member member = members.get(peer);
        return member == null
                ? List.of()
                : deliveriesIn(poolOf(member)).stream()
                        .filter(poolDelivery -> poolDelivery.isCarriedBy(member))
                        .map(poolDelivery -> poolDelivery.dispatch.broadcast.key())
                        .toList();
    }

    // Intents

    /** Takes a committed intent. One that is not newer than the known one changes nothing. */
    public void offer(Broadcast broadcast) {
        context.tick();
        Dispatch dispatch = dispatches.get(broadcast.id());
        if (dispatch == null) {
            dispatch = admit(broadcast);
            if (broadcast.stopAll()) {
                for (Pool pool : pools.values()) {
                    Footprint area = share(dispatch, pool);
                    if (!area.isEmpty()) {
                        findOrCreate(dispatch, pool).assumeOnAir(area, Map.of(), false);
                    }
                }
            }
            follow(dispatch, false);
        } else if (broadcast.revision() > dispatch.broadcast.revision()) {
            dispatch.broadcast = broadcast;
            byKey.put(broadcast.key(), dispatch);
            follow(dispatch, dispatch.advanceTo(context.now()));
        }
    }

    /** Takes an intent that a former process may have acted on, with the last status that it stored. */
    public void recover(Broadcast broadcast, @Nullable Delivery stored) {
        boolean neverStarted = context.tick().isBefore(broadcast.schedule().startsAt()) && broadcast.timing() == 0;
        if (neverStarted || dispatches.containsKey(broadcast.id())) {
            offer(broadcast);
            return;
        }
        Dispatch dispatch = admit(broadcast);
        Map<String, Map<Status, TargetSet>> statuses = new HashMap<>();
        if (stored != null) {
            dispatch.replaced = stored.replaced();
            stored.pools().forEach(pool -> statuses.put(pool.pool(), pool.targets()));
        }
        boolean current = stored != null && stored.isCurrent(broadcast, context.now());
        statuses.keySet().forEach(name -> pools.computeIfAbsent(name, Pool::new));
        for (Pool pool : pools.values()) {
            Map<Status, TargetSet> known = statuses.getOrDefault(pool.name, Map.of());
            TargetSet before = TargetSet.ofKeys(known.values().stream().flatMapToLong(TargetSet::keys));
            Footprint area =
                    share(dispatch, pool).union(broadcast.extent().reach().only(before));
            known.forEach((status, targets) -> {
                if (Status.CELL_FAILED.equals(status.cause())) {
                    context.failed(targets);
                }
            });
            if (!area.isEmpty()) {
                findOrCreate(dispatch, pool).assumeOnAir(area, known, current);
                findOrCreate(dispatch, pool).assumeUnansweredRequests();
            }
        }
        follow(dispatch, false);
    }

    /** Takes it that a request which this reconciler never issued may have reached the network just now. */
    public void distrust(Broadcast broadcast) {
        recover(broadcast, null);
        Dispatch dispatch = requireNonNull(dispatches.get(broadcast.id()));
        for (PoolDelivery poolDelivery : dispatch.poolDeliveries.values()) {
            poolDelivery.assumeUnansweredRequests();
            wake(poolDelivery);
        }
    }

    public List<UUID> unfinished() {
        return active.stream().map(it -> it.broadcast.id()).toList();
    }

    /** Whether this revision of an intent, or a later one, has been taken. */
    public boolean knows(UUID broadcast, int revision) {
        Dispatch dispatch = dispatches.get(broadcast);
        return dispatch != null && dispatch.broadcast.revision() >= revision;
    }

    private Dispatch admit(Broadcast broadcast) {
        Dispatch dispatch = new Dispatch(broadcast, context.takeSequence(), context.now());
        dispatches.put(broadcast.id(), dispatch);
        if (!broadcast.stopAll()) {
            byKey.put(broadcast.key(), dispatch);
        }
        return dispatch;
    }

    private void follow(Dispatch dispatch, boolean retimed) {
        if (dispatch.broadcast.isEtws()) {
            for (Dispatch other : List.copyOf(active)) {
                if (other.broadcast.isEtws()) {
                    dispatch.yieldTo(other);
                    if (other.yieldTo(dispatch)) {
                        brief(other, false);
                    }
                }
            }
        }
        brief(dispatch, retimed);
        wakeAt(dispatch.nextChange);
    }

    private void brief(Dispatch dispatch, boolean retimed) {
        for (Pool pool : pools.values()) {
            Footprint area = share(dispatch, pool);
            if (!area.isEmpty() || dispatch.poolDeliveries.containsKey(pool.name)) {
                PoolDelivery poolDelivery = findOrCreate(dispatch, pool);
                poolDelivery.applyIntent(area, retimed);
                awake.add(poolDelivery);
            }
        }
        changed(dispatch);
    }

    private static Footprint share(Dispatch dispatch, Pool pool) {
        return dispatch.broadcast.extent().reach().servedBy(pool.name, pool.technologies());
    }

    private PoolDelivery findOrCreate(Dispatch dispatch, Pool pool) {
        return dispatch.poolDeliveries.computeIfAbsent(
                pool.name, name -> new PoolDelivery(dispatch, pool, context, roster));
    }

    // Events

    public void handle(String peer, LinkEvent event) {
        context.tick();
        Member member = members.get(peer);
        if (member == null) {
            return;
        }
        Pool pool = poolOf(member);
        if (event instanceof LinkEvent.Up) {
            member.up();
            inEach(deliveriesIn(pool), poolDelivery -> poolDelivery.memberConnected(member));
        } else if (event instanceof LinkEvent.Down) {
            member.down(context.now());
            deliveriesIn(pool).forEach(this::wake);
        } else if (event instanceof LinkEvent.Answered answer) {
            Request.Ticket ticket = answer.request().ticket();
            if (ticket.pool().equals(pool.name)) {
                inEach(
                        poolDeliveryOf(dispatches.get(ticket.broadcast()), pool),
                        poolDelivery -> outages.revive(poolDelivery.handleAnswer(member, answer), poolDelivery));
            }
        } else if (event instanceof LinkEvent.Scheduled report) {
            inEach(
                    poolDeliveryOf(byKey.get(report.key()), pool),
                    poolDelivery -> outages.revive(poolDelivery.handleScheduledReport(report), poolDelivery));
        } else if (event instanceof LinkEvent.Cancelled report) {
            inEach(
                    poolDeliveryOf(byKey.get(report.key()), pool),
                    poolDelivery -> report.cellsByCount()
                            .forEach((count, cells) -> poolDelivery
                                    .cellStates
                                    .positionsOf(cells)
                                    .forEach(i -> poolDelivery.cellStates.reportedCancelled(i, count))));
        } else if (event instanceof LinkEvent.CellsFailed failure) {
            outages.failed(pool, failure.cells());
        } else if (event instanceof LinkEvent.CellsRestarted restart) {
            outages.restarted(pool, member, restart);
        } else if (event instanceof LinkEvent.Trouble trouble && trouble.key() != null) {
            inEach(
                    poolDeliveryOf(byKey.get(trouble.key()), pool),
                    poolDelivery -> poolDelivery.setRemark(trouble.cause()));
        }
    }

    // Results

    /** The requests to send now, most urgent first. Call it after new input, and a few times a second for the clock. */
    public List<Request> poll() {
        Instant now = context.tick();
        if (!now.isBefore(nextChange)) {
            advanceTo(now);
        }
        forget(now);
        List<PoolDelivery> order = new ArrayList<>(awake);
        order.sort(Comparator.comparingInt(PoolDelivery::priority)
                .thenComparingLong(poolDelivery -> poolDelivery.dispatch.order));
        List<Request> requests = new ArrayList<>();
        for (PoolDelivery poolDelivery : order) {
            if (!poolDelivery.poll(requests::add)) {
                awake.remove(poolDelivery);
                if (poolDelivery.dispatch.finishedAt == null
                        && !changed.contains(poolDelivery.dispatch)
                        && poolDelivery.dispatch.isFinished(now)) {
                    changed(poolDelivery.dispatch);
                }
            }
        }
        return requests;
    }

    private void advanceTo(Instant now) {
        nextChange = Instant.MAX;
        for (Dispatch dispatch : List.copyOf(active)) {
            if (!now.isBefore(dispatch.nextChange)) {
                follow(dispatch, dispatch.advanceTo(now));
            }
            wakeAt(dispatch.nextChange);
        }
    }

    private void forget(Instant now) {
        while (!lingering.isEmpty()) {
            Dispatch oldest = lingering.keySet().iterator().next();
            if (now.isBefore(requireNonNull(oldest.finishedAt).plus(LINGER))
                    && (lingeringWeight <= MAX_LINGERING || lingering.size() == 1)) {
                return;
            }
            stopLingering(oldest);
            dispatches.remove(oldest.broadcast.id());
            byKey.remove(oldest.broadcast.key(), oldest);
            oldest.poolDeliveries.values().forEach(awake::remove);
        }
    }

    private void stopLingering(Dispatch dispatch) {
        lingeringWeight -= requireNonNullElse(lingering.remove(dispatch), 0L);
    }

    /** The status of each message that has changed since the last call. */
    public List<Delivery> takeChanges() {
        Instant now = context.tick();
        List<Delivery> changes = new ArrayList<>();
        for (Dispatch dispatch : changed) {
            Delivery delivery = dispatch.snapshot(now);
            changes.add(delivery);
            dispatch.finishedAt = delivery.finished() ? requireNonNullElse(dispatch.finishedAt, now) : null;
            if (delivery.finished()) {
                active.remove(dispatch);
                lingering.put(dispatch, dispatch.weight());
                lingeringWeight += dispatch.weight();
            }
        }
        changed.clear();
        return changes;
    }

    /** Those that have reported a failure, and have neither restarted nor confirmed a message since. */
    TargetSet failedCells() {
        return context.failedCells();
    }

    /** How many messages wait for a link, for room on it or for a retry, counted once for each pool. */
    public int backlog() {
        return (int) awake.stream().filter(PoolDelivery::hasWork).count();
    }

    private void wakeAt(Instant time) {
        nextChange = time.isBefore(nextChange) ? time : nextChange;
    }

    private void inEach(List<PoolDelivery> poolDeliveries, Consumer<PoolDelivery> action) {
        for (PoolDelivery poolDelivery : poolDeliveries) {
            action.accept(poolDelivery);
            wake(poolDelivery);
        }
    }

    private void wake(PoolDelivery poolDelivery) {
        awake.add(poolDelivery);
        changed(poolDelivery.dispatch);
    }

    private void changed(Dispatch dispatch) {
        changed.add(dispatch);
        if (active.add(dispatch)) {
            stopLingering(dispatch);
            wakeAt(dispatch.nextChange);
        }
    }

    private Pool poolOf(Member member) {
        return requireNonNull(pools.get(member.peer.pool()));
    }

    private static List<PoolDelivery> poolDeliveryOf(@Nullable Dispatch dispatch, Pool pool) {
        PoolDelivery poolDelivery = dispatch == null ? null : dispatch.poolDeliveries.get(pool.name);
        return poolDelivery == null ? List.of() : List.of(poolDelivery);
    }

    /** Of the messages that are not finished. */
    private List<PoolDelivery> deliveriesIn(Pool pool) {
        return active.stream()
                .flatMap(dispatch -> poolDeliveryOf(dispatch, pool).stream())
                .toList();
    }

    private final class Roster implements Neighbours.Roster {
        @Override
        public List<PoolDelivery> deliveriesIn(Pool pool) {
            return Reconciler.this.deliveriesIn(pool);
        }

        @Override
        public void brief(Dispatch dispatch) {
            Reconciler.this.brief(dispatch, false);
        }

        @Override
        public void wake(PoolDelivery poolDelivery) {
            Reconciler.this.wake(poolDelivery);
        }
    }
}
