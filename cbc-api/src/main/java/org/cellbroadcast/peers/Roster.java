package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The peers as they are stored: those that are configured, and the AMFs that have been discovered for them.
 *
 * @param members by name
 */
record Roster(SortedMap<String, PeerSettings> configured, SortedMap<String, Member> members) {
    static final Roster EMPTY = new Roster(new TreeMap<>(), new TreeMap<>());

    /** An AMF of the set that is configured under the name {@code set}. */
    record Member(String set, String url) {
        /**
         * A member is known by its apiRoot, since some AMFs take a new NF instance id at each start. No configured peer
         * can have an at sign in its name.
         */
        String name() {
            return set + "@"
                    + url.replaceFirst("^http://", "").replace("://", ":").replace('/', '~');
        }
    }

    /** Leaves out the members of a peer that is no set, as it is once a server of format 1 has changed it. */
    static Roster of(SortedMap<String, PeerSettings> configured, List<Member> members) {
        return new Roster(
                configured,
                new TreeMap<>(members.stream()
                        .filter(member -> configured.get(member.set()) instanceof N50Peer peer
                                && peer.amfSet().isPresent())
                        .collect(toMap(Member::name, member -> member, (one, other) -> one))));
    }

    Optional<PeerSettings> find(String name) {
        Member member = members.get(name);
        return member == null
                ? Optional.ofNullable(configured.get(name))
                : Optional.of(((N50Peer) requireNonNull(configured.get(member.set()))).member(member.url()));
    }

    List<String> names() {
        return Stream.concat(configured.keySet().stream(), members.keySet().stream())
                .sorted()
                .toList();
    }

    List<Member> membersOf(String set) {
        return members.values().stream()
                .filter(member -> member.set().equals(set))
                .toList();
    }

    /** Returns the names of a peer's links: those of its members if it has any, or else its own. */
    List<String> linksOf(String name) {
        List<String> names = membersOf(name).stream().map(Member::name).toList();
        return names.isEmpty() ? List.of(name) : names;
    }

    /** Returns the settings of every link, by its name. */
    SortedMap<String, PeerSettings> links() {
        return new TreeMap<>(configured.keySet().stream()
                .flatMap(name -> linksOf(name).stream())
                .collect(toMap(name -> name, name -> find(name).orElseThrow())));
    }
}
