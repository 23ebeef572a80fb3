package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which messages of a series descend from which. A message follows those that it refers to, and the one before it under
 * its own identifier. A message that is named and has not arrived has a place too.
 */
final class Lineage {
    private static final class Node {
        final String name;
        final @Nullable Entry entry;
        final Set<Node> parents = new LinkedHashSet<>();
        final Set<Node> children = new LinkedHashSet<>();
        /** For one that has not arrived, the latest time at which it can have been sent. */
        Instant sent;

        Node(String name, @Nullable Entry entry, Instant sent) {
            this.name = name;
            this.entry = entry;
            this.sent = sent;
        }

        void follow(Node parent) {
            parents.add(parent);
            parent.children.add(this);
        }
    }

    private final Map<Long, Node> nodes = new HashMap<>();
    private final Map<String, List<Node>> versions = new HashMap<>();
    private final Map<String, Node> missing = new HashMap<>();
    private final Map<Long, Set<String>> targets = new HashMap<>();

    Lineage(List<Entry> entries) {
        List<Entry> ordered = entries.stream().sorted(Entry.AS_SENT).toList();
        for (Entry entry : ordered) {
            Node node = new Node(entry.name(), entry, entry.sent());
            List<Node> earlier = versions.computeIfAbsent(entry.name(), name -> new ArrayList<>());
            if (!earlier.isEmpty()) {
                node.follow(earlier.get(earlier.size() - 1));
            }
            earlier.add(node);
            nodes.put(entry.id(), node);
        }
        ordered.forEach(entry ->
                entry.names().stream().skip(1).forEach(name -> node(entry).follow(named(name, entry))));
    }

    /** The last message under that name that the other can have known of. A reference proves this even against the clocks. */
    private Node named(String name, Entry by) {
        Instant stated = by.referenceTimes().get(name);
        Instant latest = stated == null || stated.isBefore(by.sent()) ? by.sent() : stated;
        List<Node> all = versions.getOrDefault(name, List.of());
        return all.stream()
                .filter(it -> !it.sent.isAfter(latest))
                .reduce((earlier, later) -> later)
                .or(() -> all.stream().findFirst().filter(first -> stated == null))
                .orElseGet(() -> {
                    Instant sent = requireNonNullElse(stated, by.sent());
                    Node absent = missing.computeIfAbsent(name, key -> new Node(name, null, sent));
                    absent.sent = sent.isAfter(absent.sent) ? sent : absent.sent;
                    all.stream().findFirst().ifPresent(first -> first.follow(absent));
                    return absent;
                });
    }

    List<Entry> ancestors(Entry entry) {
        return entriesOf(reach(List.of(node(entry)), node -> node.parents));
    }

    List<Entry> descendants(Entry entry) {
        return entriesOf(reach(List.of(node(entry)), node -> node.children));
    }

    /** Those of its ancestors, whether they have arrived or not. */
    Set<String> namesOfAncestors(Entry entry) {
        return reach(List.of(node(entry)), node -> node.parents).stream()
                .map(node -> node.name)
                .collect(toSet());
    }

    /** The names of its ancestors that have not arrived. */
    List<String> missingBefore(Entry entry) {
        return reach(List.of(node(entry)), node -> node.parents).stream()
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
        return targets.computeIfAbsent(entry.id(), id -> {
            Set<Node> parents = node(entry).parents;
            Set<Node> history = reach(parents, node -> node.parents);
            List<Node> absent = Stream.concat(parents.stream(), history.stream())
                    .filter(node -> node.entry == null)
                    .toList();
            return parents.stream()
                    .filter(parent -> !history.contains(parent))
                    .filter(parent -> absent.stream()
                            .noneMatch(other -> other.sent.isAfter(parent.sent)
                                    && !reach(List.of(parent), node -> node.parents)
                                            .contains(other)))
                    .map(parent -> parent.name)
                    .collect(toSet());
        });
    }

    private Node node(Entry entry) {
        return requireNonNull(nodes.get(entry.id()));
    }

    /** What lies one or more steps on. References may form a circle, and then it includes where it began. */
    private static Set<Node> reach(Collection<Node> from, Function<Node, Set<Node>> step) {
        Set<Node> found = new LinkedHashSet<>();
        Deque<Node> open = new ArrayDeque<>(from);
        while (!open.isEmpty()) {
            step.apply(open.remove()).stream().filter(found::add).forEach(open::add);
        }
        return found;
    }

    private static List<Entry> entriesOf(Set<Node> nodes) {
        return nodes.stream().flatMap(node -> Stream.ofNullable(node.entry)).toList();
    }
}
