package org.cellbroadcast.database;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cellbroadcast.web.Problems;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the rows that a chore fails on apart from the others, so that one row never blocks a batch. */
public final class Quarantine {
    private static final Logger LOG = LoggerFactory.getLogger(Quarantine.class);
    private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** A row that has not been brought again for this long is taken to be gone. */
    private static final long FORGET_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Chores chores;
    private final String name;
    private final Map<UUID, Long> failedAtNanos = new ConcurrentHashMap<>();

    /** While it holds any row, the chore of this name counts as failing. */
    public Quarantine(Chores chores, String name) {
        this.chores = chores;
        this.name = name;
    }

    /**
     * Does the work for all rows together, and if that fails for each alone. A row that has failed alone is tried again
     * when it is brought a second later. An outage is no row's fault, and is thrown. The work must bear repeating.
     */
    public void work(Collection<UUID> ids, Consumer<List<UUID>> work) {
        long now = System.nanoTime();
        failedAtNanos.values().removeIf(at -> now - at > FORGET_NANOS);
        List<UUID> sound =
                ids.stream().filter(id -> !failedAtNanos.containsKey(id)).toList();
        List<UUID> due = ids.stream()
                .filter(id -> now - failedAtNanos.getOrDefault(id, now) > RETRY_NANOS)
                .toList();
        if (!sound.isEmpty() && failureOf(sound, work).isPresent()) {
            sound.forEach(id -> workAlone(id, work));
        }
        due.forEach(id -> workAlone(id, work));
        if (failedAtNanos.isEmpty()) {
            chores.works(name);
        }
    }

    private void workAlone(UUID id, Consumer<List<UUID>> work) {
        failureOf(List.of(id), work)
                .ifPresentOrElse(
                        error -> {
                            if (failedAtNanos.put(id, System.nanoTime()) == null) {
                                LOG.warn("{}: {} is set aside, and the others go on", name, id);
                            }
                            chores.fails(name, error);
                        },
                        () -> failedAtNanos.remove(id));
    }

    private static Optional<RuntimeException> failureOf(List<UUID> ids, Consumer<List<UUID>> work) {
        try {
            work.accept(ids);
            return Optional.empty();
        } catch (RuntimeException e) {
            if (Problems.isOutage(e)) {
                throw e;
            }
            return Optional.of(e);
        }
    }
}
