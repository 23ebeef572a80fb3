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
class Upkeep {
    private final WarningRepository rows;
    private final WarningStore store;
    private final Transactions transactions;
    private final Changes changes;
    private final Warnings warnings;
    private final Chores chores;
    private final Cells cells;
    private final Clock clock;

    Upkeep(
            WarningRepository rows,
            WarningStore store,
            Transactions transactions,
            Changes changes,
            Warnings warnings,
            Chores chores,
            Cells cells,
            Clock clock) {
        this.rows = rows;
        this.store = store;
        this.transactions = transactions;
        this.changes = changes;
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
                            Stored stored = changes.lock(id);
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
        if (inventory.equals(changes.followed.getAndSet(inventory))) {
            return;
        }
        chores.attempt("Giving running warnings their new cells", () -> {
            try {
                for (UUID id : store.liveWarnings()) {
                    transactions.write(() -> {
                        Stored old = changes.lock(id);
                        return changes.saveMessages(old, old.warning().extend(inventory, clock.instant()));
                    });
                }
            } catch (RuntimeException e) {
                changes.followed.set(null);
                throw e;
            }
        });
    }
}
