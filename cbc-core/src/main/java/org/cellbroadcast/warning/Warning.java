package org.cellbroadcast.warning;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.GeofenceTrigger;
import org.cellbroadcast.cbs.GeographicalScope;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * A warning and every message that it has had. Each change returns the next version, or this very one when there is
 * nothing to change.
 *
 * @param term from the earliest start of its texts to their latest end
 */
public record Warning(
        UUID id, int version, Timing.Term term, @Nullable Instant cancelledAt, List<Message> messages) {

    /** A trigger is a moment's prompt: three broadcasts, five seconds apart. */
    private static final int TRIGGER_PERIOD_SECONDS = 5;

    private static final int TRIGGER_SECONDS = 15;

    public enum State {
        SCHEDULED,
        ACTIVE,
        CANCELLED,
        EXPIRED,
        /** A version of it awaits approval, and it has nothing on air or scheduled. */
        AWAITING_APPROVAL,
        REJECTED
    }

    /** What a change needs from outside. */
    public record Occasion(Instant now, Serials serials, Supplier<UUID> ids, Findings findings) {}

    public Warning {
        messages = List.copyOf(messages);
    }

    public static Warning issue(List<Proposal> proposals, Timing timing, Occasion occasion) {
        Timing.Term term = timing.start(occasion.now());
        return new Revision(new Warning(occasion.ids().get(), 0, term, null, List.of()), Carryover.NONE, occasion)
                .to(proposals, timing);
    }

    public State stateAt(Instant now) {
        if (cancelledAt != null) {
            return State.CANCELLED;
        }
        if (term.schedule().hasEnded(now)) {
            return State.EXPIRED;
        }
        return now.isBefore(term.startsAt()) ? State.SCHEDULED : State.ACTIVE;
    }

    /** The same under another version, where numbers have gone to versions that were never approved. */
    public Warning numbered(int other) {
        return new Warning(id, other, term, cancelledAt, messages);
    }

    /** The same, as if it had been neither cancelled nor run out, so that an update can put its texts back on air. */
    public Warning reopened(Instant now) {
        return new Warning(id, version, term.schedule().hasEnded(now) ? term.withoutEnd() : term, null, messages);
    }

    public boolean isOver(Instant now) {
        return cancelledAt != null || term.schedule().hasEnded(now);
    }

    public List<Message> current() {
        return messages.stream().filter(Message::isCurrent).toList();
    }

    /** Whether some message does not run from the warning's start to its end. */
    public boolean hasTextsWithOwnTimes() {
        Schedule shared = term.schedule();
        return messages.stream()
                .anyMatch(it -> it.isCurrent() && !it.broadcast().schedule().equals(shared));
    }

    /** A text that is unchanged keeps its MI and SN, so that nobody is alerted again; any other gets an unused pair. */
    public Warning update(List<Proposal> proposals, Timing timing, Occasion occasion) {
        return update(proposals, timing, Carryover.NONE, occasion);
    }

    public Warning update(List<Proposal> proposals, Timing timing, Carryover carryover, Occasion occasion) {
        refuseIfOver(occasion.now());
        refuseLiveAfterTest(
                current().stream().map(message -> message.broadcast().key().identifier()), proposals);
        return new Revision(this, carryover, occasion).to(proposals, timing);
    }

    /** Refuses a version that has a new text whose time is up already, since nobody would ever see that text. */
    public void refuseExpiredTextsSince(Warning before, Instant now) {
        Set<UUID> known =
                before.messages.stream().map(it -> it.broadcast().id()).collect(toSet());
        List<Message> current = current();
        for (int i = 0; i < current.size(); i++) {
            Broadcast broadcast = current.get(i).broadcast();
            if (broadcast.schedule().hasEnded(now) && !known.contains(broadcast.id())) {
                throw Refusal.invalid(
                        "texts[" + i + "].expiresAt", broadcast.schedule().endsAt() + " is in the past");
            }
        }
    }

    public static void refuseLiveAfterTest(Stream<MessageIdentifier> before, List<Proposal> after) {
        if (before.anyMatch(MessageIdentifier::isTest)
                && after.stream().anyMatch(proposal -> !proposal.identifier().isTest())) {
            throw Refusal.invalid("category", "a test never becomes a live warning; send a new warning");
        }
    }

    public Warning cancel(Instant now) {
        return narrow(message -> true, Cut.ALL, now);
    }

    /** Takes in the cells that have appeared inside its area. What was asked for is the same, and so is the version. */
    public Warning extend(Inventory inventory, Instant now) {
        return new Warning(
                id,
                version,
                term,
                cancelledAt,
                // The earlier release, which may share the database, leaves a message that awaits cells as it is when
                // it ends it.
                messages.stream()
                        .map(it -> it.broadcast().hasNeverHadCells() && (cancelledAt != null || !it.isCurrent())
                                ? it.narrowed(Cut.ALL, now)
                                : it.extended(inventory, now))
                        .toList());
    }

    /**
     * Cancels some texts, or in some area, or some texts in some area.
     *
     * @param languages each names a text by its id, its language or that language's first part; none means all
     */
    public Warning cancel(List<String> languages, @Nullable Area area, Inventory inventory, Instant now) {
        for (String language : languages) {
            if (current().stream().noneMatch(message -> isIn(message, language))) {
                throw Refusal.invalid("languages", "the warning has no text in '" + language + "'");
            }
        }
        Predicate<Message> chosen = inAnyOf(languages);
        if (area == null) {
            return narrow(chosen, Cut.ALL, now);
        }
        Inventory.Resolution found = inventory.resolve(area);
        Footprint reach = current().stream()
                .filter(chosen)
                .map(message -> message.broadcast().extent().reach())
                .reduce(Footprint.EMPTY, Footprint::union);
        TargetSet unknown = found.unknownCells().minus(reach.targets());
        if (!unknown.isEmpty()) {
            throw Refusal.invalid("area.cells", "neither in this warning nor in the inventory: " + unknown);
        }
        Warning next = narrow(chosen, Cut.of(area, found.footprint()), now);
        if (next.current().stream()
                .filter(chosen)
                .map(Message::broadcast)
                .anyMatch(it ->
                        now.isBefore(it.schedule().startsAt()) && it.extent().hasUnavoidableHoles())) {
            throw Refusal.invalid(
                    "area",
                    "cannot be left out when the warning starts, since the cells around it are not in the inventory;"
                            + " update the warning to the area that remains");
        }
        // Cancelling the same area twice is no mistake, but missing the warning altogether is.
        if (next.version == version
                && !isOver(now)
                && found.footprint()
                        .union(Footprint.of(area.targets()))
                        .covered(reach)
                        .isEmpty()) {
            throw Refusal.invalid(
                    "area", "holds no cell of this warning, as far as the inventory shows; nothing was cancelled");
        }
        return next;
    }

    /** Like a cancel in an area, but it is no mistake if the languages or the area miss this warning. */
    public Warning without(List<String> languages, Area area, Inventory inventory, Instant now) {
        return narrow(inAnyOf(languages), Cut.of(area, inventory.resolve(area).footprint()), now);
    }

    /** Changes where the chosen messages are on air. When none is left on air, the warning is cancelled. */
    public Warning narrow(Predicate<Message> chosen, Cut cut, Instant now) {
        List<Message> next = messages.stream()
                .map(message -> chosen.test(message) ? message.narrowed(cut, now) : message)
                .toList();
        if (isOver(now) || next.equals(messages)) {
            return this;
        }
        List<Schedule> left = next.stream()
                .filter(message -> message.isCurrent() && !message.broadcast().isOver(now))
                .map(message -> message.broadcast().schedule())
                .toList();
        if (!left.isEmpty()) {
            return new Warning(id, version + 1, term.endingWith(left), null, next);
        }
        return new Warning(
                id,
                version + 1,
                term,
                now,
                next.stream().map(it -> it.narrowed(Cut.ALL, now)).toList());
    }

    private static Predicate<Message> inAnyOf(List<String> languages) {
        return message -> languages.isEmpty() || languages.stream().anyMatch(it -> isIn(message, it));
    }

    private static boolean isIn(Message message, String language) {
        String name = language.strip();
        String own = message.language();
        return name.equalsIgnoreCase(message.id())
                || (own != null && (name.equalsIgnoreCase(own) || name.equalsIgnoreCase(Policy.baseLanguage(own))));
    }

    /** Has handsets that were outside the shapes check again. Each trigger needs a new SN, or modems would drop it. */
    public Warning trigger(Occasion occasion) {
        Instant now = occasion.now();
        refuseIfOver(now);
        List<Broadcast> fenced = current().stream()
                .map(Message::broadcast)
                .filter(it -> it.payload().coordinates() != null
                        && !it.isOver(now)
                        && it.schedule().isRunning(now))
                .toList();
        if (fenced.isEmpty()) {
            throw Refusal.conflict("geofence", "the warning has no geofenced message on air");
        }
        if (fenced.size() > GeofenceTrigger.MAX_ALERTS) {
            throw Refusal.conflict("geofence", "a trigger names at most " + GeofenceTrigger.MAX_ALERTS + " messages");
        }
        Content content =
                new GeofenceTrigger(fenced.stream().map(Broadcast::key).toList()).encode();
        Footprint all = fenced.stream().map(it -> it.extent().wantedArea()).reduce(Footprint.EMPTY, Footprint::union);
        // 2G and 3G carry no shapes, so there is nothing to check again there.
        Footprint area =
                all.only(all.targets().filter(key -> Target.concerns(key, Set.of(Technology.LTE, Technology.NR))));
        if (area.isEmpty()) {
            throw Refusal.conflict("geofence", "the warning has no cell in 4G or 5G");
        }
        Proposal proposal = new Proposal(
                "(trigger)",
                null,
                null,
                MessageIdentifier.GEOFENCE_TRIGGER,
                new Payload(content, null),
                area,
                Catchment.NONE,
                null,
                GeographicalScope.PLMN,
                null,
                null,
                false);
        Schedule brief = new Schedule(now, TRIGGER_PERIOD_SECONDS, now.plusSeconds(TRIGGER_SECONDS));
        Message trigger = new Message(
                proposal.id(),
                Message.Role.TRIGGER,
                null,
                null,
                new Revision(this, Carryover.NONE, occasion).broadcast(proposal, brief, List.of()),
                Catchment.NONE);
        return new Warning(
                id,
                version,
                term,
                null,
                Stream.concat(messages.stream(), Stream.of(trigger)).toList());
    }

    /** An ETWS message replaces the one before it, which a test must never do to a real warning. */
    public void refuseTestOver(Collection<Broadcast> live, Instant now) {
        for (Message message : current()) {
            Broadcast test = message.broadcast();
            for (Broadcast other : live) {
                boolean clash = test.isEtws()
                        && test.key().identifier().isTest()
                        && other.isEtws()
                        && !other.key().identifier().isTest()
                        && !other.isOver(now)
                        && messages.stream()
                                .noneMatch(own -> own.broadcast().id().equals(other.id()))
                        && !other.schedule().hasEnded(test.schedule().startsAt())
                        && !test.schedule().hasEnded(other.schedule().startsAt());
                if (clash && other.extent().wantedArea().mayMeet(test.extent().wantedArea())) {
                    throw Refusal.conflict(
                            "category",
                            "this ETWS test would replace the live ETWS warning " + other.key()
                                    + " in cells that they share");
                }
            }
        }
    }

    private void refuseIfOver(Instant now) {
        if (isOver(now)) {
            throw Refusal.conflict(
                    "state", "the warning is " + stateAt(now).name().toLowerCase(Locale.ROOT) + "; send a new one");
        }
    }
}
