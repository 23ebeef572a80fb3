package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cluster.News;
import org.cellbroadcast.cluster.Questions;
import org.cellbroadcast.cluster.Term;
import org.cellbroadcast.cluster.Topic;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Reconciler;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** The stored peers, and on the leader their links. */
@Service
public class Peers implements AutoCloseable {
    private static final int MAX_PEERS = 1000;
    static final Duration LEADER_PATIENCE = Duration.ofSeconds(2);

    /** The problem says why a peer is down, or what is amiss although it is up. */
    record State(boolean up, @Nullable String problem) {}

    record States(Map<String, State> byName) {}

    /** The URLs of the AMFs that a set has from now on. */
    record MembersEntry(List<String> members) {}

    private record Known(Roster roster, List<Peer> peers) {}

    private final Connector connector;
    private final PeerStore store;
    private final MeterRegistry meters;
    private final TransactionTemplate transactions;
    private final Audit audit;
    private final Traffic traffic;
    private final News news;
    private final Clock clock;
    private final Questions.Question<String[], States> states;
    private final Questions.Question<String, String[]> carried;
    private final Questions.Question<String, long[]> failed;

    /** Apart from the lock for changes, which is held while the leader is asked. */
    private final Object following = new Object();

    private volatile Known known = new Known(Roster.EMPTY, List.of());
    private volatile @Nullable Links links;
    private volatile @Nullable NrfContacts nrfs;

    Peers(
            PeerStore store,
            TransactionTemplate transactions,
            Audit audit,
            Connector connector,
            Traffic traffic,
            News news,
            Questions questions,
            MeterRegistry meters,
            Clock clock) {
        this.connector = connector;
        this.transactions = transactions;
        this.audit = audit;
        this.store = store;
        this.traffic = traffic;
        this.news = news;
        this.meters = meters;
        this.clock = clock;
        states = questions.define(
                "states",
                String[].class,
                States.class,
                names -> CompletableFuture.completedFuture(
                        new States(Arrays.stream(names).collect(toMap(name -> name, this::stateOf)))));
        carried = questions.define(
                "carried",
                String.class,
                String[].class,
                name -> CompletableFuture.completedFuture(known.roster().linksOf(name).stream()
                        .flatMap(link -> switchboard().carriedBy(link).stream())
                        .distinct()
                        .map(MessageKey::toString)
                        .toArray(String[]::new)));
        failed = questions.define(
                "failed",
                String.class,
                long[].class,
                nothing -> CompletableFuture.completedFuture(
                        switchboard().failedCells().keys().toArray()));
        news.listen(Topic.PEERS, ids -> reload());
        reload();
    }

    /** Only the leader has one. */
    public Switchboard switchboard() {
        return Optional.ofNullable(links)
                .orElseThrow(() -> new ApiException(
                        HttpStatus.SERVICE_UNAVAILABLE, "leader", "this server no longer holds the links; try again"))
                .switchboard;
    }

    /** Opens the links, which send only while the term holds. */
    public Switchboard open(Term term) {
        synchronized (following) {
            Links opened = new Links(
                    new Switchboard(new Reconciler(clock, new Random()), traffic, term::holds, connector.reader),
                    connector,
                    meters);
            links = opened;
            nrfs = new NrfContacts(
                    opened,
                    connector,
                    term::holds,
                    (set, settings, urls) ->
                            CompletableFuture.runAsync(() -> discovered(set, settings, urls), connector.discoveries));
            reload();
            return opened.switchboard;
        }
    }

    /** Closes the links, and deregisters from the NRFs if the term still holds. */
    @Override
    public void close() {
        synchronized (following) {
            Optional.ofNullable(links).ifPresent(Links::close);
            links = null;
            Optional.ofNullable(nrfs).ifPresent(NrfContacts::close);
            nrfs = null;
        }
    }

    /** On the leader, has a request encoded and not sent. */
    public void rehearse(Request request) {
        Optional.ofNullable(links)
                .flatMap(it -> it.switchboard.link(request.ticket().peer()))
                .ifPresent(link -> link.rehearse(request));
    }

    /** Returns the peers as the reconciler knows them, with the members of an AMF set in its place. */
    public List<Peer> all() {
        return known.peers();
    }

    /** As the leader has heard of them. */
    public TargetSet failedCells() {
        return TargetSet.adopting(failed.ask("", LEADER_PATIENCE).join());
    }

    Optional<PeerSettings> find(String name) {
        return known.roster().find(name);
    }

    Roster roster() {
        return known.roster();
    }

