package org.cellbroadcast.warning;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Extent;
import org.cellbroadcast.delivery.Schedule;
import org.jspecify.annotations.Nullable;

/** Makes the next version of a warning: it decides which texts keep their Serial Numbers, and which get new ones. */
final class Revision {
    private final Warning warning;
    private final List<Message> messages;
    private final Set<UUID> own;
    private final Carryover carryover;
    private final Warning.Occasion occasion;

    Revision(Warning warning, Carryover carryover, Warning.Occasion occasion) {
        this.warning = warning;
        this.messages = warning.messages();
        this.own = messages.stream().map(message -> message.broadcast().id()).collect(toSet());
        this.carryover = carryover;
        this.occasion = occasion;
    }

    /** Returns the warning itself if nothing changes. The timing is that of the proposals that have none of their own. */
    Warning to(List<Proposal> proposals, Timing timing) {
        Instant now = occasion.now();
        List<Message> rest = new ArrayList<>(messages);
        Map<String, Message> kept = keep(proposals, rest);
        Set<String> ids = proposals.stream().map(Proposal::id).collect(Collectors.toCollection(HashSet::new));
        List<Message> goingOn = Stream.concat(
                        kept.values().stream(), rest.stream().filter(this::stays))
                .toList();
        List<Timing.Term> terms = new ArrayList<>();
        List<Message> current = new ArrayList<>();
        for (Proposal proposal : proposals) {
            Message old = kept.get(proposal.id());
            Timing.Term term = termOf(proposal, old, requireNonNullElse(proposal.timing(), timing));
            terms.add(term);
            Broadcast broadcast = old != null
                    ? moved(old.broadcast(), proposal, term.schedule())
                    : broadcast(proposal, term.schedule(), goingOn);
            String text = proposal.text() == null ? null : proposal.text().text();
            Message message = new Message(
                    proposal.id(), Message.Role.CURRENT, proposal.language(), text, broadcast, proposal.catchment());
            current.addAll(old == null ? List.of(message) : sharing(message, old, proposal, rest, ids));
        }
        for (Message old : rest.stream().filter(this::stays).toList()) {
            rest.remove(old);
            Schedule schedule = old.broadcast().schedule();
            terms.add(warning.term().from(schedule.startsAt()).until(schedule.endsAt()));
            current.add(staying(old, ids));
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

    private boolean stays(Message old) {
        return !carryover.cellsOf(old.broadcast()).isEmpty() && !old.broadcast().isOver(occasion.now());
    }

    /** A message that no text of the update stands for, in the cells that it keeps. */
    private Message staying(Message old, Set<String> ids) {
        Broadcast before = old.broadcast();
        Broadcast after = before.with(before.extent().movedTo(carryover.cellsOf(before)));
        return new Message(
                freeId(old, ids),
                Message.Role.CURRENT,
                old.language(),
                old.text(),
                after,
                after.equals(before) ? old.catchment() : Catchment.NONE);
    }

    private static String freeId(Message old, Set<String> ids) {
        return Stream.iterate(old.id(), taken -> taken + " again")
                .filter(ids::add)
                .findFirst()
                .orElseThrow();
    }

    /** Takes the messages that go on out of the list, and returns them by the id of their proposal. */
    private Map<String, Message> keep(List<Proposal> proposals, List<Message> rest) {
        // Each choice is tried for all proposals before the next, so that none takes a message that suits another
        // better.
        List<Function<Proposal, Stream<Message>>> choices = List.of(
                this::onAirInItsPlace,
                this::lastHeardInItsPlace,
                proposal -> latest(proposal.id()).stream(),
                // A text that has merely been renamed is still the same text.
                proposal -> warning.current().stream(),
                this::resumable);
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

    /** The messages that have a proposal's text, if there is more than one. */
    private Stream<Message> repeats(Proposal proposal) {
        List<Message> same =
                warning.current().stream().filter(old -> old.says(proposal)).toList();
        return same.size() > 1 ? same.stream() : Stream.empty();
    }

    /** Of several messages with one text, the place decides, and then the id. */
    private Stream<Message> onAirInItsPlace(Proposal proposal) {
        return repeats(proposal)
                .filter(old -> startsLike(old, proposal)
                        && old.broadcast().extent().wantedArea().mayMeet(proposal.area()))
                .sorted(Comparator.comparing(old -> !old.id().equals(proposal.id())));
    }

    private Stream<Message> lastHeardInItsPlace(Proposal proposal) {
        return resumable(proposal)
                .filter(old ->
                        startsLike(old, proposal) && lastHeardIn(old, proposal).mayMeet(proposal.area()));
    }

    private boolean startsLike(Message old, Proposal proposal) {
        Instant start = old.broadcast().schedule().startsAt();
        Instant asked = proposal.timing() == null ? null : proposal.timing().startsAt();
        return start.isAfter(occasion.now()) ? start.equals(asked) : asked == null || !asked.isAfter(occasion.now());
    }

    /** For a text that is resumed, all the messages that have had it, the newest first. */
    private Stream<Message> resumable(Proposal proposal) {
        return IntStream.range(0, proposal.resume() ? messages.size() : 0)
                .mapToObj(i -> messages.get(messages.size() - 1 - i))
                .filter(old -> old.says(proposal));
    }

    /** Where a message is on air, and for a resumed text also where no other with that text is, or has been since. */
    private Footprint lastHeardIn(Message old, Proposal proposal) {
        Extent extent = old.broadcast().extent();
        if (!proposal.resume()) {
            return extent.wantedArea();
        }
        Stream<TargetSet> since = resumable(proposal)
                .takeWhile(it -> !it.equals(old))
                .map(it -> it.broadcast().extent().reach().targets());
        Stream<TargetSet> now =
                resumable(proposal).map(it -> it.broadcast().extent().wanted());
        return extent.reach()
                .without(TargetSet.unionOf(Stream.concat(since, now).toList()).minus(extent.wanted()));
    }

    /**
     * Where one proposal covers the places of several messages with its text, each keeps its own cells, whose handsets know
     * its Serial Number. Returns those messages and the main one, which has the other cells.
     */
    private List<Message> sharing(
            Message main, Message before, Proposal proposal, List<Message> rest, Set<String> ids) {
        List<Message> others = mayShare(proposal, main.broadcast().schedule())
                .filter(rest::contains)
                .toList();
        if (others.isEmpty()) {
            return List.of(main);
        }
        List<Message> shares = new ArrayList<>();
        Extent extent = main.broadcast().extent();
        Catchment catchment = main.catchment();
        for (Message other : others) {
            Broadcast old = other.broadcast();
            Footprint cells = extent.wantedArea()
                    .only(lastHeardIn(other, proposal).targets().filter(Target::isCell))
                    .without(before.broadcast().extent().wanted())
                    .union(carryover.cellsOf(old));
            if (!cells.isEmpty()) {
                rest.remove(other);
                String id = freeId(other, ids);
                Broadcast share =
                        old.with(old.extent().movedTo(cells), main.broadcast().schedule());
                shares.add(
                        new Message(id, Message.Role.CURRENT, other.language(), other.text(), share, Catchment.NONE));
                extent = extent.without(cells, TargetSet.EMPTY);
                catchment = catchment.without(new Area(cells.targets(), List.of()));
            }
        }
        Broadcast left = before.broadcast().with(extent, main.broadcast().schedule());
        shares.add(0, new Message(main.id(), main.role(), main.language(), main.text(), left, catchment));
        return shares;
    }

    private Stream<Message> mayShare(Proposal proposal, Schedule schedule) {
        Instant now = occasion.now();
        if (!proposal.resume()) {
            return repeats(proposal).filter(old -> old.broadcast().schedule().isRunning(now));
        }
        return resumable(proposal)
                .filter(old -> schedule.isRunning(now) && startsLike(old, proposal) && canGoOn(old, proposal));
    }

    private boolean canGoOn(Message old, Proposal proposal) {
        Broadcast broadcast = old.broadcast();
        return old.says(proposal)
                && !carryover.renewed().contains(proposal.id())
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
        if (identifier.isAdditionalLanguage() && !proposal.identifier().isAdditionalLanguage()) {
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
        return old.with(old.extent().movedTo(proposal.area().union(carryover.cellsOf(old))), schedule);
    }

    /** A text follows its predecessor under the same code, unless a message that goes on has that code. */
    Broadcast broadcast(Proposal proposal, Schedule schedule, Collection<Message> kept) {
        SerialNumber predecessor = latest(proposal.id())
                .map(old -> old.broadcast().key())
                .filter(key -> key.identifier().equals(proposal.identifier()))
                .filter(key -> kept.stream()
                        .map(it -> it.broadcast().key())
                        .noneMatch(it -> it.identifier().equals(key.identifier())
                                && it.serial().messageCode() == key.serial().messageCode()))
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
