package org.cellbroadcast.warnings.change;

import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.store.StoredWarning;

/**
 * What a change does to one message, in the terms in which a key's limits and the two-person rule are stated.
 *
 * @param area where it does so
 */
record Effect(Kind kind, Subject subject, MessageIdentifier alert, Footprint area) {
    /** A refusal names the problems of the first kind that has any. */
    enum Kind {
        /** A message that a warning has already is stopped, or left to the new version. */
        ALTER,
        /** The message goes on air, or stays there as part of the new version. */
        START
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

    /** One for each current message of a warning, in the cells where it is wanted. */
    static Stream<Effect> onMessages(Kind kind, Subject subject, Warning warning) {
        return warning.current().stream()
                .map(Message::broadcast)
                .map(it -> new Effect(
                        kind, subject, it.key().identifier(), it.extent().wantedArea()));
    }

    /** What a request would start, as far as that is known before it has Serial Numbers. */
    static Stream<Effect> ofProposals(StoredWarning stored, ResolvedRequest request) {
        Subject subject = Subject.of(stored, request.limits().caller().name());
        return request.proposals().stream().map(it -> new Effect(Kind.START, subject, it.identifier(), it.area()));
    }

    Effect in(Footprint part) {
        return new Effect(kind, subject, alert, part);
    }
}
