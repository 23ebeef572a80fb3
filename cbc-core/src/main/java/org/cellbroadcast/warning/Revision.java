package org.cellbroadcast.warning;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Schedule;
import org.jspecify.annotations.Nullable;

/** Makes the next version of a warning: it decides which texts keep their Serial Numbers, and which get new ones. */
final class Revision {
    private final Warning warning;
    private final List<Message> messages;
    private final Set<UUID> own;
    private final Warning.Occasion occasion;

    Revision(Warning warning, Warning.Occasion occasion) {
        this.warning = warning;
        this.messages = warning.messages();
        this.own = messages.stream().map(message -> message.broadcast().id()).collect(toSet());
        this.occasion = occasion;
    }

    /** Returns the warning itself if nothing changes. The timing is that of the proposals that have none of their own. */
    Warning to(List<Proposal> proposals, Timing timing) {
        Instant now = occasion.now();
        List<Message> rest = new ArrayList<>(messages);
        Map<String, Message> kept = keep(proposals, rest);
        List<Timing.Term> terms = new ArrayList<>();
        List<Message> current = new ArrayList<>();
        for (Proposal proposal : proposals) {
            Message old = kept.get(proposal.id());
            Timing.Term term = termOf(proposal, old, requireNonNullElse(proposal.timing(), timing));
            terms.add(term);
            Broadcast broadcast = old != null
                    ? moved(old.broadcast(), proposal, term.schedule())
                    : broadcast(proposal, term.schedule());
            String text = proposal.text() == null ? null : proposal.text().text();
            current.add(new Message(
                    proposal.id(), Message.Role.CURRENT, proposal.language(), text, broadcast, proposal.catchment()));
        }
        Timing.Term next = terms.isEmpty() ? timing.start(now) : Timing.Term.around(terms);
        if (terms.stream().map(Timing.Term::schedule).anyMatch(Revision::outlastsHandsetMemory)) {
            occasion.findings()
                    .notice("Unless it is cancelled, this warning stays on air for more than 24 hours."
                            + " After that time handsets forget it and alert their users again.");
        }
        List<Message> all = Stream.concat(
                        rest.stream()
                                .map(old -> old.role() == Message.Role.TRIGGER && proposals.size() == kept.size()
                                        ? old
                                        : old.superseded(now)),
                        current.stream())
                .toList();
        boolean same = next.equals(warning.term()) && all.size() == messages.size() && messages.containsAll(all);
        return same ? warning : new Warning(warning.id(), warning.version() + 1, next, null, all);
    }

    /** Takes the messages that go on out of the list, and returns them by the id of their proposal. */
    private Map<String, Message> keep(List<Proposal> proposals, List<Message> rest) {
        // First by id, then under any id: a text that has merely been renamed is still the same text.
        List<Function<Proposal, Stream<Message>>> choices =
                List.of(proposal -> latest(proposal.id()).stream(), proposal -> warning.current().stream());
        Map<String, Message> kept = new HashMap<>();
        for (Function<Proposal, Stream<Message>> candidates : choices) {
            for (Proposal proposal : proposals) {
                candidates
                        .apply(proposal)
                        .filter(old -> !kept.containsKey(proposal.id()) && rest.contains(old) && canGoOn(old, proposal))
                        .findFirst()
                        .ifPresent(old -> {
                            rest.remove(old);
                            kept.put(proposal.id(), old);
                        });
            }
        }
        return kept;
    }

    private boolean canGoOn(Message old, Proposal proposal) {
        Broadcast broadcast = old.broadcast();
        return old.says(proposal)
                && (!broadcast.isOver(occasion.now())
                        || occasion.serials()
                                .canResume(
                                        broadcast,
                                        proposal.keeping(broadcast.key().identifier()),
                                        own));
    }

    /** A text takes over the start and the count of its own earlier message, or else those that all messages share. */
    private Timing.Term termOf(Proposal proposal, @Nullable Message kept, Timing timing) {
        Instant now = occasion.now();
        if (!warning.hasTextsWithOwnTimes()) {
            return messages.isEmpty() ? timing.start(now) : timing.resume(warning.term(), now);
        }
        return Optional.ofNullable(kept)
                .or(() -> latest(proposal.id()))
                .filter(Message::isCurrent)
                .map(old -> timing.resume(
                        warning.term().from(old.broadcast().schedule().startsAt()), now))
                .orElseGet(() -> timing.start(now));
    }

    private static boolean outlastsHandsetMemory(Schedule schedule) {
        return schedule.endsAt() == null
                || schedule.endsAt().isAfter(schedule.startsAt().plus(Serials.HANDSET_MEMORY));
    }

    private Broadcast moved(Broadcast old, Proposal proposal, Schedule schedule) {
        MessageIdentifier identifier = old.key().identifier();
        if (identifier.isAdditionalLanguage() && !identifier.equals(proposal.identifier())) {
            occasion.findings()
                    .notice("The '" + proposal.id() + "' text is unchanged, so it keeps identifier " + identifier
                            + ", which handsets may filter by language, and does not take the main one.");
        }
        if (!old.payload().handling().equals(proposal.payload().handling())) {
            occasion.findings()
                    .notice("The '" + proposal.id() + "' text is unchanged, so it keeps its priority and channel.");
        }
        occasion.serials()
                .refuseIfHeld(proposal.keeping(identifier), old.key().serial().messageCode(), own);
        return old.with(old.extent().movedTo(proposal.area()), schedule);
    }

    Broadcast broadcast(Proposal proposal, Schedule schedule) {
        SerialNumber predecessor = latest(proposal.id())
                .map(old -> old.broadcast().key())
                .filter(key -> key.identifier().equals(proposal.identifier()))
                .map(MessageKey::serial)
                .orElse(null);
        UUID broadcast = occasion.ids().get();
        SerialNumber serial = occasion.serials().allocate(broadcast, proposal, predecessor, own, occasion.findings());
        MessageKey key = new MessageKey(proposal.identifier(), serial);
        return Broadcast.of(broadcast, key, proposal.payload(), proposal.area(), schedule, occasion.now());
    }

    private Optional<Message> latest(String messageId) {
        return messages.stream()
                .filter(message -> message.id().equals(messageId))
                .reduce((older, newer) -> newer);
    }
}
