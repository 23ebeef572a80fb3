package org.cellbroadcast.delivery;

import static org.cellbroadcast.delivery.DeliveryState.ACCEPTED;
import static org.cellbroadcast.delivery.DeliveryState.BROADCASTING;
import static org.cellbroadcast.delivery.DeliveryState.FAILED;
import static org.cellbroadcast.delivery.DeliveryState.PENDING;
import static org.cellbroadcast.delivery.DeliveryState.REPLACED;
import static org.cellbroadcast.delivery.DeliveryState.STOPPED;
import static org.cellbroadcast.delivery.DeliveryState.STOPPING;
import static org.cellbroadcast.delivery.DeliveryState.UNCERTAIN;

import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Column;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.area.WholeNetwork;
import org.jspecify.annotations.Nullable;

/**
 * The delivery status of one message in each cell, area and pool. It is the stored {@link Delivery}, adjusted for an
 * intent that may be a moment newer: a cell that has just been cancelled shows as stopping, for example.
 */
public final class Standing {
    /** When several pools answer for one cell, the state that comes first in this list counts. */
    private static final List<DeliveryState> CELL_PRECEDENCE =
            List.of(BROADCASTING, ACCEPTED, PENDING, UNCERTAIN, STOPPING, FAILED, REPLACED, STOPPED);

    /** The same for a pool's own state, which is the peer's answer: accepted, even if some cells then failed. */
    private static final List<DeliveryState> POOL_PRECEDENCE =
            List.of(PENDING, STOPPING, UNCERTAIN, ACCEPTED, FAILED, REPLACED, STOPPED);

    private final Broadcast broadcast;
    private final Instant now;
    private final boolean current;
    private final Column<Status> statuses;
    private final SortedMap<String, Status> pools = new TreeMap<>();

    public Standing(Broadcast broadcast, @Nullable Delivery delivery, Collection<Peer> peers, Instant now) {
        this.broadcast = broadcast;
        this.now = now;
        current = delivery != null && delivery.isCurrent(broadcast, now);
        statuses = new Column<>(targets().size());
        Map<String, Delivery.InPool> stored = new HashMap<>();
        if (delivery != null) {
            delivery.pools().forEach(pool -> stored.put(pool.pool(), pool));
        }
        Map<String, Set<Technology>> served = technologiesByPool(peers);
        stored.values()
                .forEach(pool -> pool.targets()
                        .forEach((status, targets) -> addStatus(pool.pool(), pool.remark(), status, targets)));
        Footprint reach = broadcast.extent().reach();
        Status unsent = Status.of(broadcast.stopAll() && !current ? STOPPING : STOPPED, null, broadcast.issuedAt());
        served.forEach((pool, technologies) -> {
            if (!stored.containsKey(pool) && (delivery == null || !delivery.finished() || !current)) {
                addStatus(pool, null, unsent, reach.servedBy(pool, technologies).targets());
            }
        });
        Status unserved = Status.of(FAILED, Status.NO_PEER, broadcast.issuedAt());
        for (int i = 0; i < statuses.size(); i++) {
            if (!statuses.isSet(i)) {
                String pool = reach.routeAt(i).pool();
                boolean known = pool != null && (stored.containsKey(pool) || served.containsKey(pool));
                boolean wanted = isWanted(targets().keyAt(i), pool);
                statuses.set(
                        i,
                        broadcast.stopAll() && (current || !known) && pool != null
                                ? unserved
                                : !wanted ? unsent : current || !known ? unserved : Status.of(PENDING, null, now));
                if (pool != null) {
                    pools.merge(pool, statuses.get(i), Standing::forPool);
                }
            }
        }
    }

    private static Map<String, Set<Technology>> technologiesByPool(Collection<Peer> peers) {
        Map<String, Set<Technology>> served = new HashMap<>();
        peers.forEach(peer ->
                served.computeIfAbsent(peer.pool(), pool -> new HashSet<>()).addAll(peer.technologies()));
        return served;
    }

    /** Returns the wanted cells and areas that none of these peers serves. */
    public static TargetSet unserved(Broadcast broadcast, Collection<Peer> peers) {
        return broadcast
                .extent()
                .reach()
                .unservedBy(technologiesByPool(peers))
                .only(broadcast.extent().wanted())
                .targets()
                .filter(key -> key != WholeNetwork.KEY || peers.isEmpty());
    }

