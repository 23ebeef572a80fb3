package org.cellbroadcast.sim.radio;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;

/**
 * One simulated cell, following TS 36.413 8.12. It identifies a message by its Message Identifier and all 16 bits of
 * its Serial Number.
 */
final class RadioCell {
    final Cell facts;
    final List<Handset> camped = new ArrayList<>();
    Habits habits = Habits.NONE;

    private final Map<MessageKey, OnAir> messages = new LinkedHashMap<>();
    /** The CBSP emergency message, which is the ETWS primary notification of a GSM cell. */
    private final Map<MessageKey, OnAir> emergency = new HashMap<>();

    private boolean failed;
    private boolean emergencyFailed;

    RadioCell(Cell facts) {
        this.facts = facts;
    }

    boolean isIn(Set<Target> area) {
        return area.isEmpty()
                || habits.ignoresAreaList()
                || area.contains(facts.id())
                || area.contains(trackingArea())
                || facts.emergencyAreas().stream().anyMatch(area::contains);
    }

    TrackingArea trackingArea() {
        return requireNonNull(facts.route().trackingArea());
    }

    /** Carries out a write or stop. Returns the number of broadcasts to report, or nothing if it did not succeed. */
    OptionalInt carryOut(Order order, Instant now) {
        expire(now);
        if (order.kind() == Order.Kind.WRITE) {
            return write(new OnAir(order.key(), asUnderstood(requireNonNull(order.transmission())), now))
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

    private Transmission asUnderstood(Transmission asked) {
        return !habits.noConcurrentBroadcast()
                ? asked
                : new Transmission(
                        asked.periodSeconds(),
                        asked.count(),
                        false,
                        asked.warningType(),
                        asked.coding(),
                        asked.cbData(),
                        asked.coordinates());
    }

    private boolean write(OnAir message) {
        if (failed || message.frames(facts.id().technology()).isEmpty()) {
            return false;
        }
        if (habits.ignoresCountOfZero() && message.transmission().count() == 0) {
            return true;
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
        return Stream.concat(
                        emergency.values().stream().filter(it -> !messages.containsKey(it.key())),
                        messages.values().stream())
                .toList();
    }

    /** Finds a message as a BSC or RNC does, ignoring the Update Number. */
    Optional<OnAir> find(boolean isEmergency, MessageKey key, Instant now) {
        expire(now);
        return (isEmergency ? emergency : messages)
                .values().stream().filter(it -> it.key().isUpdateOf(key)).findFirst();
    }

    boolean hasEmergency(Instant now) {
        expire(now);
        return !emergency.isEmpty();
    }

    void put(boolean isEmergency, OnAir message) {
        (isEmergency ? emergency : messages).put(message.key(), message);
        broadcast(message, message.since());
    }

    void remove(OnAir message) {
        emergency.values().remove(message);
        messages.values().remove(message);
    }

    /** Broadcasts the next repetition of every message on air. */
    void repeat(Instant now) {
        expire(now);
        Stream.concat(emergency.values().stream(), messages.values().stream())
                .forEach(message -> broadcast(message, now));
    }

    boolean hasFailed() {
        return failed;
    }

    boolean hasFailedForEmergencies() {
        return emergencyFailed;
    }

    void setEmergencyFailed(boolean down) {
        emergencyFailed = down;
        emergency.clear();
    }

    /** Fails or restarts the cell. In both cases it loses the messages that it was broadcasting. */
    void setFailed(boolean down) {
        failed = down;
        emergency.clear();
        messages.clear();
    }

    private void broadcast(OnAir message, Instant now) {
        for (Octets frame : message.frames(facts.id().technology())) {
            camped.forEach(
                    handset -> handset.receive(frame, message.transmission().coordinates(), facts, now));
        }
    }

    /** An eNB or gNB goes on with an ETWS primary notification when the count is used up (TS 36.413 8.12.1.2). */
    private void expire(Instant now) {
        if (!facts.id().technology().keepsMessages()) {
            messages.replaceAll((key, message) -> {
                Transmission sent = message.transmission();
                return sent.warningType() == null || !message.isUsedUp(now)
                        ? message
                        : new OnAir(
                                key,
                                new Transmission(
                                        sent.periodSeconds(),
                                        0,
                                        sent.concurrent(),
                                        sent.warningType(),
                                        null,
                                        null,
                                        null),
                                message.since());
            });
        }
        messages.values().removeIf(message -> message.isUsedUp(now));
        emergency.values().removeIf(message -> message.isUsedUp(now));
    }
}
