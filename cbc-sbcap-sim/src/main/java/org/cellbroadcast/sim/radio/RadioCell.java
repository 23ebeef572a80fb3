package org.cellbroadcast.sim.radio;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;

/** One cell, following TS 36.413 8.12. A message is identified by its MI and all 16 bits of its SN. */
final class RadioCell {
    final Cell facts;
    final List<Handset> camped = new ArrayList<>();
    private final Map<MessageKey, OnAir> messages = new LinkedHashMap<>();
    private boolean failed;

    RadioCell(Cell facts) {
        this.facts = facts;
    }

    boolean isIn(Set<Target> area) {
        return area.isEmpty()
                || area.contains(facts.id())
                || area.contains(trackingArea())
                || facts.emergencyAreas().stream().anyMatch(area::contains);
    }

    TrackingArea trackingArea() {
        return requireNonNull(facts.route().trackingArea());
    }

    /** Present when the cell reports the order as done, with how often a stopped message had been sent. */
    OptionalInt carryOut(Order order, Instant now) {
        expire(now);
        if (order.kind() == Order.Kind.WRITE) {
            return write(new OnAir(order.key(), requireNonNull(order.transmission()), now))
                    ? OptionalInt.of(0)
                    : OptionalInt.empty();
        }
        if (order.kind() == Order.Kind.STOP) {
            OnAir stopped = messages.remove(order.key());
            return stopped == null ? OptionalInt.empty() : OptionalInt.of(stopped.broadcastsAt(now));
        }
        boolean any = !messages.isEmpty();
        messages.clear();
        return any ? OptionalInt.of(0) : OptionalInt.empty();
    }

    private boolean write(OnAir message) {
        if (failed || message.frames().isEmpty()) {
            return false;
        }
        // A repeat starts nothing and changes nothing, not even the period.
        if (!messages.containsKey(message.key())) {
            if (!message.transmission().concurrent()) {
                messages.clear();
            }
            messages.put(message.key(), message);
            broadcast(message, message.since());
        }
        return true;
    }

    List<OnAir> onAir(Instant now) {
        expire(now);
        return List.copyOf(messages.values());
    }

    /** The next repetition of everything on air. */
    void repeat(Instant now) {
        onAir(now).forEach(message -> broadcast(message, now));
    }

    boolean hasFailed() {
        return failed;
    }

    /** Either way the cell loses what it was broadcasting. */
    void setFailed(boolean down) {
        failed = down;
        messages.clear();
    }

    private void broadcast(OnAir message, Instant now) {
        for (Octets frame : message.frames()) {
            camped.forEach(
                    handset -> handset.receive(frame, message.transmission().coordinates(), facts, now));
        }
    }

    private void expire(Instant now) {
        messages.values().removeIf(message -> message.isUsedUp(now));
    }
}
