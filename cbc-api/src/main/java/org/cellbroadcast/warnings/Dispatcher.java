package org.cellbroadcast.warnings;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.cellbroadcast.cluster.Leadership;
import org.cellbroadcast.cluster.News;
import org.cellbroadcast.cluster.Term;
import org.cellbroadcast.cluster.Topic;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.peers.Peers;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** On the leader, gives the reconciler what the database says should be on air. On any other server, tells the leader. */
@Component
class Dispatcher implements Leadership.Office {
    private final Peers peers;
    private final BroadcastRepository broadcasts;
    private final DeliveryRepository deliveries;
    private final Transactions transactions;
    private final StatusRecorder recorder;
    private final News news;
    private final Chores chores;

    /** Of a term that has been lost, until the database has them. */
    private final Set<UUID> doubts = ConcurrentHashMap.newKeySet();

    /** Present once recovery is complete. Until then an intent must not pass for one that nobody has acted on. */
    private volatile @Nullable Switchboard switchboard;

    Dispatcher(
            Peers peers,
            BroadcastRepository broadcasts,
            DeliveryRepository deliveries,
            Transactions transactions,
            StatusRecorder recorder,
            News news,
            Chores chores) {
        this.peers = peers;
        this.broadcasts = broadcasts;
        this.deliveries = deliveries;
        this.transactions = transactions;
        this.recorder = recorder;
        this.news = news;
        this.chores = chores;
        news.listen(
                Topic.INTENTS,
                ids -> Optional.ofNullable(switchboard).ifPresent(board -> {
                    if (ids.isEmpty()) {
                        catchUp(board);
                    } else {
                        take(board, ids, false);
                    }
                }));
    }

    @Override
    public void assume(Term term) {
        Switchboard board = peers.open(term);
        take(board, broadcasts.live().stream().map(BroadcastRepository.Live::id).toList(), true);
        recorder.begin(board, term);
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

    /** Takes committed intents. */
    void offer(List<Broadcast> intents) {
        Switchboard board = switchboard;
        if (board != null) {
            board.offer(intents);
        } else if (!intents.isEmpty()) {
            news.tell(Topic.INTENTS, intents.stream().map(Broadcast::id).toList());
        }
    }

    /** Needs no database, so expiries and retries go on while that is down. */
    @Scheduled(fixedDelay = 50)
    void tick() {
        chores.attempt("The reconciler", () -> Optional.ofNullable(switchboard).ifPresent(Switchboard::tick));
    }

    /** Finds an intent whose request saw the commit fail, or whose server died before it could tell of it. */
    @Scheduled(fixedDelay = 1000)
    void sweep() {
        chores.attempt("Reading live messages", () -> {
            Set<UUID> reported = Set.copyOf(doubts);
            if (!reported.isEmpty()) {
                deliveries.doubt(reported);
                doubts.removeAll(reported);
            }
            Optional.ofNullable(switchboard).ifPresent(this::catchUp);
        });
    }

    private void catchUp(Switchboard board) {
        List<BroadcastRepository.Live> live = broadcasts.live();
        recorder.keepOnly(live);
        take(
                board,
                live.stream()
                        .filter(it -> !board.knows(it.id(), it.revision()))
                        .map(BroadcastRepository.Live::id)
                        .toList(),
                false);
        transactions.write(() -> {
            List<UUID> doubted = deliveries.takeDoubts();
            if (!doubted.isEmpty()) {
                board.distrust(broadcasts.findAll(doubted).stream()
                        .map(BroadcastRow::broadcast)
                        .toList());
            }
            return doubted;
        });
    }

    /** What has a status, or was there before this term, may be on air already. */
    private void take(Switchboard board, Collection<UUID> ids, boolean inherited) {
        if (!ids.isEmpty()) {
            List<BroadcastRow> rows = broadcasts.findAll(ids);
            Map<UUID, Delivery> stored = WarningStore.deliveriesOf(rows);
            Map<Boolean, List<Broadcast>> byPast = rows.stream()
                    .map(BroadcastRow::broadcast)
                    .collect(Collectors.partitioningBy(it -> inherited || stored.containsKey(it.id())));
            board.offer(byPast.getOrDefault(false, List.of()));
            board.recover(byPast.getOrDefault(true, List.of()), stored);
        }
    }
}
