package org.cellbroadcast.cap;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The messages that are joined by their identifiers and references. Which of them are in force follows from all of them,
 * so that the order of their arrival does not matter.
 */
final class SeriesGraph {
    /** Compares the areas of two messages. */
    interface AreaComparison {
        /** Whether one of the two lies mostly inside the other. */
        boolean mostlyMeet(Entry one, Entry other);

        /** Whether the first leaves next to nothing of the second. */
        boolean covers(Entry one, Entry other);
    }

    private final List<Entry> entries;
    private final Lineage lineage;
    private final Predicate<Entry> trusted;
    private final AreaComparison areas;
    private final Instant now;
    private final Map<Long, Boolean> inForce = new HashMap<>();
    private final Map<Long, Boolean> lapsed = new HashMap<>();

    SeriesGraph(List<Entry> all, @Nullable Entry arriving, AreaComparison areas, Instant now) {
        // A refusal adds nothing to what is known of a name that has also been accepted.
        Set<String> accepted = all.stream()
                .filter(it -> it.kind() != Entry.Kind.REFUSED)
                .map(Entry::name)
                .collect(toSet());
        this.entries = all.stream()
                .filter(it -> it.kind() != Entry.Kind.REFUSED || !accepted.contains(it.name()))
                .toList();
        this.lineage = new Lineage(entries);
        this.trusted = it -> it.equals(arriving);
        this.areas = areas;
        this.now = now;
    }

    private SeriesGraph(SeriesGraph other) {
        this.entries = other.entries;
        this.lineage = other.lineage;
        this.trusted = it -> true;
        this.areas = other.areas;
        this.now = other.now;
    }

    /** The same, where the messages of limited callers count against everybody's. */
    SeriesGraph heedingAll() {
        return new SeriesGraph(this);
    }

    List<Entry> entries() {
        return entries;
    }

    Lineage lineage() {
        return lineage;
    }

    /** Whether another message has replaced or ended this one. */
    boolean isSuperseded(Entry message) {
        return entries.contains(message) && !isInForce(message);
    }

    /** If another branch has ended or updated a message that is still in force, the last follow-ups that keep it so. */
    List<Entry> continuing(Entry message) {
        List<Entry> later = lineage.descendants(message);
        if (later.stream().noneMatch(it -> endsWhatItNames(it) && concerns(it, message)) || !isFollowedUp(message)) {
            return List.of();
        }
        List<Entry> followUps = later.stream()
                .filter(it -> it.kind() == Entry.Kind.FOLLOW_UP && it.lastinglyConcerns(message) && isInForce(it))
                .toList();
        return followUps.stream()
                .filter(it -> followUps.stream().noneMatch(next -> lineage.descendsFrom(next, it)))
                .toList();
    }

    /** Whether a message takes the place of an earlier one. */
    boolean replaces(Entry later, Entry earlier) {
        return lineage.descendsFrom(later, earlier)
                || endsWithAncestor(later, earlier, lineage.namesOfAncestors(earlier));
    }

    /** Whether it does, or may do so through those that have not arrived. */
    boolean mayReplace(Entry later, Entry earlier) {
        return replaces(later, earlier)
                || lineage.lastGapBefore(later).filter(earlier.sent()::isBefore).isPresent();
    }

    /** Whether a Cancel or an all-clear of something before this message was sent before it. */
    boolean followsAnEnd(Entry message) {
        List<Entry> before = lineage.ancestors(message);
        return entries.stream()
                .filter(it -> it.kind() == Entry.Kind.ENDING && it.sent().isBefore(message.sent()))
                .anyMatch(it -> before.stream().anyMatch(ancestor -> lineage.descendsFrom(it, ancestor)));
    }

    private boolean isInForce(Entry message) {
        // A circle of references that leads back here finds this false.
        Boolean known = inForce.putIfAbsent(message.id(), false);
        if (known != null) {
            return known;
        }
        boolean result = !hasEnded(message) && !isEndedWithAncestor(message);
        inForce.put(message.id(), result);
        return result;
    }

    /** Where references form a circle, the times decide. */
    private boolean hasEnded(Entry message) {
        return hasLapsed(message)
                || (lineage.descendants(message).stream()
                                .anyMatch(it -> endsWhatItNames(it)
                                        && concerns(it, message)
                                        && (!lineage.descendsFrom(message, it)
                                                || Entry.AS_SENT.compare(it, message) > 0))
                        && !isFollowedUp(message));
    }

    private boolean endsWhatItNames(Entry message) {
        return message.replacesWhatItNames() || hasLapsed(message);
    }

