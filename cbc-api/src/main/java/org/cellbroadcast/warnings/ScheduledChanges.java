package org.cellbroadcast.warnings;

import java.time.Clock;
import java.util.UUID;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.warning.Refusal;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** What running warnings need from time to time. */
@Component
class ScheduledChanges {
    private final WarningRepository rows;
    private final WarningStore store;
    private final Transactions transactions;
    private final ChangeWriter writer;
    private final WarningChanges warnings;
    private final Chores chores;
    private final Cells cells;
    private final Clock clock;

    ScheduledChanges(
            WarningRepository rows,
            WarningStore store,
            Transactions transactions,
            ChangeWriter writer,
            WarningChanges warnings,
            Chores chores,
            Cells cells,
            Clock clock) {
        this.rows = rows;
        this.store = store;
        this.transactions = transactions;
        this.writer = writer;
        this.warnings = warnings;
        this.chores = chores;
        this.cells = cells;
        this.clock = clock;
    }

    @Scheduled(fixedDelay = 1000)
    void repeatTriggers() {
        chores.attempt(
                "Sending geo-fencing triggers",
                () -> rows.dueForTrigger(clock.instant()).forEach(id -> {
                    try {
                        Caller.SERVER.act(() -> warnings.trigger(id));
                    } catch (Refusal nothingToTrigger) {
                        transactions.write(() -> {
                            StoredWarning stored = writer.lock(id);
                            stored.row().planTrigger(stored.warning(), clock.instant());
                            rows.save(stored.row());
                            return stored;
                        });
                    }
                }));
    }

    /** Also runs after a start, since the server may have died between an import and this. */
    @Scheduled(fixedDelay = 200)
    void followInventory() {
        Inventory inventory = cells.inventory();
        if (inventory.equals(writer.followed.getAndSet(inventory))) {
            return;
        }
        chores.attempt("Giving running warnings their new cells", () -> {
            try {
                for (UUID id : store.liveWarnings()) {
                    transactions.write(() -> {
                        StoredWarning old = writer.lock(id);
                        return writer.saveMessages(old, old.warning().extend(inventory, clock.instant()));
                    });
                }
            } catch (RuntimeException e) {
                writer.followed.set(null);
                throw e;
            }
        });
    }
}
