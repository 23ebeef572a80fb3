package org.cellbroadcast.warnings;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.events.EventLog;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.peers.Stopwatch;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Keeps the reconciler and the database in step: intents one way, statuses and their events the other. */
@Component
class Recorder implements InitializingBean, DisposableBean {
    private static final int MAX_BATCH = 1000;

    /** The payload of the event {@code warning}. */
    record WarningEvent(
            UUID id,
            int version,
            String state,
            DeliveryView delivery,
            String owner,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Integer pendingVersion) {}

    private final Switchboard switchboard;
    private final BroadcastRepository broadcasts;
    private final Deliveries deliveries;
    private final Transactions transactions;
    private final Reports reports;
    private final Waiters waiters;
    private final EventLog events;
    private final Stopwatch stopwatch;
    private final Chores chores;
    private final Clock clock;
    private final AtomicInteger liveMessages = new AtomicInteger();
    /** The newest status of each message that the database has yet to take. */
    private final Map<UUID, Delivery> unsaved = new HashMap<>();

    private final Set<UUID> unannounced = ConcurrentHashMap.newKeySet();
    private final Map<UUID, WarningEvent> announced = new ConcurrentHashMap<>();

    Recorder(
            Peers peers,
            BroadcastRepository broadcasts,
            Deliveries deliveries,
            Transactions transactions,
            Reports reports,
            Waiters waiters,
            EventLog events,
            Stopwatch stopwatch,
            Chores chores,
            MeterRegistry meters,
            Clock clock) {
        this.switchboard = peers.switchboard();
        this.broadcasts = broadcasts;
        this.deliveries = deliveries;
        this.transactions = transactions;
        this.reports = reports;
        this.waiters = waiters;
        this.events = events;
        this.chores = chores;
        this.clock = clock;
        this.stopwatch = stopwatch;
        Gauge.builder("cbc.messages.live", liveMessages::get)
                .description("Messages that hold a code, and unfinished Stop-Alls")
                .register(meters);
    }

    /** Recovery is complete before the first request is taken. */
    @Override
    public void afterPropertiesSet() {
        transactions.read(() -> {
            List<Broadcast> live = unknownIntents();
            switchboard.recover(live, deliveries.of(live.stream().map(Broadcast::id)));
            return live;
        });
    }

    void changed(UUID warning) {
        unannounced.add(warning);
    }

    /** Of the warnings that have started and whose messages are live. */
    long liveCells(DeliveryState state) {
        return announced.values().stream()
                .filter(it -> !it.state().equals("scheduled"))
                .mapToLong(it -> it.delivery().count(state))
                .sum();
    }

    /** Needs no database, so expiries and retries go on while that is down. */
    @Scheduled(fixedDelay = 50)
    void tick() {
        chores.attempt("The reconciler", switchboard::tick);
    }

    @Scheduled(fixedDelay = 20)
    synchronized void record() {
        chores.attempt("Storing statuses", () -> {
            save();
            announce();
            events.flush();
        });
    }

    /** Finds an intent that was committed although its request saw the commit fail. */
    @Scheduled(fixedDelay = 2000)
    synchronized void sweep() {
        chores.attempt("Reading live messages", () -> {
            save();
            transactions.read(() -> {
                List<Broadcast> missed = unknownIntents();
                Map<UUID, Delivery> stored = deliveries.of(missed.stream().map(Broadcast::id));
                switchboard.offer(missed.stream()
                        .filter(it -> !stored.containsKey(it.id()))
                        .toList());
                switchboard.recover(
                        missed.stream()
                                .filter(it -> stored.containsKey(it.id()))
                                .toList(),
                        stored);
                return missed;
            });
        });
    }

    @Scheduled(fixedDelay = 1, timeUnit = TimeUnit.HOURS)
    void purge() {
        chores.attempt("Deleting old events", events::purge);
    }

    @Override
    public void destroy() {
        record();
    }

    private List<Broadcast> unknownIntents() {
        List<BroadcastRepository.Live> live = broadcasts.live();
        liveMessages.set(live.size());
        announced
                .keySet()
                .retainAll(
                        live.stream().map(BroadcastRepository.Live::warningId).collect(toSet()));
        List<UUID> unknown = live.stream()
                .filter(it -> !switchboard.knows(it.id(), it.revision()))
                .map(BroadcastRepository.Live::id)
                .toList();
        return unknown.isEmpty()
                ? List.of()
                : broadcasts.findByIdInOrderByIssuedAt(unknown).stream()
                        .map(BroadcastRow::broadcast)
                        .toList();
    }

    private void save() {
        switchboard.takeChanges().forEach(delivery -> unsaved.put(delivery.broadcast(), delivery));
        if (!unsaved.isEmpty()) {
            unannounced.addAll(transactions.write(() -> deliveries.save(unsaved.values(), clock.instant())));
            unsaved.clear();
        }
    }

    private void announce() {
        List<UUID> ids = unannounced.stream().limit(MAX_BATCH).toList();
        if (ids.isEmpty()) {
            return;
        }
        // Taken off first, so that a change during the read is not lost.
        ids.forEach(unannounced::remove);
        try {
            for (WarningView view : reports.find(ids)) {
                ApprovalView approval = view.approval();
                DeliveryView delivery = view.delivery();
                WarningEvent event = new WarningEvent(
                        view.id(),
                        view.version(),
                        view.state(),
                        delivery,
                        view.owner(),
                        approval != null && approval.pending() ? approval.version() : null);
                if (delivery.broadcasting() > 0 && delivery.broadcasting() + delivery.failed() == delivery.cells()) {
                    stopwatch.confirmed(view.id());
                }
                if (!event.equals(announced.put(view.id(), event))) {
                    events.post("warning", event);
                }
            }
        } catch (RuntimeException e) {
            unannounced.addAll(ids);
            throw e;
        }
        waiters.changed(ids);
    }
}