    private void addStatus(String pool, @Nullable String remark, Status stored, TargetSet targets) {
        // A stopped target that is wanted is pending: it waits for its start or for the reconciler. The exception is an
        // area whose cells were written in its place.
        Status ifWanted = stored.state() == STOPPED || (!current && stored.state() == STOPPING)
                ? Status.of(PENDING, null, stored.since())
                : stored;
        Status ifUnwanted = current || stored.state().isEnded() ? stored : Status.of(STOPPING, null, now);
        boolean cellsStandIn = current && broadcast.isRunning(now) && stored.state() == STOPPED;
        boolean wantedHere = !broadcast.schedule().hasEnded(now)
                && !broadcast.extent().barredPools().contains(pool);
        TargetSet.Cursor reach = targets().cursor();
        TargetSet.Cursor wanted = broadcast.extent().wanted().cursor();
        boolean wantsAll = broadcast.extent().wanted().size() == statuses.size();
        boolean anyWanted = false;
        boolean anyUnwanted = false;
        for (int at = 0; at < targets.size(); at++) {
            long key = targets.keyAt(at);
            int i = reach.indexOf(key);
            if (i >= 0) {
                boolean isWanted =
                        wantedHere && (wantsAll || wanted.contains(key)) && (Target.isCell(key) || !cellsStandIn);
                statuses.set(i, best(statuses.isSet(i) ? statuses.get(i) : null, isWanted ? ifWanted : ifUnwanted));
                anyWanted |= isWanted;
                anyUnwanted |= !isWanted;
            }
        }
        for (Status status : Stream.of(ifWanted, ifUnwanted)
                .skip(anyWanted ? 0 : 1)
                .limit((anyWanted ? 1 : 0) + (anyUnwanted ? 1 : 0))
                .toList()) {
            boolean fromRadio = status.state() == BROADCASTING || status.failedInRadio();
            boolean accepted = fromRadio || status.is(UNCERTAIN, Status.NO_REPORT);
            String cause = fromRadio || status.cause() == null ? remark : status.cause();
            pools.merge(
                    pool, Status.of(accepted ? ACCEPTED : status.state(), cause, status.since()), Standing::forPool);
        }
    }

    private boolean isWanted(long key, @Nullable String pool) {
        Extent extent = broadcast.extent();
        return !broadcast.schedule().hasEnded(now)
                && extent.wanted().contains(key)
                && (pool == null || !extent.barredPools().contains(pool));
    }

    private static Status best(@Nullable Status one, Status other) {
        return one != null && rank(one) <= rank(other) ? one : other;
    }

    /** Lower ranks win. A radio node's report, or its absence, beats a pool that only accepted or is silent. */
    private static int rank(Status status) {
        boolean fromRadio = status.failedInRadio()
                || status.is(UNCERTAIN, Status.NO_REPORT)
                || (status.state().isEnded() && status.broadcasts() != null);
        return fromRadio ? 1 : 2 * CELL_PRECEDENCE.indexOf(status.state());
    }

    /** Returns the status whose state takes precedence. If it has no cause, it borrows the other's. */
    private static Status forPool(Status one, Status other) {
        boolean first = POOL_PRECEDENCE.indexOf(one.state()) <= POOL_PRECEDENCE.indexOf(other.state());
        Status winner = first ? one : other;
        return winner.cause() != null
                ? winner
                : Status.of(winner.state(), (first ? other : one).cause(), winner.since());
    }

    public Broadcast broadcast() {
        return broadcast;
    }

    public TargetSet targets() {
        return broadcast.extent().reach().targets();
    }

    public Status statusAt(int position) {
        return statuses.get(position);
    }

    /** Returns the targets that no peer serves. The whole network is among them only if no pool has a peer for it. */
    public TargetSet unserved() {
        return broadcast
                .extent()
                .reach()
                .select(i -> Status.NO_PEER.equals(statusAt(i).cause()))
                .targets()
                .filter(key -> key != WholeNetwork.KEY
                        || pools.values().stream().allMatch(pool -> Status.NO_PEER.equals(pool.cause())));
    }

    public SortedMap<String, Status> pools() {
        return Collections.unmodifiableSortedMap(pools);
    }

    /** Returns the cell's own status, or else that of its tracking area, or else that of the whole network. */
    public Optional<Status> statusIn(CellId cell, @Nullable TrackingArea area) {
        return Stream.of(cell, area, new WholeNetwork())
                .filter(Objects::nonNull)
                .map(target -> targets().indexOf(target.key()))
                .filter(position -> position >= 0)
                .findFirst()
                .map(this::statusAt);
    }

    /** Whether the reconciler has seen the intent, and nothing is pending or stopping. */
    public boolean isSettled() {

        return current
                && pools.values().stream()
                        .noneMatch(
                                pool -> pool.state() == STOPPING || (pool.state() == PENDING && !isWaitingToStart()));
    }

    boolean isWaitingToStart() {
        return broadcast.scheduleTime(now).isBefore(broadcast.schedule().startsAt());
    }
}
