package org.cellbroadcast.warnings.dispatch;

import java.time.Clock;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.cellbroadcast.clock.ClockWatch;
import org.cellbroadcast.cluster.Leadership;
import org.cellbroadcast.cluster.News;
import org.cellbroadcast.cluster.Term;
import org.cellbroadcast.cluster.Topic;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.database.Quarantine;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.warnings.store.IntentStore;
import org.cellbroadcast.warnings.store.LiveMessage;
import org.cellbroadcast.warnings.store.StatusStore;
import org.cellbroadcast.warnings.store.Transactions;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** On the leader, gives the reconciler what the database says should be on air. On any other server, tells the leader. */
@Component
public class Dispatcher implements Leadership.Office {
    private final Peers peers;
    private final IntentStore intents;
    private final StatusStore deliveries;
    private final Transactions transactions;
    private final StatusRecorder recorder;
    private final News news;
    private final Chores chores;
    private final LostCommits lostCommits;
    private final Quarantine unreadable;
    private final ClockWatch clockWatch;
    private final Clock clock;

    /** Runs early in each term too, since the last leader may have had a wrong clock. */
    private volatile Runnable revival = () -> {};

    /** The messages that were unfinished when this server lost the lead, until the database has been told of them. */
    private final Set<UUID> doubts = ConcurrentHashMap.newKeySet();

    /** It is set once recovery is complete. Before that, an intent that is on air already could be taken for a new one. */
    private volatile @Nullable Switchboard switchboard;

    Dispatcher(
            Peers peers,
            IntentStore intents,
            StatusStore deliveries,
            Transactions transactions,
            StatusRecorder recorder,
            LostCommits lostCommits,
            ClockWatch clockWatch,
            News news,
            Chores chores,
            Clock clock) {
        this.peers = peers;
        this.intents = intents;
        this.deliveries = deliveries;
        this.transactions = transactions;
        this.recorder = recorder;
        this.news = news;
        this.chores = chores;
        this.lostCommits = lostCommits;
        unreadable = new Quarantine(chores, "Reading a message");
        this.clockWatch = clockWatch;
        this.clock = clock;
        news.listen(
                Topic.INTENTS,
                ids -> Optional.ofNullable(switchboard).ifPresent(board -> {
                    if (ids.isEmpty()) {
                        lostCommits.reconnected();
                        catchUp(board);
                    } else {
                        take(board, ids, false);
                    }
                }));
    }

    @Override
    public void assume(Term term) {
        Switchboard board = peers.open(term);
        take(board, intents.live().stream().map(LiveMessage::id).toList(), true);
        recorder.begin(board, term);
        revival = clockWatch.afterEachStepBack(() -> intents.reviveUnexpired(clock.instant()));
        switchboard = board;
        catchUp(board);
    }

    @Override
    public void resign(Term term) {
        Switchboard board = switchboard;
        switchboard = null;
        if (board != null && !term.holds()) {
            // A request may have been between the last look at the term and the socket when this process froze.
            doubts.addAll(board.unfinished());
        }
        peers.close();
        recorder.end();
    }

    /** All intents of the present transaction go together, so that the most urgent of their requests leaves first. */
    public void offerOnCommit(List<Broadcast> changed) {
        transactions.gatherUntilCommitted(changed, this::offer);
    }

    /** Tells event streams and waiting callers of a change to the warning, once the present transaction commits. */
    public void announceOnCommit(UUID warning) {
        transactions.onceCommitted(() -> recorder.changed(warning));
    }

    private void offer(List<Broadcast> committed) {
        Switchboard board = switchboard;
        if (board != null) {
            board.offer(committed);
        } else if (!committed.isEmpty()) {
            news.tell(Topic.INTENTS, committed.stream().map(Broadcast::id).toList());
        }
    }

    /** Lets the reconciler act on the time. That needs no database, so expiries and retries go on while that is down. */
    @Scheduled(fixedDelay = 50)
    void tick() {
        chores.attempt("The reconciler", () -> Optional.ofNullable(switchboard).ifPresent(Switchboard::tick));
    }

    /** Finds committed intents that were never offered, because the commit seemed to fail or their server died. */
    @Scheduled(fixedDelay = 1000)
    void sweep() {
        chores.attempt("Reading live messages", () -> {
            Set<UUID> reported = Set.copyOf(doubts);
            if (!reported.isEmpty()) {
                deliveries.doubt(reported);
                doubts.removeAll(reported);
            }
            Switchboard board = switchboard;
            if (board != null) {
                lostCommits.check(board, catchUp(board));
                revival.run();
            }
        });
    }

    /** Returns the live messages. */
    private List<LiveMessage> catchUp(Switchboard board) {
        List<LiveMessage> live = intents.live();
        recorder.keepOnly(live);
        take(
                board,
                live.stream()
                        .filter(it -> !board.knows(it.id(), it.revision()))
                        .map(LiveMessage::id)
                        .toList(),
                false);
        transactions.write(() -> {
            List<UUID> doubted = deliveries.takeDoubts();
            unreadable.work(doubted, some -> board.distrust(intents.find(some).broadcasts()));
            return doubted;
        });
        return live;
    }

    /** Offers intents. One that has a status, or was stored before this server took the lead, may be on air already. */
    private void take(Switchboard board, Collection<UUID> ids, boolean inherited) {
        unreadable.work(ids, some -> {
            IntentStore.Intents found = intents.find(some);
            Map<UUID, Delivery> stored = found.deliveries();
            Map<Boolean, List<Broadcast>> byPast = found.broadcasts().stream()
                    .collect(Collectors.partitioningBy(it -> inherited || stored.containsKey(it.id())));
            board.offer(byPast.getOrDefault(false, List.of()));
            board.recover(byPast.getOrDefault(true, List.of()), stored);
        });
    }
}
