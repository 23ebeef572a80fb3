package org.cellbroadcast.delivery;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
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
import org.jspecify.annotations.Nullable;

/**
 * Joins the {@link Reconciler} to its {@link Link}s under one lock, so that several threads can use it. The thread that
 * brings an intent also sends the requests that follow from it. Events wait in a queue, so that a flood of them does
 * not hold up the links' threads; only when it is full do those threads have to help empty it.
 */
public final class Switchboard implements AutoCloseable {

    /** Is told of every request and event. It is called with the lock held, so it must be quick. */
    public interface Observer {
        void sent(String peer, Request request);

        /** Called when the request's PDUs have been handed to the socket. Only this is called without the lock. */
        default void left(Request request) {}

        void received(String peer, LinkEvent event);
    }

    /** Events are handled for this long before the lock is released for a new warning that may be waiting. */
    private static final long EVENT_BATCH_NANOS = 2_000_000;

    /** From this many cells on, events and status snapshots pause so that encoding gets the processors. */
    private static final int LARGE_SEND_TARGETS = 20_000;

    private static final int MAX_LARGE_SEND_MILLIS = 400;

    private final Reconciler reconciler;
    private final Observer observer;
    /** The lock is fair, so that a flood of reports cannot keep a new warning waiting. */
    private final Lock lock = new ReentrantLock(true);

    private final Map<String, Link> links = new ConcurrentHashMap<>();

    private final Map<String, TaiTranslator> translators = new HashMap<>();
    private final BooleanSupplier maySend;
    private final Executor reader;
    private final Inbox inbox = new Inbox();
    private final AtomicBoolean reading = new AtomicBoolean();
    private volatile CompletableFuture<Void> largeSend = CompletableFuture.completedFuture(null);

    /** Creates a switchboard that handles each event on the thread that reports it. */
    public Switchboard(Reconciler reconciler, Observer observer) {
        this(reconciler, observer, () -> true, Runnable::run);
    }

    /**
     * Creates a switchboard that handles events on {@code reader}.
     *
     * @param maySend no request is sent while this is false. It is called on any thread, and must be quick
     */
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
            TaiTranslator translator = new TaiTranslator(peer.sharing());
            translators.put(peer.name(), translator);
            Link link = opener.apply(event -> handle(peer.name(), translator.fromLink(event)));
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
                    translators.remove(peer);
                    return Optional.ofNullable(links.remove(peer));
                })
                .orElse(null);
        if (link != null) {
            link.close();
        }
        // The old link's remaining events are handled now, so that they are not taken for the new link's.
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

    /** Waits until the PDUs of a large warning have been sent, or until the short limit for that has passed. */
    private void awaitLargeSend() {
        largeSend.join();
    }

    /**
     * Takes committed intents, all together so that the most urgent of their requests leaves first. For a large area it
     * returns only when the PDUs have left or a short limit has passed, and events wait meanwhile.
     */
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

    /** Takes intents that an earlier CBC process may have acted on, with the statuses that it stored. */
    public void recover(Collection<Broadcast> broadcasts, Map<UUID, Delivery> stored) {
        applyAndSend(() -> broadcasts.forEach(broadcast -> reconciler.recover(broadcast, stored.get(broadcast.id()))));
    }

    /** Writes or stops these messages again, since someone else may have sent a request about them. */
    public void distrust(Collection<Broadcast> broadcasts) {
        applyAndSend(() -> broadcasts.forEach(reconciler::distrust));
    }

    public Optional<Broadcast> intent(UUID broadcast) {
        return locked(() -> reconciler.intent(broadcast));
    }

    /** See {@link Reconciler#rollBack}. The requests that follow leave with the next {@link #tick()}. */
    public boolean rollBack(Broadcast known, @Nullable Broadcast stored) {
        return locked(() -> reconciler.rollBack(known, stored));
    }

    public List<UUID> unfinished() {
        return locked(reconciler::unfinished);
    }

    /** Sends the requests for starts, expiries and retries that have become due. Call it a few times a second. */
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

    /** Returns why a peer's link is down, or nothing while it is up. */
    public Optional<String> problem(String peer) {
        Link link = links.get(peer);
        return link == null ? Optional.of("connecting") : link.problem();
    }

    /** Returns a peer's link, for the procedures that bypass the reconciler, such as status queries and link tests. */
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
            link.send(requireNonNull(translators.get(peer)).toLink(request));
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
