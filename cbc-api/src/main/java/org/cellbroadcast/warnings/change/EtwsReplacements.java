package org.cellbroadcast.warnings.change;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.WarningStore;
import org.springframework.stereotype.Component;

/**
 * Works out what an ETWS message does to the ETWS messages of other warnings. A cell carries one at a time, so of two
 * that meet, the one that starts later ends the other there.
 */
@Component
class EtwsReplacements {
    private final WarningStore store;
    private final RequestResolver resolver;
    private final CancelPlanner cancelPlanner;
    private final Clock clock;

    EtwsReplacements(WarningStore store, RequestResolver resolver, CancelPlanner cancelPlanner, Clock clock) {
        this.store = store;
        this.resolver = resolver;
        this.cancelPlanner = cancelPlanner;
        this.clock = clock;
    }

    /** What a new version does to other warnings. */
    record Outcome(List<Effect> replaced, List<Plan> cancels) {}

    /** The caller's transaction must hold the lock that all ETWS identifiers share. */
    Outcome of(Warning next, Effect.Subject subject, ResolvedRequest request) {
        List<Broadcast> own = next.current().stream()
                .map(Message::broadcast)
                .filter(Broadcast::isEtws)
                .toList();
        List<WarningStore.LiveEtws> live = own.isEmpty() ? List.of() : store.liveEtws();
        Instant now = clock.instant();
        next.refuseTestOver(live.stream().map(WarningStore.LiveEtws::message).toList(), now);
        List<Effect> replaced = new ArrayList<>();
        List<Plan> cancels = new ArrayList<>();
        for (Broadcast message : own) {
            for (WarningStore.LiveEtws other : live) {
                if (other.warning().equals(next.id()) || !message.mayMeet(other.message(), now)) {
                    continue;
                }
                StoredWarning theirs = store.get(other.warning());
                Caller author = store.authorOf(theirs.id());
                if (message.mayOutrank(other.message())) {
                    replaced.add(replacing(other.message(), Effect.Subject.of(theirs, author.name()), message));
                } else if (!resolver.limitsOf(author).permits(List.of(replacing(message, subject, other.message())))) {
                    cancels.addAll(forestall(other, request, now).stream().toList());
                }
            }
        }
        return new Outcome(replaced, cancels);
    }

    private static Effect replacing(Broadcast replaced, Effect.Subject subject, Broadcast by) {
        Footprint area = replaced.extent().wantedArea();
        return Effect.on(Effect.Kind.REPLACE, subject, replaced)
                .in(area.only(by.extent().wantedArea().covered(area)));
    }

    /**
     * The other message would replace this one, which its author may not change. It would have been refused had it come
     * second, so while it is still scheduled it is cancelled in these cells, provided that this sender may do so.
     */
    private Optional<Plan> forestall(WarningStore.LiveEtws other, ResolvedRequest request, Instant now) {
        Instant start = other.message().schedule().startsAt();
        Optional<Plan> cancel = Optional.of(other.warning())
                .filter(id -> now.isBefore(start))
                .map(id -> cancelPlanner.cancel(store.lock(id), request.cancelInItsArea()))
                .filter(plan -> plan.fault() == null && request.limits().permits(plan.effects()));
        request.findings()
                .notice(
                        cancel.isPresent()
                                ? "An ETWS warning that was to start at " + start + " would replace this one, which its"
                                        + " sender may not do. It is cancelled in the cells that they share."
                                : "Another ETWS warning replaces this one from " + start
                                        + " in the cells that they share.");
        return cancel;
    }
}
