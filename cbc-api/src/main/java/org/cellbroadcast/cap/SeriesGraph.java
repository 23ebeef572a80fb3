package org.cellbroadcast.cap;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The messages that are joined by their identifiers and references. Which of them are in force follows from all of them,
 * so that the order of their arrival does not matter.
 */
final class SeriesGraph {
    private final List<Entry> entries;
    private final Lineage lineage;
    private final Predicate<Entry> trusted;
    private final BiPredicate<Entry, Entry> mostlyMeet;
    private final Map<Long, Boolean> inForce = new HashMap<>();

    /** @param mostlyMeet whether the area of one of two messages lies mostly inside that of the other */
    SeriesGraph(List<Entry> all, @Nullable Entry arriving, BiPredicate<Entry, Entry> mostlyMeet) {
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
        this.mostlyMeet = mostlyMeet;
    }

    private SeriesGraph(SeriesGraph other) {
        this.entries = other.entries;
        this.lineage = other.lineage;
        this.trusted = it -> true;
        this.mostlyMeet = other.mostlyMeet;
    }

    /** The same, where the messages of limited callers count against everybody's. */
    SeriesGraph heedingAll() {
        return new SeriesGraph(this);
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
        if (later.stream().noneMatch(it -> it.replacesWhatItNames() && concerns(it, message))
                || !isFollowedUp(message)) {
            return List.of();
        }
        List<Entry> followUps = later.stream()
                .filter(it -> it.kind() == Entry.Kind.FOLLOW_UP && it.lastinglyConcerns(message) && isInForce(it))
                .toList();
        return followUps.stream()
                .filter(it -> followUps.stream().noneMatch(next -> lineage.descendsFrom(next, it)))
                .toList();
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
        return lineage.descendants(message).stream()
                        .anyMatch(it -> it.replacesWhatItNames()
                                && concerns(it, message)
                                && (!lineage.descendsFrom(message, it) || Entry.AS_SENT.compare(it, message) > 0))
                && !isFollowedUp(message);
    }

    /**
     * A Cancel of an ancestor ends all its branches. Some senders always name the first Alert, so an Update of an ancestor
     * ends the branches in its area, and so does the end of a follow-up there. A sender shrinks or splits an alert within one
     * second, so only earlier branches end.
     */
    private boolean isEndedWithAncestor(Entry message) {
        Set<String> ancestors = lineage.namesOfAncestors(message);
        return !ancestors.isEmpty()
                && entries.stream()
                        .filter(it -> it.sent().isAfter(message.sent())
                                && it.kind() != Entry.Kind.REFUSED
                                && concerns(it, message))
                        .filter(it -> !lineage.descendsFrom(message, it)
                                && !Collections.disjoint(lineage.targetsOf(it), ancestors))
                        .anyMatch(it -> it.type() == Alert.Type.CANCEL
                                || (!lineage.descendsFrom(it, message)
                                        && (it.replacesWhatItNames() || hasEnded(it))
                                        && mostlyMeet.test(message, it)));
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
                .anyMatch(it -> it.type() == Alert.Type.CANCEL || mostlyMeet.test(followUp, it));
    }

    private boolean concerns(Entry other, Entry message) {
        return trusted.test(other) ? other.mayConcern(message) : other.lastinglyConcerns(message);
    }
}
