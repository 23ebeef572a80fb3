package org.cellbroadcast.cluster;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.text.Words;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** What servers tell each other, by LISTEN and NOTIFY. It only wakes them: the facts are always in the tables. */
@Component
public class News implements AutoCloseable {
    /** A payload holds 8,000 octets. */
    private static final int IDS_AT_ONCE = 200;

    /** This server's name, which its sessions bear. */
    final String server;

    /** Whether there is anybody to tell. */
    private volatile boolean company;

    private final Map<Topic, Tray> incoming = new ConcurrentHashMap<>();
    private final Map<Topic, Tray> outgoing = new ConcurrentHashMap<>();
    private final JdbcTemplate jdbc;
    private final Chores chores;

    /** Gathers ids for one consumer on a thread of its own, and keeps them until that has succeeded. */
    @SuppressWarnings("FutureReturnValueIgnored") // A chore reports its own failure.
    private final class Tray {
        final ScheduledExecutorService thread =
                Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("news", true));
        private final String name;
        private final Consumer<Set<UUID>> consumer;
        private Set<UUID> ids = new HashSet<>();
        private boolean everything;
        private boolean scheduled;

        Tray(String name, Consumer<Set<UUID>> consumer) {
            this.name = name;
            this.consumer = consumer;
        }

        synchronized void add(Collection<UUID> more, int afterMillis) {
            ids.addAll(more);
            everything |= more.isEmpty();
            if (!scheduled && !thread.isShutdown()) {
                scheduled = true;
                thread.schedule(() -> chores.attempt(name, this::deliver), afterMillis, TimeUnit.MILLISECONDS);
            }
        }

        private synchronized List<Set<UUID>> take() {
            List<Set<UUID>> taken = Stream.of(ids, Set.<UUID>of())
                    .skip(ids.isEmpty() ? 1 : 0)
                    .limit(everything ? 2 : 1)
                    .toList();
            ids = new HashSet<>();
            everything = false;
            scheduled = false;
            return taken;
        }

        private void deliver() {
            List<Set<UUID>> taken = take();
            try {
                taken.forEach(consumer);
            } catch (RuntimeException e) {
                taken.forEach(again -> add(again, 500));
                throw e;
            }
        }
    }

    News(JdbcTemplate jdbc, Chores chores) {
        this.jdbc = jdbc;
        this.chores = chores;
        String own = jdbc.queryForObject("SHOW application_name", String.class);
        server = own != null && own.matches("cbc-[-\\p{XDigit}]{36}") ? own : "cbc-" + UUID.randomUUID();
    }

    /** No ids mean that anything may have changed, as after a lost connection. A topic has one listener. */
    public void listen(Topic topic, Consumer<Set<UUID>> listener) {
        incoming.put(topic, new Tray("Following " + Words.of(topic), listener));
    }

    /** Tells the others when the caller's transaction commits. */
    public void announce(Topic topic) {
        send(topic, Set.of());
    }

    /** Tells the others in a moment. A NOTIFY inside the change's transaction would make all commits queue for one lock. */
    public void tell(Topic topic, Collection<UUID> ids) {
        if (company) {
            outgoing.computeIfAbsent(
                            topic, key -> new Tray("Telling of " + Words.of(topic), gathered -> send(topic, gathered)))
                    .add(ids, 0);
        }
    }

    private void send(Topic topic, Set<UUID> ids) {
        List<String> all = ids.stream().map(UUID::toString).toList();
        for (int from = 0; from == 0 || from < all.size(); from += IDS_AT_ONCE) {
            jdbc.query(
                    "SELECT pg_notify(?, ?)",
                    row -> {},
                    Lease.CHANNEL,
                    server + " " + topic + " "
                            + String.join(" ", all.subList(from, Math.min(all.size(), from + IDS_AT_ONCE))));
        }
    }

    /** What a later release says, and this one does not know, is passed over. */
    void heard(String payload) {
        List<String> words = List.of(payload.split(" "));
        incoming.forEach((topic, tray) -> {
            if (words.size() > 1 && !words.get(0).equals(server) && words.get(1).equals(topic.name())) {
                tray.add(words.stream().skip(2).map(UUID::fromString).toList(), 0);
            }
        });
    }

    /** A newcomer may have been waiting for news since before it was noticed. */
    void noteCompany(boolean present) {
        boolean joined = present && !company;
        company = present;
        if (joined) {
            Stream.of(Topic.STATUSES, Topic.EVENTS).forEach(topic -> tell(topic, Set.of()));
        }
    }

    void missed() {
        incoming.values().forEach(tray -> tray.add(Set.of(), 0));
    }

    @Override
    public void close() {
        Stream.concat(incoming.values().stream(), outgoing.values().stream()).forEach(tray -> tray.thread.shutdown());
    }
}
