package org.cellbroadcast.warnings.change;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Schedule;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;

/**
 * Moves to the present what was sent at once under a clock that was ahead. Such a warning is on air, yet would show as
 * scheduled, outlast its count and outrank every new ETWS message until the clock had caught up.
 */
final class Backdating {
    private Backdating() {}

    /** Dates back to {@code time} the immediate messages that were issued after {@code limit}. They keep their Serial Numbers. */
    static Warning of(Warning warning, Instant limit, Instant time) {
        Predicate<Message> early = it -> it.broadcast().isImmediate()
                && it.broadcast().issuedAt().isAfter(limit)
                && !it.broadcast().isOver(time);
        Timing.Term term = warning.term();
        Timing.Term next = term;
        if (term.startsAt().isAfter(time) && warning.current().stream().anyMatch(early)) {
            Instant countEnd = term.countEndsAt();
            // Where texts have times of their own, the term's end is only the latest of theirs.
            boolean keepsEnd = countEnd == null || warning.hasTextsWithOwnTimes();
            next = new Timing.Term(
                    term.asked(), time, keepsEnd ? countEnd : time.plus(Duration.between(term.startsAt(), countEnd)));
        }
        List<Message> messages = new ArrayList<>();
        for (Message message : warning.messages()) {
            Schedule own = message.broadcast().schedule();
            Schedule schedule = own.equals(term.schedule())
                    ? next.schedule()
                    : startedBy(own, time, message.role() == Message.Role.TRIGGER);
            messages.add(early.test(message) ? reissued(message, schedule, time) : message);
        }
        return new Warning(warning.id(), warning.version(), next, warning.cancelledAt(), messages);
    }

    private static Schedule startedBy(Schedule schedule, Instant time, boolean keepsLength) {
        Instant end = schedule.endsAt();
        return schedule.startsAt().isAfter(time)
                ? new Schedule(
                        time,
                        schedule.repetitionSeconds(),
                        keepsLength && end != null ? time.plus(Duration.between(schedule.startsAt(), end)) : end)
                : schedule;
    }

    private static Message reissued(Message message, Schedule schedule, Instant time) {
        Broadcast old = message.broadcast();
        int timing = old.timing() + (schedule.equals(old.schedule()) ? 0 : 1);
        Broadcast next = new Broadcast(
                old.id(), old.revision() + 1, old.key(), old.payload(), time, schedule, timing, old.extent(), false);
        return new Message(message.id(), message.role(), message.language(), message.text(), next, message.catchment());
    }
}
