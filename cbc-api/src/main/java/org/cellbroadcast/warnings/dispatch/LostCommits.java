package org.cellbroadcast.warnings.dispatch;

import static java.util.stream.Collectors.toMap;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.database.Quarantine;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.warnings.store.IntentStore;
import org.cellbroadcast.warnings.store.LiveMessage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Brings the network back to what the database says when that has lost commits, as after the promotion of a standby
 * that lagged. An intent with no row is stopped, since nobody could see or cancel it.
 */
@Component
class LostCommits {
    private static final Logger LOG = LoggerFactory.getLogger(LostCommits.class);

    /** The outcome is {@code stopped} or {@code rolled-back}. */
    record Entry(int messageIdentifier, int serialNumber, String outcome) {}

    private final IntentStore intents;
    private final Audit audit;
    private final Quarantine quarantine;
    private final Counter lost;
    private final AtomicLong reconnections = new AtomicLong();
    private volatile long reconnectionsChecked;

    LostCommits(IntentStore intents, Audit audit, Chores chores, MeterRegistry meters) {
        this.intents = intents;
        this.audit = audit;
        quarantine = new Quarantine(chores, "Comparing a message with its row");
        lost = Counter.builder("cbc.lost.commits")
                .description("Messages whose row or latest change the database has lost")
                .register(meters);
    }

    /** Has the next check compare every live message, since a lost revision's number may have been given again. */
    void reconnected() {
        reconnections.incrementAndGet();
    }

    void check(Switchboard board, List<LiveMessage> live) {
        long seen = reconnections.get();
        Set<UUID> suspects = new HashSet<>(board.unfinished());
        for (LiveMessage message : live) {
            if (seen != reconnectionsChecked || board.knows(message.id(), message.revision() + 1)) {
                suspects.add(message.id());
            } else {
                suspects.remove(message.id());
            }
        }
        quarantine.work(suspects, ids -> compare(board, ids));
        reconnectionsChecked = seen;
    }

    /** An intent is offered only after its commit, so a row that is read after it can be older only through a loss. */
    private void compare(Switchboard board, List<UUID> ids) {
        List<Broadcast> known =
                ids.stream().flatMap(id -> board.intent(id).stream()).toList();
        Map<UUID, Broadcast> stored = intents.find(ids).broadcasts().stream().collect(toMap(Broadcast::id, it -> it));
        for (Broadcast intent : known) {
            Broadcast row = stored.get(intent.id());
            if (board.rollBack(intent, row)) {
                report(intent, row == null);
            }
        }
    }

    private void report(Broadcast intent, boolean stopped) {
        MessageKey key = intent.key();
        lost.increment();
        LOG.error(
                stopped
                        ? "The database has lost message {}, which is therefore stopped. Send it again if it is needed"
                        : "The database has lost a change to message {}, which is therefore undone. Make it again if it is needed",
                key);
        audit.record(
                "database.lost",
                intent.id(),
                new Entry(key.identifier().value(), key.serial().value(), stopped ? "stopped" : "rolled-back"));
    }
}
