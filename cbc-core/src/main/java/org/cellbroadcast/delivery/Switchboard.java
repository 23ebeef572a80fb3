package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;

/**
 * The {@link Reconciler} joined to its {@link Link}s, and safe for several threads. Whoever brings an intent also
 * sends the requests that follow from it. Events wait in an {@link Inbox}, so that a flood of them does not hold up the
 * links' threads; when that is full, it slows their reading.
 */
public final class Switchboard implements AutoCloseable {

    /** Sees the traffic. It is called with the lock held, so it must be quick. */
    public interface Observer {
        void sent(String peer, Request request);

        /** The request's PDUs have been handed to the socket. This alone is called without the lock. */
        default void left(Request request) {}

        void received(String peer, LinkEvent event);
    }

    /** For so long a new warning may have to wait for events. */
    private static final long EVENT_BATCH_NANOS = 2_000_000;

    /** So many cells take longer to encode than anything else should have to wait. */
    private static final int LARGE_SEND_TARGETS = 20_000;

    private static final int MAX_LARGE_SEND_MILLIS = 400;

    private final Reconciler reconciler;
    private final Observer observer;
    /** Fair, so that a flood of reports cannot keep a new warning waiting. */
    private final Lock lock = new ReentrantLock(true);

    private final Map<String, Link> links = new ConcurrentHashMap<>();

    private final BooleanSupplier maySend;
    private final Executor reader;
    private final Inbox inbox = new Inbox();
    private final AtomicBoolean reading = new AtomicBoolean();
    private volatile CompletableFuture<Void> largeSend = CompletableFuture.completedFuture(null);

    /** Each event is taken on the thread that brings it. */
    public Switchboard(Reconciler reconciler, Observer observer) {
        this(reconciler, observer, () -> true, Runnable::run);
    }

    /** Nothing leaves while {@code maySend} is false. It is asked on any thread, and must be quick. */
    public Switchboard(Reconciler reconciler, Observer observer, BooleanSupplier maySend, Executor reader) {
        this.reader = reader;
        this.maySend = maySend;
        this.reconciler = reconciler;
        this.observer = observer;
    }

    /** Adds a peer, or gives it a new link. Calls for one name must not overlap. */
    public void connect(Peer peer, Function<Consumer<LinkEvent>, Link> opener) {
        closeLink(peer.name());
        applyAndSend(() -> {
            reconciler.putPeer(peer);
            Link link = opener.apply(event -> handle(peer.name(), event));
            link.sendOnlyWhile(maySend);
            links.put(peer.name(), link);
        });
    }

    public void remove(String peer) {
        closeLink(peer);
        applyAndSend(() -> reconciler.removePeer(peer));
    }

    /** The link is closed without the lock, because it still has to conclude its requests. */
    private void closeLink(String peer) {
        Link link = locked(() -> {
                    reconciler.handle(peer, new LinkEvent.Down());
                    return Optional.ofNullable(links.remove(peer));
                })
                .orElse(null);
        if (link != null) {
            link.close();
        }
        // What the old link has said must not count for the next.
        applyAndSend(() -> handleEvents(Long.MAX_VALUE));
    }

    private void handle(String peer, LinkEvent event) {
        inbox.add(peer, event);
        while (inbox.isFull()) {
            applyAndSend(() -> handleEvents(EVENT_BATCH_NANOS));
        }
        if (!reading.getAndSet(true)) {
            reader.execute(() -> {
                reading.set(false);
                do {
                    awaitLargeSend();
                    applyAndSend(() -> handleEvents(EVENT_BATCH_NANOS));
                } while (!inbox.isEmpty());
            });
        }
    }

    private void handleEvents(long nanos) {
        long begun = System.nanoTime();
        for (Inbox.Entry next = inbox.poll();
                next != null;
                next = System.nanoTime() - begun < nanos ? inbox.poll() : null) {
            if (links.containsKey(next.peer()) || !(next.event() instanceof LinkEvent.Up)) {
                reconciler.handle(next.peer(), next.event());
                observer.received(next.peer(), next.event());
            }
        }
    }

    /** Waits, for a moment at most, while the PDUs of a large warning need the processors. */
    private void awaitLargeSend() {
        largeSend.join();
    }

    /** Takes committed intents. They go together, so that the most urgent of their requests leaves first. With many cells it
     * returns only when they have left, and all else {@linkplain #awaitLargeSend() gives way} meanwhile. */
    public void offer(Collection<Broadcast> broadcasts) {
        if (broadcasts.stream().mapToLong(it -> it.extent().reach().size()).sum() < LARGE_SEND_TARGETS) {
            applyAndSend(() -> broadcasts.forEach(reconciler::offer));
            return;
        }
        CompletableFuture<Void> left =
                new CompletableFuture<Void>().completeOnTimeout(null, MAX_LARGE_SEND_MILLIS, TimeUnit.MILLISECONDS);
        largeSend = left;
        CompletableFuture.allOf(applyAndSend(() -> broadcasts.forEach(reconciler::offer)).stream()
                        .map(request -> {
                            CompletableFuture<Void> done = new CompletableFuture<>();
                            link(request.ticket().peer())
                                    .ifPresentOrElse(
                                            link -> link.afterSending(() -> done.complete(null)),
                                            () -> done.complete(null));
                            return done;
                        })
                        .toArray(CompletableFuture<?>[]::new))
                .acceptEither(left, done -> left.complete(null))
                .join();
    }

    /** Takes intents that a former process may have acted on, with what it stored of their status. */
    public void recover(Collection<Broadcast> broadcasts, Map<UUID, Delivery> stored) {
        applyAndSend(() -> broadcasts.forEach(broadcast -> reconciler.recover(broadcast, stored.get(broadcast.id()))));
    }

    /** Writes or stops these messages again, since someone else may have sent a request about them. */
    public void distrust(Collection<Broadcast> broadcasts) {
        applyAndSend(() -> broadcasts.forEach(reconciler::distrust));
    }

    public List<UUID> unfinished() {
        return locked(reconciler::unfinished);
    }

    /** Lets time pass: starts, expiries and retries. Call it a few times a second. */
    public void tick() {
        locked(this::sendDue);
    }

    public List<Delivery> takeChanges() {
        awaitLargeSend();
        return locked(reconciler::takeChanges);
    }

    public boolean knows(UUID broadcast, int revision) {
        return locked(() -> reconciler.knows(broadcast, revision));
    }

    public List<MessageKey> carriedBy(String peer) {
        return locked(() -> reconciler.carriedBy(peer));
    }

    public TargetSet failedCells() {
        return locked(reconciler::failedCells);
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
        List.copyOf(links.keySet()).forEach(this::closeLink);
    }

    private List<Request> applyAndSend(Runnable input) {
        return locked(() -> {
            input.run();
            return sendDue();
        });
    }

    private List<Request> sendDue() {
        List<Request> requests = maySend.getAsBoolean() ? reconciler.poll() : List.of();
        for (Request request : requests) {
            String peer = request.ticket().peer();
            Link link = requireNonNull(links.get(peer));
            link.send(request);
            link.afterSending(() -> observer.left(request));
        }
        requests.forEach(request -> observer.sent(request.ticket().peer(), request));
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