    /** A follow-up that expires as the last word of its branch ends it, just as one that has expired when it comes. */
    private boolean hasLapsed(Entry message) {
        return message.lapsesAt() != null
                && !now.isBefore(message.lapsesAt())
                && lapsed.computeIfAbsent(message.id(), id -> isLastWord(message));
    }

    /** For a sender that always names the first Alert, the next word is a later sibling in the same area. */
    private boolean isLastWord(Entry message) {
        Set<String> ancestors = lineage.namesOfAncestors(message);
        return entries.stream()
                .filter(it -> it.kind() != Entry.Kind.REFUSED && concerns(it, message))
                .noneMatch(it -> lineage.descendsFrom(it, message)
                        || (it.sent().isAfter(message.sent())
                                && !Collections.disjoint(lineage.targetsOf(it), ancestors)
                                && areas.mostlyMeet(message, it)));
    }

    /**
     * A Cancel of an ancestor ends all its branches. Some senders always name the first Alert, so an Update of an ancestor
     * ends the branches in its area, and so does the end of a follow-up there. A sender shrinks or splits an alert within one
     * second, so only earlier branches end.
     */
    private boolean isEndedWithAncestor(Entry message) {
        Set<String> ancestors = lineage.namesOfAncestors(message);
        return !ancestors.isEmpty() && entries.stream().anyMatch(it -> endsWithAncestor(it, message, ancestors));
    }

    private boolean endsWithAncestor(Entry later, Entry message, Set<String> ancestors) {
        if (!later.sent().isAfter(message.sent())
                || later.kind() == Entry.Kind.REFUSED
                || !concerns(later, message)
                || lineage.descendsFrom(message, later)) {
            return false;
        }
        if (Collections.disjoint(lineage.targetsOf(later), ancestors)) {
            return endsAcrossGap(later, message, ancestors);
        }
        return later.type() == Alert.Type.CANCEL
                || (!lineage.descendsFrom(later, message)
                        && (later.replacesWhatItNames() || hasEnded(later))
                        && areas.mostlyMeet(message, later));
    }

    /**
     * The later message names an ancestor of this one, and one that has not arrived. That is taken to follow this one if an
     * Update comes for this one's area, or if this one leaves no room in the ancestor's area for another branch. Should it
     * arrive and prove otherwise, this one goes back on air.
     */
    private boolean endsAcrossGap(Entry later, Entry message, Set<String> ancestors) {
        Set<String> named = lineage.doubtfulTargetsOf(later);
        if (!later.replacesWhatItNames()
                || Collections.disjoint(named, ancestors)
                || lineage.descendsFrom(later, message)) {
            return false;
        }
        Instant gap = lineage.lastGapBefore(later).orElseThrow();
        if (gap.isAfter(message.sent()) && later.type() != Alert.Type.CANCEL && areas.mostlyMeet(message, later)) {
            return true;
        }
        return !gap.isBefore(message.sent())
                && lineage.ancestors(message).stream()
                        .anyMatch(it -> named.contains(it.name()) && areas.covers(message, it));
    }

    /**
     * Whether a branch that only says that the message continues is in force. It keeps the message on air when another branch
     * is ended or updated, as a weather service does county by county.
     */
    private boolean isFollowedUp(Entry message) {
        List<Entry> followUps = new ArrayList<>(lineage.descendants(message));
        followUps.removeIf(it -> it.kind() != Entry.Kind.FOLLOW_UP || !it.lastinglyConcerns(message));
        // Each depends on the next, so the last comes first, or a long chain would overflow the stack.
        Collections.reverse(followUps);
        followUps.removeIf(it -> !isInForce(it));
        return followUps.stream()
                .anyMatch(it -> lineage.targetsOf(it).contains(message.name()) && !comesTooLate(it, message));
    }

    /** Whether the message had been cancelled, or updated in the area of the follow-up, before that was sent. */
    private boolean comesTooLate(Entry followUp, Entry message) {
        return lineage.descendants(message).stream()
                .filter(it -> it.sent().isBefore(followUp.sent()) && it.replacesWhatItNames() && concerns(it, message))
                .filter(it -> lineage.targetsOf(it).contains(message.name()))
                .anyMatch(it -> it.type() == Alert.Type.CANCEL || areas.mostlyMeet(followUp, it));
    }

    private boolean concerns(Entry other, Entry message) {
        return trusted.test(other) ? other.mayConcern(message) : other.lastinglyConcerns(message);
    }
}
