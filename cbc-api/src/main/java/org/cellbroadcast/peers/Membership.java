package org.cellbroadcast.peers;

import static java.util.stream.Collectors.toSet;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.n50.AmfSet;

/**
 * Decides which AMFs a set has, given the lists that its NRF returns. One that is listed joins at once. One that is
 * missing may still be the only AMF that works, or be needed to stop a message, so it goes only when it is not needed
 * at two lists in a row.
 */
final class Membership {
    /** What is known of a present member. */
    record Amf(String url, boolean up, boolean carrying) {}

    /** The members that were neither listed nor needed at the last list. */
    private Set<String> unneeded = Set.of();

    /** Returns the URLs of the members from now on, those that are listed and up first. */
    List<String> next(List<Amf> present, List<String> listed) {
        boolean served = present.stream().anyMatch(amf -> amf.up() && listed.contains(amf.url()));
        Set<String> unneededBefore = unneeded;
        unneeded = present.stream()
                .filter(amf -> served && !listed.contains(amf.url()) && !(amf.up() && amf.carrying()))
                .map(Amf::url)
                .collect(toSet());
        List<String> up = present.stream().filter(Amf::up).map(Amf::url).toList();
        // The order decides who is left out of a set that would grow too large: the missing ones that are down.
        return Stream.concat(present.stream().map(Amf::url), listed.stream())
                .distinct()
                .filter(url -> !(unneeded.contains(url) && unneededBefore.contains(url)))
                .sorted(Comparator.comparing((String url) -> !up.contains(url))
                        .thenComparing(url -> !listed.contains(url)))
                .limit(AmfSet.MAX_MEMBERS)
                .toList();
    }
}
