package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Payload;

/**
 * The intent for one MI and SN: what should be on air, where and when. This is all that the reconciler is told.
 *
 * @param revision rises with every change
 * @param timing rises with every change of schedule, which a radio node takes only through a stop and a write
 * @param stopAll whether this is an order to end every message in its scope, whoever sent it
 */
public record Broadcast(
        UUID id,
        int revision,
        MessageKey key,
        Payload payload,
        Instant issuedAt,
        Schedule schedule,
        int timing,
        Extent extent,
        boolean stopAll) {

    /** A Stop-All must carry identifiers, though they select nothing (TS 36.413 8.12.2.2). */
    static final MessageKey STOP_ALL_KEY = MessageKey.of(4370, 0);

    /** Of two ETWS messages, a real one ranks above a test, and then the one that started later. */
    private static final Comparator<Broadcast> RANK = Comparator.comparing(
                    (Broadcast it) -> !it.key.identifier().isTest())
            .thenComparing(Broadcast::startedAt);

    public static Broadcast of(
            UUID id, MessageKey key, Payload payload, Footprint area, Schedule schedule, Instant now) {
        return new Broadcast(id, 0, key, payload, now, schedule, 0, Extent.of(area), false);
    }

    public static Broadcast stopAll(UUID id, Footprint area, Instant now) {
        Extent nowhere = Extent.of(area).withdrawn();
        return new Broadcast(id, 0, STOP_ALL_KEY, Payload.NONE, now, new Schedule(now, 0, null), 0, nowhere, true);
    }

    public Broadcast with(Extent next) {
        return with(next, schedule);
    }

    /** This very intent when nothing changes. */
    public Broadcast with(Extent nextExtent, Schedule nextSchedule) {
        boolean retimed = !nextSchedule.equals(schedule);
        if (!retimed && nextExtent.equals(extent)) {
            return this;
        }
        return new Broadcast(
                id,
                revision + 1,
                key,
                payload,
                issuedAt,
                nextSchedule,
                timing + (retimed ? 1 : 0),
                nextExtent,
                stopAll);
    }

    public boolean isEtws() {
        return key.identifier().isEtws();
    }

    /** Whether it was to go on air as soon as it was issued. */
    public boolean isImmediate() {
        return !schedule.startsAt().isAfter(issuedAt);
    }

    /**
     * Returns the time by which to read the schedule. An immediate message has started even if the clock says otherwise,
     * since that clock has stepped back or is behind the one that issued it.
     */
    Instant scheduleTime(Instant now) {
        return isImmediate() && now.isBefore(schedule.startsAt()) ? schedule.startsAt() : now;
    }

    boolean isRunning(Instant now) {
        return schedule.isRunning(scheduleTime(now));
    }

    /** Two intents may differ under one revision, if the first was lost and its number given again. */
    boolean asksTheSameAs(Broadcast other) {
        return revision == other.revision
                && timing == other.timing
                && extent.wanted().equals(other.extent.wanted())
                && extent.barredPools().equals(other.extent.barredPools());
    }

    /** Returns this intent, wanted nowhere. One that waits for its first cells can be ended only by its schedule. */
    Broadcast withdrawn(Instant now) {
        return hasNeverHadCells() && !isOver(now)
                ? with(extent, new Schedule(schedule.startsAt(), schedule.repetitionSeconds(), now))
                : with(extent.withdrawn());
    }

    /** Whether it is wanted nowhere, now or later. */
    public boolean isOver(Instant now) {
        return (extent.wanted().isEmpty() && !hasNeverHadCells()) || schedule.hasEnded(now);
    }

    /** Such a message waits for cells to be imported, and holds its Serial Number meanwhile. */
    public boolean hasNeverHadCells() {
        return !stopAll && extent.reach().isEmpty();
    }

    /** Whether some cell may be asked for both messages at the same moment, now or later. */
    public boolean mayMeet(Broadcast other, Instant now) {
        return !isOver(now)
                && !other.isOver(now)
                && !schedule.hasEnded(other.schedule.startsAt())
                && !other.schedule.hasEnded(schedule.startsAt())
                && extent.wantedArea()
                        .without(other.extent.holes().filter(Target::isCell))
                        .mayMeet(
                                other.extent.wantedArea().without(extent.holes().filter(Target::isCell)));
    }

    /** Like {@link #outranks}, but also true for two that started at the same moment, where chance decides. */
    public boolean mayOutrank(Broadcast other) {
        return RANK.compare(this, other) >= 0;
    }

    Instant startedAt() {
        return Collections.max(List.of(issuedAt, schedule.startsAt()));
    }

    /** Whether this ETWS message keeps a cell that the other is asked for too. */
    boolean outranks(Broadcast other) {
        return RANK.thenComparing(Broadcast::id).compare(this, other) > 0;
    }
}
