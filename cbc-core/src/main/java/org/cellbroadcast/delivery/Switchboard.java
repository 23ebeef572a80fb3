package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cellbroadcast.cbs.MessageKey;

/**
 * The {@link Reconciler} joined to its {@link Link}s, and safe for several threads. Whoever brings news also sends the
 * requests that follow from it, so nothing is queued in between and a busy reconciler slows the reading of its links.
 */
public final class Switchboard implements AutoCloseable {

    /** Sees the traffic. It is called with the lock held, so it must be quick. */
    public interface Observer {
        void sent(String peer, Request request);

        /** The request's PDUs have been handed to the socket. This alone is called without the lock. */
        default void left(Request request) {}

        void received(String peer, LinkEvent event);
    }

    private final Reconciler reconciler;
    private final Observer observer;
    /** Fair, so that a flood of reports cannot keep a new warning waiting. */
    private final Lock lock = new ReentrantLock(true);

    private final Map<String, Link> links = new ConcurrentHashMap<>();

    public Switchboard(Reconciler reconciler, Observer observer) {
        this.reconciler = reconciler;
        this.observer = observer;
    }

    /** Adds a peer, or gives it a new link. Calls for one name must not overlap. */
    public void connect(Peer peer, Function<Consumer<LinkEvent>, Link> opener) {
        hangUp(peer.name());
        change(() -> {
            reconciler.putPeer(peer);
            links.put(peer.name(), opener.apply(event -> handle(peer.name(), event)));
        });
    }

    public void remove(String peer) {
        hangUp(peer);
        change(() -> reconciler.removePeer(peer));
    }

    /** The link is closed without the lock, because it still has to conclude its requests. */
    private void hangUp(String peer) {
        Link link = locked(() -> {
                    reconciler.handle(peer, new LinkEvent.Down());
                    return Optional.ofNullable(links.remove(peer));
                })
                .orElse(null);
        if (link != null) {
            link.close();
        }
    }

    private void handle(String peer, LinkEvent event) {
        change(() -> {
            if (links.containsKey(peer) || !(event instanceof LinkEvent.Up)) {
                reconciler.handle(peer, event);
                observer.received(peer, event);
            }
        });
    }

    /** Takes committed intents. They go together, so that the most urgent of their requests leaves first. */
    public void offer(Collection<Broadcast> broadcasts) {
        change(() -> broadcasts.forEach(reconciler::offer));
    }

    /** Takes intents that a former process may have acted on, with what it stored of their status. */
    public void recover(Collection<Broadcast> broadcasts, Map<UUID, Delivery> stored) {
        change(() -> broadcasts.forEach(broadcast -> reconciler.recover(broadcast, stored.get(broadcast.id()))));
    }

    /** Lets time pass: starts, expiries and retries. Call it a few times a second. */
    public void tick() {
        locked(this::sendDue);
    }

    public List<Delivery> takeChanges() {
        return locked(reconciler::takeChanges);
    }

    public boolean knows(UUID broadcast, int revision) {
        return locked(() -> reconciler.knows(broadcast, revision));
    }

    public List<MessageKey> carriedBy(String peer) {
        return locked(() -> reconciler.carriedBy(peer));
    }

    public int backlog() {
        return locked(reconciler::backlog);
    }

    /** Why a peer's link is down; absent while it is up. */
    public Optional<String> problem(String peer) {
        Link link = links.get(peer);
        return link == null ? Optional.of("connecting") : link.problem();
    }

    /** For what a link can do besides carrying warnings. */
    public Optional<Link> link(String peer) {
        return Optional.ofNullable(links.get(peer));
    }

    @Override
    public void close() {
        List.copyOf(links.keySet()).forEach(this::hangUp);
    }

    private void change(Runnable news) {
        locked(() -> {
            news.run();
            return sendDue();
        });
    }

    private List<Request> sendDue() {
        List<Request> requests = reconciler.poll();
        for (Request request : requests) {
            String peer = request.ticket().peer();
            Link link = requireNonNull(links.get(peer));
            link.send(request);
            link.afterSending(() -> observer.left(request));
            observer.sent(peer, request);
        }
        return requests;
    }

    private <T> T locked(Supplier<T> work) {
        lock.lock();
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }
}
