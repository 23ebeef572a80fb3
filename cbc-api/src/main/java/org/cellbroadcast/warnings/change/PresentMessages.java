package org.cellbroadcast.warnings.change;

import java.time.Clock;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.warning.AlertClass;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.WarningStore;
import org.springframework.stereotype.Component;

/** Works out the effects of a change on what a warning has already. */
@Component
class PresentMessages {
    private final WarningStore store;
    private final RequestResolver resolver;
    private final Clock clock;

    PresentMessages(WarningStore store, RequestResolver resolver, Clock clock) {
        this.store = store;
        this.resolver = resolver;
        this.clock = clock;
    }

    /** On all of its messages; until a version is approved, on those that were proposed. */
    Stream<Effect> altering(StoredWarning stored) {
        return stored.isHeld()
                ? proposed(Effect.Kind.ALTER, stored)
                : Effect.onMessages(Effect.Kind.ALTER, Effect.Subject.of(stored, authorOf(stored)), stored.warning());
    }

    /** Most warnings are cancelled at their first version, which needs no query. */
    private String authorOf(StoredWarning stored) {
        return stored.warning().version() == 1
                ? stored.origin().owner()
                : store.authorOf(stored.id()).name();
    }

    /** On the messages of the latest version that needed approval. */
    Stream<Effect> proposed(Effect.Kind kind, StoredWarning stored) {
        Approval approval = stored.approval();
        if (approval == null) {
            return Stream.empty();
        }
        Effect.Subject subject = Effect.Subject.of(stored, approval.requester().name());
        // A pending version whose area can no longer be read could be anywhere. One that is decided is nowhere.
        Footprint unknown = approval.isPending() ? Footprint.of(Area.WHOLE_NETWORK.targets()) : Footprint.EMPTY;
        return stored.pending()
                .flatMap(this::trialOf)
                .map(trial -> Effect.onMessages(kind, subject, trial))
                .orElseGet(() -> approval.messages().stream()
                        .map(it -> new Effect(
                                kind,
                                subject,
                                new AlertClass(new MessageIdentifier(it.messageIdentifier()), it.warningType()),
                                unknown)));
    }

    /** What a pending version comes to in the present inventory, unless it would now be refused. */
    private Optional<Warning> trialOf(Approval pending) {
        ResolvedRequest request = resolver.resolve(pending.submission(), Caller.SERVER);
        return request.findings().problems().stream().allMatch(ResolvedRequest::isAboutTiming)
                ? Optional.of(request.example(clock.instant()))
                : Optional.empty();
    }
}
