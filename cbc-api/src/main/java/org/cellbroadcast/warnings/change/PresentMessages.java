package org.cellbroadcast.warnings.change;

import java.util.stream.Stream;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.WarningStore;
import org.springframework.stereotype.Component;

/** Works out the effects of a change on the messages that a warning has already. */
@Component
class PresentMessages {
    private final WarningStore store;
    private final PendingVersions pending;
    private final Levels levels;

    PresentMessages(WarningStore store, PendingVersions pending, Levels levels) {
        this.store = store;
        this.pending = pending;
        this.levels = levels;
    }

    /** One for each of its current messages; until a version is approved, for each that was proposed. */
    Stream<Effect> altering(StoredWarning stored) {
        if (stored.hasNoMessages()) {
            return pending.effects(Effect.Kind.ALTER, stored);
        }
        // Most warnings are cancelled at their first version, whose author is known without a query.
        String author = stored.warning().version() == 1
                ? stored.origin().owner()
                : store.authorOf(stored.id()).name();
        return Effect.onMessages(Effect.Kind.ALTER, Effect.Subject.of(stored, author), stored.warning())
                .flatMap(levels.asAsked(stored.warning()));
    }
}
