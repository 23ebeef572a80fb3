package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which messages of a series descend from which. A message follows those that it refers to, and the one before it under
 * its own identifier. A message that is named and has not arrived has a place too.
 */
final class Lineage {
    private final class Node {
        final int index = all.size();
        final String name;
        final @Nullable Entry entry;
        final Set<Node> parents = new LinkedHashSet<>();
        /** By their indexes. Where references form a circle, a message is among its own. */
        final BitSet ancestors = new BitSet();
        /** For one that has not arrived, the latest time at which it can have been sent. */
        Instant sent;

        Node(String name, @Nullable Entry entry, Instant sent) {
            this.name = name;
            this.entry = entry;
            this.sent = sent;
        }

        /** Returns whether it has gained any. */
        boolean inheritAncestors() {
            int before = ancestors.cardinality();
            for (Node parent : parents) {
                ancestors.set(parent.index);
                ancestors.or(parent.ancestors);
            }
            return ancestors.cardinality() > before;
        }
    }

    private final List<Node> all = new ArrayList<>();
    private final Map<Long, Node> nodes = new HashMap<>();
    private final Map<String, List<Node>> versions = new HashMap<>();
    private final Map<String, Node> missing = new HashMap<>();
    private final Map<Long, Map<Boolean, List<Node>>> targets = new HashMap<>();

    Lineage(List<Entry> entries) {
        List<Entry> ordered = entries.stream().sorted(Entry.AS_SENT).toList();
        for (Entry entry : ordered) {
            Node node = add(entry.name(), entry, entry.sent());
            List<Node> earlier = versions.computeIfAbsent(entry.name(), name -> new ArrayList<>());
            if (!earlier.isEmpty()) {
                node.parents.add(earlier.get(earlier.size() - 1));
            }
            earlier.add(node);
            nodes.put(entry.id(), node);
        }
        ordered.forEach(entry -> entry.names().stream()
                .skip(1)
                .forEach(name -> node(entry).parents.add(named(name, entry))));
        // Parents nearly always come first, so that the second round finds nothing new.
        for (boolean more = true; more; ) {
            more = false;
            for (Node node : all) {
                more |= node.inheritAncestors();
            }
        }
    }

    private Node add(String name, @Nullable Entry entry, Instant sent) {
        Node node = new Node(name, entry, sent);
        all.add(node);
        return node;
    }

    /** The last message under that name that the other can have known of. A reference proves this even against the clocks. */
    private Node named(String name, Entry by) {
        Instant stated = by.referenceTimes().get(name);
        Instant latest = stated == null || stated.isBefore(by.sent()) ? by.sent() : stated;
        List<Node> known = versions.getOrDefault(name, List.of());
        return known.stream()
                .filter(it -> !it.sent.isAfter(latest))
                .reduce((earlier, later) -> later)
                .or(() -> known.stream().findFirst().filter(first -> stated == null))
                .orElseGet(() -> {
                    Instant sent = requireNonNullElse(stated, by.sent());
                    Node absent = missing.computeIfAbsent(name, key -> add(name, null, sent));
                    absent.sent = sent.isAfter(absent.sent) ? sent : absent.sent;
                    known.stream().findFirst().ifPresent(first -> first.parents.add(absent));
                    return absent;
                });
    }

    boolean descendsFrom(Entry entry, Entry ancestor) {
        return node(entry).ancestors.get(node(ancestor).index);
    }

    /** In the order in which they were sent, as are the descendants. */
    List<Entry> ancestors(Entry entry) {
        return entriesOf(before(entry));
    }

    List<Entry> descendants(Entry entry) {
        int index = node(entry).index;
        return entriesOf(all.stream().filter(node -> node.ancestors.get(index)));
    }

    /** Those of its ancestors, whether they have arrived or not. */
    Set<String> namesOfAncestors(Entry entry) {
        return before(entry).map(node -> node.name).collect(toSet());
    }

    /** The names of its ancestors that have not arrived. */
    List<String> missingBefore(Entry entry) {
        return before(entry)
                .filter(node -> node.entry == null)
                .map(node -> node.name)
                .toList();
    }

    /**
     * The names of the messages that this one is about. A reference to an ancestor of another reference is only history.
     * So is, until that message arrives, one that a later message which is missing might descend from: taking it at its
     * word could end a branch that was not meant.
     */
    Set<String> targetsOf(Entry entry) {
        return targets(entry, false).stream().map(node -> node.name).collect(toSet());
    }

    /** The references that {@link #targetsOf} leaves out only because a later message is missing. */
    Set<String> doubtfulTargetsOf(Entry entry) {
        return targets(entry, true).stream().map(node -> node.name).collect(toSet());
    }

    private List<Node> targets(Entry entry, boolean doubtful) {
        return requireNonNull(targets.computeIfAbsent(entry.id(), id -> {
                    Set<Node> parents = node(entry).parents;
                    BitSet history = new BitSet();
                    parents.forEach(parent -> history.or(parent.ancestors));
                    List<Node> absent =
                            before(entry).filter(node -> node.entry == null).toList();
                    return parents.stream()
                            .filter(parent -> !history.get(parent.index))
                            .collect(Collectors.partitioningBy(parent -> absent.stream()
                                    .anyMatch(other ->
                                            other.sent.isAfter(parent.sent) && !parent.ancestors.get(other.index))));
                })
                .get(doubtful));
    }

    /** The latest time at which a message before this one, which has not arrived, can have been sent. */
    Optional<Instant> lastGapBefore(Entry entry) {
        return Stream.concat(before(entry), Stream.of(node(entry)))
                // An Update that names nothing has lost its Alert too.
                .filter(node -> node.entry == null || (node.parents.isEmpty() && node.entry.type() != Alert.Type.ALERT))
                .map(node -> node.sent)
                .max(Comparator.naturalOrder());
    }

    /** When the first message before this one was sent, or this one if it is the first. */
    Instant beginningOf(Entry entry) {
        return before(entry)
                .map(node -> node.sent)
                .min(Comparator.naturalOrder())
                .orElse(entry.sent());
    }

    /** When the last message before this one was sent, or this one if it is the first. */
    Instant lastSentBefore(Entry entry) {
        return before(entry)
                .map(node -> node.sent)
                .max(Comparator.naturalOrder())
                .orElse(entry.sent());
    }

    private Node node(Entry entry) {
        return requireNonNull(nodes.get(entry.id()));
    }

    private Stream<Node> before(Entry entry) {
        return node(entry).ancestors.stream().mapToObj(all::get);
    }

    private static List<Entry> entriesOf(Stream<Node> nodes) {
        return nodes.flatMap(node -> Stream.ofNullable(node.entry)).toList();
    }
}
