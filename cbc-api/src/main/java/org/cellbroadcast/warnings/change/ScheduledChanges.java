package org.cellbroadcast.warnings.change;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cluster.Leadership;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.store.IntentStore;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.Transactions;
import org.cellbroadcast.warnings.store.WarningStore;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** The changes that the server makes to running warnings by itself: geo-fencing triggers, cells from an import, and times from a clock that was ahead. */
@Component
class ScheduledChanges {
    /** Servers' clocks may differ by this much before what one has sent is dated back by the leader. */
    private static final Duration TOLERATED_SKEW = Duration.ofSeconds(2);

    private final WarningChanges warnings;
    private final RequestResolver resolver;
    private final PresentMessages present;
    private final Gate gate;
    private final ChangeWriter writer;
    private final WarningStore store;
    private final Transactions transactions;
    private final Chores chores;
    private final Cells cells;
    private final IntentStore intents;
    private final Leadership leadership;
    private final Clock clock;

    /** The inventory whose cells all running warnings are known to have. */
    private volatile @Nullable Inventory followed;

    ScheduledChanges(
            WarningChanges warnings,
            RequestResolver resolver,
            PresentMessages present,
            Gate gate,
            ChangeWriter writer,
            WarningStore store,
            Transactions transactions,
            Chores chores,
            Cells cells,
            IntentStore intents,
            Leadership leadership,
            Clock clock) {
        this.warnings = warnings;
        this.resolver = resolver;
        this.present = present;
        this.gate = gate;
        this.writer = writer;
        this.store = store;
        this.transactions = transactions;
        this.chores = chores;
        this.cells = cells;
        this.intents = intents;
        this.leadership = leadership;
        this.clock = clock;
    }

    @Scheduled(fixedDelay = 1000)
    void repeatTriggers() {
        chores.attempt(
                "Sending geo-fencing triggers",
                () -> store.dueForTrigger(clock.instant()).forEach(id -> {
                    try {
                        Caller.SERVER.act(() -> warnings.trigger(id));
                    } catch (Refusal nothingToTrigger) {
                        change(
                                id,
                                stored -> stored.withTriggersEvery(
                                        stored.triggers().seconds(), clock.instant()));
                    }
                }));
    }

    /** It also runs after a start, since the server may have died between an import and this. */
    @Scheduled(fixedDelay = 200)
    void followInventory() {
        Inventory inventory = cells.inventory();
        if (writer.takeMissedImport() || !inventory.equals(followed)) {
            followed = null;
            chores.attempt("Giving running warnings their new cells", () -> {
                for (UUID id : store.liveWarnings()) {
                    change(id, stored -> stored.with(stored.warning().extend(inventory, clock.instant())));
                }
                followed = inventory;
            });
        }
    }

    /** The warnings keep their order among each other, and rank below any that has been sent in the last moments. */
    @Scheduled(fixedDelay = 500)
    void backdate() {
        chores.attempt("Dating warnings back", () -> {
            Instant limit = clock.instant().plus(TOLERATED_SKEW);
            List<UUID> ids = leadership.leads() ? intents.warningsIssuedAfter(limit) : List.of();
            Instant first = clock.instant().minus(TOLERATED_SKEW).minusMillis(ids.size());
            for (int i = 0; i < ids.size(); i++) {
                Instant time = first.plusMillis(i);
                change(
                        ids.get(i),
                        stored -> stored.with(Backdating.of(stored.warning(), limit, time))
                                .withTriggersEvery(stored.triggers().seconds(), clock.instant()));
            }
        });
    }

    private void change(UUID id, UnaryOperator<StoredWarning> change) {
        transactions.write(() -> {
            StoredWarning before = store.lock(id);
            Plan plan = Plan.keepingVersion(before, change.apply(before), present.altering(before));
            return writer.write(gate.judge(plan, Authority.of(resolver.limitsOf(Caller.SERVER))));
        });
    }
}