    /** With no leader, every link is down. */
    Map<String, State> states(List<String> names) {
        State leaderless = new State(false, "no server holds the links");
        return states.ask(names.toArray(String[]::new), LEADER_PATIENCE)
                .thenApply(States::byName)
                .exceptionally(error -> names.stream().collect(toMap(name -> name, name -> leaderless)))
                .join();
    }

    /** Returns whether the peer is new. */
    synchronized boolean put(String name, PeerSettings settings, boolean force) {
        reload();
        PeerSettings former = find(name).orElse(null);
        if (former == null && roster().configured().size() >= MAX_PEERS) {
            throw Refusal.invalid("name", "there can be at most " + MAX_PEERS + " peers");
        }
        if (former != null && !former.pool().equals(settings.pool()) && !force) {
            refuseIfCarrying(name, "pool");
        }
        if (former != null && former.technology() != settings.technology() && !force) {
            refuseIfCarrying(name, "protocol");
        }
        if (former != null && !former.amfSet().equals(settings.amfSet()) && !force) {
            refuseIfCarrying(name, "nrf");
        }
        refuseClashes(name, settings);
        try {
            requireNonNull(settings.opener(connector));
        } catch (IllegalArgumentException e) {
            throw Refusal.invalid("tlsBundle", String.valueOf(e.getMessage()));
        }
        change(() -> {
            store.save(name, settings);
            audit.record("peer.put", name, PeerRequest.showing(settings));
        });
        return former == null;
    }

    synchronized void delete(String name, boolean force) {
        reload();
        if (find(name).isEmpty()) {
            throw ApiException.notFound("peer");
        }
        Roster.Member member = roster().members().get(name);
        if (member != null) {
            throw Refusal.conflict(
                    "name", "it is a member of " + member.set() + ", and goes when the NRF no longer lists it");
        }
        if (!force) {
            refuseIfCarrying(name, "name");
        }
        change(() -> {
            store.delete(name);
            audit.record("peer.delete", name, new Audit.Nothing());
        });
    }

    private void change(Runnable work) {
        transactions.executeWithoutResult(status -> {
            work.run();
            news.announce(Topic.PEERS);
        });
        reload();
    }

    /** Members are stored before they get links, so that the next leader knows every AMF that may carry a warning. */
    private void discovered(String set, N50Peer settings, List<String> listed) {
        synchronized (following) {
            Optional.ofNullable(nrfs)
                    .flatMap(it -> it.discovered(set, settings, listed, roster()))
                    .ifPresent(members -> change(() -> {
                        if (store.saveMembers(set, settings, members)) {
                            audit.record("peer.members", set, new MembersEntry(members));
                        }
                    }));
        }
    }

    private void reload() {
        synchronized (following) {
            Roster stored = store.load();
            SortedMap<String, PeerSettings> linked = stored.links();
            Optional.ofNullable(nrfs).ifPresent(it -> it.follow(stored));
            Optional.ofNullable(links).ifPresent(it -> it.follow(linked));
            known = new Known(
                    stored,
                    linked.entrySet().stream()
                            .map(it -> it.getValue().peer(it.getKey()))
                            .toList());
        }
    }

    /** An AMF set is up while any of its members is. */
    private State stateOf(String name) {
        Switchboard switchboard = switchboard();
        List<String> own = roster().linksOf(name);
        boolean up = own.stream().anyMatch(link -> switchboard.problem(link).isEmpty());
        Optional<String> ofLink = own.contains(name)
                ? switchboard.problem(name).or(() -> switchboard.link(name).flatMap(Link::notice))
                : Optional.of("none of its AMFs is up").filter(words -> !up);
        Optional<String> ofNrf = Optional.ofNullable(nrfs).flatMap(it -> it.problem(name));
        return new State(
                up,
                Stream.concat(ofLink.stream(), ofNrf.stream())
                        .reduce((one, other) -> one + "; " + other)
                        .orElse(null));
    }

    private void refuseIfCarrying(String name, String field) {
        String[] messages = carried.ask(name, LEADER_PATIENCE).join();
        if (messages.length > 0) {
            throw Refusal.conflict(
                    field,
                    "the peer still carries " + messages.length + " messages, such as " + messages[0]
                            + "; cancel their warnings first. If the node is gone for good, add ?force=true");
        }
    }

    /** Any member may be asked for any cell of its pool, and a peer that connects to us is known by its address. */
    private void refuseClashes(String name, PeerSettings settings) {
        roster().configured().forEach((other, theirs) -> {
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
}
