package org.cellbroadcast.warnings.change;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.warning.AlertClass;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.springframework.stereotype.Component;

/** Works out what a version that awaits approval would put on air, and what a cancel leaves of it. */
@Component
class PendingVersions {
    private final RequestResolver resolver;
    private final Levels levels;
    private final Clock clock;

    PendingVersions(RequestResolver resolver, Levels levels, Clock clock) {
        this.resolver = resolver;
        this.levels = levels;
        this.clock = clock;
    }

    /** One for each message of the warning's latest version that needed approval. */
    Stream<Effect> effects(Effect.Kind kind, StoredWarning stored) {
        // A pending version whose area can no longer be read could be anywhere. One that is decided is nowhere.
        return effects(
                kind,
                stored,
                stored.pending().isPresent() ? Footprint.of(Area.WHOLE_NETWORK.targets()) : Footprint.EMPTY);
    }

    /** @param unknown stands in for the area of a version that cannot be worked out */
    private Stream<Effect> effects(Effect.Kind kind, StoredWarning stored, Footprint unknown) {
        Approval approval = stored.approval();
        if (approval == null) {
            return Stream.empty();
        }
        Effect.Subject subject = Effect.Subject.of(stored, approval.requester().name());
        return stored.pending()
                .flatMap(this::trialOf)
                .map(trial -> Effect.onMessages(kind, subject, trial))
                .orElseGet(() -> approval.messages().stream()
                        .map(it -> new AlertClass(new MessageIdentifier(it.messageIdentifier()), it.warningType()))
                        .map(alert -> new Effect(kind, subject, alert, unknown)))
                .flatMap(levels.asAsked(approval));
    }

    /** A version that can no longer be read cannot be approved either, so any approver of its categories may reject it. */
    Stream<Effect> rejecting(StoredWarning stored) {
        return effects(Effect.Kind.ALTER, stored, Footprint.EMPTY);
    }

    /** The effects of withdrawing an update that awaits approval, if there is one. */
    Stream<Effect> withdrawing(StoredWarning stored) {
        return stored.hasNoMessages() || stored.pending().isEmpty()
                ? Stream.empty()
                : effects(Effect.Kind.WITHDRAW, stored);
    }

    /**
     * Takes a part out of a pending version, so that its approval does not undo a cancel. If nothing would be left it
     * stays whole, since taking all would be the withdrawal that this caller may not make.
     */
    Approval exclude(Approval pending, CancelRequest.Part part, CallerLimits by) {
        String cancel = "After this version was proposed, " + by.caller().name() + " cancelled ";
        Approval reduced = pending.withCancelled(Stream.concat(pending.cancelledParts().stream(), Stream.of(part))
                        .toList())
                .withNotice(cancel + "a part of the warning. That part is left out.");
        Warning trial = trialOf(pending).orElse(null);
        if (trial == null) {
            return pending.cancelledParts().contains(part) ? pending : reduced;
        }
        Warning rest = leaveOut(List.of(part), trial, by.inventory());
        if (rest.cancelledAt() != null) {
            return pending.withNotice(cancel + "the warning wherever this version would put it on air.");
        }
        return rest.equals(trial) ? pending : reduced.showingRestOf(rest);
    }

    /** Leaves the cancelled parts out of the messages that a pending version has been worked out to. */
    Warning leaveOut(List<CancelRequest.Part> cancelled, Warning warning, Inventory inventory) {
        Warning rest = warning;
        for (CancelRequest.Part part : cancelled) {
            rest = rest.without(part.languages(), requireNonNull(part.area()), inventory, clock.instant());
        }
        return rest;
    }

    /** What a pending version comes to in the present inventory, unless its area can no longer be read. */
    private Optional<Warning> trialOf(Approval pending) {
        ResolvedRequest request = resolver.resolve(pending.submission(), Caller.SERVER);
        return request.readable()
                ? Optional.of(leaveOut(
                        pending.cancelledParts(),
                        request.example(clock.instant()),
                        request.limits().inventory()))
                : Optional.empty();
    }
}
