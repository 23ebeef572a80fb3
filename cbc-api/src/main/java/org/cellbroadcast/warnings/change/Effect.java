package org.cellbroadcast.warnings.change;

import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.warning.AlertClass;
import org.cellbroadcast.warning.Catchment;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.store.StoredWarning;

/**
 * What a change does to one message, in the terms in which a key's limits and the two-person rule are stated.
 *
 * @param area where it does so
 */
record Effect(Kind kind, Subject subject, AlertClass alert, Footprint area) {
    /** A refusal names the problems of the first kind that has any. */
    enum Kind {
        /** A message that a warning has already is stopped, or left to the new version. */
        ALTER(""),
        /** The message goes on air, or stays there as part of the new version. */
        START(""),
        /** The message is part of an update that awaits approval, and that update is taken back. */
        WITHDRAW("it would withdraw an update that awaits approval: "),
        /** The message is part of an update that stays pending, but will not go on air in the area of this effect. */
        EXCLUDE(""),
        /** The ETWS message of another warning is ended where a new one meets it. */
        REPLACE("it would replace another ETWS warning in the cells that they share: ");

        /** A refusal begins with this where the request itself does not show what is refused. */
        final String context;

        Kind(String context) {
            this.context = context;
        }
    }

    /**
     * The warning that a message belongs to.
     *
     * @param owner who first sent the warning
     * @param author whose send or update the message is part of
     */
    record Subject(UUID warning, String owner, String author) {
        static Subject of(StoredWarning stored, String author) {
            return new Subject(stored.id(), stored.origin().owner(), author);
        }
    }

    /** In the cells where the message is wanted. */
    static Effect on(Kind kind, Subject subject, Broadcast message) {
        return new Effect(
                kind, subject, AlertClass.of(message), message.extent().wantedArea());
    }

    /** One for each current message  of a warning. */
    static Stream<Effect> onMessages(Kind kind, Subject subject, Warning warning) {
        return warning.current().stream()
                .map(it -> on(kind, subject, it.broadcast()).orWholeNetwork(it.catchment()));
    }

    /** What a request would start, as far as that is known before it has Serial Numbers. */
    static Stream<Effect> ofProposals(StoredWarning stored, ResolvedRequest request) {
        Subject subject = Subject.of(stored, request.limits().caller().name());
        return request.proposals().stream()
                .map(it -> new Effect(Kind.START, subject, AlertClass.of(it.identifier(), it.payload()), it.area())
                        .orWholeNetwork(it.catchment()))
                .flatMap(request::asAsked);
    }

    /** A start in the whole network less some cells names its cells, and still needs the right to the whole network. */
    private Effect orWholeNetwork(Catchment asked) {
        return kind == Kind.START && asked.isWholeNetwork() && !area.targets().hasWholeNetwork()
                ? in(area.union(Footprint.of(Area.WHOLE_NETWORK.targets())))
                : this;
    }

    Effect in(Footprint part) {
        return new Effect(kind, subject, alert, part);
    }
}
