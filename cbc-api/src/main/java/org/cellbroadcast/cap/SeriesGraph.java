package org.cellbroadcast.cap;

import static java.util.stream.Collectors.toSet;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The messages that are joined by their identifiers and references. Which of them are in force follows from all of them,
 * so that the order of their arrival does not matter.
 */
final class SeriesGraph {
    private final List<Entry> entries;
    private final Lineage lineage;
    private final @Nullable Entry arriving;
    private final BiPredicate<Entry, Entry> mostlyMeet;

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
        this.arriving = arriving;
        this.mostlyMeet = mostlyMeet;
    }

    Lineage lineage() {
        return lineage;
    }

    /** Whether another message has replaced or ended this one. */
    boolean isSuperseded(Entry message) {
        return entries.contains(message) && !isInForce(message, new HashSet<>());
    }

    private boolean isInForce(Entry message, Set<Entry> visited) {
        if (!visited.add(message) || (isReplaced(message) && !isFollowedUp(message, visited))) {
            return false;
        }
        return !isCancelledWithAncestor(message)
                && siblings(message)
                        .noneMatch(it -> it.sent().isAfter(message.sent())
                                && it.type() != Alert.Type.CANCEL
                                && mostlyMeet.test(message, it));
    }

    /** Where references form a circle, the times decide. */
    private boolean isReplaced(Entry message) {
        Set<Entry> before = Set.copyOf(lineage.ancestors(message));
        return lineage.descendants(message).stream()
                .anyMatch(it ->
                        overrules(it, message) && (!before.contains(it) || Entry.AS_SENT.compare(it, message) > 0));
    }

    /** A sender shrinks an alert by cancelling and updating it in the same second, so only earlier branches end. */
    private boolean isCancelledWithAncestor(Entry message) {
        Set<String> ancestors = lineage.namesOfAncestors(message);
        return entries.stream()
                .filter(it ->
                        it.type() == Alert.Type.CANCEL && it.sent().isAfter(message.sent()) && overrules(it, message))
                .anyMatch(it -> !Collections.disjoint(lineage.targetsOf(it), ancestors));
    }

    /**
     * Whether a branch that only says that the message continues is in force. It keeps the message on air when another branch
     * is ended or updated, as a weather service does county by county.
     */
    private boolean isFollowedUp(Entry message, Set<Entry> visited) {
        return lineage.descendants(message).stream()
                .filter(it -> it.kind() == Entry.Kind.FOLLOW_UP
                        && it.lastinglyConcerns(message)
                        && lineage.targetsOf(it).contains(message.name()))
                .filter(it -> siblings(it)
                        .noneMatch(other -> other.sent().isBefore(it.sent())
                                && (other.type() == Alert.Type.CANCEL || mostlyMeet.test(it, other))))
                .anyMatch(it -> isInForce(it, visited));
    }

    /** Some senders always name the first Alert, so that each Update is a sibling of the one that it replaces. */
    private Stream<Entry> siblings(Entry message) {
        Set<String> targets = lineage.targetsOf(message);
        Set<Entry> before = Set.copyOf(lineage.ancestors(message));
        return targets.isEmpty()
                ? Stream.empty()
                : entries.stream()
                        .filter(it ->
                                !it.sent().equals(message.sent()) && overrules(it, message) && !before.contains(it))
                        .filter(it -> it.name().equals(message.name()) || !Collections.disjoint(it.names(), targets))
                        .filter(it -> !Collections.disjoint(lineage.targetsOf(it), targets));
    }

    private boolean overrules(Entry other, Entry message) {
        return other.replacesWhatItNames()
                && (other.equals(arriving) ? other.mayConcern(message) : other.lastinglyConcerns(message));
    }
}
