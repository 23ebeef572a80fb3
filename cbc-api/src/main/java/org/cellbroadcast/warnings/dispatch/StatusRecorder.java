package org.cellbroadcast.warnings.dispatch;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.cluster.News;
import org.cellbroadcast.cluster.Term;
import org.cellbroadcast.cluster.Topic;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.database.Quarantine;
import org.cellbroadcast.database.TrustedTime;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.events.EventLog;
import org.cellbroadcast.peers.Stopwatch;
import org.cellbroadcast.warnings.ApprovalView;
import org.cellbroadcast.warnings.DeliveryView;
import org.cellbroadcast.warnings.Waiters;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.warnings.store.LiveMessage;
import org.cellbroadcast.warnings.store.StatusStore;
import org.cellbroadcast.warnings.store.Transactions;
import org.cellbroadcast.warnings.store.WarningQueries;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** On the leader, stores the reconciler's statuses and the events that follow from them. */
@Component
class StatusRecorder {
    private static final int MAX_BATCH = 1000;
    private static final long LONGEST_REST_NANOS = 300_000_000;

    /** The payload of the event {@code warning}. */
    record WarningEvent(
            UUID id,
            int version,
            String state,
            DeliveryView delivery,
            String owner,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Integer pendingVersion) {}

    private record Source(Switchboard switchboard, Term term) {}

    private final News news;
    private final StatusStore deliveries;
    private final Transactions transactions;
    private final WarningQueries queries;
    private final Waiters waiters;
    private final EventLog events;
    private final Stopwatch stopwatch;
    private final Chores chores;
    private final Clock clock;
    private final TrustedTime trusted;
    private final Quarantine unstorable;
    private final Quarantine unreadable;
    private volatile @Nullable Source source;
    private volatile long restUntil = System.nanoTime();

    /** The newest status of each message that the database has yet to take. */
    private final Map<UUID, Delivery> unsaved = new HashMap<>();

    private final Set<UUID> unannounced = ConcurrentHashMap.newKeySet();
    private final Map<UUID, WarningEvent> announced = new ConcurrentHashMap<>();

    StatusRecorder(
            News news,
            StatusStore deliveries,
            Transactions transactions,
            WarningQueries queries,
            Waiters waiters,
            EventLog events,
            Stopwatch stopwatch,
            Chores chores,
            TrustedTime trusted,
            Clock clock) {
        this.news = news;
        this.deliveries = deliveries;
        this.transactions = transactions;
        this.queries = queries;
        this.waiters = waiters;
        this.events = events;
        this.chores = chores;
        this.clock = clock;
        this.trusted = trusted;
        unstorable = new Quarantine(chores, "Storing the status of a message");
        unreadable = new Quarantine(chores, "Announcing a warning");
        this.stopwatch = stopwatch;
        news.listen(Topic.CHANGES, ids -> {
            if (source != null) {
                unannounced.addAll(ids);
            }
        });
        news.listen(Topic.STATUSES, waiters::changed);
    }

    synchronized void begin(Switchboard switchboard, Term term) {
        source = new Source(switchboard, term);
    }

    synchronized void end() {
        record();
        source = null;
        unsaved.clear();
        unannounced.clear();
        announced.clear();
    }

    void changed(UUID warning) {
        if (source != null) {
            unannounced.add(warning);
        } else {
            news.tell(Topic.CHANGES, List.of(warning));
        }
    }

    /** Forgets the warnings that have no live message. */
    void keepOnly(List<LiveMessage> live) {
        announced.keySet().retainAll(live.stream().map(LiveMessage::warningId).collect(toSet()));
    }

    /** Counts the cells in this state, over the warnings that have started and whose messages are live. */
    long liveCells(DeliveryState state) {
        return announced.values().stream()
                .filter(it -> !it.state().equals("scheduled"))
                .mapToLong(it -> it.delivery().count(state))
                .sum();
    }

    /** Large statuses take long to store, so it rests for as long as it has worked, up to a limit. */
    @Scheduled(fixedDelay = 20)
    void keepUp() {
        long begun = System.nanoTime();
        if (begun - restUntil >= 0) {
            record();
            long ended = System.nanoTime();
            restUntil = ended + Math.min(LONGEST_REST_NANOS, ended - begun);
        }
    }

    private synchronized void record() {
        Source from = source;
        if (from != null && from.term().holds()) {
            chores.attempt("Storing statuses", () -> {
                save(from);
                announce();
                events.flush();
            });
        }
    }

    /** Events are deleted by the wall clock, so none is while that is far ahead of the trusted time. */
    @Scheduled(fixedDelay = 1, timeUnit = TimeUnit.HOURS)
    void purge() {
        if (trusted.lag().toDays() == 0) {
            chores.attempt("Deleting old events", events::purge);
        }
    }

    private void save(Source from) {
        from.switchboard().takeChanges().forEach(delivery -> unsaved.put(delivery.broadcast(), delivery));
        unstorable.work(List.copyOf(unsaved.keySet()), ids -> {
            unannounced.addAll(transactions.write(() -> {
                from.term().confirm();
                return deliveries.save(ids.stream().map(unsaved::get).toList(), clock.instant());
            }));
            ids.forEach(unsaved::remove);
        });
    }

    private void announce() {
        unreadable.work(unannounced.stream().limit(MAX_BATCH).toList(), this::announce);
    }

    private void announce(List<UUID> ids) {
        // Taken off first, so that a change during the read is not lost.
        ids.forEach(unannounced::remove);
        try {
            for (WarningView view : queries.find(ids)) {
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
        news.tell(Topic.STATUSES, ids);
    }
}
