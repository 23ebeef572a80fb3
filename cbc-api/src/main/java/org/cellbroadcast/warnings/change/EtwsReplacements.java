package org.cellbroadcast.warnings.change;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Extent;
import org.cellbroadcast.warning.AlertClass;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.WarningStore;
import org.springframework.stereotype.Component;

/**
 * Works out what an ETWS message and those of other warnings do to each other. A cell carries one at a time, so of two
 * that meet, the one that starts later ends the other there.
 */
@Component
class EtwsReplacements {
    /**
     * One ETWS message that ends another in the cells that they share. The audit log has it under both warnings.
     *
     * @param messageIdentifier that of the message that is replaced
     */
    record Replacement(UUID replaced, UUID by, Instant from, int messageIdentifier, int cells) {}

    /**
     * What comes of a new version's meeting with other ETWS warnings.
     *
     * @param effects those of the replacements that the new version itself makes
     * @param givingWay the cancels of scheduled warnings that must not replace it
     */
    record Outcome(List<Effect> effects, List<Replacement> replacements, List<Plan> givingWay) {
        static final Outcome NONE = new Outcome(List.of(), List.of(), List.of());
    }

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

    /**
     * An update that takes a message to the cells of a later one must replace that one there, or it would never be shown. So
     * the message then counts as issued now.
     */
    Warning ranked(Warning before, Warning next) {
        Instant now = clock.instant();
        List<Message> messages = next.messages().stream()
                .map(it -> it.isCurrent() && it.broadcast().isEtws() && meetsALaterOne(it.broadcast(), before, now)
                        ? it.issuedAt(now)
                        : it)
                .toList();
        return new Warning(next.id(), next.version(), next.term(), next.cancelledAt(), messages);
    }

    private boolean meetsALaterOne(Broadcast own, Warning before, Instant now) {
        Broadcast old = before.messages().stream()
                .map(Message::broadcast)
                .filter(it -> it.id().equals(own.id()))
                .findFirst()
                .orElse(null);
        if (old == null) {
            return false;
        }
        Extent extent = own.extent();
        Broadcast gained = old.isOver(now)
                ? own
                : own.with(new Extent(
                        extent.reach(), extent.wanted().minus(old.extent().wanted()), extent.barredPools()));
        return store.liveEtws().stream()
                .filter(it -> !it.warning().equals(before.id()))
                .anyMatch(
                        it -> gained.mayMeet(it.message(), now) && it.message().mayOutrank(own));
    }

    /** The caller's transaction must hold the lock that all ETWS identifiers share. */
    Outcome of(Warning next, Effect.Subject subject, ResolvedRequest request) {
        // An ETWS warning has one message.
        Broadcast own = next.current().stream()
                .map(Message::broadcast)
                .filter(Broadcast::isEtws)
                .findFirst()
                .orElse(null);
        if (own == null) {
            return Outcome.NONE;
        }
        List<WarningStore.LiveEtws> live = store.liveEtws();
        Instant now = clock.instant();
        next.refuseTestOver(live.stream().map(WarningStore.LiveEtws::message).toList(), now);
        List<Effect> effects = new ArrayList<>();
        List<Replacement> replacements = new ArrayList<>();
        List<Plan> givingWay = new ArrayList<>();
        for (WarningStore.LiveEtws other : live) {
            Broadcast theirs = other.message();
            if (other.warning().equals(next.id()) || !own.mayMeet(theirs, now)) {
                continue;
            }
            CallerLimits author = resolver.limitsOf(store.authorOf(other.warning()));
            if (own.mayOutrank(theirs)) {
                Effect.Subject their = Effect.Subject.of(
                        store.get(other.warning()), author.caller().name());
                Effect onTheirs = replacing(theirs, their, own);
                effects.add(onTheirs);
                replacements.add(replacement(onTheirs, next.id(), own, now));
                continue;
            }
            Effect onOwn = replacing(own, subject, theirs);
            boolean entitled = author.permits(List.of(onOwn));
            if (!entitled
                    && now.isBefore(theirs.schedule().startsAt())
                    && onOwn.alert().isGraverThan(AlertClass.of(theirs))) {
                givingWay.add(giveWay(store.lock(other.warning()), author, request));
                continue;
            }
            replacements.add(replacement(onOwn, other.warning(), theirs, now));
            if (!entitled) {
                request.findings()
                        .notice("At the time of this request, another ETWS warning was due to replace this one from "
                                + theirs.schedule().startsAt() + " in the cells that they share.");
            }
        }
        return new Outcome(effects, replacements, givingWay);
    }

    private static Effect replacing(Broadcast replaced, Effect.Subject subject, Broadcast by) {
        Footprint area = replaced.extent().wantedArea();
        return Effect.on(Effect.Kind.REPLACE, subject, replaced)
                .in(area.only(by.extent().wantedArea().covered(area)));
    }

    private static Replacement replacement(Effect effect, UUID by, Broadcast message, Instant now) {
        return new Replacement(
                effect.subject().warning(),
                by,
                Collections.max(List.of(now, message.schedule().startsAt())),
                effect.alert().identifier().value(),
                effect.area().targets().cellCount());
    }

    /**
     * A scheduled warning would have been refused had it come after the graver one, so it is cancelled in that one's
     * area, as if by its own author. Where the network cannot be told to leave that area out, all of it is cancelled.
     */
    private Plan giveWay(StoredWarning scheduled, CallerLimits author, ResolvedRequest graver) {
        StoredWarning told = scheduled.withNotices(Stream.concat(
                        scheduled.notices().stream(),
                        Stream.of(
                                "It is cancelled where it would have replaced a graver ETWS warning, which its sender may not change."))
                .distinct()
                .toList());
        Plan inArea = cancelPlanner.cancel(told, graver.cancelInItsArea(author));
        return inArea.fault() == null ? inArea : cancelPlanner.cancel(told, ResolvedCancel.ofAll(author));
    }
}
