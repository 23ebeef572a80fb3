package org.cellbroadcast.admission;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** So many places, of which one key may hold a share. Keys that wait take turns, however many requests each has waiting. */
final class Places {
    private final int total;
    private final int share;
    private final Map<String, Integer> held = new HashMap<>();
    /** The key whose turn is next comes first. */
    private final Map<String, Deque<CountDownLatch>> waiting = new LinkedHashMap<>();

    private int taken;

    Places(int total, int share) {
        this.total = total;
        this.share = share;
    }

    /** Returns whether the key has got a place in that time. */
    boolean take(String key, Duration patience) {
        CountDownLatch turn = new CountDownLatch(1);
        synchronized (this) {
            waiting.computeIfAbsent(key, first -> new ArrayDeque<>()).add(turn);
            serve();
        }
        try {
            return turn.await(patience.toNanos(), TimeUnit.NANOSECONDS) || !withdraw(key, turn);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return !withdraw(key, turn);
        }
    }

    synchronized void release(String key) {
        taken--;
        held.computeIfPresent(key, (same, count) -> count == 1 ? null : count - 1);
        serve();
    }

    synchronized int taken() {
        return taken;
    }

    synchronized int waiting() {
        return waiting.values().stream().mapToInt(Deque::size).sum();
    }

    /** Returns false if the turn has come meanwhile. */
    private synchronized boolean withdraw(String key, CountDownLatch turn) {
        waiting.computeIfPresent(key, (same, turns) -> turns.remove(turn) && turns.isEmpty() ? null : turns);
        return turn.getCount() > 0;
    }

    /** Each call follows one arrival or one release, so at most one request can go ahead. */
    private void serve() {
        waiting.keySet().stream()
                .filter(key -> taken < total && held.getOrDefault(key, 0) < share)
                .findFirst()
                .ifPresent(key -> {
                    Deque<CountDownLatch> turns = requireNonNull(waiting.remove(key));
                    taken++;
                    held.merge(key, 1, Integer::sum);
                    turns.remove().countDown();
                    if (!turns.isEmpty()) {
                        waiting.put(key, turns);
                    }
                });
    }
}
