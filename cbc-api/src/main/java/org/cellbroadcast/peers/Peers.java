package org.cellbroadcast.peers;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Reconciler;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.springframework.data.domain.Sort;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** The stored peers, each with a link on the {@link Switchboard}. */
@Service
public class Peers implements AutoCloseable {
    private static final int MAX_PEERS = 1000;

    private record Entry(PeerSettings settings, List<Meter> meters) {}

    private final Map<String, Entry> entries = new ConcurrentHashMap<>();
    private final Connector connector;
    private final PeerRepository repository;
    private final MeterRegistry meters;
    private final Switchboard switchboard;

    private final TransactionTemplate transactions;
    private final Audit audit;

    Peers(
            PeerRepository repository,
            TransactionTemplate transactions,
            Audit audit,
            Connector connector,
            Traffic traffic,
            MeterRegistry meters,
            Clock clock) {
        this.connector = connector;
        this.transactions = transactions;
        this.audit = audit;
        this.repository = repository;
        this.meters = meters;
        switchboard = new Switchboard(new Reconciler(clock, new Random()), traffic);
        Gauge.builder("cbc.backlog", switchboard, Switchboard::backlog)
                .description("Messages that wait for a link or a retry, once for each pool")
                .register(meters);
        repository.findAll(Sort.by("name")).forEach(row -> restore(row.name, row.settings()));
    }

    public Switchboard switchboard() {
        return switchboard;
    }

    public List<Peer> all() {
        return entries.entrySet().stream()
                .map(entry -> entry.getValue().settings().peer(entry.getKey()))
                .toList();
    }

    Optional<PeerSettings> find(String name) {
        return Optional.ofNullable(entries.get(name)).map(Entry::settings);
    }

    /** Returns whether the peer is new. Settings that are unchanged leave its link alone. */
    synchronized boolean put(String name, PeerSettings settings, boolean force) {
        PeerSettings former = find(name).orElse(null);
        if (former == null && entries.size() >= MAX_PEERS) {
            throw Refusal.invalid("name", "there can be at most " + MAX_PEERS + " peers");
        }
        if (former != null && !former.pool().equals(settings.pool()) && !force) {
            refuseIfCarrying(name, "pool");
        }
        if (former != null && former.technology() != settings.technology() && !force) {
            refuseIfCarrying(name, "protocol");
        }
        refuseClashes(name, settings);
        Function<Consumer<LinkEvent>, Link> opener;
        try {
            opener = settings.opener(connector);
        } catch (IllegalArgumentException e) {
            throw Refusal.invalid("tlsBundle", String.valueOf(e.getMessage()));
        }
        transactions.executeWithoutResult(status -> {
            repository.save(new PeerRow(name, settings));
            audit.record("peer.put", name, PeerRequest.showing(settings));
        });
        if (!settings.equals(former)) {
            connect(name, settings, opener);
        }
        return former == null;
    }

    synchronized void delete(String name, boolean force) {
        Entry entry = Optional.ofNullable(entries.get(name)).orElseThrow(() -> ApiException.notFound("peer"));
        if (!force) {
            refuseIfCarrying(name, "name");
        }
        transactions.executeWithoutResult(status -> {
            repository.deleteById(name);
            audit.record("peer.delete", name, new Audit.Nothing());
        });
        entries.remove(name);
        entry.meters().forEach(meters::remove);
        switchboard.remove(name);
    }

    private void refuseIfCarrying(String name, String field) {
        List<MessageKey> carried = switchboard.carriedBy(name);
        if (!carried.isEmpty()) {
            throw Refusal.conflict(
                    field,
                    "the peer still carries " + carried.size() + " messages, such as " + carried.get(0)
                            + "; cancel their warnings first. If the node is gone for good, add ?force=true");
        }
    }

    /** Any member may be asked for any cell of its pool, and a peer that connects to us is known by its address. */
    private void refuseClashes(String name, PeerSettings settings) {
        entries.forEach((other, entry) -> {
            PeerSettings theirs = entry.settings();
            if (!other.equals(name)
                    && settings instanceof ControllerPeer one
                    && theirs instanceof ControllerPeer another) {
                one.doors()
                        .filter(another.doors().toList()::contains)
                        .findFirst()
                        .ifPresent(door -> {
                            throw Refusal.conflict(
                                    "host",
                                    other + " is already expected from " + door + "; give this one another port");
                        });
            }
            if (!other.equals(name)
                    && theirs.pool().equals(settings.pool())
                    && theirs.technology() != settings.technology()) {
                throw Refusal.conflict(
                        "pool",
                        "its member " + other + " serves " + theirs.technology() + "; give this "
                                + settings.technology() + " peer a pool of its own");
            }
        });
    }

    private void restore(String name, PeerSettings settings) {
        try {
            connect(name, settings, settings.opener(connector));
        } catch (IllegalArgumentException e) {
            connect(name, settings, listener -> new Unopened(String.valueOf(e.getMessage())));
        }
    }

    private void connect(String name, PeerSettings settings, Function<Consumer<LinkEvent>, Link> opener) {
        Optional.ofNullable(entries.get(name))
                .ifPresent(former -> former.meters().forEach(meters::remove));
        switchboard.connect(settings.peer(name), opener);
        Meter gauge = Gauge.builder(
                        "cbc.peer.up", () -> switchboard.problem(name).isEmpty() ? 1 : 0)
                .description("1 while the link is up")
                .tags("peer", name, "pool", settings.pool())
                .register(meters);
        entries.put(
                name,
                new Entry(
                        settings,
                        List.of(
                                gauge,
                                pdus(name, "sent", Link.Counts::sent),
                                pdus(name, "received", Link.Counts::received))));
    }

    private Meter pdus(String name, String direction, ToLongFunction<Link.Counts> count) {
        return FunctionCounter.builder(
                        "cbc.pdus",
                        switchboard,
                        it -> it.link(name)
                                .map(link -> count.applyAsLong(link.counts()))
                                .orElse(0L))
                .description("PDUs, and on N50 transfers, their answers and notifications")
                .tags("peer", name, "direction", direction)
                .register(meters);
    }

    @Override
    public void close() {
        switchboard.close();
    }
}
