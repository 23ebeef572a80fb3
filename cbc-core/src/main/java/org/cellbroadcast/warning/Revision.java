package org.cellbroadcast.warning;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Schedule;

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

    Warning to(List<Proposal> proposals, Timing.Term next) {
        Instant now = occasion.now();
        Schedule schedule = next.schedule();
        if (schedule.endsAt() == null
                || schedule.endsAt().isAfter(schedule.startsAt().plus(Serials.HANDSET_MEMORY))) {
            occasion.findings()
                    .notice("Unless it is cancelled, this warning stays on air for more than 24 hours."
                            + " After that time handsets forget it and alert their users again.");
        }
        List<Message> rest = new ArrayList<>(messages);
        Map<String, Message> kept = new HashMap<>();
        // First by id, then under any id: a text that has merely been renamed is still the same text.
        for (boolean sameId : List.of(true, false)) {
            for (Proposal proposal : proposals) {
                Stream<Message> candidates = sameId ? latest(proposal.id()).stream() : warning.current().stream();
                candidates
                        .filter(old -> !kept.containsKey(proposal.id()) && rest.contains(old) && old.says(proposal))
                        .filter(old -> !old.broadcast().isOver(now)
                                || occasion.serials()
                                        .canResume(
                                                old.broadcast(),
                                                proposal.keeping(
                                                        old.broadcast().key().identifier()),
                                                own))
                        .findFirst()
                        .ifPresent(old -> {
                            rest.remove(old);
                            kept.put(proposal.id(), old);
                        });
            }
        }
        List<Message> all = new ArrayList<>(rest.stream()
                .map(old -> old.role() == Message.Role.TRIGGER && proposals.size() == kept.size()
                        ? old
                        : old.superseded(now))
                .toList());
        for (Proposal proposal : proposals) {
            Message old = kept.get(proposal.id());
            Broadcast broadcast =
                    old != null ? moved(old.broadcast(), proposal, schedule) : broadcast(proposal, schedule);
            String text = proposal.text() == null ? null : proposal.text().text();
            all.add(new Message(
                    proposal.id(), Message.Role.CURRENT, proposal.language(), text, broadcast, proposal.catchment()));
        }
        boolean same = next.equals(warning.term()) && all.size() == messages.size() && messages.containsAll(all);
        return same ? warning : new Warning(warning.id(), warning.version() + 1, next, null, all);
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
